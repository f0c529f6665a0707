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
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/direct"
	"github.com/sparql2dl/sparql2dl/internal/entailment/konclude"
	"github.com/sparql2dl/sparql2dl/internal/entailment/specialise"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

// applier sets the options that a regime needs of a translation, and returns the
// function that adds the regime to its program.
func applier(regime *entailment.Regime, options *translate.Options) func(*datalog.Program) (*datalog.Program, error) {
	if regime == nil {
		return func(p *datalog.Program) (*datalog.Program, error) { return p, nil }
	}
	options.UnderRegime = true
	if regime.Name != entailment.OWLDirect {
		return func(p *datalog.Program) (*datalog.Program, error) { return regime.Apply(p), nil }
	}
	expressions := &direct.Expressions{}
	options.Patterns = expressions.Replace
	return func(p *datalog.Program) (*datalog.Program, error) { return expressions.Apply(regime, p) }
}

// dependsOnData reports whether the program must be fitted to its data. Which
// triples matter then depends on a schema that may be in any file.
func (d Direct) dependsOnData() bool {
	return d.Regime != nil || d.Program != nil && specialise.Applies(d.Program)
}

// loadAndFit gives a back end the whole of a program's documents, and fits the program to them.
func (j *Job) loadAndFit(ctx context.Context, d Direct, b backend) (*Plan, error) {
	program := j.PluginsAsDocuments(d.Program)
	locations, _ := dataset.Needs(program)
	if err := b.load(ctx, locations, dataset.Everything()); err != nil {
		return nil, d.placeMissingFile(err)
	}
	return j.fit(ctx, d, program, b.data())
}

// fit returns the plan for a program whose generic rules are fitted to the data.
func (j *Job) fit(ctx context.Context, d Direct, program *datalog.Program, data specialise.Data) (*Plan, error) {
	defer j.phases.time("rewrite")()
	if d.Regime == nil {
		return j.fitOwnRules(ctx, d, program, data)
	}
	short := lexical.NewAbbreviator(j.Prefixes(d.Program))
	p := &Plan{Job: j, Direct: d, ProofRegime: func() *entailment.Regime { return d.Regime }}
	fitted := func(optimize bool) (*datalog.Program, error) { return p.Fitted.Program(optimize) }
	generic := func() *datalog.Program { return rewrite.Split(program) }
	var warnings []*source.Diagnostic
	var err error
	if d.Regime.Name == entailment.OWLDirect {
		plan, err := direct.Prepare(ctx, direct.Input{
			Program: program, Regime: d.Regime, Own: d.Own, Data: data,
			CheckEdges: d.CheckSchema, Reasoner: konclude.Find(), Short: short,
		})
		if err != nil {
			return nil, err
		}
		p.Fitted, p.ProofRegime, warnings = plan.Plan, plan.Regime, plan.Warnings
		fitted, generic = plan.Program, plan.Generic
	} else if p.Fitted, err = specialise.New(ctx, program, d.Regime, d.Own, data, d.CheckSchema); err != nil {
		return nil, err
	}
	if p.Program, err = fitted(!j.config.NoOptimize); err != nil {
		return nil, err
	}
	p.unoptimized = func() (*datalog.Program, error) { return fitted(false) }
	p.MaxFacts = j.config.MaxFacts
	if j.config.NoOptimize {
		// The generic rules could put an aggregate on a cycle that the data does not close.
		if unfitted := generic(); analysis.CheckStratified(unfitted) == nil && !analysis.RecursesThroughSelection(unfitted.Rules) {
			p.Program = unfitted
		}
	}
	if d.Regime.Name == entailment.OWLRL {
		warning, err := p.Fitted.BeyondRL(ctx, short)
		if err != nil {
			return nil, err
		}
		if warning != nil {
			warnings = append(warnings, warning)
		}
	}
	for _, warning := range warnings {
		j.warn(warning)
	}
	return p, nil
}

// fitOwnRules is [Job.fit] without a regime. It does the same under NoOptimize,
// since the fitting decides which negations and aggregates are recursive.
func (j *Job) fitOwnRules(ctx context.Context, d Direct, program *datalog.Program, data specialise.Data) (*Plan, error) {
	fitted, err := specialise.New(ctx, program, nil, program.Rules, data, nil)
	if err != nil {
		return nil, err
	}
	p := &Plan{Job: j, Direct: d, Fitted: fitted, MaxFacts: j.config.MaxFacts}
	if p.Program, err = fitted.Program(!j.config.NoOptimize); err != nil {
		return nil, err
	}
	p.unoptimized = func() (*datalog.Program, error) { return fitted.Program(false) }
	return p, nil
}

// ExplainInconsistency turns the violation of a regime's constraint into the
// triples that clash, and returns any other error as it is.
func (p *Plan) ExplainInconsistency(ctx context.Context, err error) error {
	violation, ok := errors.AsType[*solver.ConstraintError](err)
	if !ok || p.Direct.Regime == nil {
		return err
	}
	origin := violation.Rule.Origin
	if slices.ContainsFunc(p.Direct.Own, func(r datalog.Rule) bool { return r.IsConstraint() && r.Origin == origin }) {
		return err
	}
	return p.Fitted.Inconsistency(ctx, origin, lexical.NewAbbreviator(p.Prefixes()))
}
