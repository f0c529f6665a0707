package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/ordered"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// This file makes joins of comparisons. The inner side of a plan.RangeJoin is
// computed and indexed while planning, and rangesearch.go searches it.

// noteInequalities tells the planner which inequalities between variables a test implies.
func (c *compiler) noteInequalities(call *plan.Call, f *function) {
	comparer, ok := f.external.(native.Comparer)
	if !ok || f.atom.Negated {
		return
	}
	for _, found := range comparer.Inequalities(f.atom) {
		low := c.terms(slices.Collect(datalog.InputTerms(found.Low)))
		high := c.terms(slices.Collect(datalog.InputTerms(found.High)))
		if slices.ContainsFunc(low, isVariable) && slices.ContainsFunc(high, isVariable) {
			f.inequalities = append(f.inequalities, found)
			call.Inequalities = append(call.Inequalities, plan.Inequality{
				Low: low, High: high, Sufficient: found.Sufficient, RoughLow: found.RoughLow, RoughHigh: found.RoughHigh,
			})
		}
	}
}

// plan plans a query of a rule, for the tables as they are now.
func (r *run) plan(ctx context.Context, q *plan.Query, of *rule) (*plan.Plan, error) {
	plain, err := plan.Make(ctx, q)
	if err != nil || plain.Cost < r.leastCost {
		return plain, err
	}
	join, err := plan.CheapestRangeJoin(ctx, q)
	if err != nil || join == nil || !r.prefers(join.Cost, plain.Cost) {
		return plain, err
	}
	search, err := r.newRangeSearch(ctx, join, of, plain.Cost)
	if errors.Is(err, errNoGain) {
		return plain, nil
	}
	if err != nil {
		return nil, err
	}
	join.Search.Generator = search
	outer, err := r.plan(ctx, &join.Outer, of)
	if err != nil {
		return nil, err
	}
	outer.HasRangeJoin = true
	outer.Snapshot = outer.Snapshot || join.Inner.Grows()
	return outer, nil
}

// A side is one operand of a bound.
type side struct {
	function   *function
	expression datalog.Input
	terms      []plan.Term
}

func sidesOf(b plan.Bound) (inner, outer side) {
	f := b.Call.Function.(*function)
	inner, outer = side{function: f}, side{function: f}
	inner.terms, outer.terms = b.Sides()
	inequality := f.inequalities[b.Inequality]
	inner.expression, outer.expression = inequality.High, inequality.Low
	if b.IsUpper {
		inner.expression, outer.expression = inequality.Low, inequality.High
	}
	return inner, outer
}

func (s side) locator() (native.Locator, error) {
	return s.function.external.(native.Comparer).Locator(s.function.atom, s.expression, s.function.run.Terms)
}

// isSame reports whether two sides always have the same point.
func (s side) isSame(other side) bool {
	return s.function.isInfix() == other.function.isInfix() &&
		slices.Equal(s.terms, other.terms) && haveSameShape(s.expression, other.expression)
}

func (f *function) isInfix() bool { return f.atom.Name != datalog.Test }

// haveSameShape reports whether two expressions differ only in their terms.
func haveSameShape(a, b datalog.Input) bool {
	x, xIsCall := a.(datalog.Call)
	y, yIsCall := b.(datalog.Call)
	return xIsCall == yIsCall && x.Function == y.Function && slices.EqualFunc(x.Args, y.Args, haveSameShape)
}

// axesOf returns the distinct inner sides of some bounds. The one with the most
// bounds comes first, since the index is sorted by it.
func axesOf(bounds []plan.Bound) []side {
	var all, distinct []side
	for _, b := range bounds {
		inner, _ := sidesOf(b)
		all = append(all, inner)
		if !slices.ContainsFunc(distinct, inner.isSame) {
			distinct = append(distinct, inner)
		}
	}
	others := func(s side) int { return len(slices.DeleteFunc(slices.Clone(all), s.isSame)) }
	slices.SortStableFunc(distinct, func(a, b side) int { return others(a) - others(b) })
	return distinct
}

// newRangeSearch computes and indexes the inner side of a join.
func (r *run) newRangeSearch(ctx context.Context, join *plan.RangeJoin, of *rule, plainCost float64) (*rangeSearch, error) {
	table, err := r.materialize(ctx, &join.Inner, of, int(min(plainCost+1e5, store.MaxRows)))
	if err != nil {
		return nil, err
	}
	search := &rangeSearch{join: join, table: table, sides: axesOf(join.Bounds), searchers: make([]*searcher, r.Threads)}
	var axes []*ordered.Axis
	for _, s := range search.sides {
		axis, err := locateAll(ctx, s, table, join.Inner.Head)
		if err != nil {
			return nil, err
		}
		axes = append(axes, axis)
	}
	search.index, err = ordered.New(ctx, table, join.Keys, axes)
	return search, err
}

// locateAll returns the point of s for each row of a table with the given columns.
func locateAll(ctx context.Context, s side, table *store.Table, columns []plan.Term) (*ordered.Axis, error) {
	locate, err := s.locator()
	if err != nil {
		return nil, err
	}
	axis := ordered.NewAxis(table.Len())
	arguments := newArguments(s.terms, nil, columns)
	for i := range table.Len() {
		point, err := locate(ctx, arguments.of(nil, table.Row(i)))
		if err != nil {
			// The plain plan fails for this value only if it compares it, which it may never do.
			return nil, errNoGain
		}
		axis.Add(point)
	}
	return axis, nil
}
