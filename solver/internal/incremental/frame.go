package incremental

import (
	"math"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// A frame lays out the values of one join: a slot for each variable, and then
// one for each constant. It knows which are bound so far.
type frame struct {
	values []store.ID
	bound  []bool // by variable
}

func newFrame(variables int) *frame {
	return &frame{values: make([]store.ID, variables), bound: make([]bool, variables)}
}

func (f *frame) isBound(t plan.Term) bool {
	if v, ok := t.Variable(); ok {
		return f.bound[v]
	}
	return !t.IsWildcard()
}

func (f *frame) slot(t plan.Term) int {
	if v, ok := t.Variable(); ok {
		return v
	}
	id, _ := t.Constant()
	f.values = append(f.values, id)
	return len(f.values) - 1
}

func (f *frame) slots(terms []plan.Term) []int {
	slots := make([]int, len(terms))
	for i, t := range terms {
		slots[i] = f.slot(t)
	}
	return slots
}

// A matcher binds variables to the cells of a row, and tests the other cells.
type matcher struct{ binds, checks []cell }

type cell struct{ column, slot int }

// matcher returns the one for the given arguments, less the columns that are known to match.
func (f *frame) matcher(args []plan.Term, known []int) (m matcher) {
	for column, t := range args {
		switch {
		case t.IsWildcard(), slices.Contains(known, column):
		case f.isBound(t):
			m.checks = append(m.checks, cell{column, f.slot(t)})
		default:
			f.bound[f.slot(t)] = true
			m.binds = append(m.binds, cell{column, f.slot(t)})
		}
	}
	return m
}

func (m *matcher) match(values, row []store.ID) bool {
	for _, c := range m.binds {
		values[c.slot] = row[c.column]
	}
	for _, c := range m.checks {
		if values[c.slot] != row[c.column] {
			return false
		}
	}
	return true
}

func gather(into, values []store.ID, slots []int) []store.ID {
	for i, slot := range slots {
		into[i] = values[slot]
	}
	return into
}

// cheapest returns the index in waiting of the goal to join next.
func (f *frame) cheapest(goals []goal, waiting []int) int {
	best, least := 0, math.Inf(1)
	for at, i := range waiting {
		if rows := f.estimate(goals[i]); rows < least {
			best, least = at, rows
		}
	}
	return best
}

// estimate guesses how many rows a goal gives for each binding. The relations
// are still empty, so all that counts for them is whether a column is bound.
func (f *frame) estimate(g goal) float64 {
	const test, call, keyed, unkeyed = 0.5, 1.01, 4, 1e12
	if slices.ContainsFunc(g.needs, func(t plan.Term) bool { return !t.IsWildcard() && !f.isBound(t) }) {
		return math.Inf(1)
	}
	binds := slices.ContainsFunc(variablesOf(g.Args), func(t plan.Term) bool { return !f.isBound(t) })
	switch {
	case !binds && g.Kind != Invoke && g.site == nil:
		return 0
	case !binds && g.site == nil:
		return test
	case g.Kind == Invoke, g.site != nil:
		return call
	case g.relation != nil && slices.ContainsFunc(variablesOf(g.Args), f.isBound):
		return keyed
	case g.relation != nil:
		return unkeyed
	}
	rows := float64(g.Table.Len())
	for column, t := range g.Args {
		if f.isBound(t) {
			rows /= max(g.Table.Spread(column).Distinct, 1)
		}
	}
	return max(rows, 1)
}
