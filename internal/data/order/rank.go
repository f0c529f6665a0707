package order

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A ranking numbers a set of terms in their order.
type ranking struct {
	terms *store.Dictionary
	ids   []store.ID // the set
	count int        // of distinct ranks

	// Each member's rank plus one: in an array by ID, or in a map where the
	// dictionary is far larger than the set can be.
	dense  []uint32
	sparse map[store.ID]uint32

	items  []item
	sorter termSorter
}

func newRanking(terms *store.Dictionary, atMost int) *ranking {
	if size := terms.Len() + 1; size <= 64*atMost {
		return &ranking{terms: terms, dense: make([]uint32, size)}
	}
	return &ranking{terms: terms, sparse: map[store.ID]uint32{}}
}

func (r *ranking) entry(id store.ID) uint32 {
	if r.dense != nil {
		return r.dense[id]
	}
	return r.sparse[id]
}

func (r *ranking) setEntry(id store.ID, entry uint32) {
	if r.dense != nil {
		r.dense[id] = entry
	} else {
		r.sparse[id] = entry
	}
}

// of returns the rank of a member.
func (r *ranking) of(id store.ID) uint32 { return r.entry(id) - 1 }

func (r *ranking) add(id store.ID) {
	if r.entry(id) == 0 {
		r.setEntry(id, 1)
		r.ids = append(r.ids, id)
	}
}

func (r *ranking) clear() {
	for _, id := range r.ids {
		r.setEntry(id, 0)
	}
	r.ids, r.count = r.ids[:0], 0
}

// assign ranks the members for one level of a sort.
func (r *ranking) assign(ctx context.Context, by level) error {
	r.sortIDs()
	r.items = slices.Grow(r.items[:0], len(r.ids))
	for i, id := range r.ids {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		key := KeyOf(r.terms.Term(id))
		if err := key.Err(); err != nil && by.valuesTie {
			return err
		}
		member := item{id: id, class: key.class, text: key.text}
		if key.class.hasValue() {
			member.key = key.value.RoughOrder()
		}
		r.items = append(r.items, member)
	}
	r.sorter.ctx, r.sorter.terms, r.sorter.valuesTie = ctx, r.terms, by.valuesTie
	r.sorter.sort(r.items)
	for _, member := range r.items {
		if !member.tiesWithPrevious {
			r.count++
		}
		r.setEntry(member.id, uint32(r.count))
	}
	if by.Descending {
		for _, id := range r.ids {
			r.setEntry(id, uint32(r.count)-r.of(id))
		}
	}
	return context.Cause(ctx)
}

// sortIDs lets the dictionary be read from front to back.
func (r *ranking) sortIDs() {
	if r.dense == nil || len(r.ids) < len(r.dense)/64 {
		slices.Sort(r.ids)
		return
	}
	r.ids = r.ids[:0]
	for id, entry := range r.dense {
		if entry != 0 {
			r.ids = append(r.ids, store.ID(id))
		}
	}
}
