package sets

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// groups holds a list of values for each key.
type groups struct {
	keys   keys
	ends   []uint32 // by key, in sorted
	sorted []uint32
}

func (g *groups) values(key int) []uint32 {
	if key == 0 {
		return g.sorted[:g.ends[0]]
	}
	return g.sorted[g.ends[key-1]:g.ends[key]]
}

// A sorter holds the buffers of a counting sort.
type sorter struct {
	keyOf []uint32 // by row
	key   []store.ID
}

// sortRows fills g with a value for each row in a range, grouped by some columns.
func (s *sorter) sortRows(ctx context.Context, g *groups, table *store.Table, from, to int, columns []int, value func(row []store.ID) uint32) error {
	const pollEvery = 1 << 16
	g.keys.reset(len(columns))
	g.ends = g.ends[:0]
	s.keyOf = slices.Grow(s.keyOf[:0], to-from)[:to-from]
	s.key = slices.Grow(s.key[:0], len(columns))[:len(columns)]
	for i := range s.keyOf {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		row := table.Row(from + i)
		for at, column := range columns {
			s.key[at] = row[column]
		}
		number := g.keys.add(s.key)
		if int(number) == len(g.ends) {
			g.ends = append(g.ends, 0)
		}
		s.keyOf[i] = number
		g.ends[number]++
	}

	var start uint32
	for i, count := range g.ends {
		g.ends[i], start = start, start+count
	}
	g.sorted = slices.Grow(g.sorted[:0], to-from)[:to-from]
	for i, number := range s.keyOf {
		g.sorted[g.ends[number]] = value(table.Row(from + i))
		g.ends[number]++
	}
	return nil
}
