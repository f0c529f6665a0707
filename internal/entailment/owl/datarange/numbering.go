package datarange

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// many stands for any larger number of values. No reasoner counts that far.
const many = 1_000_000_000

// A Numbering gives each value an integer, so that a reasoner needs to know no
// other datatype.
//
// Values that are in just the same ranges form a block. A block gets as many
// consecutive integers as it has values, and each literal gets one from its
// block. Then every range is a union of blocks, and the numbered ontology has
// the same models: all that it can say of values is which ranges have them, which
// are equal, and how many there are.
type Numbering struct {
	tester *Tester
	ranges map[*owl.Expr]int // the place of each in a signature
	blocks []*block
	// bySignature has the blocks by which ranges have them.
	bySignature map[string]*block
	numbers     map[rdf.Term]int64 // of each key, within its block
	blockOf     map[rdf.Term]*block
}

type block struct {
	signature   string
	first, size int64
	named       int64 // of its values, by literals
}

// An Interval is the integers from First to Last.
type Interval struct{ First, Last int64 }

// NewNumbering numbers the values of some ranges, for which [Unsupported] finds
// nothing, and of some literals.
func NewNumbering(ranges []*owl.Expr, literals []rdf.Term) *Numbering {
	n := &Numbering{
		tester: NewTester(), ranges: map[*owl.Expr]int{}, bySignature: map[string]*block{},
		numbers: map[rdf.Term]int64{}, blockOf: map[rdf.Term]*block{},
	}
	// An ontology repeats its few ranges many times.
	var distinct []*owl.Expr
	places := map[string]int{}
	for _, e := range ranges {
		text := Spell(e)
		if _, known := places[text]; !known {
			places[text], distinct = len(distinct), append(distinct, e)
		}
		n.ranges[e] = places[text]
	}

	for _, c := range n.tester.cells(distinct) {
		n.blockFor(c.point, distinct).size += c.count
	}
	for _, literal := range append([]rdf.Term{noTime}, literals...) {
		n.name(n.tester.point(literal), distinct)
	}
	next := int64(0)
	for _, b := range n.blocks {
		b.first, b.size = next, max(min(b.size, many), b.named)
		next += b.size
	}
	return n
}

// name gives a literal's value the next number of its block. An enumeration may
// have taken it out of the block of the values around it.
func (n *Numbering) name(p point, ranges []*owl.Expr) {
	if n.blockOf[p.key] != nil {
		return
	}
	own := n.blockFor(p, ranges)
	around := n.blockFor(point{family: p.family, position: p.position}, ranges)
	around.size--
	own.size++
	n.blockOf[p.key], n.numbers[p.key] = own, own.named
	own.named++
}

func (n *Numbering) blockFor(p point, ranges []*owl.Expr) *block {
	signature := make([]byte, len(ranges))
	for i, e := range ranges {
		if n.tester.has(e, p) {
			signature[i] = 1
		}
	}
	b := n.bySignature[string(signature)]
	if b == nil {
		b = &block{signature: string(signature)}
		n.bySignature[b.signature], n.blocks = b, append(n.blocks, b)
	}
	return b
}

// Literal returns the number of one of the literals.
func (n *Numbering) Literal(literal rdf.Term) int64 {
	key := n.tester.point(literal).key
	return n.blockOf[key].first + n.numbers[key]
}

// Range returns the numbers that one of the ranges has, and those that it lacks.
func (n *Numbering) Range(e *owl.Expr) (inside, outside []Interval) {
	for _, b := range n.blocks {
		if b.signature[n.ranges[e]] == 1 {
			inside = b.appendTo(inside)
		} else {
			outside = b.appendTo(outside)
		}
	}
	return inside, outside
}

// Named returns the numbers that have a literal.
func (n *Numbering) Named() (numbers []int64) {
	for _, b := range n.blocks {
		for i := range b.named {
			numbers = append(numbers, b.first+i)
		}
	}
	return numbers
}

// Scarce returns the numbers of the blocks that have at most so many values without
// a literal. If within is not nil, it takes only the blocks of that range.
func (n *Numbering) Scarce(within *owl.Expr, most int64) (numbers []int64) {
	for _, b := range n.blocks {
		if b.size-b.named > most || within != nil && b.signature[n.ranges[within]] == 0 {
			continue
		}
		for i := range b.size {
			numbers = append(numbers, b.first+i)
		}
	}
	return numbers
}

// All returns the numbers of all values.
func (n *Numbering) All() (all []Interval) {
	for _, b := range n.blocks {
		all = b.appendTo(all)
	}
	return all
}

func (b *block) appendTo(intervals []Interval) []Interval {
	switch last := len(intervals) - 1; {
	case b.size == 0:
	case last >= 0 && intervals[last].Last == b.first-1:
		intervals[last].Last += b.size
	default:
		intervals = append(intervals, Interval{b.first, b.first + b.size - 1})
	}
	return intervals
}

// Spell returns the whole of an expression as text, which equal ones share.
func Spell(e *owl.Expr) string {
	var text strings.Builder
	var spell func(e *owl.Expr)
	spell = func(e *owl.Expr) {
		fmt.Fprint(&text, e.Op, e.N, "(")
		if e.IsLeaf() || e.Op == owl.Facet {
			text.WriteString(e.Term.String())
		}
		for _, arg := range e.Args {
			spell(arg)
		}
		text.WriteString(")")
	}
	spell(e)
	return text.String()
}

// Unsupported returns a datatype or facet in e whose values cannot be numbered, or "".
func Unsupported(e *owl.Expr) (name string) {
	owl.Walk([]*owl.Expr{e}, func(part *owl.Expr) {
		switch {
		case part.Op == owl.Class && part.Data && !isKnown(part.Term.Value()):
			name = part.Term.Value()
		case part.Op == owl.Restricted:
			for _, facet := range part.Args[1:] {
				if !isSupported(facet, part.Args[0]) {
					name = facet.Term.Value()
				}
			}
		}
	})
	return name
}

func isKnown(datatype string) bool {
	return xsd.Lookup(datatype) != nil || slices.Contains(families, datatype) || datatype == plainLiteral
}

func isSupported(facet, base *owl.Expr) bool {
	limit := pointOf(facet.Args[0].Term)
	switch name := facetName(facet); {
	case isBound(name):
		return limit.isReal() || limit.isFloating() || isWithin(limit.family, dateTime)
	case isLength(name):
		return limit.family == vocab.Integer && !strings.HasSuffix(base.Term.Value(), "Binary")
	default:
		return false
	}
}
