package solver

import (
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// sameRows reports whether two tables hold the same rows, in any order.
func sameRows(a, b *store.Table) bool {
	return a == b || a.Len() == b.Len() && (a.Len() == 0 || rowsOnlyIn(a, b).Len() == 0)
}

// sharedRows returns the rows that are in both tables.
func sharedRows(a, b *store.Table) *store.Table { return sieve(a, b, true) }

// rowsOnlyIn returns the rows of a that are not in b.
func rowsOnlyIn(a, b *store.Table) *store.Table { return sieve(a, b, false) }

func sieve(a, b *store.Table, keepShared bool) *store.Table {
	seen := store.NewSet(a.Arity(), a.Arity()-1)
	var scratch []store.ID
	isNew := func(row []store.ID) bool {
		scratch = append(scratch[:0], row...)
		return seen.KeepNew(scratch, 1) == 1
	}
	for i := range b.Len() {
		isNew(b.Row(i))
	}
	var cells []store.ID
	count := 0
	for i := range a.Len() {
		if isNew(a.Row(i)) != keepShared {
			cells, count = append(cells, a.Row(i)...), count+1
		}
	}
	return store.TableOf(a.Arity(), count, cells)
}
