package solver

import (
	"context"
	"errors"
	"math/bits"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/sparql2dl/sparql2dl/internal/base/guard"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/join"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// mostShares bounds the parts of a run for each thread. Many small parts even
// out the load when some rows are much more work than others.
const mostShares = 64

// cellBytes is the size of a store.ID.
const cellBytes = 4

// An intake puts the results of a query into a relation.
type intake struct {
	run      *run
	rule     *rule
	relation *store.Relation
	growth   *growth       // of the rule's head, if that is where the results go
	free     bool          // the results do not count as derived facts
	single   bool          // the head has no variable, so the first result is the only one
	wanted   *atomic.Int64 // if set, the run ends with errEnough when this falls to 0
}

// errSatisfied ends a run that can give nothing new.
var errSatisfied = errors.New("the only result is found")

// Take implements join.Sink.
func (in *intake) Take(cells []store.ID, count int) error {
	added := in.relation.Add(cells, count)
	if added > 0 {
		if err := in.count(added); err != nil {
			return err
		}
	}
	if in.single {
		return errSatisfied
	}
	return nil
}

// count notes new rows, and fails if they reach a limit.
func (in *intake) count(added int) error {
	bytes := added * in.relation.Table().Arity() * cellBytes
	if in.free {
		in.rule.account.Charge(0, bytes)
	} else {
		in.rule.account.Charge(added, bytes)
		if err := in.run.count(added, in.rule); err != nil {
			return err
		}
	}
	if in.wanted != nil && in.wanted.Add(-int64(added)) <= 0 {
		return errEnough
	}
	return nil
}

// Share implements [sharedSink].
func (in *intake) Share() { in.relation.Share() }

// A sharedSink is told, by Share, before several workers call it at once.
type sharedSink interface{ Share() }

// collect returns the results of q as a table. If out wants only so many, it may hold more.
func (r *run) collect(ctx context.Context, q *plan.Query, out *intake) (*store.Table, error) {
	r.round++
	return r.fill(ctx, q, out, r.execute)
}

// materialize returns the results of q, which is a part of a rule, as a table.
// They are no facts, and their time is the caller's. If there are more than most, the error is errNoGain.
func (r *run) materialize(ctx context.Context, q *plan.Query, of *rule, most int) (*store.Table, error) {
	out := &intake{rule: of, free: true, wanted: &atomic.Int64{}}
	out.wanted.Store(int64(most) + 1)
	table, err := r.fill(ctx, q, out, func(ctx context.Context, p *plan.Plan, out *intake) error {
		if err := updateAll(ctx, r.readFromSets(p, q, of.sets)); err != nil {
			return err
		}
		return r.dispatch(ctx, p, out)
	})
	if err != nil {
		return nil, err
	}
	of.account.Charge(0, -table.Len()*table.Arity()*cellBytes) // it lasts only as long as a plan
	if table.Len() > most {
		return nil, errNoGain
	}
	return table, nil
}

func (r *run) fill(ctx context.Context, q *plan.Query, out *intake, execute func(context.Context, *plan.Plan, *intake) error) (*store.Table, error) {
	if q.HasEmptyTable() {
		return store.NewTable(len(q.Head), nil), nil
	}
	p, err := r.plan(ctx, q, out.rule)
	if err != nil {
		return nil, err
	}
	out.run, out.single = r, !slices.ContainsFunc(q.Head, isVariable)
	if p.Distinct {
		out.relation = store.NewRelationOfDistinct(len(q.Head))
	} else {
		out.relation = store.NewRelation(len(q.Head), memberColumn(q))
	}
	err = execute(ctx, p, out)
	if err != nil && !errors.Is(err, errEnough) && !errors.Is(err, errSatisfied) {
		return nil, err
	}
	out.relation.Commit()
	return out.relation.Table(), nil
}

// execute runs a plan.
func (r *run) execute(ctx context.Context, p *plan.Plan, out *intake) error {
	var err error
	if r.Stats {
		err = r.measure(out, func() error { return r.dispatch(ctx, p, out) })
	} else {
		err = r.dispatch(ctx, p, out)
	}
	if err == nil || errors.Is(err, errSatisfied) {
		return nil
	}
	return err
}

// dispatch runs a plan on one worker or, if there is enough to do, on all.
func (r *run) dispatch(ctx context.Context, p *plan.Plan, out join.Sink) error {
	first := r.workers[0]
	if r.Threads > 1 {
		size, err := first.Size(ctx, p)
		if err != nil {
			return err
		}
		if work := float64(size) * p.Work; work >= 2*r.shareWork && size > 1 {
			shares := int(min(work/r.shareWork, float64(size), float64(r.Threads*mostShares)))
			return r.inParallel(ctx, p, out, bits.Len(uint(shares))-1)
		}
	}
	err := first.Run(ctx, p, join.Whole(), out)
	first.Forget()
	return err
}

// inParallel lets the workers take the 2^scale shares of a run one by one.
// Neighbouring rows tend to feed the same shard of the relation, so the shares
// are handed out in bit-reversed order, which keeps the workers far apart.
func (r *run) inParallel(ctx context.Context, p *plan.Plan, out join.Sink, scale int) error {
	if shared, ok := out.(sharedSink); ok {
		shared.Share()
	}
	group, ctx := errgroup.WithContext(ctx)
	shares := 1 << scale
	var taken atomic.Uint32
	for _, worker := range r.workers[:min(r.Threads, shares)] {
		group.Go(guard.Func(func() error {
			defer worker.Forget()
			for next := taken.Add(1) - 1; int(next) < shares; next = taken.Add(1) - 1 {
				share := join.Share{Index: int(bits.Reverse32(next) >> (32 - scale)), Of: shares}
				if err := worker.Run(ctx, p, share, out); err != nil {
					return err
				}
			}
			return nil
		}))
	}
	return group.Wait()
}
