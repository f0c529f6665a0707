package engine

import (
	"context"
	"errors"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/engine/bundled"
	"github.com/sparql2dl/sparql2dl/solver"
)

// Run evaluates the program and returns what it prints.
func (p *Program) Run(ctx context.Context) (*Result, error) {
	e := p.engine
	if e.usesCluster() {
		return p.runOnCluster(ctx)
	}
	program, model, err := p.solve(ctx)
	if err != nil {
		return nil, err
	}
	defer e.phases.time("sort")()
	result, err := newResult(ctx, e, program, model)
	if err != nil {
		return nil, err
	}
	result.Prefixes = p.prefixes()
	return result, nil
}

// solve returns the model of the prepared program, and that program with the
// rules that its output needs.
func (p *Program) solve(ctx context.Context) (*datalog.Program, *native.Model, error) {
	e := p.engine
	program, err := e.readyToSolve(ctx, withCautiousRows(p.Prepared))
	if err != nil {
		return nil, nil, err
	}

	config := native.Config{
		Terms: e.terms, Externals: e.externals(), Threads: e.config.Threads, MaxFacts: p.maxFacts,
		Keep: needed(program), Enough: enough(program), Stats: e.config.Stats, Progress: e.noteFacts,
	}
	if config.Enough != nil && program.Output.Form == datalog.Select {
		config.Threads = 1 // which rows come first must not depend on timing
	}
	done := e.phases.time("solve")
	model, err := bundled.Solve(ctx, program, config)
	if done(); err != nil {
		return nil, nil, explain(p.asWritten(p.explainInconsistency(ctx, err)))
	}
	e.reportUndefined(program, model)
	return program, model, nil
}

// readyToSolve applies the rewrite that only the bundled solver can run, and
// loads what the program reads.
func (e *Engine) readyToSolve(ctx context.Context, program *datalog.Program) (*datalog.Program, error) {
	if !e.config.NoOptimize {
		program = rewrite.JoinEqualities(program)
	}
	locations, want := dataset.Needs(program)
	return program, e.load(ctx, locations, want)
}

// needed returns the predicates to look at once the program is solved; nil means all.
func needed(program *datalog.Program) []string {
	if program.Output.Form == datalog.ShowAll {
		return nil
	}
	keep := []string{program.Output.Atom.Predicate}
	if hasCautiousRows(program) {
		return append(keep, cautiousRows)
	}
	for _, part := range openParts(program) {
		keep = append(keep, part.Atom.Predicate)
	}
	return keep
}

// explain adds to a solver's error what the user can do about it.
func explain(err error) error {
	if limit, ok := errors.AsType[*solver.FactLimitError](err); ok {
		return limit.Rule.Origin.Errorf("the rules derived more than %d facts", limit.Limit).
			WithHint("if they do end, raise --max-facts; if not, bound the recursion with a filter")
	}
	if errors.Is(err, solver.ErrNoAnswerSet) {
		return errors.Join(err, errors.New("a rule contradicts itself through negation, or a constraint fails; "+
			"the well-founded semantics, the default, reports what is in doubt"))
	}
	return err
}
