package present

import (
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Ranks says how far ORDER BY fixes the order of the rows. A row's rank is the
// position of the first row that it could change places with. Without ORDER BY
// the result is nil.
func (r *Result) Ranks() []int {
	t, inMemory := r.rows.(*memoryTable)
	if !inMemory || len(t.keys) == 0 {
		return nil
	}
	ranks := make([]int, len(t.order))
	t.rank(ranks, 0, len(ranks), t.keys)
	return ranks
}

// rank sets the ranks of a run of rows that tie on all earlier keys.
func (t *memoryTable) rank(ranks []int, from, to int, keys []order.SortKey) {
	if len(keys) == 0 || to-from == 1 {
		for at := from; at < to; at++ {
			ranks[at] = from
		}
		return
	}
	value := func(at int) rdf.Term { return t.terms.Term(t.rows.At(int(t.order[at]), keys[0].Column)) }
	for start, end := from, from; start < to; start = end {
		first, later := value(start), keys[1:]
		key := order.KeyOf(first)
		for end++; end < to; end++ {
			next := value(end)
			if next == first {
				continue
			}
			if differInBlankNodes(first, next) {
				later = nil // blank nodes have no order, so no position among them is fixed
			} else if key.ByValue(new(order.KeyOf(next))) != 0 {
				break
			}
		}
		t.rank(ranks, start, end, later)
	}
}

// differInBlankNodes reports whether the first parts in which two terms differ
// are both blank nodes.
func differInBlankNodes(a, b rdf.Term) bool {
	if a.Kind() != rdf.KindTriple || b.Kind() != rdf.KindTriple {
		return a.Kind() == rdf.KindBlank && b.Kind() == rdf.KindBlank
	}
	subjectA, predicateA, objectA := a.Triple()
	subjectB, predicateB, objectB := b.Triple()
	if subjectA != subjectB {
		return differInBlankNodes(subjectA, subjectB)
	}
	return predicateA == predicateB && differInBlankNodes(objectA, objectB)
}
