package rewrite

import (
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// A placedRule is a rule with the index of the rule that it is or comes from.
type placedRule struct {
	datalog.Rule
	at int
}

// ruleTerms yields every term of r, the head's first.
func ruleTerms(r datalog.Rule) iter.Seq[datalog.Term] {
	return func(yield func(datalog.Term) bool) {
		for _, t := range r.Head.Args {
			if !yield(t) {
				return
			}
		}
		for _, l := range r.Body {
			for t := range datalog.Terms(l) {
				if !yield(t) {
					return
				}
			}
		}
	}
}

// ruleReads yields every atom that r reads, with the index of its literal.
func ruleReads(r datalog.Rule) iter.Seq2[int, datalog.Atom] {
	return func(yield func(int, datalog.Atom) bool) {
		for i, l := range r.Body {
			for atom := range datalog.Reads(l) {
				if !yield(i, atom) {
					return
				}
			}
		}
	}
}

// positiveAtom returns the atom of a literal that holds only where the atom may.
func positiveAtom(l datalog.Literal) (datalog.Atom, bool) {
	if guard, ok := l.(datalog.Guard); ok {
		return guard.Atom, true
	}
	atom, ok := l.(datalog.Atom)
	return atom, ok
}

// asSource returns l if it reads a table from files.
func asSource(l datalog.Literal) (datalog.External, bool) {
	e, ok := l.(datalog.External)
	if !ok || e.Negated || e.Name != datalog.ReadRDF && e.Name != datalog.ListGraphs {
		return e, false
	}
	for t := range datalog.InputTerms(e.Inputs...) {
		if t.IsVariable() {
			return e, false
		}
	}
	return e, true
}

// isData reports whether r is a fact or does nothing but read files.
func isData(r datalog.Rule) bool {
	if len(r.Body) != 1 {
		return len(r.Body) == 0
	}
	_, ok := asSource(r.Body[0])
	return ok
}

// asTable returns the arguments of a literal whose matches the solver looks up:
// an atom or a source.
func asTable(l datalog.Literal) ([]datalog.Term, bool) {
	if source, ok := asSource(l); ok {
		return source.Outputs, true
	}
	atom, ok := l.(datalog.Atom)
	return atom.Args, ok
}

// isFilter reports whether l only tests values: it binds and reads nothing.
func isFilter(l datalog.Literal) bool {
	switch l := l.(type) {
	case datalog.Comparison:
		return l.Differ
	case datalog.External:
		return len(l.Outputs) == 0 && !readsAny(l)
	}
	return false
}

func readsAny(l datalog.Literal) bool {
	for range datalog.Reads(l) {
		return true
	}
	return false
}

// mentionsOnly reports whether each variable of l is among terms.
func mentionsOnly(l datalog.Literal, terms []datalog.Term) bool {
	for t := range datalog.Terms(l) {
		if t.IsVariable() && (t.IsWildcard() || !slices.Contains(terms, t)) {
			return false
		}
	}
	return true
}

// occurrences counts how often each named variable stands in the literals.
func occurrences(body ...datalog.Literal) map[string]int {
	count := map[string]int{}
	for _, l := range body {
		for t := range datalog.Terms(l) {
			if t.IsNamed() {
				count[t.Variable]++
			}
		}
	}
	return count
}

func areDistinctVariables(terms []datalog.Term) bool {
	for i, t := range terms {
		if !t.IsNamed() || slices.Contains(terms[:i], t) {
			return false
		}
	}
	return true
}

// pick returns the terms in the given columns.
func pick(terms []datalog.Term, columns []int) []datalog.Term {
	picked := make([]datalog.Term, len(columns))
	for i, c := range columns {
		picked[i] = terms[c]
	}
	return picked
}

// bodyWithout returns the body of r less its literal at index i.
func bodyWithout(r datalog.Rule, i int) []datalog.Literal {
	return slices.Concat(r.Body[:i], r.Body[i+1:])
}
