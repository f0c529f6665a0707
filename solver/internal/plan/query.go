// Package plan decides how to evaluate the body of a rule.
//
// A [Query] is a conjunction of goals over tables, in no order. [Make] orders
// them by what it estimates from the tables themselves, and lays out a [Plan]:
// a chain of steps that package join runs.
package plan

import (
	"context"
	"iter"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A Query asks for Head under every binding that satisfies all Goals.
type Query struct {
	Head      []Term
	Goals     []Goal
	Variables int // they are numbered from 0
}

// A Term is a variable, a constant or the wildcard.
type Term struct {
	kind  termKind
	value uint32
}

type termKind uint8

const (
	wildcard termKind = iota
	constant
	variable
)

// Wildcard returns the term that matches anything and binds nothing.
func Wildcard() Term { return Term{} }

// Constant returns the term that matches only id.
func Constant(id store.ID) Term { return Term{constant, uint32(id)} }

// Variable returns the variable with the given number.
func Variable(number int) Term { return Term{variable, uint32(number)} }

// Variable returns t's number, if t is a variable.
func (t Term) Variable() (int, bool) { return int(t.value), t.kind == variable }

// Constant returns t's value, if t is a constant.
func (t Term) Constant() (store.ID, bool) { return store.ID(t.value), t.kind == constant }

// IsWildcard reports whether t is the wildcard.
func (t Term) IsWildcard() bool { return t.kind == wildcard }

// A Goal matches Args against the rows of Table or the outputs of Call. With
// neither, it holds if its two Args differ.
type Goal struct {
	Args    []Term
	Negated bool // holds if nothing matches; binds nothing
	Checks  bool // binds nothing, though it is not negated

	Table  *store.Table
	Window *Window // if set, only these rows of Table count
	Grows  bool    // Table may gain rows between runs of the plan
	// Shared says that many goals look for constants in the same leading window, so that an index pays.
	Shared bool
	// follows overrules a window that leads.
	follows bool

	Call *Call
}

// A Window is a range of row numbers. It may move between runs of a plan.
type Window struct {
	From, To int
	// Leads makes the window's goal the first to be enumerated, so that a run
	// costs in proportion to the window and not to the other tables. The planner
	// overrules it only for a large gain: see [Plan.NeedsLargeWindow].
	Leads bool
}

// A Call computes rows from the values of Inputs and the rows of Selections.
type Call struct {
	Inputs     []Term
	Selections []Selection
	Function   Function
	// Verdicts is set for a call with no outputs that depends on just one variable.
	Verdicts *Verdicts
	// Inequalities hold wherever the call does.
	Inequalities []Inequality

	// Generator takes the place of Function. Cost and FanOut estimate one call of it.
	Generator    Generator
	Cost, FanOut float64
}

// A Generator is a function with many results, of which the first few may be enough.
type Generator interface {
	// Generate yields distinct rows, some at a time, and returns the first error of yield.
	Generate(ctx context.Context, worker int, values []store.ID, yield func(cells []store.ID, count int) error) error
}

// A Function is what a Call runs.
type Function interface {
	// Evaluate returns count distinct rows, which stay valid until the same
	// worker calls it again.
	Evaluate(ctx context.Context, worker int, values []store.ID, selections []store.Rows) (cells []store.ID, count int, err error)
}

// A Selection has one row of Template for each row of Table that matches Args.
// Those of its variables that are not among the call's Inputs are its own.
type Selection struct {
	Table          *store.Table
	Args, Template []Term
}

// Size returns the number of rows that a goal on a table ranges over.
func (g *Goal) Size() int {
	if g.Window != nil {
		return g.Window.To - g.Window.From
	}
	return g.Table.Len()
}

// binds reports whether g gives values to the variables among its Args.
func (g *Goal) binds() bool { return !g.Negated && !g.Checks && (g.Table != nil || g.Call != nil) }

// needs yields the variables that must be bound before g, some more than once.
func (g *Goal) needs(yield func(int) bool) {
	if (g.binds() || yieldVariables(g.Args, yield)) && g.Call != nil {
		yieldVariables(g.Call.Inputs, yield)
	}
}

// mentions yields the variables that g needs or binds, some more than once.
func (g *Goal) mentions(yield func(int) bool) {
	if yieldVariables(g.Args, yield) && g.Call != nil {
		yieldVariables(g.Call.Inputs, yield)
	}
}

func variablesOf(terms []Term) iter.Seq[int] {
	return func(yield func(int) bool) { yieldVariables(terms, yield) }
}

func yieldVariables(terms []Term, yield func(int) bool) bool {
	for _, t := range terms {
		if v, ok := t.Variable(); ok && !yield(v) {
			return false
		}
	}
	return true
}

// DropSingletons replaces each variable that occurs once with the wildcard.
func (q *Query) DropSingletons() {
	uses := make([]int, q.Variables)
	for v := range variablesOf(q.Head) {
		uses[v]++
	}
	for i := range q.Goals {
		for v := range q.Goals[i].mentions {
			uses[v]++
		}
	}
	for _, g := range q.Goals {
		for column, t := range g.Args {
			if v, ok := t.Variable(); ok && uses[v] == 1 {
				g.Args[column] = Wildcard()
			}
		}
	}
}

// HasEmptyTable reports whether q needs a row from a table that has none.
func (q *Query) HasEmptyTable() bool {
	for i := range q.Goals {
		if g := &q.Goals[i]; g.Table != nil && !g.Negated && g.Size() == 0 {
			return true
		}
	}
	return false
}
