package rewrite

import (
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
)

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

// mapReads returns l with each atom that it reads replaced by f of it.
func mapReads(l datalog.Literal, f func(datalog.Atom) datalog.Atom) datalog.Literal {
	switch l := l.(type) {
	case datalog.Atom:
		return f(l)
	case datalog.Negation:
		return datalog.Negation{Atom: f(l.Atom), OfTruth: l.OfTruth}
	case datalog.Guard:
		return datalog.Guard{Atom: f(l.Atom)}
	case datalog.External:
		l.Inputs = slices.Clone(l.Inputs)
		for i, in := range l.Inputs {
			if selection, ok := in.(datalog.Selection); ok {
				l.Inputs[i] = datalog.Selection{Template: selection.Template, Atom: f(selection.Atom)}
			}
		}
		return l
	}
	return l
}

// mapRuleReads returns r with each atom that it reads replaced by f of it.
func mapRuleReads(r datalog.Rule, f func(datalog.Atom) datalog.Atom) datalog.Rule {
	r.Body = slices.Clone(r.Body)
	for i, l := range r.Body {
		r.Body[i] = mapReads(l, f)
	}
	return r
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
