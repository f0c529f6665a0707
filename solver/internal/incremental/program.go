// Package incremental solves a cycle of rules that passes through selections,
// in time that depends on what changes and not on the number of steps.
//
// The definition takes steps, each with a model of its own. Here there is one
// model, which is kept up to date. A fact counts its derivations, and when it
// comes or goes, the rules that read it adjust the counts of their heads
// (propagate.go, join.go). An aggregate is a relation from the key of each group
// to its result, and a group is evaluated again when its rows change (site.go).
//
// Evaluating all changed groups at once takes exactly the definition's steps.
// Two other orders give the same model and evaluate each group once (solve.go):
//
//   - best value first, if a better MIN or MAX can only lead to better ones (monotone.go);
//   - inputs first, for the groups that cannot feed a cycle in the data (levels.go).
package incremental

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// A Program is the rules of one cycle. Within a step its negation is stratified.
type Program struct {
	Arities []int // of its predicates, which are known by number
	Rules   []Rule
	Terms   *store.Dictionary
	Bounds  cycle.Bounds
}

// A Rule has numbered variables, and no = between them.
type Rule struct {
	Head      Atom
	Body      []Literal
	Variables int
	Source    *datalog.Rule
}

// An Atom matches Table or, if that is nil, a predicate of the cycle.
type Atom struct {
	Predicate int
	Table     *store.Table
	Args      []plan.Term
}

// A Kind is a kind of literal.
type Kind uint8

// The kinds.
const (
	Match  Kind = iota // the atom holds
	Differ             // its two Args differ
	Invoke             // its Args are outputs of the Call
	Groups             // the atom held in the step before
)

// A Literal is one condition of a rule.
type Literal struct {
	Kind Kind
	Atom
	Negated bool
	Call    *Call
}

// A Call is an external atom. Its selections on the cycle read the step before.
type Call struct {
	Source datalog.External
	// Values are the inputs outside selections. Narrowing has the variables that selections share with the rule.
	Values, Narrowing []plan.Term
	Selections        []Selection
	// Evaluate returns count distinct rows, which are valid until it is called again.
	Evaluate func(ctx context.Context, values []store.ID, selections []store.Rows) (cells []store.ID, count int, err error)
	Verdicts *plan.Verdicts
}

// A Selection has one row of Template for each fact that matches Atom.
type Selection struct {
	Atom
	Template []plan.Term
}

// ErrGiveUp says that the steps must be taken one by one to tell what is wrong:
// the models seem to repeat, or one step does not seem to end.
var ErrGiveUp = errors.New("the cycle cannot be solved incrementally")

// A RunawayError says that the cycle has passed a bound.
type RunawayError struct{ cycle.Runaway }

func (*RunawayError) Error() string { return "a cycle of rules has passed a bound" }

func (a Atom) isOnCycle() bool { return a.Table == nil }

// readsCycle reports whether l is a positive or negated atom of the cycle, in this step.
func (l Literal) readsCycle() bool { return l.Kind == Match && l.isOnCycle() }

// selectsCycle reports whether l is a call with a selection on the cycle.
func (l Literal) selectsCycle() bool {
	return l.Kind == Invoke && slices.ContainsFunc(l.Call.Selections, Selection.isOnCycle)
}

// Needs returns the terms that must be bound before l is evaluated.
func (l Literal) Needs() []plan.Term {
	var terms []plan.Term
	if l.Kind == Invoke {
		terms = slices.Concat(l.Call.Values, l.Call.Narrowing)
	}
	if l.Negated || l.Kind == Differ {
		terms = append(terms, l.Args...)
	}
	return terms
}

// variablesOf returns the distinct variables among terms.
func variablesOf(terms []plan.Term) []plan.Term {
	var variables []plan.Term
	for _, t := range terms {
		if _, ok := t.Variable(); ok && !slices.Contains(variables, t) {
			variables = append(variables, t)
		}
	}
	return variables
}

// withWildcards returns r with the wildcard for each variable that stands in just one place of its body.
func (r Rule) withWildcards() Rule {
	uses := map[plan.Term]int{}
	count := func(terms []plan.Term) {
		for _, t := range terms {
			uses[t]++
		}
	}
	count(r.Head.Args)
	for _, l := range r.Body {
		count(l.Args)
		if l.Kind == Invoke {
			count(l.Call.Values)
			count(l.Call.Narrowing)
		}
	}
	r.Body = slices.Clone(r.Body)
	for i := range r.Body {
		args := slices.Clone(r.Body[i].Args)
		for column, t := range args {
			if _, ok := t.Variable(); ok && uses[t] == 1 {
				args[column] = plan.Wildcard()
			}
		}
		r.Body[i].Args = args
	}
	return r
}
