package incremental

import (
	"context"
	"errors"

	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// Solve returns the facts of each predicate once the steps have settled. The
// error may be [ErrGiveUp] or a [*RunawayError].
func Solve(ctx context.Context, p *Program) ([]*store.Table, error) {
	results := findResults(p)
	if m := results.monotone(); m != nil {
		tables, err := attempt(ctx, p, schedule{monotone: m})
		if !errors.Is(err, ErrGiveUp) {
			return tables, err
		}
	}
	levels, err := results.levels(ctx)
	if err != nil {
		return nil, err
	}
	return attempt(ctx, p, schedule{levels: levels})
}

func attempt(ctx context.Context, p *Program, s schedule) ([]*store.Table, error) {
	e, err := newEngine(ctx, p)
	if err != nil {
		return nil, err
	}
	e.schedule = s
	e.keys = order.NewKeys(p.Terms)
	e.start()
	e.hasStarted = true
	e.settle()
	if e.err != nil {
		return nil, e.err
	}
	tables := make([]*store.Table, len(p.Arities))
	for i := range tables {
		tables[i] = e.relations[i].table()
	}
	return tables, nil
}

// settle takes steps until no group is due. It keeps the fingerprint of each
// round whose number is a power of two, and so notices when the models repeat.
func (e *engine) settle() {
	var rounds, markedAt int64
	var marked uint64
	for e.err == nil {
		e.publish()
		e.scheduleDeferred()
		isWholeStep := e.takeBatch()
		if len(e.batch) == 0 {
			return
		}
		if isWholeStep || e.monotone != nil {
			rounds++
		}
		switch limit := e.Bounds.Rounds; {
		case e.monotone != nil:
			if limit > 0 && rounds > slack*limit {
				e.fail(ErrGiveUp)
			}
		case !isWholeStep:
			markedAt = 0
		case limit > 0 && rounds > limit+1:
			e.fail(e.runaway(cycle.Rounds, limit))
		case markedAt > 0 && e.fingerprint == marked:
			e.fail(ErrGiveUp)
		case rounds >= 2*markedAt:
			marked, markedAt = e.fingerprint, rounds
		}
		for _, g := range e.batch {
			e.evaluate(g)
		}
		e.poll()
		e.propagate()
	}
}

// runaway returns the error for a bound that is passed, with the groups of the
// latest step. Those of an aggregate say more than those that only list keys.
func (e *engine) runaway(limit cycle.Limit, bound int64) error {
	if len(e.batch) == 0 {
		return ErrGiveUp
	}
	chosen := e.batch[0].site
	for _, g := range e.batch {
		if s := g.site; s.Kind == chosen.Kind && s.number < chosen.number || s.Kind == Invoke && chosen.Kind == Groups {
			chosen = s
		}
	}
	r := cycle.Runaway{Rule: e.Rules[chosen.at.rule].Source, Limit: limit, Bound: bound}
	for _, g := range e.batch {
		if g.site == chosen {
			r.Samples = append(r.Samples, e.Terms.Terms(chosen.groups.row(g.row)))
		}
	}
	return &RunawayError{r}
}
