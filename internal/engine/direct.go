package engine

import (
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/direct"
	"github.com/sparql2dl/sparql2dl/internal/entailment/konclude"
	"github.com/sparql2dl/sparql2dl/internal/entailment/specialise"
	"github.com/sparql2dl/sparql2dl/translate"
)

// applier sets the options that a regime needs of a translation, and returns the
// function that adds the regime to its program.
func applier(regime *entailment.Regime, options *translate.Options) func(*datalog.Program) (*datalog.Program, error) {
	if regime.Name != entailment.OWLDirect {
		return func(p *datalog.Program) (*datalog.Program, error) { return regime.Apply(p), nil }
	}
	expressions := &direct.Expressions{}
	options.Patterns = expressions.Replace
	return func(p *datalog.Program) (*datalog.Program, error) { return expressions.Apply(regime, p) }
}

// prepareDirect is [Program.specialiseOn] under owl-direct.
func (p *Program) prepareDirect(ctx context.Context, data specialise.Data) error {
	e, under := p.engine, p.entailing
	plan, err := direct.Prepare(ctx, direct.Input{
		Program: e.withSourcesAsDocuments(p.Direct), Regime: under.regime, Own: under.own, Data: data,
		CheckEdges: under.checkEdges, Reasoner: konclude.Find(), Short: lexical.NewAbbreviator(p.prefixes()),
	})
	if err != nil {
		return err
	}
	if p.Prepared, err = plan.Program(!e.config.NoOptimize); err != nil {
		return err
	}
	under.plan, under.forProofs, p.maxFacts = plan.Plan, plan.Regime, e.factLimit(p.Prepared)
	if e.config.NoOptimize {
		if generic := plan.Generic(); analysis.CheckStratified(generic) == nil {
			p.Prepared = generic
		}
	}
	for _, warning := range plan.Warnings {
		e.warn(warning)
	}
	return nil
}
