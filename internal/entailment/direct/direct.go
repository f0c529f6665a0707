// Package direct is the entailment regime of the OWL 2 Direct Semantics.
//
// Translation gives each class expression in a pattern a fresh class
// (patterns.go), and has each pattern read only axioms about names (apply.go).
// The program then has the OWL 2 RL rules, a calculus for OWL 2 EL, and two
// external atoms, which [Prepare] answers before the program runs:
//
//   - &owl is each graph as an ontology in normal form, with the questions that the
//     program has for it (graph.go, questions.go).
//   - &konclude is what that reasoner proves, if the rules are not complete for the
//     ontology and the questions (reasoner.go).
//
// Users' rules run in one fixpoint with the regime's. What they derive is part
// of the ontology too, so the two atoms are computed again until it stops growing
// (rounds.go). Whatever may leave an answer out is a warning (report.go).
package direct

import (
	"context"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/konclude"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/specialise"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// Input is what [specialise.New] takes, and the reasoner.
type Input struct {
	Program    *datalog.Program
	Regime     *entailment.Regime
	Own        []datalog.Rule
	Data       specialise.Data
	CheckEdges func([]strongsafety.Rule) error
	Reasoner   *konclude.Reasoner // nil if there is none
	Short      *lexical.Abbreviator
}

// A Plan is a specialised program whose external atoms are answered.
type Plan struct {
	*specialise.Plan
	// Warnings say why answers may be missing.
	Warnings []*source.Diagnostic
	facts    facts
	regime   *entailment.Regime
	generic  *datalog.Program
}

// Program is [specialise.Plan.Program] with the facts of the external atoms.
func (p *Plan) Program(optimize bool) (*datalog.Program, error) {
	program, err := p.Plan.Program(optimize)
	if err != nil {
		return nil, err
	}
	return p.facts.into(program), nil
}

// Generic returns the program split, with those facts and no specialisation.
func (p *Plan) Generic() *datalog.Program { return p.facts.into(rewrite.Split(p.generic)) }

// Regime returns the rules that can fire, with those facts.
func (p *Plan) Regime() *entailment.Regime {
	regime := *p.regime
	regime.Rules = p.facts.into(&datalog.Program{Rules: regime.Rules}).Rules
	return &regime
}

type preparation struct {
	Input
	questions []question
	templates map[rdf.Term]*template

	graphs  []*graph
	facts   facts
	report  *report
	failure error // of Konclude, which is then not asked again
}

// Prepare reads the graphs of a program as ontologies, and fits the rules to them.
func Prepare(ctx context.Context, in Input) (*Plan, error) {
	p := &preparation{Input: in, questions: questionsOf(in.Own), templates: templatesOf(in.Own)}
	loads := slices.DeleteFunc(slices.Clone(in.Own), func(r datalog.Rule) bool { return !isLoad(r) && !isMerge(r) })
	stated, err := in.Data.Solve(ctx, rewrite.Split(p.showing(writing(loads))))
	if err != nil {
		return nil, err
	}
	if p.graphs, err = p.read(ctx, stated[written]); err != nil {
		return nil, err
	}
	if err := p.analyse(ctx); err != nil {
		return nil, err
	}
	if len(writing(in.Own)) > len(writing(loads)) || slices.ContainsFunc(p.graphs, (*graph).awaitsKeys) {
		if err := p.follow(ctx, stated[written].Len()); err != nil {
			return nil, err
		}
	}
	plan, err := p.plan(ctx, in.Program, in.Own)
	if err != nil {
		return nil, err
	}
	plan.Warnings = p.report.warnings(p.failure)
	return plan, nil
}

// showing returns the program that shows [written].
func (p *preparation) showing(rules []datalog.Rule) *datalog.Program {
	settings := p.Program.Settings
	settings.Stable = false
	return &datalog.Program{Prefixes: p.Program.Prefixes, Settings: settings, Rules: rules, Output: datalog.Output{Shown: []string{written}}}
}

// read returns the ontology of each graph that has triples or is asked about.
func (p *preparation) read(ctx context.Context, quads *store.Table) ([]*graph, error) {
	terms := p.Data.Terms
	rows := map[store.ID][]int32{}
	for row := range quads.Len() {
		name := quads.Row(row)[datalog.GraphColumn]
		rows[name] = append(rows[name], int32(row))
	}
	names := map[rdf.Term]bool{datalog.DefaultGraph().Value: true}
	for name := range rows {
		names[terms.Term(name)] = true
	}
	for _, q := range p.questions {
		names[q.graph] = true
	}
	delete(names, rdf.Term{})
	var graphs []*graph
	for i, name := range owl.Sorted(names) {
		id, _ := terms.Lookup(name)
		ontology, err := owl.Read(ctx, func(yield func(owl.Triple) bool) {
			for _, row := range rows[id] {
				quad := quads.Row(int(row))
				t := owl.Triple{S: terms.Term(quad[datalog.SubjectColumn]), P: terms.Term(quad[datalog.PredicateColumn]), O: terms.Term(quad[datalog.ObjectColumn])}
				if t.S.Kind() != rdf.KindLiteral && t.P.Kind() == rdf.KindIRI && !yield(t) {
					return
				}
			}
		})
		if err != nil {
			return nil, err
		}
		graphs = append(graphs, &graph{preparation: p, Ontology: ontology, name: name, stem: fmt.Sprintf("g%d_", i+1)})
	}
	return graphs, nil
}

// analyse answers the external atoms anew.
func (p *preparation) analyse(ctx context.Context) error {
	p.facts, p.report = facts{}, &report{short: p.Short}
	for _, g := range p.graphs {
		if err := g.analyse(ctx); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// plan specialises a program on the present answers of the external atoms.
func (p *preparation) plan(ctx context.Context, program *datalog.Program, own []datalog.Rule) (*Plan, error) {
	known, data := p.facts, p.Data
	data.Solve = func(ctx context.Context, probe *datalog.Program) (map[string]*store.Table, error) {
		return p.Data.Solve(ctx, known.into(probe))
	}
	regime, generic := known.fitted(p.Regime), *program
	if p.isClassified() {
		regime.Rules = slices.DeleteFunc(regime.Rules, ordersRestrictions)
	}
	own = known.withoutInert(own)
	generic.Rules = slices.Concat(own, regime.Rules)
	plan, err := specialise.New(ctx, &generic, regime, own, data, p.CheckEdges)
	return &Plan{Plan: plan, facts: known, regime: regime, generic: &generic}, err
}

// isClassified reports whether the facts have all that follows about the classes of a large ontology.
func (p *preparation) isClassified() bool {
	hasGaps := func(g *graph) bool { return len(g.form.Gaps) > 0 }
	return slices.ContainsFunc(p.graphs, func(g *graph) bool { return g.isClassified }) && !slices.ContainsFunc(p.graphs, hasGaps)
}

// ordersRestrictions reports whether r is one of the RL rules that put a
// restriction below another. They are costly, and add nothing to a classification.
func ordersRestrictions(r datalog.Rule) bool {
	has := func(a datalog.Atom, word string) bool {
		return a.Predicate == datalog.Triple && owl.Word(a.Args[datalog.PredicateColumn].Value) == word
	}
	return has(r.Head, "subClassOf") && slices.ContainsFunc(slices.Collect(atomsRead(r)), func(a datalog.Atom) bool { return has(a, "onProperty") })
}
