package plan

import (
	"context"
	"math"
	"slices"
)

// The costs of a range join, in lookups, and the shares of rows guessed to lie within its bounds.
const (
	sortCost   = 15 // of a row, for each bound
	searchCost = 15

	oneBoundPasses  = 0.3
	twoBoundsPasses = 0.01

	// reuses is how often a recursion is guessed to search an index that it need not rebuild.
	reuses = 16
	// mostRangeGoals bounds the bodies that are searched for a split, which takes a plan for each pair of goals.
	mostRangeGoals = 32
)

// An Inequality holds wherever its call does. Low and High are the terms of its sides.
type Inequality struct {
	Low, High []Term
	// Sufficient says that the call holds wherever the inequality does.
	Sufficient bool
	// A rough side cannot be the inner one.
	RoughLow, RoughHigh bool
}

// A RangeJoin is a query split in two at some inequalities. In
//
//	beaten(X) :- team(X, G), score(X, S),   team(Y, G), score(Y, T),   S < T.
//
// the goals on Y are the inner query. Its rows (G, T) are sorted by T for each
// G, and the outer query searches them with its G and S.
type RangeJoin struct {
	// The first Keys columns of Inner are matched by equality.
	Inner Query
	Keys  int
	// The last goal of Outer is Search, which gives the other columns of Inner.
	// Its first inputs are the keys. The caller gives it a Generator.
	Outer  Query
	Search *Call
	Bounds []Bound
	// OneIsEnough says that the outer query reads no column of what the search finds.
	OneIsEnough bool
	Cost        float64
}

// A Bound is an inequality between the two sides of a [RangeJoin]. If that is
// sufficient, the search stands in for the call.
type Bound struct {
	Call       *Call
	Inequality int  // in the call's list
	IsUpper    bool // the inner side is the low one
}

// Sides returns the terms of the bound's inner and outer side.
func (b Bound) Sides() (inner, outer []Term) {
	inequality := b.Call.Inequalities[b.Inequality]
	if b.IsUpper {
		return inequality.Low, inequality.High
	}
	return inequality.High, inequality.Low
}

// CheapestRangeJoin returns the best way to split q, or nil if there is none.
// Each table in turn starts an inner query, which then takes in its neighbours one by one.
func CheapestRangeJoin(ctx context.Context, q *Query) (*RangeJoin, error) {
	hasInequality := func(g Goal) bool { return g.Call != nil && len(g.Call.Inequalities) > 0 }
	if len(q.Goals) > mostRangeGoals || !slices.ContainsFunc(q.Goals, hasInequality) {
		return nil, nil
	}
	var best *RangeJoin
	for start := range q.Goals {
		if !q.Goals[start].enumerates() {
			continue
		}
		for inner := newPart(q).with(start); inner != nil; {
			join, err := splitAt(ctx, inner)
			if err != nil {
				return nil, err
			}
			if join != nil && (best == nil || join.Cost < best.Cost) {
				best = join
			}
			if inner, err = inner.withCheapestNeighbour(ctx); err != nil {
				return nil, err
			}
		}
	}
	return best, nil
}

// with returns p with one more table, and with the tests and calls that then are ready.
func (p *part) with(table int) *part {
	larger := &part{query: p.query, has: slices.Clone(p.has), bound: slices.Clone(p.bound)}
	larger.add(table)
	larger.addReady(func(goal int) bool { return !p.query.Goals[goal].enumerates() })
	return larger
}

// withCheapestNeighbour adds the connected table that gives the fewest rows. It
// returns nil if there is none that leaves an inequality outside.
func (p *part) withCheapestNeighbour(ctx context.Context) (*part, error) {
	var best *part
	fewest := math.Inf(1)
	for i := range p.query.Goals {
		if g := &p.query.Goals[i]; p.has[i] || !g.enumerates() || !p.touches(g.Args) {
			continue
		}
		larger := p.with(i)
		if !larger.leavesInequality() {
			continue
		}
		forecast, err := ForecastOf(ctx, &Query{Goals: larger.goals(true), Variables: p.query.Variables})
		if err != nil {
			return nil, err
		}
		if forecast.Rows < fewest {
			best, fewest = larger, forecast.Rows
		}
	}
	return best, nil
}

