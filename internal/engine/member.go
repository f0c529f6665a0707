package engine

import (
	"context"
	"io"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/federation/network"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

// A member is one graph of a dataset, as a [network.Evaluator].
type member struct {
	description network.Description
	whole       *Program          // of the graph itself, which is enough if it imports nothing
	steps       map[bool]*Program // by whether the step is blind
}

// Join makes a graph of d, or for "" its default graph, take part in the
// evaluation of networked graphs.
func (d *Dataset) Join(ctx context.Context, graph string, run network.Run, maxFacts int64) (network.Evaluator, error) {
	name := datalog.DefaultGraph()
	if graph != "" {
		if name = datalog.Const(rdf.IRI(graph)); !d.graphs[name.Value] || slices.Contains(d.mentioned, graph) {
			return nil, source.Span{}.Errorf("no graph named <%s> is loaded there", graph)
		}
	}
	e, err := d.Engine(Request{MaxFacts: maxFacts})
	if err != nil {
		return nil, err
	}
	e.config.Settings.Stable, e.isMember, e.peers = false, true, nil
	e.share(run)
	if d.snapshot != "" && !d.partial {
		e.readSnapshot()
	}
	var translation *translate.Translation
	whole, err := e.compile(ctx, func(opts translate.Options) (_ *translate.Translation, err error) {
		translation, err = translate.Graph(name, opts)
		return translation, err
	})
	if err != nil {
		return nil, err
	}
	m := &member{whole: whole, steps: map[bool]*Program{}}
	m.description = network.Description{ID: e.identity + " " + graph, Imports: e.peers, Graph: name.Value.Value()}
	if len(e.peers) == 0 {
		return m, nil
	}
	if e.config.Entailment == entailment.OWLDirect {
		return nil, source.Span{}.Errorf("under owl-direct, a graph that other servers read cannot itself read from one").
			WithHint("use owl-rl, or load all the graphs in one process")
	}
	m.description.Views = network.Views(translation.Flow, translation.Program, e.peers)
	for _, blind := range []bool{false, true} {
		var step *datalog.Program
		step, m.description.Aggregates = network.StepProgram(whole.Direct, e.peers, blind)
		if m.steps[blind], err = e.newProgram(step, e.config.AllowUnsafe); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// Describe implements [network.Evaluator].
func (m *member) Describe() network.Description { return m.description }

// Step implements [network.Evaluator]. It solves in a layer that it then drops.
func (m *member) Step(ctx context.Context, imports map[string]network.Graph, blind bool) (network.Graph, error) {
	program := *m.whole
	if len(m.steps) > 0 {
		program = *m.steps[blind]
	}
	e := program.engine.extend(program.engine.over)
	program.engine = e
	for _, name := range m.description.Imports {
		e.addParts(imports[name], network.Parts(name))
	}
	solved, model, err := program.solve(ctx)
	if err != nil {
		return nil, err
	}

	graph, output := network.Graph{}, solved.Output.Atom
	trueMark := e.terms.Intern(network.MarkTerm(network.True).Value)
	collect := func(facts *store.Table, certain network.Marks) {
		rows := matching(e.terms, output, facts)
		for row := range rows.Len() {
			var t network.Triple
			for i := range t {
				t[i] = e.outgoing(e.terms.Term(rows.At(row, i)))
			}
			switch {
			case len(m.steps) == 0:
				graph[t] |= certain | network.Reached
			case rows.At(row, len(t)) == trueMark:
				graph[t] |= certain
			default:
				graph[t] |= network.Reached
			}
		}
	}
	collect(model.True(output.Predicate), network.True)
	collect(model.Undefined(output.Predicate), 0)
	return graph, e.terms.Err()
}

// Relay passes a message on to the server of a graph that d's user has mapped
// to one, and returns the reply.
func (d *Dataset) Relay(ctx context.Context, route []string, message io.Reader) ([]byte, error) {
	if d.base.config.Endpoints[route[0]] == "" {
		return nil, source.Span{}.Errorf("the server has no --endpoint for <%s>", route[0])
	}
	response, err := d.base.client.Tell(ctx, route, message)
	if err != nil {
		return nil, err
	}
	defer response.Close()
	return io.ReadAll(response)
}
