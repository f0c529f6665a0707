package order

import (
	"context"
	"slices"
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

	counts, spare []int32
	packed        []uint64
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
			if int(tied.end-tied.start) > r.ranks.count/8+fewRows {
				r.byCounting(tied)
			} else {
				r.byPacking(tied)
			}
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

func (r *rankSort) rank(row int32) uint32 { return r.ranks.of(r.rows.At(int(row), r.column)) }

func (r *rankSort) noteTie(start, end int32) {
	if end-start > 1 && start < r.first {
		r.tied = append(r.tied, span{start, end})
	}
}

// byCounting sorts a span that is long, measured by the number of ranks.
func (r *rankSort) byCounting(tied span) {
	order := r.order[tied.start:tied.end]
	r.counts = append(r.counts[:0], make([]int32, r.ranks.count)...)
	next := r.counts
	for _, row := range order {
		next[r.rank(row)]++
	}
	countsToStarts(next)
	place := func(row int32) {
		rank := r.rank(row)
		order[next[rank]] = row
		next[rank]++
	}
	if len(order) == r.rows.Len() { // all rows, which need no copy to list them
		for row := range int32(len(order)) {
			place(row)
		}
	} else {
		r.spare = append(r.spare[:0], order...)
		for _, row := range r.spare {
			place(row)
		}
	}
	start := tied.start
	for _, end := range next {
		r.noteTie(start, tied.start+end)
		start = tied.start + end
	}
}

// byPacking sorts a short span as integers that hold a rank and a row.
func (r *rankSort) byPacking(tied span) {
	order := r.order[tied.start:tied.end]
	packed := r.packed[:0]
	for _, row := range order {
		packed = append(packed, uint64(r.rank(row))<<32|uint64(row))
	}
	slices.Sort(packed)
	start := tied.start
	for i, entry := range packed {
		order[i] = int32(entry)
		if i > 0 && entry>>32 != packed[i-1]>>32 {
			r.noteTie(start, tied.start+int32(i))
			start = tied.start + int32(i)
		}
	}
	r.noteTie(start, tied.end)
	r.packed = packed
}
