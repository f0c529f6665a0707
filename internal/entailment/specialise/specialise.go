// Package specialise fits generic rules to the data: those of a regime, and a
// user's rules with a variable predicate or class (questions.go, fit.go).
//
// A generic rule reads and writes any predicate, so with it every query would
// derive everything, and every aggregate would seem to depend on itself. So:
//
//   - Small programs, the probes, ask for the schema. They run the rules that the
//     schema found so far calls for, until they find no more (probe.go).
//   - A rule is instantiated only for the predicates and classes that are read,
//     and stays generic where there would be too many instances (instances.go).
//     Many named graphs share their instances (graphs.go).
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

// A Plan is a program with generic rules, and what is known of its schema.
type Plan struct {
	program *datalog.Program
	regime  *entailment.Regime // nil if there is none
	own     []datalog.Rule     // the program's rules without the regime's
	generic []datalog.Rule     // the regime's rules, less those that no term can set off
	data    Data

	hasTripleTerms bool
	restated       []datalog.Term // see [Plan.findRestated]

	questions    map[string]question // those in the bodies of own, by predicate
	shortcuts    []datalog.Rule
	mode         mode
	mergesGraphs bool // the schema has all the named graphs as one
	groups       *groups
	schema       schema // all that may hold
	certain      schema // what holds whatever negations and aggregates give
	// checkEdges, if set, is given the dependencies that the schema makes.
	checkEdges func([]strongsafety.Rule) error

	lastProbe         *datalog.Program // the one that gave the schema its present facts
	probesGenerically bool             // the probes no longer instantiate own rules
}

// New finds the schema of a program that [entailment.Recognise] has taken apart.
// Before it runs any of the program's rules under a schema, checkEdges may
// refuse the dependencies which that schema makes. It and regime may be nil.
func New(ctx context.Context, program *datalog.Program, regime *entailment.Regime, own []datalog.Rule,
	data Data, checkEdges func([]strongsafety.Rule) error,
) (*Plan, error) {
	if data.Optimize == nil {
		data.Optimize = rewrite.Optimize
	}
	blank := Plan{program: program, regime: regime, own: own, data: data, checkEdges: checkEdges, groups: newGroups(data.Terms)}
	if err := blank.addRegime(ctx); err != nil {
		return nil, err
	}
	p := blank
	p.own, p.questions = withQuestions(p.own)
	var err error
	if p.mergesGraphs, err = p.hasManyGraphs(ctx); err != nil {
		return nil, err
	}
	err = p.findSchema(ctx)
	if err != nil && (len(p.questions) > 0 || p.mergesGraphs) && ctx.Err() == nil {
		// Such a probe overestimates, so it may fail where the program does not.
		p = blank
		p.groups = newGroups(data.Terms)
		err = p.findSchema(ctx)
	}
	return &p, err
}

func (p *Plan) addRegime(ctx context.Context) error {
	if p.regime == nil {
		return nil
	}
	p.dropIdleRules()
	if err := p.findRestated(ctx); err != nil {
		return err
	}
	if !p.regime.IsOWL() {
		return nil
	}
	if !p.data.InMemory {
		p.mode = mode{closuresBelow: true, equalityRules: true}
	}
	shortcuts, err := entailment.ReadRules("shortcuts")
	if err != nil {
		return err
	}
	isReplaced := map[string]bool{}
	var replacements []datalog.Rule
	for _, r := range shortcuts {
		if entailment.RoleOf(r) == entailment.Replacement {
			isReplaced[entailment.RuleName(r.Origin)] = true
			replacements = append(replacements, r)
		} else if !reads(r, entailment.EqualValue) || headsOf(p.own)[entailment.EqualValue] {
			p.shortcuts = append(p.shortcuts, r)
		}
	}
	p.generic = slices.DeleteFunc(p.generic, func(r datalog.Rule) bool { return isReplaced[entailment.RuleName(r.Origin)] })
	p.generic = append(p.generic, replacements...)
	return nil
}

// Program returns the specialised program, split. The error says that it is not stratified.
func (p *Plan) Program(optimize bool) (*datalog.Program, error) {
	l := p.layers()
	known := p.knownHelpers(l)
	split := p.finalSplit(l)
	if err := analysis.CheckStratified(split); err != nil {
		return nil, p.withAdvice(err)
	}
	if optimize {
		split = p.data.Optimize(split)
	}
	return known.into(p.groups.withFacts(split)), nil
}

