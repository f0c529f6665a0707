package analysis

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// Steps say how to solve a component that recurs through a selection. Solve
// Start. Then copy the true facts of each predicate in Selected to its
// [Earlier] name and solve Rules afresh, until the copies stay the same.
type Steps struct {
	// Rules are the component's, in their order. Their selections read the
	// copies, so no cycle passes through one.
	Rules []datalog.Rule
	// Start has those of Rules that read no copy.
	Start []datalog.Rule
	// Selected has the predicates that are copied.
	Selected []string
}

// Earlier names the copy of a predicate from the step before. No program can spell it.
func Earlier(predicate string) string { return "#earlier " + predicate }

// Steps returns the steps of component c.
func (g *Graph) Steps(c int) Steps {
	var steps Steps
	selected := map[string]bool{}
	for _, i := range g.components[c].Rules {
		r, readsCopy := g.rules[i], false
		toCopy := func(a datalog.Atom) datalog.Atom {
			if read, _ := g.ComponentOf(a.Predicate); read != c {
				return a
			}
			if !selected[a.Predicate] {
				selected[a.Predicate], steps.Selected = true, append(steps.Selected, a.Predicate)
			}
			readsCopy = true
			return datalog.Atom{Predicate: Earlier(a.Predicate), Args: a.Args}
		}
		r.Body = slices.Clone(r.Body)
		for at, l := range r.Body {
			if readingOf(l) == asSelection || listsGroups(l, g.rules[i]) {
				r.Body[at] = datalog.MapReads(l, toCopy)
			}
		}
		steps.Rules = append(steps.Rules, r)
		if !readsCopy {
			steps.Start = append(steps.Start, r)
		}
	}
	return steps
}

// listsGroups reports whether l is the first literal of this pair, which lists
// the groups that an aggregate sees, and so belongs to the step before as a whole:
//
//	rows(Key, _), not &count[{rows(Key, _)}](0)
func listsGroups(l datalog.Literal, r datalog.Rule) bool {
	rows, ok := l.(datalog.Atom)
	return ok && slices.ContainsFunc(r.Body, func(other datalog.Literal) bool {
		counted, ok := RequiredRows(other)
		return ok && counted.Predicate == rows.Predicate && hasSameKey(rows, counted, r)
	})
}

// RequiredRows returns the atom of a literal "not &count[{atom}](0)", which
// holds where some true fact matches that atom.
func RequiredRows(l datalog.Literal) (datalog.Atom, bool) {
	call, ok := l.(datalog.External)
	if !ok || !call.Negated || call.Name != "count" || len(call.Inputs) != 1 || !slices.Equal(call.Outputs, []datalog.Term{datalog.Int(0)}) {
		return datalog.Atom{}, false
	}
	selection, ok := call.Inputs[0].(datalog.Selection)
	return selection.Atom, ok && len(selection.Template) == 0
}

// hasSameKey reports whether two atoms of r differ only in variables that stand nowhere else.
func hasSameKey(a, b datalog.Atom, r datalog.Rule) bool {
	uses := map[datalog.Term]int{}
	for _, l := range append([]datalog.Literal{r.Head}, r.Body...) {
		for t := range datalog.Terms(l) {
			uses[t]++
		}
	}
	isFree := func(t datalog.Term) bool { return t.IsWildcard() || t.IsVariable() && uses[t] == 1 }
	return slices.EqualFunc(a.Args, b.Args, func(s, t datalog.Term) bool { return s == t || isFree(s) && isFree(t) })
}
