package federation

import (
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/present"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/serve/federation/network"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

// A member is one graph of a dataset, as a [network.Evaluator].
type member struct {
	description network.Description
	whole       *engine.Plan          // of the graph itself, which is enough if it imports nothing
	steps       map[bool]*engine.Plan // by whether the step is blind
}

// Join makes a graph of a job's dataset, or for "" its default graph, take part
// in the evaluation of networked graphs.
func Join(ctx context.Context, j *engine.Job, graph string, run network.Run) (network.Evaluator, error) {
	name := datalog.DefaultGraph()
	if graph != "" {
		name = datalog.Const(rdf.IRI(graph))
	}
	// A member only notes the graphs of its peers, and is given their triples in each step.
	var imports []string
	config := j.Config()
	config.Settings.Stable = false
	config.Fetch = func(ctx context.Context, j *engine.Job, locations []string) error {
		peers, err := download(ctx, j, locations)
		for _, peer := range peers {
			addPeer(j, peer, nil)
		}
		imports = append(imports, peers...)
		return err
	}
	j = j.With(config)
	pinned := j.Pin()
	pinned.Now, pinned.Seed = run.Now, run.Seed

	var translation *translate.Translation
	whole, err := j.Compile(ctx, func(opts translate.Options) (_ *translate.Translation, err error) {
		translation, err = translate.Graph(name, opts)
		return translation, err
	})
	if err != nil {
		return nil, err
	}
	m := &member{whole: whole, steps: map[bool]*engine.Plan{}}
	m.description = network.Description{ID: config.Identity + " " + graph, Imports: imports, Graph: name.Value.Value()}
	if len(imports) == 0 {
		return m, nil
	}
	if config.Entailment == entailment.OWLDirect {
		return nil, source.Span{}.Errorf("under owl-direct, a graph that other servers read cannot itself read from one").
			WithHint("use owl-rl, or load all the graphs in one process")
	}
	m.description.Views = network.Views(translation.Flow, translation.Program, imports)
	for _, blind := range []bool{false, true} {
		var step *datalog.Program
		step, m.description.Aggregates = network.StepProgram(whole.Direct.Program, imports, blind)
		if m.steps[blind], err = j.Plan(ctx, engine.Direct{Program: step}); err != nil {
			return nil, err
		}
	}
	return m, checkOwnCycles(m.steps[false].Program)
}

// checkOwnCycles refuses the recursions that need all their input at once, which
// a graph that is evaluated in steps with other servers does not have.
func checkOwnCycles(step *datalog.Program) error {
	for _, c := range analysis.Dependencies(step.Rules).Components() {
		problem := "an aggregate, LIMIT or OFFSET in a recursion"
		if !c.ThroughSelection {
			problem = "ordered semantics"
		}
		if c.ThroughSelection || c.ThroughNegation && step.Settings.Ordered {
			return step.Rules[c.Rules[0]].Origin.Errorf("a graph that reads from other servers and is read by them cannot use %s", problem).
				WithHint("load all the graphs in one process")
		}
	}
	return nil
}

// Describe implements [network.Evaluator].
func (m *member) Describe() network.Description { return m.description }

// Step implements [network.Evaluator]. It solves in a layer that it then drops.
func (m *member) Step(ctx context.Context, imports map[string]network.Graph, blind bool) (network.Graph, error) {
	plan := *m.whole
	if len(m.steps) > 0 {
		plan = *m.steps[blind]
	}
	j := plan.Job.Layer(plan.Job.Config())
	j.PinTo(plan.Job.Pin())
	plan.Job = j
	for _, name := range m.description.Imports {
		addParts(j, imports[name], network.Parts(name))
	}
	model, err := plan.Model(ctx)
	if err != nil {
		return nil, plan.Explain(ctx, err)
	}

	graph, output := network.Graph{}, plan.Program.Output.Atom
	trueMark := j.Terms.Intern(network.MarkTerm(network.True).Value)
	collect := func(facts *store.Table, certain network.Marks) {
		rows := present.Matching(j.Terms, output, facts)
		for row := range rows.Len() {
			var t network.Triple
			for i := range t {
				t[i] = outgoing(j, j.Terms.Term(rows.At(row, i)))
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
	return graph, j.Terms.Err()
}
