package solver

import (
	"context"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// A growth is the state of a predicate while it is being solved.
type growth struct {
	factCells []store.ID // the facts of the program, until they are in relation
	facts     int        // their number; they are relation's first rows

	relation     *store.Relation
	older, delta plan.Window   // the rows from before the last round, and from that round
	readers      []*variant    // those to run when delta has rows
	written      bool          // a rule has run for it in this round
	wanted       *atomic.Int64 // the facts still missing, if it is the goal
}

func (g *growth) addFact(args []datalog.Term, terms *store.Dictionary) {
	for _, t := range args {
		g.factCells = append(g.factCells, terms.Intern(t.Value))
	}
	g.facts++
}

// A backlog is the rows that a variant has yet to read. With one recursive goal
// it does not matter in which round it reads them. So a variant that found
// nothing last time waits for a batch, and a long chain of tiny rounds runs only
// the rules that extend it.
type backlog struct {
	plan.Window
	of           *growth
	idle, listed bool
}

// smallestBatch is the number of rows for which an idle variant runs.
const smallestBatch = 64

// fixpoint makes the possible facts of u's predicates all that its rules can derive.
func (s *solver) fixpoint(ctx context.Context, u unit, goal *native.Goal) error {
	if table, ok := u.renamedTable(); ok {
		u.predicates[0].possible = table
		return nil
	}
	first, err := s.openRelations(ctx, u)
	if err != nil {
		return err
	}
	var f rounds
	for _, p := range u.predicates {
		f.write(p.growth)
		if goal != nil && goal.Predicate == p.name {
			p.growth.wanted = &atomic.Int64{}
			p.growth.wanted.Store(goal.Facts - int64(p.growth.facts))
		}
	}
	for _, r := range u.rules {
		s.addVariants(r)
	}
	for _, p := range u.predicates {
		s.shareIndexes(p.growth.readers)
	}
	s.round++
	err = s.runAll(ctx, first, &f)
	for {
		f.advance() // after an error too: a goal that is reached keeps its facts
		if err != nil || f.isDone() {
			return err
		}
		s.round++
		err = s.runRound(ctx, &f)
	}
}

// runRound runs the variants that read a delta or, if there is none, those that have waited.
func (s *solver) runRound(ctx context.Context, f *rounds) error {
	if len(f.changed) == 0 {
		return s.runAll(ctx, f.wake(), f)
	}
	for _, g := range f.changed {
		if err := s.runAll(ctx, g.readers, f); err != nil {
			return err
		}
	}
	return nil
}

// rounds tracks the few predicates that a round concerns, so that its cost does
// not depend on the size of the component.
type rounds struct {
	changed []*growth // those with a delta
	written []*growth
	waiting []*variant // those that may have a backlog
}

// postpones reports whether v should wait for more rows.
func (f *rounds) postpones(v *variant) bool {
	b := v.backlog
	if b == nil {
		return false
	}
	b.To = b.of.delta.To
	if !b.idle || b.To-b.From >= smallestBatch {
		return false
	}
	if !b.listed {
		b.listed, f.waiting = true, append(f.waiting, v)
	}
	return true
}

// wake returns the waiting variants, which will not wait again before they have run.
func (f *rounds) wake() (woken []*variant) {
	woken, f.waiting = f.waiting, nil
	for _, v := range woken {
		v.backlog.idle, v.backlog.listed = false, false
	}
	return woken
}

func (f *rounds) write(g *growth) {
	if !g.written {
		g.written, f.written = true, append(f.written, g)
	}
}

// advance ends a round: deltas become old, and the new rows become deltas.
func (f *rounds) advance() {
	for _, g := range f.changed {
		g.older.To, g.delta.From = g.delta.To, g.delta.To
	}
	f.changed = f.changed[:0]
	for _, g := range f.written {
		if g.readers != nil {
			g.relation.Regroup()
		}
		g.relation.Commit()
		g.written, g.delta.To = false, g.relation.Table().Len()
		if g.delta.From < g.delta.To {
			f.changed = append(f.changed, g)
		}
	}
	f.written = f.written[:0]
}

func (f *rounds) isDone() bool { return len(f.changed) == 0 && len(f.waiting) == 0 }

func (s *solver) runAll(ctx context.Context, variants []*variant, f *rounds) error {
	for _, v := range variants {
		if f.postpones(v) || v.query.HasEmptyTable() {
			continue
		}
		p, err := s.planRun(ctx, v)
		if err != nil {
			return err
		}
		head := v.out.growth
		f.write(head)
		v.out.relation, v.out.wanted = head.relation, head.wanted
		if head.relation.Added() < v.sealsBelow {
			if err := head.relation.Seal(ctx); err != nil {
				return err
			}
		}
		before := s.derived.Load()
		if err := s.execute(ctx, p, &v.out); err != nil {
			return err
		}
		if p.Snapshot || v.delta == nil {
			v.plan = nil
		}
		if b := v.backlog; b != nil {
			b.From, b.idle = b.To, s.derived.Load() == before
		}
	}
	return nil
}