// leavesInequality reports whether some inequality is not in p.
func (p *part) leavesInequality() bool {
	for i, g := range p.query.Goals {
		if !p.has[i] && g.Call != nil && len(g.Call.Inequalities) > 0 {
			return true
		}
	}
	return false
}

// splitAt returns the range join with the given inner part, or nil if no inequality bounds it.
func splitAt(ctx context.Context, inner *part) (*RangeJoin, error) {
	q := inner.query
	before := newPart(q) // what the outer query can bind before the search
	before.addReady(func(goal int) bool { return !inner.has[goal] })

	join := &RangeJoin{Search: &Call{}, Inner: Query{Goals: inner.goals(true), Variables: q.Variables}}
	join.Outer = Query{Head: q.Head, Variables: q.Variables}
	for _, g := range inner.goals(false) {
		bounds := boundsOf(g.Call, inner, before)
		join.Bounds = append(join.Bounds, bounds...)
		if len(bounds) > 0 {
			if g.Call.Inequalities[bounds[0].Inequality].Sufficient {
				continue
			}
			test := *g.Call
			test.Inequalities = nil
			g.Call = &test
		}
		join.Outer.Goals = append(join.Outer.Goals, g)
	}
	if len(join.Bounds) == 0 {
		return nil, nil
	}
	join.connect(inner, before)
	return join, join.estimate(ctx)
}

// boundsOf returns the inequalities of a call that have one side in each part.
func boundsOf(call *Call, inner, outer *part) []Bound {
	if call == nil {
		return nil
	}
	var bounds []Bound
	for i, inequality := range call.Inequalities {
		for _, isUpper := range []bool{false, true} {
			if isUpper && inequality.RoughLow || !isUpper && inequality.RoughHigh {
				continue
			}
			bound := Bound{Call: call, Inequality: i, IsUpper: isUpper}
			in, out := bound.Sides()
			if inner.binds(in) && !outer.binds(in) && outer.binds(out) && !inner.binds(out) {
				bounds = append(bounds, bound)
			}
		}
	}
	return bounds
}

// connect gives the inner query its head, and the outer one its search.
func (j *RangeJoin) connect(inner, before *part) {
	needed := j.Outer.mentioned()
	compared := make([]bool, len(needed))
	var probes []Term
	for _, bound := range j.Bounds {
		in, out := bound.Sides()
		for v := range variablesOf(in) {
			compared[v] = true
		}
		probes = append(probes, out...)
	}
	var keys, others, outputs []Term
	for v, isInner := range inner.bound {
		switch {
		case !isInner:
		case before.bound[v]:
			keys = append(keys, Variable(v))
		case needed[v]:
			others, outputs = append(others, Variable(v)), append(outputs, Variable(v))
		case compared[v]:
			others, outputs = append(others, Variable(v)), append(outputs, Wildcard())
		}
	}
	j.Inner.Head, j.Keys = slices.Concat(keys, others), len(keys)
	j.OneIsEnough = !hasVariable(outputs)
	j.Search.Inputs = slices.Concat(keys, probes)
	j.Outer.Goals = append(j.Outer.Goals, Goal{Args: outputs, Call: j.Search})
}

func (j *RangeJoin) estimate(ctx context.Context) error {
	inner, err := ForecastOf(ctx, &j.Inner)
	if err != nil {
		return err
	}
	rows := inner.Combinations(j.Inner.Head)
	passes := oneBoundPasses
	if len(j.Bounds) > 1 {
		passes = twoBoundsPasses
	}
	j.Search.Cost, j.Search.FanOut = searchCost, passes*rows/inner.Combinations(j.Inner.Head[:j.Keys])
	outer, err := ForecastOf(ctx, &j.Outer)
	building := inner.Cost + rows*sortCost*float64(len(j.Bounds))
	if j.Outer.Grows() && !j.Inner.Grows() {
		building /= reuses
	}
	j.Cost = building + outer.Cost
	return err
}
