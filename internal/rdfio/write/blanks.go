package write

import (
	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A property is what a triple says of its subject.
type property struct {
	predicate, object rdf.Term
}

// A blank is what Turtle needs to know of a blank node to leave out its label.
type blank struct {
	term            rdf.Term
	graph           rdf.Term
	references      int  // as an object
	needsLabel      bool // it is referred to twice, stands in two graphs or in a triple term, or names a graph
	properties      []property
	referrer        *blank // the blank node that has it as an object, if one does
	visited, cyclic bool   // by isCyclic, and its answer

	placed  bool // its properties are written, or about to be
	notList bool // following rdf:rest from here has failed before
}

// blankNodes holds every blank node of a dataset.
type blankNodes map[rdf.Term]*blank

// add notes the blank nodes of a quad.
func (all blankNodes) add(q rdf.Quad) {
	subject := all.meet(q.Subject, q.Graph)
	if subject != nil && !subject.needsLabel {
		subject.properties = append(subject.properties, property{q.Predicate, q.Object})
	}
	if b := all.meet(q.Object, q.Graph); b != nil {
		b.references++
		b.referrer = subject
		b.needsLabel = b.needsLabel || b.references > 1
	}
	if q.Object.Kind() == rdf.KindTriple {
		for t := range blanks.In(q.Object) {
			all.meet(t, q.Graph).needsLabel = true
		}
	}
	for _, t := range [...]rdf.Term{q.Predicate, q.Graph} {
		if b := all.meet(t, q.Graph); b != nil {
			b.needsLabel = true
		}
	}
}

// isNested reports whether b belongs inside its one reference. It takes nil too.
func (b *blank) isNested() bool { return b != nil && !b.needsLabel && b.references == 1 }

// isCyclic reports whether a nested node is on or below a cycle of such nodes,
// so that no statement leads to it.
func (b *blank) isCyclic() bool {
	var path []*blank
	above := b
	for ; above.isNested() && !above.visited; above = above.referrer {
		above.visited, above.cyclic = true, true // so that coming round to it says yes
		path = append(path, above)
	}
	cyclic := above.isNested() && above.cyclic
	for _, node := range path {
		node.cyclic = cyclic
	}
	return cyclic
}

// meet notes that t stands in graph. It returns nil unless t is a blank node.
func (all blankNodes) meet(t, graph rdf.Term) *blank {
	if t.Kind() != rdf.KindBlank {
		return nil
	}
	b := all[t]
	if b == nil {
		b = &blank{term: t, graph: graph}
		all[t] = b
	}
	b.needsLabel = b.needsLabel || b.graph != graph
	return b
}

// anonymous returns nil unless t is a blank node that can do without a label.
func (all blankNodes) anonymous(t rdf.Term) *blank {
	if t.Kind() == rdf.KindBlank {
		if b := all[t]; b != nil && !b.needsLabel {
			return b
		}
	}
	return nil
}

// takeList returns the members of the list that starts at head, and marks its
// cells as placed. It reports false if ( ) cannot stand for exactly those cells.
func (all blankNodes) takeList(head *blank) ([]rdf.Term, bool) {
	var cells []*blank
	var members []rdf.Term
	complete := false
	for cell := head; cell != nil && !cell.placed && !cell.notList; {
		first, rest, ok := cell.asCell()
		if !ok {
			break
		}
		cells, members = append(cells, cell), append(members, first)
		complete = isIRI(rest, vocab.Nil)
		cell = all.anonymous(rest)
	}
	for _, cell := range cells {
		cell.placed, cell.notList = complete, !complete
	}
	return members, complete
}

func (b *blank) asCell() (first, rest rdf.Term, ok bool) {
	for _, p := range b.properties {
		switch {
		case isIRI(p.predicate, vocab.First):
			first = p.object
		case isIRI(p.predicate, vocab.Rest):
			rest = p.object
		}
	}
	return first, rest, len(b.properties) == 2 && first.IsBound() && rest.IsBound()
}

func (all blankNodes) forgetPlaces() {
	for _, b := range all {
		b.placed, b.notList = false, false
	}
}

func isIRI(t rdf.Term, iri string) bool { return t.Kind() == rdf.KindIRI && t.Value() == iri }
