package clickhouse

import (
	"context"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/solver"
)

// everything stands for the goal that reads only new facts, in a round where none does.
const everything = -1

// fixpoint adds all that follows to b.growing. After the first round, a rule
// runs once for each goal that has new facts to read.
func (r *run) fixpoint(ctx context.Context, u *unit, b bound) error {
	for isFirst := true; ; isFirst = false {
		round := &round{run: r, unit: u, bound: b, batches: map[string][]batch{}}
		if err := round.derive(ctx, isFirst); err != nil {
			return err
		}
		if err := round.absorb(ctx); err != nil {
			return err
		}
		if err := round.checkBounds(ctx); err != nil {
			return err
		}
		if err := r.store.Sweep(ctx); err != nil || !u.Recursive || !round.grew {
			return err
		}
	}
}

// A round runs rules on the facts so far, and then adds what they found.
type round struct {
	*run
	unit       *unit
	bound      bound
	batches    map[string][]batch // by predicate
	grew       bool
	productive []*rule // those that derived a fact for the first time
}

// A batch has the candidates for a predicate, and the last rule that added
// any. A rule has its own if it is watched, and for statistics.
type batch struct {
	candidates *algebra.Relation
	rule       *rule // nil for the facts of the program
}

func (r *round) derive(ctx context.Context, isFirst bool) error {
	for _, name := range r.unit.Predicates {
		if facts := r.unit.facts[name]; isFirst && facts != nil {
			if err := r.upload(ctx, r.candidatesOf(name, nil), facts); err != nil {
				return err
			}
		}
	}
	for _, rule := range r.unit.rules {
		variants := []int{everything}
		if !isFirst {
			variants = r.goalsWithDelta(rule)
		}
		start := time.Now()
		for _, newest := range variants {
			if err := r.apply(ctx, rule, newest); err != nil {
				return err
			}
		}
		if len(variants) > 0 {
			rule.stats.Rounds++
			rule.stats.Time += time.Since(start)
		}
	}
	return nil
}

func (r *round) isRecursive(g goal) bool {
	return g.fixed == nil && g.mode != negated && r.relationOf(g, r.bound) == r.bound.growing[g.atom.Predicate]
}

func (r *round) goalsWithDelta(rule *rule) (goals []int) {
	for i, g := range rule.goals {
		if r.isRecursive(g) && r.relationOf(g, r.bound).Grew() {
			goals = append(goals, i)
		}
	}
	return goals
}

// apply runs a rule with one goal reading only the newest facts. The goals
// before it read only older ones, so that no combination comes up twice.
func (r *round) apply(ctx context.Context, rule *rule, newest int) error {
	views := r.viewsOf(rule, r.bound)
	for i, g := range rule.goals {
		if i == newest {
			views[i] = views[i].Newest()
		} else if i < newest && r.isRecursive(g) {
			views[i] = views[i].Older()
		}
	}
	found, holds, err := r.join(ctx, rule, views)
	if err == nil && holds {
		err = r.emit(ctx, found, rule.head, r.candidatesOf(rule.source.Head.Predicate, rule))
	}
	if err != nil {
		return err
	}
	return r.store.Sweep(ctx)
}

func (r *run) viewsOf(rule *rule, b bound) []algebra.View {
	views := make([]algebra.View, len(rule.goals))
	for i, g := range rule.goals {
		views[i] = r.relationOf(g, b).View(g.args)
	}
	return views
}

func (r *round) candidatesOf(predicate string, by *rule) *algebra.Relation {
	batches := r.batches[predicate]
	isApart := func(last *rule) bool {
		return last == nil || last != by && (r.Stats || r.unit.watch.watches(last) || r.unit.watch.watches(by))
	}
	if len(batches) == 0 || isApart(batches[len(batches)-1].rule) {
		batches = append(batches, batch{candidates: r.bound.growing[predicate].Empty()})
	}
	last := &batches[len(batches)-1]
	last.rule, r.batches[predicate] = by, batches
	return last.candidates
}

// absorb adds the candidates that are new.
func (r *round) absorb(ctx context.Context) error {
	for _, name := range r.unit.Predicates {
		batches := r.batches[name]
		candidates := make([]*algebra.Relation, len(batches))
		for i, b := range batches {
			candidates[i] = b.candidates
		}
		added, err := r.bound.growing[name].Absorb(ctx, candidates...)
		if err != nil {
			return err
		}
		for i, b := range batches {
			r.grew = r.grew || added[i] > 0
			if added[i] > 0 && b.rule != nil && !r.unit.isCounted {
				r.count(added[i], b.rule)
			}
		}
	}
	return nil
}

func (r *round) count(facts int64, by *rule) {
	r.productive = append(r.productive, by)
	by.stats.Facts += facts
	r.derived += facts
	if r.unit.watch != nil {
		r.unit.watch.facts += facts
	}
	if r.Progress != nil {
		r.Progress(r.derived)
	}
}

// checkBounds fails if the cycle has passed the bounds of its guard, or the run the limit of facts.
func (r *round) checkBounds(ctx context.Context) error {
	if r.unit.watch != nil {
		if err := r.unit.watch.check(ctx, r); err != nil {
			return err
		}
	}
	if len(r.productive) > 0 && r.MaxFacts > 0 && r.derived > r.MaxFacts {
		return &solver.FactLimitError{Limit: r.MaxFacts, Rule: *r.productive[len(r.productive)-1].source}
	}
	return nil
}
