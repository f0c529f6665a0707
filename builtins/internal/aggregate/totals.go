package aggregate

import (
	"cmp"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// This file has the aggregates whose partial results can be merged. Each is
// defined here alone: a call on stored rows uses the same totals, for one group.

// totals are [native.Totals] that can be used again.
type totals interface {
	native.Totals
	reset(group int)
}

// grown returns list with at least the given length.
func grown[T any](list []T, length int) []T {
	return append(list, make([]T, max(0, length-len(list)))...)
}

// counts are the totals of COUNT. The solver counts the rows, so they need only
// count those that are passed over.
type counts struct {
	*workspace
	unbound []int64
}

func newCounts(w *workspace) totals { return &counts{workspace: w} }

func (c *counts) Grow(groups int) { c.unbound = grown(c.unbound, groups) }
func (c *counts) reset(group int) { c.unbound[group] = 0 }

func (c *counts) Add(group int, value store.ID, times int64) {
	if value == store.Null {
		c.unbound[group] += times
	}
}

func (c *counts) Merge(group int, from native.Totals, other int, times int64) {
	c.unbound[group] += from.(*counts).unbound[other] * times
}

func (c *counts) Result(group int, rows int64) (store.ID, error) {
	id := c.number(xsd.NewInteger(rows - c.unbound[group]))
	return id, c.err
}

// sums are the totals of SUM and AVG.
type sums struct {
	*workspace
	mean   bool
	groups []partialSum
}

type partialSum struct {
	xsd.Sum
	tooLarge   store.ID // a value that is past a limit
	hasUnbound bool
}

func newSums(w *workspace) totals  { return &sums{workspace: w} }
func newMeans(w *workspace) totals { return &sums{workspace: w, mean: true} }

func (s *sums) Grow(groups int) { s.groups = grown(s.groups, groups) }

func (s *sums) reset(group int) {
	sum := &s.groups[group]
	sum.Reset()
	sum.tooLarge, sum.hasUnbound = store.Null, false
}

func (s *sums) Add(group int, value store.ID, times int64) {
	sum, v := &s.groups[group], s.keys.Get(value).Value()
	switch {
	case value == store.Null:
		sum.hasUnbound = true
	case v.Kind() == xsd.TooLarge:
		sum.tooLarge = value
	case v.Kind().IsDuration() && s.env.Strict:
		sum.Add(xsd.Value{})
	default:
		sum.AddTimes(v, times)
	}
}

func (s *sums) Merge(group int, from native.Totals, other int, times int64) {
	sum, part := &s.groups[group], &from.(*sums).groups[other]
	sum.Merge(&part.Sum, times)
	sum.tooLarge, sum.hasUnbound = cmp.Or(sum.tooLarge, part.tooLarge), sum.hasUnbound || part.hasUnbound
}

func (s *sums) Result(group int, rows int64) (store.ID, error) {
	sum := &s.groups[group]
	if sum.tooLarge != store.Null {
		return store.Null, s.keys.Get(sum.tooLarge).Err()
	}
	value := sum.Value()
	if s.mean && rows > 0 {
		value = xsd.Mean(value, rows)
	}
	if value.Kind() == xsd.Invalid {
		s.env.NoteFailure()
	}
	if sum.hasUnbound {
		return store.Null, nil
	}
	id := s.number(value)
	return id, s.err
}

// extremes are the totals of MIN, MAX and SAMPLE.
type extremes struct {
	*workspace
	direction    int // of the order in which the result lies furthest
	skipsUnbound bool
	groups       []extreme

	// The key of a group's best value. Rows tend to come group by group.
	bestID store.ID
	best   order.Key
}

type extreme struct {
	value    store.ID
	tooLarge store.ID // a value that is past a limit
	found    bool
}

func newMinima(w *workspace) totals { return &extremes{workspace: w, direction: -1} }
func newMaxima(w *workspace) totals { return &extremes{workspace: w, direction: +1} }
func newSamples(w *workspace) totals {
	return &extremes{workspace: w, direction: -1, skipsUnbound: true}
}

func (e *extremes) Grow(groups int) { e.groups = grown(e.groups, groups) }
func (e *extremes) reset(group int) { e.groups[group] = extreme{} }

func (e *extremes) Add(group int, value store.ID, _ int64) {
	g := &e.groups[group]
	if value == store.Null && e.skipsUnbound || g.found && value == g.value {
		return
	}
	if g.found && e.bestID != g.value {
		e.bestID, e.best = g.value, *e.keys.Get(g.value)
	}
	key := e.keys.Get(value)
	if key.Err() != nil {
		g.tooLarge = value
	}
	if !g.found || key.Compare(&e.best) == e.direction {
		g.value, g.found = value, true
		e.bestID, e.best = value, *key
	}
}

func (e *extremes) Merge(group int, from native.Totals, other int, _ int64) {
	if part := from.(*extremes).groups[other]; part.found {
		e.Add(group, part.value, 1)
		e.groups[group].tooLarge = cmp.Or(e.groups[group].tooLarge, part.tooLarge)
	}
}

func (e *extremes) Result(group int, _ int64) (store.ID, error) {
	g := e.groups[group]
	return g.value, e.keys.Get(g.tooLarge).Err()
}
