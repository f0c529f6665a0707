package konclude

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
)

// Conflict narrows inconsistent axioms down to a few that still are, by leaving
// out ever smaller stretches. It gives what it has after a fixed number of runs,
// or when its time is up.
func (r *Reasoner) Conflict(ctx context.Context, axioms []*owl.Expr) []*owl.Expr {
	const mostRuns, patience = 150, 30 * time.Second
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	runs := 0
	for size := (len(axioms) + 1) / 2; size > 0; size = min(size/2, len(axioms)) {
		for start := 0; start < len(axioms) && runs < mostRuns && ctx.Err() == nil; runs++ {
			rest := slices.Concat(axioms[:start], axioms[min(start+size, len(axioms)):])
			if errors.Is(r.Check(ctx, rest), ErrInconsistent) {
				axioms = rest
			} else {
				start += size
			}
		}
	}
	return axioms
}
