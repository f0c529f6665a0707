package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
	"github.com/sparql2dl/sparql2dl/solver/internal/sets"
)

// This file runs a rule on sets where that is cheaper than on rows. The pairs of
// a plan.SetJoin are found while planning, and the plan takes their unions.

// Costs, in lookups.
const (
	insertCost = 2   // of a result, whether it is new or not
	packCost   = 3   // of a row that is put into a set
	upkeepCost = 14  // of a new fact in a recursion whose tables are kept as sets too
	pairCost   = 6   // of storing and sorting a pair
	keyCost    = 20  // of starting and ending a union
	blockCost  = 0.3 // of a block in a union
)

// attemptsApart is how many runs on rows follow an attempt on sets that has failed.
const attemptsApart = 4

// planSets returns a plan on sets for one run of v, or nil if v.plan will do.
func (s *solver) planSets(ctx context.Context, v *variant) (*plan.Plan, error) {
	isGoal := s.goal != nil && s.goal.Predicate == v.out.rule.head.name // its first rows may be enough
	if v.costOfRun() < s.leastCost || isGoal || v.plan.HasRangeJoin {
		return nil, nil
	}
	if v.credit < 0 {
		v.credit += v.costOfRun()
		return nil, nil
	}
	join := v.bestSetJoin()
	if join == nil || join.SetSize < s.leastSetSize {
		return nil, nil
	}
	forecast, err := plan.ForecastOf(ctx, &v.query)
	if err != nil {
		return nil, err
	}
	p := setPlanner{run: s.run, rule: v.out.rule, query: &v.query, join: join, plain: forecast.Cost + insertCost*forecast.Rows}
	v.credit += p.plain
	once, lasting := p.packingCosts()
	if v.delta != nil {
		once = max(once, v.upkeep())
	}
	if !s.prefers(once, p.plain) || !s.prefers(lasting, v.credit) {
		return nil, nil
	}
	v.credit -= lasting
	result, err := p.plan(ctx)
	if errors.Is(err, errNoGain) {
		v.credit = -attemptsApart * v.costOfRun()
		return nil, nil
	}
	return result, err
}

// costOfRun estimates v.plan on the present delta.
func (v *variant) costOfRun() float64 {
	if v.delta == nil {
		return v.plan.Cost
	}
	return v.plan.Cost * float64(v.delta.To-v.delta.From) / float64(v.plannedDelta)
}

// upkeep returns what a round costs more once a recursion uses sets. The first
// rule to use them must gain that much, and the others then need not.
func (v *variant) upkeep() float64 {
	if v.out.rule.sets.Has(v.out.rule.head.possible) {
		return 0
	}
	return upkeepCost * float64(v.delta.To-v.delta.From)
}

// bestSetJoin returns the set join with the largest sets, or nil. A delta has only a part of each set.
func (v *variant) bestSetJoin() *plan.SetJoin {
	var best *plan.SetJoin
	largest := 0.0
	for column := range v.query.Head {
		join := plan.SetJoinOn(&v.query, column)
		if join == nil {
			continue
		}
		size := join.SetSize
		if join.Source.Window == v.delta && v.delta != nil {
			size /= 4
		}
		if size >= largest {
			best, largest = join, size
		}
	}
	return best
}

// errNoGain ends the planning of a join that turns out to be no better than the plain plan.
var errNoGain = errors.New("the plain plan is as good")

// A setPlanner makes the plan of one set join.
type setPlanner struct {
	*run
	rule  *rule
	query *plan.Query
	join  *plan.SetJoin
	plain float64 // the cost on rows
}

// viewOf reads a goal as a family. Where it asks for the rows older than the
// delta it gets them all, which only finds some facts twice.
func (p *setPlanner) viewOf(g plan.Goal) sets.View {
	view := sets.View{Table: g.Table}
	for column, t := range g.Args {
		if t == p.join.Member {
			view.Member = column
		} else if !t.IsWildcard() {
			view.Key = append(view.Key, column)
		}
	}
	if g.Window != nil && g.Window.Leads {
		view.From, view.To, view.IsRange = g.Window.From, g.Window.To, true
	}
	return view
}

// packingCosts returns the cost of the families that serve this run only, and of those that last.
func (p *setPlanner) packingCosts() (once, lasting float64) {
	for _, g := range append([]plan.Goal{p.join.Source}, p.join.Excluded...) {
		view := p.viewOf(g)
		cost := packCost * float64(p.rule.sets.Missing(view))
		if view.IsRange {
			once += cost
		} else {
			lasting += cost
		}
	}
	return once, lasting
}

