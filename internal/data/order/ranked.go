package order

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A span is a stretch of the order whose rows tie so far.
type span struct{ start, end int32 }

// A rankSort refines an order one level at a time. A level ranks and moves only
// the rows that the levels before it left tied, so a later column often costs nothing.
type rankSort struct {
	*Sorter
	ranks  *ranking
	column int
	first  int32
	tied   []span // for the next level

	counts []int32
	packed []uint64
}

func (s *Sorter) byRanks(ctx context.Context, first int) error {
	r := rankSort{Sorter: s, ranks: newRanking(s.terms, len(s.order)), first: int32(first)}
	spans := []span{{0, int32(len(s.order))}}
	for i, by := range s.levels {
		if len(spans) == 0 {
			break
		}
		r.column, r.tied = by.Column, nil
		if i == len(s.levels)-1 {
			r.first = 0 // no tie matters any more
		}
		r.collect(spans)
		if err := r.ranks.assign(ctx, by); err != nil {
			return err
		}
		if r.ranks.count == 1 {
			continue
		}
		for _, tied := range spans {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			r.refine(tied)
		}
		spans = r.tied
	}
	return nil
}

// collect makes the terms of the tied rows the ones to be ranked.
func (r *rankSort) collect(spans []span) {
	r.ranks.clear()
	size := 0
	for _, tied := range spans {
		size += int(tied.end - tied.start)
	}
	if size == r.rows.Len() { // reading the rows in their own order is faster
		for row := range size {
			r.ranks.add(r.rows.At(row, r.column))
		}
		return
	}
	for _, tied := range spans {
		for _, row := range r.order[tied.start:tied.end] {
			r.ranks.add(r.rows.At(int(row), r.column))
		}
	}
}

// pack returns the rank of a row's term and the row's number as one integer.
func (r *rankSort) pack(id store.ID, row int) uint64 {
	return uint64(r.ranks.of(id))<<32 | uint64(row)
}

func (r *rankSort) noteTie(start, end int32) {
	if end-start > 1 && start < r.first {
		r.tied = append(r.tied, span{start, end})
	}
}

// refine sorts a span by the ranks of the column.
func (r *rankSort) refine(tied span) {
	order := r.order[tied.start:tied.end]
	if len(order) == r.rows.Len() {
		// All rows can be listed without a copy, which would be the largest one.
		r.byCounting(tied, func(i int) uint64 { return r.pack(r.rows.At(i, r.column), i) })
		return
	}
	// A loop that does nothing else can wait for many rows' memory at once.
	packed := slices.Grow(r.packed[:0], len(order))[:len(order)]
	rows, column := r.rows, r.column
	for i, row := range order {
		packed[i] = uint64(rows.At(int(row), column))
	}
	for i, row := range order {
		packed[i] = r.pack(store.ID(packed[i]), int(row))
	}
	if r.packed = packed; len(order) > r.ranks.count/8+fewRows {
		r.byCounting(tied, func(i int) uint64 { return packed[i] })
	} else {
		r.byIntegers(tied, packed)
	}
}

// byCounting sorts a span that is long, measured by the number of ranks.
func (r *rankSort) byCounting(tied span, packed func(i int) uint64) {
	order := r.order[tied.start:tied.end]
	r.counts = append(r.counts[:0], make([]int32, r.ranks.count)...)
	next := r.counts
	for i := range order {
		next[packed(i)>>32]++
	}
	countsToStarts(next)
	for i := range order {
		entry := packed(i)
		order[next[entry>>32]] = int32(entry)
		next[entry>>32]++
	}
	start := tied.start
	for _, end := range next {
		r.noteTie(start, tied.start+end)
		start = tied.start + end
	}
}

func (r *rankSort) byIntegers(tied span, packed []uint64) {
	slices.Sort(packed)
	start := tied.start
	for i, entry := range packed {
		at := tied.start + int32(i)
		if r.order[at] = int32(entry); i > 0 && entry>>32 != packed[i-1]>>32 {
			r.noteTie(start, at)
			start = at
		}
	}
	r.noteTie(start, tied.end)
}
