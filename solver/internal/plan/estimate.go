package plan

import (
	"context"
	"math"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// Costs are counted in index lookups.
const (
	callCost      = 10
	selectionCost = 30
	differCost    = 0.25
)

// The share of rows that is guessed to pass where nothing can be measured.
const (
	testPasses   = 0.5
	differPasses = 0.9
)

// An estimate says what a goal does to each row that it is given.
type estimate struct {
	ready  bool    // the variables that it needs are bound
	apart  bool    // it shares no variable with the row, so it forms a cross product
	fanOut float64 // the rows that it gives
	cost   float64
}

// rank is the growth in rows for each unit of cost. Among independent goals,
// ascending rank is the cheapest order.
func (e estimate) rank() float64 { return (e.fanOut - 1) / e.cost }

// A profile is what was measured of the table of a goal.
type profile struct {
	rows    float64        // those that match the goal's constants
	spreads []store.Spread // of the columns that hold variables
}

func profileOf(ctx context.Context, g *Goal) (profile, error) {
	p := profile{rows: float64(g.Size()), spreads: make([]store.Spread, len(g.Args))}
	var columns []int
	var key []store.ID
	for column, t := range g.Args {
		if id, ok := t.Constant(); ok {
			columns, key = append(columns, column), append(key, id)
		} else if !t.IsWildcard() {
			p.spreads[column] = g.Table.Spread(column)
		}
	}
	// One constant can be a million times as frequent as another, so they are counted.
	if key != nil && !g.isScanned() {
		index := g.Table.Index(columns)
		if err := index.Update(ctx); err != nil {
			return p, err
		}
		p.rows = min(p.rows, float64(len(index.Lookup(key))))
	}
	for i := range p.spreads {
		p.spreads[i].Distinct = max(1, min(p.spreads[i].Distinct, p.rows))
	}
	return p, nil
}

func (g *Goal) leads() bool { return g.Window != nil && g.Window.Leads && !g.follows }

// isScanned reports whether g is read without an index, as a window that is read only once is.
func (g *Goal) isScanned() bool { return g.leads() && !g.Shared }

// estimateOf estimates g, given how many values each variable has: 0 if it is not bound.
func estimateOf(g *Goal, p profile, values []float64) estimate {
	for v := range g.needs {
		if values[v] == 0 {
			return estimate{}
		}
	}
	var joins, extends bool
	for v := range variablesOf(g.Args) {
		joins, extends = joins || values[v] > 0, extends || values[v] == 0
	}
	switch {
	case g.Call != nil && g.Call.Generator != nil:
		e := estimate{ready: true, fanOut: g.Call.FanOut, cost: g.Call.Cost}
		if !extends {
			e.fanOut = min(e.fanOut, testPasses)
		}
		return e
	case g.Call != nil:
		e := estimate{ready: true, fanOut: 1, cost: callCost + selectionCost*float64(len(g.Call.Selections))}
		if !extends {
			e.fanOut = testPasses
		}
		return e
	case g.Table == nil:
		return estimate{ready: true, fanOut: differPasses, cost: differCost}
	}
	found := matches(g, p, values)
	switch {
	case g.Negated:
		found = 1 - min(found, testPasses)
	case !extends:
		found = min(found, 1)
	}
	return estimate{ready: true, apart: !joins && found > 1, fanOut: found, cost: 1}
}

// matches estimates the rows of g's table that agree with one binding. Of two
// sets of values, the smaller is taken to lie within the larger. Values that come
// from a join lean towards hubs, though not always this column's, hence the root of the skew.
func matches(g *Goal, p profile, values []float64) float64 {
	found := p.rows
	for column, t := range g.Args {
		if v, ok := t.Variable(); ok && values[v] > 0 {
			spread := p.spreads[column]
			found *= min(1, math.Sqrt(spread.Skew)/max(spread.Distinct, values[v]))
		}
	}
	return found
}
