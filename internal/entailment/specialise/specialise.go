// Package specialise fits a regime's generic rules to the schema of the data.
//
// A generic rule reads and writes any predicate, so with it every query would
// derive everything, and every aggregate would seem to depend on itself. So:
//
//   - Small programs, the probes, ask for the schema. They run the rules that the
//     schema found so far calls for, until they find no more (probe.go).
//   - A rule is instantiated only for the predicates and classes that are read,
//     and stays generic where there would be too many instances (instances.go).
//   - Closures such as that of subClassOf add nothing to what instances follow.
//     They form a layer above the others, computed only if it is read (layers.go).
//   - Of a group of equal names, one stands for all (groups.go) until a pattern
//     reads them (reads.go).
//
// The data is only ever reached by solving programs, so it may be anywhere.
package specialise

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// Data is the documents that a program reads.
type Data struct {
	// Terms holds the terms of the facts that Solve returns.
	Terms *store.Dictionary
	// Solve returns the true facts of each predicate in the program's Output.Shown.
	Solve func(context.Context, *datalog.Program) (map[string]*store.Table, error)
	// InMemory says that Terms has every term of the documents, and that facts
	// about individuals are cheap to fetch. Otherwise only the schema is asked for.
	InMemory bool
	// Census, if it is set, has seen every term of documents that are not in memory.
	Census *Census
	// Optimize stands in for [rewrite.Optimize], if it is set.
	Optimize func(*datalog.Program) *datalog.Program
}

// A Plan is a program with a regime, and what is known of its schema.
type Plan struct {
	program *datalog.Program
	regime  *entailment.Regime
	own     []datalog.Rule // the program's rules without the regime's
	generic []datalog.Rule // the regime's rules, less those that no term can set off
	data    Data

	shortcuts []datalog.Rule
	mode      mode
	groups    *groups
	schema    schema // all that may hold
	certain   schema // what holds whatever negations and aggregates give
	// checkEdges, if set, is given the dependencies that the schema makes.
	checkEdges func([]strongsafety.Rule) error
}

// New finds the schema of a program that [entailment.Recognise] has taken apart.
// Before it runs any of the program's rules under a schema, checkEdges may
// refuse the dependencies which that schema makes. It may be nil.
func New(ctx context.Context, program *datalog.Program, regime *entailment.Regime, own []datalog.Rule,
	data Data, checkEdges func([]strongsafety.Rule) error,
) (*Plan, error) {
	if data.Optimize == nil {
		data.Optimize = rewrite.Optimize
	}
	p := &Plan{program: program, regime: regime, own: own, data: data, checkEdges: checkEdges, groups: newGroups(data.Terms)}
	p.generic = p.neededRules()
	if regime.IsOWL() {
		var err error
		if p.shortcuts, err = entailment.ReadRules("shortcuts"); err != nil {
			return nil, err
		}
		if !data.InMemory {
			p.mode = mode{closuresBelow: true, equalityRules: true}
		}
	}
	return p, p.findSchema(ctx)
}

// Program returns the specialised program, split. The error says that it is not stratified.
func (p *Plan) Program(optimize bool) (*datalog.Program, error) {
	l := p.layers()
	split, err := p.split(l, p.own, l.constraints, p.program.Output, p.program.Settings)
	if err != nil {
		return nil, err
	}
	if optimize {
		split = p.data.Optimize(split)
	}
	return p.groups.withFacts(split), nil
}

// split returns the program that has the given rules, the instances of roots,
// and what those and the output need of the regime.
func (p *Plan) split(l *layers, own []datalog.Rule, roots []rule, output datalog.Output, settings datalog.Settings) (*datalog.Program, error) {
	fixed := slices.Concat(p.reading(l, own), l.helpers, l.upper, p.groups.rules())
	splitBy := func(in *instantiator) *datalog.Program {
		program := &datalog.Program{
			Prefixes: p.program.Prefixes, Settings: settings, Parts: p.program.Parts, Output: output,
			Rules: slices.Concat(fixed, in.ofRoots(roots)),
		}
		return rewrite.SplitWith(program, rewrite.Supply{Keys: keyColumns(), Rules: in.ofPattern})
	}
	attempt := func(depth depth) (*datalog.Program, bool) {
		in := p.newInstantiator(l, depth, output.Form == datalog.ShowAll)
		split := splitBy(in)
		if !in.overflowed && p.canKeepTypesApart(l, split) {
			in = p.newInstantiator(l, depth, in.probing)
			in.typesApart = true
			split = splitBy(in)
		}
		return split, !in.overflowed
	}
	split, fits := attempt(byClass)
	if !fits {
		split, _ = attempt(byProperty)
	}
	if analysis.CheckStratified(split) == nil {
		return split, nil
	}
	// A rule that was left generic may be all that closes the cycle.
	split, _ = attempt(exhaustive)
	return split, p.withAdvice(analysis.CheckStratified(split))
}

// withAdvice says how to avoid a cycle that the regimes with rdfD2 close
// whatever the schema is.
func (p *Plan) withAdvice(err error) error {
	cycle, ok := errors.AsType[*source.Diagnostic](err)
	if !ok || !slices.ContainsFunc(p.generic, func(r datalog.Rule) bool { return entailment.RuleName(r.Origin) == "rdfD2" }) {
		return err
	}
	return cycle.WithHint("%s\nunder %s every triple gives its terms a class, such as rdf:Property; --entailment rhodf has no such rules", cycle.Hint, p.regime.Name)
}

// canKeepTypesApart reports whether a split program reads all the triples of a
// graph, but only to learn that their terms are resources or properties. The
// axioms say that much of rdf:type, so its triples need not be among them, and
// the derivation of classes is spared a cycle through a copy of itself.
func (p *Plan) canKeepTypesApart(l *layers, split *datalog.Program) bool {
	isEverything := map[string]bool{}
	for _, part := range split.Parts {
		if isTriple(part.Of) && part.Of.Args[datalog.PredicateColumn].IsVariable() {
			isEverything[part.Atom.Predicate] = true
		}
	}
	if len(isEverything) == 0 || p.regime.IsOWL() {
		return false
	}
	for _, r := range split.Rules {
		for _, l := range r.Body {
			for read := range datalog.Reads(l) {
				if !isEverything[read.Predicate] {
					continue
				}
				name := entailment.RuleName(r.Origin)
				if name != "rdfD2" && !strings.HasPrefix(name, "rdfs4") && (name == "" || !isEverything[r.Head.Predicate]) {
					return false
				}
			}
		}
	}
	return !p.isRead(l, iri(vocab.Type))
}

// solve returns the facts that a split program shows.
func (p *Plan) solve(ctx context.Context, split *datalog.Program) (map[string]*store.Table, error) {
	if len(split.Rules) < p.affordableRules() {
		split = p.data.Optimize(split)
	}
	return p.data.Solve(ctx, p.groups.withFacts(split))
}

// affordableRules returns how many rules can be rewritten in about the time that
// the generic rules would spend on the data.
func (p *Plan) affordableRules() int {
	const termsPerRule = 50
	if !p.data.InMemory {
		return math.MaxInt
	}
	return p.data.Terms.Len() / termsPerRule
}

// probeSettings are the program's, but for the well-founded model, which is
// between the answer sets.
func (p *Plan) probeSettings() datalog.Settings {
	settings := p.program.Settings
	settings.Stable = false
	return settings
}

func (p *Plan) term(id store.ID) rdf.Term { return p.data.Terms.Term(id) }