func (p *setPlanner) plan(ctx context.Context) (*plan.Plan, error) {
	if p.query.Grows() { // the other rules are all planned before any runs
		p.rule.sets.Recycle()
	}
	family, err := p.rule.sets.Family(ctx, p.viewOf(p.join.Source))
	if err != nil {
		return nil, err
	}
	union, err := p.unite(ctx, p.join.Pairing, operand{family, p.join.KeyOf(p.join.Source.Args)})
	if err != nil {
		return nil, err
	}
	exclusions, err := p.exclusions(ctx)
	if err != nil {
		return nil, err
	}
	union.Prepare(p.Threads, exclusions)
	members, _ := family.MeanSize()
	unions := []plan.Goal{
		{Table: union.Keys(), Args: p.join.Key},
		{Call: &plan.Call{Inputs: p.join.Key, Generator: union, Cost: members, FanOut: members}, Args: []plan.Term{p.join.Member}},
	}
	return plan.Make(ctx, &plan.Query{Head: p.query.Head, Goals: append(unions, p.join.Tests...), Variables: p.query.Variables})
}

// An operand is a family, with the terms that say which of its sets is meant.
type operand struct {
	family *sets.Family
	key    []plan.Term
}

// A pairing is the query that pairs keys with the sets of an operand.
type pairing struct {
	plan.Query
	operand
	rows, cost float64 // with that of the unions
}

func (p *setPlanner) pairingOf(ctx context.Context, key []plan.Term, goals []plan.Goal, from operand) (pairing, error) {
	keys := plan.Goal{Table: from.family.Keys(), Args: from.key, Grows: true}
	q := plan.Query{Head: slices.Concat(key, from.key), Goals: append(slices.Clip(goals), keys), Variables: p.query.Variables}
	forecast, err := plan.ForecastOf(ctx, &q)
	_, blocks := from.family.MeanSize()
	if err != nil {
		return pairing{}, err
	}
	unions := forecast.Rows*(pairCost+blocks*blockCost) + keyCost*forecast.Combinations(key)
	return pairing{q, from, forecast.Rows, forecast.Cost + unions}, nil
}

// unite returns for each key of the head the union of the sets that the goals pair it with.
func (p *setPlanner) unite(ctx context.Context, goals []plan.Goal, from operand) (*sets.Union, error) {
	direct, err := p.pairingOf(ctx, p.join.Key, goals, from)
	if err != nil {
		return nil, err
	}
	if early := plan.EarlyUnionOf(goals, p.join.Key, from.key, p.query.Variables); early != nil {
		family, err := p.uniteEarly(ctx, early, direct)
		if err == nil {
			return p.unite(ctx, early.Outer, operand{family, early.Key})
		}
		if !errors.Is(err, errNoGain) {
			return nil, err
		}
	}
	members, _ := from.family.MeanSize()
	testing := direct.rows * members * float64(min(1, len(p.join.Tests)))
	if !p.prefers(direct.cost+testing, p.plain) {
		return nil, errNoGain
	}
	return p.unionOf(ctx, direct)
}

// uniteEarly computes the sets of an early union, if that is much cheaper than the direct pairing.
func (p *setPlanner) uniteEarly(ctx context.Context, early *plan.EarlyUnion, direct pairing) (*sets.Family, error) {
	goals := early.Inner
	if early.Demand.Goals != nil {
		asked, err := p.materialize(ctx, &early.Demand, p.rule, store.MaxRows)
		if err != nil {
			return nil, err
		}
		goals = append(goals, plan.Goal{Table: asked, Args: early.Demand.Head})
	}
	inner, err := p.pairingOf(ctx, early.Key, goals, direct.operand)
	if err != nil {
		return nil, err
	}
	if !p.prefers(2*inner.cost, min(direct.cost, p.plain)) {
		return nil, errNoGain
	}
	union, err := p.unionOf(ctx, inner)
	if err != nil {
		return nil, err
	}
	return union.Family(ctx)
}

// unionOf finds the pairs, unless they would take much more memory than the tables that they come from.
func (p *setPlanner) unionOf(ctx context.Context, pairs pairing) (*sets.Union, error) {
	most := 1 << 22
	for _, g := range p.query.Goals {
		if g.Table != nil {
			most += 2 * g.Table.Len()
		}
	}
	table, err := p.materialize(ctx, &pairs.Query, p.rule, most)
	if err != nil {
		return nil, err
	}
	return p.rule.sets.Union(ctx, table, len(pairs.Head)-len(pairs.key), pairs.family)
}

// exclusions returns the sets of the negated goals and, in a recursion, those of the facts that are known.
func (p *setPlanner) exclusions(ctx context.Context) ([]sets.Exclusion, error) {
	goals := p.join.Excluded
	known := plan.Goal{Table: p.rule.head.possible, Args: p.query.Head}
	if p.query.Grows() && p.prefers(packCost*float64(p.rule.sets.Missing(p.viewOf(known))), p.plain) {
		goals = append(goals, known)
	}
	var all []sets.Exclusion
	for _, g := range goals {
		family, err := p.rule.sets.Family(ctx, p.viewOf(g))
		if err != nil {
			return nil, err
		}
		key := newArguments(p.join.KeyOf(g.Args), p.join.Key, nil)
		all = append(all, sets.Exclusion{Family: family, Key: key.appendTo, Optional: !g.Negated})
	}
	return all, nil
}
