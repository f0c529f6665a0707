package served

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/serve/federation"
	"github.com/sparql2dl/sparql2dl/internal/serve/federation/network"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// A Request is a query on a [Dataset]. All but Query is optional.
type Request struct {
	Query resolve.Input
	// Base is that of the query, in place of a file's IRI.
	Base string
	// DefaultGraphs and NamedGraphs replace the query's FROM clauses, if either has any.
	DefaultGraphs, NamedGraphs []string

	// Data and Rules are texts that add to the dataset's own, or with Alone replace them.
	Data, Rules []resolve.Input
	Alone       bool
	// Switches replace those that the dataset was loaded with.
	Switches *Switches
	// WithRules asks for a program that holds the rules, and not just reads what they derived.
	WithRules bool

	// MaxFacts applies if the dataset has no such limit.
	MaxFacts int64
	Warn     func(*source.Diagnostic)
}

// Switches say what a query means.
type Switches struct {
	Join            translate.Join
	Stable, Ordered bool
	Entailment      string
}

// Switches returns those that d was loaded with.
func (d *Dataset) Switches() Switches {
	return Switches{d.config.Join, d.config.Settings.Stable, d.config.Settings.Ordered, d.config.Entailment}
}

// A Query is a request and its private job.
type Query struct {
	Request
	Job *engine.Job

	dataset *Dataset
}

// Begin returns the job for a request, with its texts and switches.
func (d *Dataset) Begin(r Request) (*Query, error) {
	config := d.config
	config.Warn, config.MaxFacts = r.Warn, cmp.Or(config.MaxFacts, r.MaxFacts)
	if s := r.Switches; s != nil {
		config.Join, config.Entailment = s.Join, s.Entailment
		config.Settings.Stable, config.Settings.Ordered = s.Stable, s.Ordered
	}
	if slices.ContainsFunc(slices.Concat(r.Data, r.Rules), func(in resolve.Input) bool { return !in.InText }) {
		return nil, errors.New("a request's data and rules must be texts")
	}
	j := d.base.Layer(config)
	if r.Alone {
		j.Given = graphs.Sources{}
	}
	texts, err := j.Sources(resolve.Inputs{Data: r.Data, Rules: r.Rules})
	if len(texts.Data)+len(texts.Rules) > 0 {
		j.Given.Data, j.Given.Rules = slices.Concat(j.Given.Data, texts.Data), slices.Concat(j.Given.Rules, texts.Rules)
	}
	return &Query{Request: r, Job: j, dataset: d}, err
}

// ReadTexts reads the request's data and rules, as TriG with the request's base.
// It must come before all else.
func (q *Query) ReadTexts(ctx context.Context) error {
	for _, in := range slices.Concat(q.Data, q.Rules) {
		if err := q.Job.Loader.ReadTyped(ctx, in.Name, q.Base, in.Text, q.Job.Warn); err != nil {
			return err
		}
	}
	return nil
}

// Compile translates and plans the query.
func (q *Query) Compile(ctx context.Context) (*engine.Plan, error) {
	query, err := q.Parse(ctx)
	if err != nil {
		return nil, err
	}
	return q.CompileParsed(ctx, query)
}

// CompileParsed is [Query.Compile] for a tree that [Query.Parse] gave.
func (q *Query) CompileParsed(ctx context.Context, query *ast.Query) (*engine.Plan, error) {
	d, j := q.dataset, q.Job
	asLoaded := !q.WithRules && !q.Alone && len(q.Data)+len(q.Rules) == 0 && (q.Switches == nil || *q.Switches == d.Switches())
	if asLoaded && d.snapshotAnswers(query) {
		j = d.onSnapshot(j)
	}
	return j.CompileQuery(ctx, query)
}

// onSnapshot returns a job that reads the snapshot, to which nothing is left to add.
func (d *Dataset) onSnapshot(j *engine.Job) *engine.Job {
	config := j.Config()
	config.Entailment, config.ClosedDataset = "", false
	j = j.With(config)
	j.Given = graphs.Sources{Data: []string{d.snapshot}}
	return j
}

// Parse reads the query, and gives it the request's dataset.
func (q *Query) Parse(ctx context.Context) (query *ast.Query, err error) {
	switch {
	case q.Query.InText && q.Base != "":
		text := strings.TrimPrefix(q.Query.Text, "\uFEFF")
		query, err = parser.ParseContext(ctx, &source.File{Name: q.Query.Name, Text: text}, q.Job.Syntax(q.Base))
	case q.Job.Sealed:
		err = errors.New("a request's query must be a text with a base")
	default:
		query, err = q.Job.ParseQuery(ctx, q.Query)
	}
	if err != nil || len(q.DefaultGraphs)+len(q.NamedGraphs) == 0 {
		return query, err
	}
	query.Dataset = nil
	for i, name := range slices.Concat(q.DefaultGraphs, q.NamedGraphs) {
		if !iri.IsValid(name) {
			return nil, source.Span{}.Errorf("the graph name %q is not an absolute IRI", name)
		}
		query.Dataset = append(query.Dataset, ast.From{IRI: name, Named: i >= len(q.DefaultGraphs)})
	}
	return query, nil
}

// Join makes a graph of d, or for "" its default graph, take part in the
// evaluation of networked graphs.
func (d *Dataset) Join(ctx context.Context, graph string, run network.Run, maxFacts int64) (network.Evaluator, error) {
	if graph != "" && (!d.graphs[rdf.IRI(graph)] || slices.Contains(d.base.Mentioned, graph)) {
		return nil, source.Span{}.Errorf("no graph named <%s> is loaded there", graph)
	}
	q, err := d.Begin(Request{MaxFacts: maxFacts})
	if err != nil {
		return nil, err
	}
	j := q.Job
	if d.snapshot != "" && !d.partial {
		j = d.onSnapshot(j)
	}
	return federation.Join(ctx, j, graph, run)
}

// Relay passes a message on to the server of a graph that d's user has mapped
// to one, and returns the reply.
func (d *Dataset) Relay(ctx context.Context, route []string, message io.Reader) ([]byte, error) {
	if d.config.Endpoints[route[0]] == "" {
		return nil, source.Span{}.Errorf("the server has no --endpoint for <%s>", route[0])
	}
	response, err := d.base.Client.Tell(ctx, route, message)
	if err != nil {
		return nil, err
	}
	defer response.Close()
	return io.ReadAll(response)
}
