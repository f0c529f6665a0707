package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/source"
)

// A body collects the goals of one clause, in an order that Prolog can run.
type body struct {
	*exporter
	out      *lowered
	origin   source.Span
	isAnswer bool
	global   map[string]bool // the variables that stand outside selections

	goals     []string
	bound     []datalog.Term
	bounds    map[datalog.Term]*values
	variables names
	fresh     int
}

func (b *body) add(goals ...string) { b.goals = append(b.goals, goals...) }

func (b *body) derive(predicate string, args []string, goals ...string) {
	b.out.clauses = append(b.out.clauses, b.clause(predicate, args, goals...))
}

// temporary returns a new variable, not yet bound.
func (b *body) temporary(stem string) datalog.Term {
	b.fresh++
	return datalog.Var(stem + " " + strconv.Itoa(b.fresh))
}

func (b *body) spell(t datalog.Term) string {
	switch {
	case t.IsWildcard():
		return "_"
	case t.IsVariable():
		return b.variables.of(t.Variable, 'V')
	default:
		return encode(t.Value)
	}
}

func (b *body) spellAll(terms []datalog.Term) []string {
	spelled := make([]string, len(terms))
	for i, t := range terms {
		spelled[i] = b.spell(t)
	}
	return spelled
}

func (b *body) atom(a datalog.Atom) string {
	return b.goal(b.predicate(a.Predicate), b.spellAll(a.Args)...)
}

// match spells an atom, and binds its variables.
func (b *body) match(a datalog.Atom) string {
	for i, arg := range a.Args {
		b.bind(arg, b.column(a.Predicate, i))
	}
	return b.atom(a)
}

// truly keeps the undefined facts of predicate out of a goal.
func (b *body) truly(predicate, goal string) string {
	if b.graph.MayBeUndefined(predicate) {
		return fmt.Sprintf(b.isTrue, goal)
	}
	return goal
}

// bind notes that t, if it is a variable, is bound to one of the given values.
func (b *body) bind(t datalog.Term, to *values) {
	if !t.IsNamed() {
		return
	}
	if b.bounds == nil {
		b.bounds = map[datalog.Term]*values{}
	}
	old := b.bounds[t]
	if old == nil {
		b.bound = append(b.bound, t)
	}
	if old == nil || to.isNarrower(old) {
		b.bounds[t] = to
	}
}

// valuesOf returns nil for a variable that is not bound.
func (b *body) valuesOf(t datalog.Term) *values {
	if t.IsVariable() {
		return b.bounds[t]
	}
	return valuesOf(t.Value)
}

func (b *body) equal(x, y datalog.Term) string { return b.spell(x) + " = " + b.spell(y) }

func (b *body) different(x, y datalog.Term) string {
	return fmt.Sprintf(b.differ, b.spell(x), b.spell(y))
}

// unify makes two terms the same, of which one is bound.
func (b *body) unify(x, y datalog.Term) {
	if x.IsWildcard() || y.IsWildcard() {
		return
	}
	b.add(b.equal(x, y))
	if known := b.valuesOf(y); known != nil {
		b.bind(x, known)
	}
	if known := b.valuesOf(x); known != nil {
		b.bind(y, known)
	}
}

// A branch is one of several conjunctions of goals.
type branch []string

// choose goes on wherever some branch holds; each binds the results. A body has
// no "or", so the goals so far become one helper, and the branches the rules of
// the next.
func (b *body) choose(branches []branch, results ...datalog.Term) {
	if len(branches) == 1 {
		b.add(branches[0]...)
		return
	}
	args := b.spellAll(b.bound)
	if len(b.goals) > 1 {
		before := b.helper("step")
		b.derive(before, args, b.goals...)
		b.goals = []string{b.goal(before, args...)}
	}
	after := b.helper("step")
	args = append(args, b.spellAll(results)...)
	for _, goals := range branches {
		b.derive(after, args, slices.Concat(b.goals, goals)...)
	}
	b.goals = []string{b.goal(after, args...)}
}

// unsupported refuses an external atom, by its name in SPARQL if it has one.
func (b *body) unsupported(call datalog.External) error {
	isAggregate := len(call.Inputs) > 0 && datalog.IsSelection(call.Inputs[0])
	switch {
	case call.Negated:
		return b.refuse(b.origin, "not &"+call.Name)
	case isAggregate:
		return b.refuse(b.origin, "the aggregate "+functionName(strings.TrimSuffix(call.Name, "_distinct")))
	default:
		return b.refuse(b.origin, "the external atom &"+call.Name)
	}
}

// functionName returns a function as a query would write it.
func functionName(function string) string {
	if iri.IsAbsolute(function) {
		return "<" + function + ">"
	}
	return strings.ToUpper(strings.TrimPrefix(strings.TrimPrefix(function, infixMark), "labelled_"))
}
