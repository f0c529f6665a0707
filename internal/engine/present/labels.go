package present

import (
	"strconv"

	"github.com/sparql2dl/sparql2dl/rdf"
)

// Labels numbers blank nodes in order of appearance. Their inner labels are
// long, and say where they came from.
type Labels map[rdf.Term]rdf.Term

// Of returns a term as it is printed.
func (labels Labels) Of(t rdf.Term) rdf.Term {
	if t.Kind() != rdf.KindBlank {
		return t
	}
	label, ok := labels[t]
	if !ok {
		label = blankLabel(len(labels) + 1)
		labels[t] = label
	}
	return label
}

// OfQuad returns a quad as it is printed.
func (labels Labels) OfQuad(q rdf.Quad) rdf.Quad {
	q.Subject, q.Object, q.Graph = labels.Of(q.Subject), labels.Of(q.Object), labels.Of(q.Graph)
	return q
}

func blankLabel(number int) rdf.Term { return rdf.Blank("b" + strconv.Itoa(number)) }
