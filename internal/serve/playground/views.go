package playground

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/explain/check"
	"github.com/sparql2dl/sparql2dl/internal/explain/inquiry"
	"github.com/sparql2dl/sparql2dl/internal/explain/rulegraph"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
	"github.com/sparql2dl/sparql2dl/internal/serve/server"
	"github.com/sparql2dl/sparql2dl/source"
)

// How much of each thing the page is sent.
const (
	mostProgramBytes = 200_000
	mostGraphNodes   = 200
	mostGraphEdges   = 800
	mostProofSteps   = 2000
	mostProofBytes   = 8 << 20
)

// A question is what the page sends.
type question struct {
	draft
	Triple string `json:"triple"` // to explain
	Offset int    `json:"offset"` // of the page of results
	Format string `json:"format"` // to download
}

// A reply has the fields of one view, as far as that got before any error.
type reply struct {
	Problems []problem `json:"problems"`

	Direct    string `json:"direct,omitempty"`
	Optimized string `json:"optimized,omitempty"`
	Holds     *bool  `json:"holds,omitempty"`
	Rows      *table `json:"rows,omitempty"`
	Triples   *table `json:"triples,omitempty"`

	Graph *rulegraph.Graph `json:"graph,omitempty"`
	Words *words           `json:"words,omitempty"`
	// NoGraph says why there is none.
	NoGraph string `json:"noGraph,omitempty"`

	Inferred  *table `json:"inferred,omitempty"`
	Undefined *table `json:"undefined,omitempty"`

	Proof any `json:"proof,omitempty"`
}

// A job is one request, inside the sandbox.
type job struct {
	query *served.Query
	asked question
	paths *strings.Replacer
	reply
}

type view func(context.Context, *job) error

func readQuestion(r *http.Request) (asked question, request served.Request, err error) {
	err = json.NewDecoder(r.Body).Decode(&asked)
	if _, isTooLarge := errors.AsType[*http.MaxBytesError](err); isTooLarge {
		return asked, request, err
	} else if err != nil {
		return asked, request, source.Span{}.Errorf("the request is not one of the playground's; send queries to %s", server.Path)
	}
	if request, err = asked.request(server.EndpointURL(r)); err != nil {
		err = source.Span{}.Errorf("%v", err)
	}
	return asked, request, err
}

func (p *playground) show(v view) server.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		asked, request, err := readQuestion(r)
		if err != nil {
			return err
		}
		j := &job{asked: asked, paths: p.server.Dataset().PathHider()}
		found := &problems{paths: j.paths}
		request.Warn = func(warning *source.Diagnostic) { found.add(warning) }
		found.add(p.server.Run(r.Context(), request, func(ctx context.Context, q *served.Query) error {
			if err := q.ReadTexts(ctx); err != nil {
				return err
			}
			j.query = q
			return q.Job.Conclude(v(ctx, j))
		}))
		j.Problems = found.list()
		return sendJSON(w, j.reply)
	}
}

// runView is the program and its result.
func runView(ctx context.Context, j *job) error {
	program, err := j.query.Compile(ctx)
	if err != nil {
		return err
	}
	j.Direct, j.Optimized = j.print(program.Direct.Program), j.print(program.Program)
	result, err := program.Run(ctx)
	if err != nil {
		return err
	}
	switch result.Form {
	case datalog.Ask:
		j.Holds = new(result.Holds())
	case datalog.Construct:
		j.Triples = tripleTable(result.Quads(), result.Len(), j.asked.Offset, result.HasNamedGraphs, result.Prefixes)
	default:
		j.Rows = rowTable(result, j.asked.Offset)
	}
	return nil
}

func (j *job) print(program *datalog.Program) string {
	text := j.paths.Replace(hex.Print(program, hex.Options{}))
	if len(text) <= mostProgramBytes {
		return text
	}
	end := strings.LastIndexByte(text[:mostProgramBytes], '\n') + 1
	return fmt.Sprintf("%% The last %d lines are left out; sparql2dl translate prints them all.\n\n%s", strings.Count(text[end:], "\n"), text[:end])
}

// checkView is the warnings, the graph of the rules and the words to complete. Errors are for [runView] to tell.
func checkView(ctx context.Context, j *job) error {
	graph, err := check.Query(ctx, j.query.Job, j.query.Query, j.query.Base)
	j.Words = wordsOf(j.query.Job, graph)
	switch {
	case graph == nil:
		return err
	case len(graph.Nodes) > mostGraphNodes || len(graph.Edges) > mostGraphEdges:
		j.NoGraph = fmt.Sprintf("With %d nodes and %d arrows, the graph is too large to draw here. sparql2dl check can write it for Graphviz.",
			len(graph.Nodes), len(graph.Edges))
		return nil
	}
	for i := range graph.Nodes {
		node := &graph.Nodes[i]
		for _, text := range []*string{&node.Label, &node.Group, &node.File} {
			*text = shortened(j.paths.Replace(*text))
		}
	}
	j.Graph = graph
	return nil
}

// derivedView is the triples that rules and entailment add, or leave undefined.
func derivedView(ctx context.Context, j *job) error {
	derivation, err := inquiry.Derive(ctx, j.query.Job, mostRows)
	if err == nil {
		j.Inferred, j.Undefined = sampleTable(derivation.Inferred, derivation.Prefixes), sampleTable(derivation.Undefined, derivation.Prefixes)
	}
	return err
}

// proofView is why a triple holds, or does not.
func proofView(ctx context.Context, j *job) error {
	explanation, err := inquiry.Why(ctx, j.query.Job, j.asked.Triple, j.query.Base)
	if err != nil {
		return err
	}
	if steps := len(explanation.Steps); steps > mostProofSteps {
		explanation.Steps = explanation.Steps[:mostProofSteps]
		explanation.Remarks = append(explanation.Remarks,
			fmt.Sprintf("Only %d of the %d steps are here; sparql2dl why prints them all.", mostProofSteps, steps))
	}
	var proof bytes.Buffer
	if err := explanation.Write(&proof, "json"); err != nil {
		return err
	}
	if proof.Len() > mostProofBytes {
		return errors.New("the explanation is too large to show here; sparql2dl why prints it")
	}
	err = json.Unmarshal(proof.Bytes(), &j.Proof)
	j.hidePathsIn(j.Proof)
	return err
}

// hidePathsIn changes every string of decoded JSON, since any text may name the files of a FROM clause.
func (j *job) hidePathsIn(value any) any {
	switch value := value.(type) {
	case string:
		return j.paths.Replace(value)
	case []any:
		for i, element := range value {
			value[i] = j.hidePathsIn(element)
		}
	case map[string]any:
		for name, field := range value {
			value[name] = j.hidePathsIn(field)
		}
	}
	return value
}
