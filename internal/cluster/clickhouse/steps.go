package clickhouse

import (
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
)

// A stepper solves a component that recurs through an aggregate, a LIMIT or an
// OFFSET, by the definition: each step solves its rules afresh, with the selections
// reading the model of the step before, until that stays the same.
type stepper struct {
	*run
	analysis.Steps
	watch  *watch
	heads  map[string]datalog.Atom
	before int64 // the facts that were derived outside the component
}

// A snapshot has the true facts of each selected predicate after one step.
type snapshot map[string]extension

func (r *run) solveInSteps(ctx context.Context, program *datalog.Program, steps analysis.Steps, w *watch) error {
	s := &stepper{run: r, Steps: steps, watch: w, heads: map[string]datalog.Atom{}, before: r.derived}
	for _, rule := range steps.Rules {
		s.heads[rule.Head.Predicate] = rule.Head
	}
	start, whole := *program, *program
	start.Rules, whole.Rules = steps.Start, steps.Rules
	wasPartial := r.partial
	if err := r.solveAll(ctx, &start, analysis.Dependencies(start.Rules), nil); err != nil {
		return err
	}

	// The model of each step whose number is a power of two is kept, to notice when the models repeat.
	var marked snapshot
	markedAt := int64(0)
	defer func() { s.free(marked) }()
	graph := analysis.Dependencies(whole.Rules)
	for number := int64(1); ; number++ {
		earlier := s.setAside()
		r.derived, r.partial = s.before, wasPartial
		if err := r.solveAll(ctx, &whole, graph, nil); err != nil {
			return err
		}
		settled, err := s.isNow(ctx, earlier)
		if err == nil && !settled {
			err = s.checkBounds(ctx, number, earlier, marked, number-markedAt)
		}
		for name := range earlier {
			delete(r.solved, analysis.Earlier(name))
		}
		if number-1 >= 2*markedAt {
			marked, earlier, markedAt = earlier, marked, number-1
		}
		s.free(earlier)
		if err != nil || settled {
			return err
		}
	}
}

// setAside makes the model that of the step before, and forgets what no selection reads.
func (s *stepper) setAside() snapshot {
	earlier := snapshot{}
	for _, name := range s.Selected {
		e := s.extension(s.heads[name])
		if e.isOpen() {
			s.store.Free(e.possible)
			e.possible = e.certain
		}
		earlier[name], s.solved[analysis.Earlier(name)] = e, e
		delete(s.solved, name)
	}
	for name := range s.heads {
		s.release(name)
	}
	return earlier
}

func (s *stepper) free(model snapshot) {
	for _, e := range model {
		if !e.isBorrowed {
			s.store.Free(e.certain)
		}
	}
}

// isNow reports whether an earlier model is the same as the latest.
func (s *stepper) isNow(ctx context.Context, model snapshot) (bool, error) {
	for _, name := range s.Selected {
		if s.solved[name].certain.Len() != model[name].certain.Len() {
			return false, nil
		}
	}
	for _, name := range s.Selected {
		added, err := s.difference(ctx, s.solved[name].certain, model[name].certain, len(s.heads[name].Args))
		if err != nil || added.Len() > 0 {
			return false, err
		}
	}
	return true, nil
}

// checkBounds fails if the steps, of which the last has changed something, must not go on.
func (s *stepper) checkBounds(ctx context.Context, number int64, earlier, marked snapshot, sinceMarked int64) error {
	switch bounds := s.watch.bounds; {
	case bounds.Rounds > 0 && number > bounds.Rounds:
		return s.unsettled(ctx, earlier, cycle.Runaway{Limit: cycle.Rounds, Bound: bounds.Rounds})
	case s.derived-s.before > bounds.Facts:
		return s.unsettled(ctx, earlier, cycle.Runaway{Limit: cycle.Facts, Bound: bounds.Facts})
	case marked == nil:
		return nil
	}
	repeats, err := s.isNow(ctx, marked)
	switch {
	case err != nil || !repeats:
		return err
	case s.program.Settings.Ordered:
		return needsOrder(s.Rules)
	}
	return s.unsettled(ctx, earlier, cycle.Runaway{Limit: cycle.Period, Bound: sinceMarked})
}

// unsettled words the error for steps that do not end, with groups that the last one changed.
func (s *stepper) unsettled(ctx context.Context, earlier snapshot, runaway cycle.Runaway) error {
	runaway.Rule = &s.Rules[0]
	for _, name := range s.Selected {
		reader, keys := s.selectorOf(name)
		width := len(s.heads[name].Args)
		now, before := s.solved[name].certain, earlier[name].certain
		for _, pair := range [][2]*algebra.Relation{{now, before}, {before, now}} {
			changed, err := s.difference(ctx, pair[0], pair[1], width)
			if err != nil {
				return err
			}
			if changed.Len() > 0 && reader != nil {
				runaway.Rule = reader
				if runaway.Samples, err = s.someRows(ctx, changed.View(algebra.Columns(width)), keys); err != nil {
					return err
				}
				return s.watch.explain(runaway)
			}
		}
	}
	return s.watch.explain(runaway)
}

// selectorOf returns a rule with a selection of a predicate, and the columns that name its groups.
func (s *stepper) selectorOf(name string) (*datalog.Rule, []algebra.Arg) {
	for i, rule := range s.Rules {
		for _, l := range rule.Body {
			for atom := range datalog.Reads(l) {
				if _, selects := l.(datalog.External); !selects || atom.Predicate != analysis.Earlier(name) {
					continue
				}
				var keys []algebra.Arg
				global := rule.GlobalVariables()
				for column, t := range atom.Args {
					if global[t.Variable] {
						keys = append(keys, algebra.Variable(column))
					}
				}
				return &s.Rules[i], keys
			}
		}
	}
	return nil, nil
}
