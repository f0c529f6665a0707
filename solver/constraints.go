package solver

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// mostViolations bounds the violations among which the one to report is chosen.
const mostViolations = 1 << 20

// checkConstraint fails if the body of a constraint is true. One that is
// undefined rules out answer sets.
func (s *solver) checkConstraint(ctx context.Context, constraint *datalog.Rule) error {
	r, err := s.compile(ctx, constraint)
	if err != nil {
		return err
	}
	q, out := r.over(underestimate), &intake{rule: r, free: true, wanted: &atomic.Int64{}}
	out.wanted.Store(mostViolations)
	violations, err := s.collect(ctx, &q, out)
	switch {
	case err != nil:
		return err
	case violations.Len() > 0:
		bindings := datalog.Substitution{}
		least := s.leastRow(violations)
		for i, name := range variableNames(constraint) {
			bindings[name] = datalog.Const(s.Terms.Term(least[i]))
		}
		return &ConstraintError{Rule: *constraint, Bindings: bindings, stable: s.stable, Prefixes: s.prefixes}
	case s.stable && r.isUncertain():
		return s.residual.addRules(ctx, s.run, r)
	}
	return nil
}

// leastRow picks a row by its terms, so that threads do not change the message.
func (s *solver) leastRow(t *store.Table) []store.ID {
	compare := func(a, b store.ID) int {
		if a == b {
			return 0
		}
		return strings.Compare(termkey.Of(s.Terms.Term(a)), termkey.Of(s.Terms.Term(b)))
	}
	least := t.Row(0)
	for i := range t.Len() {
		if slices.CompareFunc(t.Row(i), least, compare) < 0 {
			least = t.Row(i)
		}
	}
	return least
}
