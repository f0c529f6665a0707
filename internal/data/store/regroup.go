package store

import (
	"math/bits"
	"slices"
)

// Regroup sorts the rows that await [Relation.Commit] roughly by key, if threads
// have left them in disorder. Rows with neighbouring keys tend to derive the same
// facts, so the next round then finds their sets in the cache.
func (r *Relation) Regroup() {
	const fewest, most = 1 << 10, 1 << 20
	from, to := r.table.rows.count, r.stored.count
	if r.shards != nil && fewest <= to-from && to-from <= most && isScattered(&r.stored, from, to, r.shards.key[0]) {
		r.grouper.sort(&r.stored, from, to, r.shards.key[0])
	}
}

// isScattered reports whether, in a sample, the runs of a column's values are short.
func isScattered(rows *pages, from, to, column int) bool {
	const samples = 256
	changes := 0
	for i := range samples {
		row := uint32(from + (to-from-1)/samples*i)
		if rows.at(row, column) != rows.at(row+1, column) {
			changes++
		}
	}
	return changes*shortRun > samples
}

// A grouper holds the buffers of a counting sort.
type grouper struct {
	cells  []ID
	starts []uint32
}

// sort orders a range of rows by as many leading bits of a column as it has rows for.
func (g *grouper) sort(rows *pages, from, to, column int) {
	arity, lowest, highest := rows.arity, ID(MaxTerms), Null
	g.cells = rows.appendRows(g.cells[:0], from, to)
	for at := column; at < len(g.cells); at += arity {
		lowest, highest = min(lowest, g.cells[at]), max(highest, g.cells[at])
	}
	shift := max(0, bits.Len32(uint32(highest-lowest))-bits.Len(uint(to-from)))
	buckets := int((highest-lowest)>>shift) + 1
	g.starts = slices.Grow(g.starts[:0], buckets)[:buckets]
	clear(g.starts)
	for at := column; at < len(g.cells); at += arity {
		g.starts[(g.cells[at]-lowest)>>shift]++
	}
	next := uint32(from)
	for i, count := range g.starts {
		g.starts[i], next = next, next+count
	}
	for row := g.cells; len(row) > 0; row = row[arity:] {
		place := &g.starts[(row[column]-lowest)>>shift]
		target := rows.row(*place)
		for i := range target {
			target[i] = row[i]
		}
		*place++
	}
}
