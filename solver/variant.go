package solver

import (
	"context"
	"slices"
	"time"

	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
	"github.com/sparql2dl/sparql2dl/solver/internal/sets"
)

// A variant is a way to run a rule. A rule that reads nothing of its own
// component has one, which runs once. Any other has one for each such goal:
//
//	p(X, Z) :- delta p(X, Y),       p(Y, Z).
//	p(X, Z) :- older p(X, Y), delta p(Y, Z).
//
// Together they find each derivation once, in the round after its last fact appeared.
type variant struct {
	query  plan.Query
	plan   *plan.Plan
	limits []int // for each goal, the size of its table that outdates the plan
	out    intake
	// backlog is set if the rule has just one recursive goal.
	backlog *backlog

	// sealsBelow is set for the last variant to run, if the relation should be sealed when it has fewer rows.
	sealsBelow int

	delta        *plan.Window // of the goal that triggers it, if any
	plannedDelta int          // its size when the plan was made
	// credit is the cost of the runs on rows. Packing a whole table into sets pays
	// off over many rounds, so it is done once those runs have cost more.
	credit  float64
	readers []*sets.Reader // of plan
}

// addVariants registers the variants of a recursive rule with the predicates that trigger them.
func (s *solver) addVariants(r *rule) {
	for i, trigger := range r.reads {
		if !trigger.isRecursive() {
			continue
		}
		v := s.newVariant(r)
		v.delta = &trigger.predicate.growth.delta
		isLinear := !slices.ContainsFunc(r.reads[:i], read.isRecursive) && !slices.ContainsFunc(r.reads[i+1:], read.isRecursive)
		if isLinear && s.goal == nil { // a goal should be reached without delay
			v.backlog = &backlog{Window: plan.Window{Leads: true}, of: trigger.predicate.growth}
			v.delta = &v.backlog.Window
		}
		v.query.Goals[trigger.goal].Window = v.delta
		for _, earlier := range r.reads[:i] {
			if earlier.isRecursive() {
				v.query.Goals[earlier.goal].Window = &earlier.predicate.growth.older
			}
		}
		trigger.predicate.growth.readers = append(trigger.predicate.growth.readers, v)
	}
}

func (s *solver) newVariant(r *rule) *variant {
	single := !slices.ContainsFunc(r.query.Head, isVariable)
	return &variant{query: r.over(overestimate), out: intake{run: s.run, rule: r, growth: r.head.growth, single: single}}
}

func (v *variant) isOutdated() bool {
	for i, limit := range v.limits {
		if g := &v.query.Goals[i]; g.Table != nil && g.Size() > limit {
			return true
		}
	}
	if v.plan == nil {
		return true
	}
	const mostShrinking = 4
	return v.plan.NeedsLargeWindow && mostShrinking*(v.delta.To-v.delta.From) < v.plannedDelta
}

// planRun returns the plan for the next run of v.
func (s *solver) planRun(ctx context.Context, v *variant) (*plan.Plan, error) {
	if v.delta == nil && v.plan != nil {
		return v.plan, nil
	}
	if t := v.out.rule.tally; t != nil {
		defer t.addTimeSince(time.Now())
	}
	if v.isOutdated() {
		if err := s.replan(ctx, v); err != nil {
			return nil, err
		}
	}
	onSets, err := s.planSets(ctx, v)
	if onSets != nil || err != nil {
		return onSets, err
	}
	v.readers = append(v.readers, s.readFromSets(v.plan, &v.query, v.out.rule.sets)...)
	return v.plan, updateAll(ctx, v.readers)
}

// replan plans v for the present sizes. Limits never fall, so a delta that
// swells and shrinks does not cause plans without end.
func (s *solver) replan(ctx context.Context, v *variant) (err error) {
	if v.limits == nil {
		v.limits = make([]int, len(v.query.Goals))
	}
	for i := range v.query.Goals {
		if g := &v.query.Goals[i]; g.Table != nil {
			v.limits[i] = max(v.limits[i], s.replanGrowth*g.Size())
		}
	}
	if v.delta != nil {
		v.plannedDelta = v.delta.To - v.delta.From
	}
	v.readers = nil
	v.plan, err = s.plan(ctx, &v.query, v.out.rule)
	return err
}

// shareIndexes lets the readers of a delta find their constants in an index, if
// many have them in the same columns. A round then does not cost rules × delta.
func (s *solver) shareIndexes(readers []*variant) {
	if len(readers) < s.leastSharers {
		return
	}
	byColumns := map[uint64][]*plan.Goal{}
	for _, v := range readers {
		at := slices.IndexFunc(v.query.Goals, func(g plan.Goal) bool { return g.Window == v.delta })
		var columns uint64
		for column, t := range v.query.Goals[at].Args {
			if _, isConstant := t.Constant(); isConstant {
				columns |= 1 << (column % 64)
			}
		}
		byColumns[columns] = append(byColumns[columns], &v.query.Goals[at])
	}
	for _, goals := range byColumns {
		for _, g := range goals {
			g.Shared = len(goals) >= s.leastSharers
		}
	}
}