// A goalProgram is what to split: some rules, the instances of roots, and what
// those and the output need of the regime.
type goalProgram struct {
	*layers
	own      []datalog.Rule
	roots    []rule
	output   datalog.Output
	settings datalog.Settings
}

func (p *Plan) finalSplit(l *layers) *datalog.Program {
	g := goalProgram{layers: l, own: p.own, roots: l.constraints, output: p.program.Output, settings: p.program.Settings}
	split := p.affordableSplit(g)
	if len(p.questions) == 0 && !analysis.RecursesThroughSelection(split.Rules) {
		return split
	}
	return p.withFewerCycles(g, split)
}

func (p *Plan) probeSplit(l *layers, own []datalog.Rule, roots []rule, output datalog.Output) *datalog.Program {
	g := goalProgram{layers: l, own: own, roots: roots, output: output, settings: p.probeSettings()}
	split := p.affordableSplit(g)
	if !analysis.RecursesThroughSelection(split.Rules) {
		return split
	}
	return p.withFewerCycles(g, split)
}

// affordableSplit instantiates as far as the budget goes.
func (p *Plan) affordableSplit(g goalProgram) *datalog.Program {
	for _, depth := range []depth{byClass, byProperty} {
		if split, fits := p.splitTo(depth, g); fits {
			return split
		}
	}
	split, _ := p.splitTo(together, g)
	return split
}

// withFewerCycles goes past the budget if a rule that was left generic is all
// that puts a negation or an aggregate on a cycle.
func (p *Plan) withFewerCycles(g goalProgram, split *datalog.Program) *datalog.Program {
	cycles := nonMonotoneCycles(split)
	if cycles == 0 {
		return split
	}
	if finer, _ := p.splitTo(exhaustive, g); nonMonotoneCycles(finer) < cycles {
		return finer
	}
	return split
}

// splitTo instantiates to a depth. It reports false if that takes too many rules.
func (p *Plan) splitTo(depth depth, g goalProgram) (*datalog.Program, bool) {
	in := p.newInstantiator(g.layers, depth, g.output.Form == datalog.ShowAll)
	program := datalog.Program{Prefixes: p.program.Prefixes, Settings: g.settings, Parts: p.program.Parts, Output: g.output, Rules: in.ofOwn(g.own)}
	if p.regime == nil {
		return rewrite.Split(&program), true
	}
	fixed := slices.Concat(p.reading(g.layers, program.Rules), g.helpers, g.upper, p.groups.rules())
	splitBy := func(in *instantiator) *datalog.Program {
		program.Rules = slices.Concat(fixed, in.ofRoots(g.roots))
		if depth == byProperty {
			program.Rules = append(program.Rules, in.shareMemberships()...)
		}
		return rewrite.SplitWith(&program, rewrite.Supply{Keys: keyColumns(), Rules: in.ofPattern})
	}
	split := splitBy(in)
	if !in.overflowed && p.canKeepTypesApart(g.layers, split) {
		in = p.newInstantiator(g.layers, depth, in.probing)
		in.typesApart = true
		split = splitBy(in)
	}
	return split, !in.overflowed
}

// withAdvice says how to avoid a cycle that the regimes with rdfD2 close
// whatever the schema is.
func (p *Plan) withAdvice(err error) error {
	cycle, ok := errors.AsType[*source.Diagnostic](err)
	if !ok || !slices.ContainsFunc(p.generic, typesEveryTerm) {
		return err
	}
	return cycle.WithHint("%s\nunder %s every triple gives its terms a class, such as rdf:Property; --entailment rhodf has no such rules", cycle.Hint, p.regime.Name)
}

// canKeepTypesApart reports whether a split program reads all the triples of a
// graph, but only to learn that their terms are resources or properties. The
// axioms say that much of rdf:type, so its triples need not be among them, and
// the derivation of classes is spared a cycle through a copy of itself.
func (p *Plan) canKeepTypesApart(l *layers, split *datalog.Program) bool {
	isEverything := allTriples(split)
	if len(isEverything) == 0 || p.regime.IsOWL() {
		return false
	}
	typing := map[source.Span]bool{}
	for _, r := range p.generic {
		typing[r.Origin] = typesEveryTerm(r)
	}
	for _, r := range split.Rules {
		for _, l := range r.Body {
			for read := range datalog.Reads(l) {
				if !isEverything[read.Predicate] {
					continue
				}
				typesOnly, isRegimes := typing[r.Origin]
				if !typesOnly && (!isRegimes || !isEverything[r.Head.Predicate]) {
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
