package solver

import (
	"context"
	"errors"

	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
)

// A rule such as "one more than the level before, unless it has a level" ends
// under ordered semantics, even where the data has a cycle. But its overestimate
// ignores the "unless", and goes round that cycle for ever. So where the
// overestimate runs away, it is cut off after some rounds, and after twice as
// many if the model reaches its edge.

const firstDepth = 32

// solveByDeepening solves such a component, or returns runaway if no depth will do.
// The count of derived facts goes back to before for each attempt.
func (s *solver) solveByDeepening(ctx context.Context, c component, before int64, runaway error) error {
	for depth := int64(firstDepth); ; depth *= 2 {
		isLast := false
		for _, w := range c.watches {
			w.reset(s)
			isLast = isLast || w.bounds.Rounds > 0 && depth >= w.bounds.Rounds
			w.bounds.Rounds = depth
		}
		for _, r := range c.rules {
			delete(s.predicates, r.Head.Predicate)
		}
		s.derived.Store(before)
		isClosed, err := s.solveToDepth(ctx, c)
		switch {
		case err == nil && isClosed:
			return nil
		case err == nil && isLast, isRunaway(err):
			return runaway
		case err != nil:
			return err
		}
	}
}

// solveToDepth reports whether the model that it finds holds all that its rules derive from it.
func (s *solver) solveToDepth(ctx context.Context, c component) (isClosed bool, err error) {
	u, err := s.compileUnit(ctx, c)
	if err != nil {
		return false, err
	}
	s.watches = c.watches
	err = s.fixpoint(ctx, u, nil)
	s.watches = nil
	if passed, ok := errors.AsType[*boundError](err); err != nil && (!ok || passed.Limit != cycle.Rounds) {
		return false, err
	}
	if err := s.decideUnit(ctx, u); err != nil {
		return false, err
	}
	for _, r := range u.rules {
		query := r.over(underestimate)
		conclusions, err := s.collect(ctx, &query, &intake{rule: r, free: true})
		if err != nil || rowsOnlyIn(conclusions, r.head.certain).Len() > 0 {
			return false, err
		}
	}
	return true, nil
}
