package blanks

import (
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/rdf"
)

// Label returns the blank node that is printed for the one with a number,
// counted from 1.
func Label(number int) rdf.Term { return rdf.Blank("b" + strconv.Itoa(number)) }

// A Numbering gives blank nodes short labels, in order of appearance. Their own
// labels are long, and say where they came from. The zero Numbering is ready to use.
type Numbering struct {
	labels map[rdf.Term]rdf.Term
	nodes  []rdf.Term
}

// Of returns a term as it is printed. It keeps the blank nodes that it is given.
func (n *Numbering) Of(t rdf.Term) rdf.Term { return Replace(t, n.label) }

// OfQuad returns a quad as it is printed.
func (n *Numbering) OfQuad(q rdf.Quad) rdf.Quad {
	q.Subject, q.Object, q.Graph = n.Of(q.Subject), n.Of(q.Object), n.Of(q.Graph)
	return q
}

func (n *Numbering) label(node rdf.Term) rdf.Term {
	label, known := n.labels[node]
	if !known {
		if n.labels == nil {
			n.labels = map[rdf.Term]rdf.Term{}
		}
		n.nodes = append(n.nodes, node)
		label = Label(len(n.nodes))
		n.labels[node] = label
	}
	return label
}

// Node returns the blank node that has been given a label.
func (n *Numbering) Node(label rdf.Term) (node rdf.Term, ok bool) {
	number, err := strconv.Atoi(strings.TrimPrefix(label.Value(), "b"))
	if err != nil || number < 1 || number > len(n.nodes) || label != Label(number) {
		return rdf.Term{}, false
	}
	return n.nodes[number-1], true
}
