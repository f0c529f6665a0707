package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/bundled"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/specialise"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/translate"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// compileUnder is [Engine.compile] under a regime. Which triples matter depends
// on a schema that may be in any file, so all are kept.
func (e *Engine) compileUnder(ctx context.Context, regime *entailment.Regime, translateWith translator) (*Program, error) {
	for unread := e.sources.Rules; ; {
		if err := e.load(ctx, unread, dataset.Everything()); err != nil {
			return nil, err
		}
		documents := &ontologies{catalog: &catalog{Engine: e}, headers: e.headerReader(ctx)}
		options := e.translateOptions(documents.catalog)
		if regime.IsOWL() {
			options.Catalog = documents
		}
		apply := applier(regime, &options)
		done := e.phases.time("translate")
		translation, err := translateWith(options)
		done()
		if unread = documents.unread; len(unread) > 0 {
			continue
		}
		if err != nil {
			return nil, err
		}
		e.warnOfCalls(translation.Rules...)
		for _, warning := range documents.missing {
			e.warn(warning)
		}
		program := &Program{engine: e}
		if program.Direct, err = apply(translation.Program); err != nil {
			return nil, err
		}
		own, _ := regime.Beside(e.withSourcesAsDocuments(program.Direct))
		program.entailing = &entailing{regime: regime, own: own}
		return program, program.specialise(ctx, e.safetyUnderSchema(translation))
	}
}

// safetyUnderSchema returns the check of strong safety for a translation's rules
// together with the edges of a schema, or nil if no edge could make them unsafe.
func (e *Engine) safetyUnderSchema(translation *translate.Translation) func([]strongsafety.Rule) error {
	isMarked := func(a strongsafety.Access) bool { return a.Marked }
	if !slices.ContainsFunc(translation.Flow, func(r strongsafety.Rule) bool { return slices.ContainsFunc(slices.Concat(r.Reads, r.Writes), isMarked) }) {
		return nil
	}
	return func(edges []strongsafety.Rule) error {
		return strongsafety.Check(slices.Concat(translation.Flow, edges), translation.Program.Prefixes, e.config.AllowUnsafe)
	}
}

// An entailing is the state of a program that has a regime's rules. Such a
// program can be prepared only once its data is at hand.
type entailing struct {
	regime     *entailment.Regime
	own        []datalog.Rule
	plan       *specialise.Plan
	checkEdges func([]strongsafety.Rule) error
	// forProofs returns the regime with facts for any external atoms of its own.
	forProofs func() *entailment.Regime
}

// specialise prepares a program that has a regime, and leaves any other as it is.
func (p *Program) specialise(ctx context.Context, checkEdges func([]strongsafety.Rule) error) error {
	e, under := p.engine, p.entailing
	if under == nil || under.plan != nil {
		return nil
	}
	direct := e.withSourcesAsDocuments(p.Direct)
	if under.checkEdges = checkEdges; e.usesCluster() { // the schema is found in each run
		p.Prepared = rewrite.Split(direct)
		return nil
	}
	locations, _ := dataset.Needs(direct)
	if err := e.load(ctx, locations, dataset.Everything()); err != nil {
		return err
	}
	return p.specialiseOn(ctx, specialise.Data{Terms: e.terms, Solve: e.solveForSchema, InMemory: true})
}

func (p *Program) specialiseOn(ctx context.Context, data specialise.Data) error {
	e, under := p.engine, p.entailing
	defer e.phases.time("rewrite")()
	if under.regime.Name == entailment.OWLDirect {
		return p.prepareDirect(ctx, data)
	}
	direct := e.withSourcesAsDocuments(p.Direct)
	plan, err := specialise.New(ctx, direct, under.regime, under.own, data, under.checkEdges)
	if err != nil {
		return err
	}
	if p.Prepared, err = plan.Program(!e.config.NoOptimize); err != nil {
		return err
	}
	under.plan, p.maxFacts = plan, e.factLimit(p.Prepared)
	if e.config.NoOptimize {
		// The generic rules mean nothing if they make an aggregate recursive.
		if generic := rewrite.Split(direct); analysis.CheckStratified(generic) == nil {
			p.Prepared = generic
		}
	}
	if under.regime.Name != entailment.OWLRL {
		return nil
	}
	warning, err := plan.BeyondRL(ctx, lexical.NewAbbreviator(p.prefixes()))
	if warning != nil {
		e.warn(warning)
	}
	return err
}

// solveForSchema implements [specialise.Data.Solve] with the bundled solver.
func (e *Engine) solveForSchema(ctx context.Context, program *datalog.Program) (map[string]*store.Table, error) {
	model, err := bundled.Solve(ctx, program, native.Config{
		Terms: e.terms, Externals: e.externals(), Threads: e.config.Threads, MaxFacts: e.factLimit(program), Keep: program.Output.Shown,
	})
	if err != nil {
		return nil, explain(err)
	}
	facts := map[string]*store.Table{}
	for _, predicate := range program.Output.Shown {
		facts[predicate] = model.True(predicate)
	}
	return facts, nil
}

// explainInconsistency turns the violation of a regime's constraint into the
// triples that clash, and returns any other error as it is.
func (p *Program) explainInconsistency(ctx context.Context, err error) error {
	violation, ok := errors.AsType[*solver.ConstraintError](err)
	if !ok || p.entailing == nil {
		return err
	}
	origin := violation.Rule.Origin
	if slices.ContainsFunc(p.entailing.own, func(r datalog.Rule) bool { return r.IsConstraint() && r.Origin == origin }) {
		return err
	}
	return p.entailing.plan.Inconsistency(ctx, origin, lexical.NewAbbreviator(p.prefixes()))
}
