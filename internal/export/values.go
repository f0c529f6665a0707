package export

import (
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A column is one argument of a predicate.
type column struct {
	predicate string
	index     int
}

// values holds every term that a column or a variable can have, and maybe more.
type values struct {
	terms   []rdf.Term // in order of arrival
	has     map[rdf.Term]bool
	counts  bool // also any integer from 0 up
	skolems bool // also any Skolem term
}

func valuesOf(terms ...rdf.Term) *values {
	v := &values{has: map[rdf.Term]bool{}}
	for _, t := range terms {
		v.add(t)
	}
	return v
}

func union(sets ...*values) *values {
	all := valuesOf()
	for _, set := range sets {
		all.include(set)
	}
	return all
}

// add reports whether t is new.
func (v *values) add(t rdf.Term) bool {
	if v.has[t] {
		return false
	}
	v.has[t], v.terms = true, append(v.terms, t)
	return true
}

// include adds other, and reports whether anything was new.
func (v *values) include(other *values) bool {
	grew := other.counts && !v.counts || other.skolems && !v.skolems
	v.counts, v.skolems = v.counts || other.counts, v.skolems || other.skolems
	for _, t := range other.terms {
		grew = v.add(t) || grew
	}
	return grew
}

// isListed reports whether terms is all there is.
func (v *values) isListed() bool { return !v.counts && !v.skolems }

// isNarrower reports whether v is the easier of two bounds to tabulate over.
func (v *values) isNarrower(other *values) bool {
	if v.isListed() != other.isListed() {
		return v.isListed()
	}
	return len(v.terms) < len(other.terms)
}

func (e *exporter) column(predicate string, index int) *values {
	key := column{predicate, index}
	if e.columns[key] == nil {
		e.columns[key] = valuesOf()
	}
	return e.columns[key]
}
