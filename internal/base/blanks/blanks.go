// Package blanks finds, replaces and numbers the blank nodes of a term. A term may be a
// blank node itself, or a triple term with blank nodes at any depth.
package blanks

import (
	"iter"

	"github.com/sparql2dl/sparql2dl/rdf"
)

// In returns the blank nodes of t from left to right, repeats included.
func In(t rdf.Term) iter.Seq[rdf.Term] {
	return func(yield func(rdf.Term) bool) {
		rest := t
		for rest.Kind() == rdf.KindTriple {
			subject, _, object := rest.Triple()
			if subject.Kind() == rdf.KindBlank && !yield(subject) {
				return
			}
			rest = object
		}
		if rest.Kind() == rdf.KindBlank {
			yield(rest)
		}
	}
}

// Any reports whether t is or holds a blank node.
func Any(t rdf.Term) bool {
	for range In(t) {
		return true
	}
	return false
}

// Replace returns t with each blank node b replaced by with(b), from left to
// right. The replacement must be a blank node or an IRI.
func Replace(t rdf.Term, with func(blank rdf.Term) rdf.Term) rdf.Term {
	switch {
	case t.Kind() == rdf.KindBlank:
		return with(t)
	case t.Kind() == rdf.KindTriple && Any(t):
		subject, predicate, object := t.Triple()
		return rdf.TripleTerm(Replace(subject, with), predicate, Replace(object, with))
	default:
		return t
	}
}
