package engine

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/dataset"
	"github.com/sparql2dl/sparql2dl/internal/solver"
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
func (p *Program) solve(ctx context.Context) (*datalog.Program, *solver.Model, error) {
	e := p.engine
	program := withCautiousRows(p.Prepared)
	if !e.config.NoOptimize {
		program = rewrite.JoinEqualities(program)
	}
	locations, want := dataset.Needs(program)
	if err := e.load(ctx, locations, want); err != nil {
		return nil, nil, err
	}

	config := solver.Config{
		Terms: e.terms, Externals: e.externals(), Threads: e.config.Threads, MaxFacts: p.maxFacts,
		Keep: needed(program), Enough: enough(program), Stats: e.config.Stats, Progress: e.noteFacts,
	}
	if config.Enough != nil && program.Output.Form == datalog.Select {
		config.Threads = 1 // which rows come first must not depend on timing
	}
	done := e.phases.time("solve")
	model, err := solver.Solve(ctx, program, config)
	if done(); err != nil {
		return nil, nil, explain(p.asWritten(p.explainInconsistency(ctx, err)))
	}
	e.reportUndefined(program, model)
	return program, model, nil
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

// enough returns how many facts settle the answer, if not all are needed.
func enough(program *datalog.Program) *solver.Goal {
	output := program.Output
	if program.Settings.Stable || output.Undefined || !matchesAll(output.Atom) {
		return nil
	}
	switch {
	case output.Form == datalog.Ask:
		return &solver.Goal{Predicate: output.Atom.Predicate, Facts: 1}
	case takesAnyRows(output):
		return &solver.Goal{Predicate: output.Atom.Predicate, Facts: sliceEnd(output)}
	case takesAnyOfManyRows(output):
		return &solver.Goal{Predicate: output.Atom.Predicate, Facts: max(sliceEnd(output), manyRows)}
	}
	return nil
}

// takesAnyRows reports whether a LIMIT leaves open which rows to print.
func takesAnyRows(output datalog.Output) bool {
	return output.Form == datalog.Select && output.Limited && len(output.OrderBy) == 0 && !output.Distinct
}

// manyRows is the number of rows from which DISTINCT with LIMIT takes the first
// that are found. Of fewer it takes the least, whatever the plan.
const manyRows = 1 << 16

func takesAnyOfManyRows(output datalog.Output) bool {
	return output.Form == datalog.Select && output.Limited && len(output.OrderBy) == 0 && printsWholeFacts(output)
}

// printsWholeFacts reports whether each row is a fact, so that none can repeat.
func printsWholeFacts(output datalog.Output) bool {
	return len(output.Columns) == len(output.Atom.Args)
}

func sliceEnd(output datalog.Output) int64 {
	if !output.Limited || output.Limit > math.MaxInt64-output.Offset {
		return math.MaxInt64
	}
	return output.Offset + output.Limit
}

func matchesAll(atom datalog.Atom) bool {
	for i, arg := range atom.Args {
		if !arg.IsVariable() || arg.IsNamed() && slices.Contains(atom.Args[:i], arg) {
			return false
		}
	}
	return true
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
