// Package sets joins sets rather than rows.
//
// A table such as edge(X, Y) can be read as a [Family] of sets: for each key X,
// the set of members Y. A rule that passes members along,
//
//	path(X, Z) :- step(X, Y), edge(Y, Z).
//
// then says that the set of X includes the set of each Y. That is a [Union] of
// bitmaps, which handles up to 32 members at a stroke and never makes a repeat.
//
// The bitmaps are sparse, and are indexed by a numbering of their own in which
// the members of a set lie close together, whatever their IDs.
package sets

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A Family has a set for each key.
type Family struct {
	cache *Cache
	keys  *keys
	sets  [][]block // by the number of the key
	// New sets are cut from the free end of a pool.
	pool []block

	members, blocks int // in all the sets
}

// reset makes f empty, and keeps its memory.
func (f *Family) reset(width int) {
	f.keys.reset(width)
	f.dropSets()
}

func (f *Family) dropSets() {
	f.pool = slices.Grow(f.pool[:0], f.blocks)
	f.sets, f.members, f.blocks = f.sets[:0], 0, 0
}

// Keys returns a table of the keys, which grows as the family does.
func (f *Family) Keys() *store.Table { return f.keys.table() }

// MeanSize returns the members and the blocks of an average set.
func (f *Family) MeanSize() (members, blocks float64) {
	count := float64(max(1, len(f.sets)))
	return float64(f.members) / count, float64(f.blocks) / count
}

// of returns the set of a key.
func (f *Family) of(key []store.ID) []block {
	if number, ok := f.keys.find(key); ok {
		return f.sets[number]
	}
	return nil
}

// addRows adds a range of the rows of a table.
func (f *Family) addRows(ctx context.Context, view View, from, to int) error {
	const chunk = 1 << 18 // bounds the memory for sorting
	c := f.cache
	member := func(row []store.ID) uint32 { return uint32(row[view.Member]) }
	for ; from < to; from += chunk {
		if err := c.sortRows(ctx, &c.groups, view.Table, from, min(from+chunk, to), view.Key, member); err != nil {
			return err
		}
		for key := range c.groups.keys.count {
			ids := c.groups.values(key)
			c.accumulator.fit(c.numbering.size() + len(ids))
			for _, id := range ids {
				c.accumulator.addMember(c.numbering.of(store.ID(id)))
			}
			f.members += len(ids)
			f.merge(c.groups.keys.at(key), &c.accumulator)
		}
	}
	return nil
}

// addFamily adds the sets of another family.
func (f *Family) addFamily(other *Family) {
	a := &f.cache.accumulator
	for key, set := range other.sets {
		a.add(set)
		f.merge(other.keys.at(key), a)
	}
	f.members += other.members
}

// merge empties a into the set of a key.
func (f *Family) merge(key []store.ID, a *accumulator) {
	number := f.keys.add(key)
	if int(number) == len(f.sets) {
		f.sets = append(f.sets, nil)
	}
	set := f.sets[number]
	f.blocks -= len(set)
	// A few blocks are just appended to a large set, until it runs out of room.
	if len(set) <= 16+4*a.count || len(set)+a.count > cap(set) {
		a.add(set)
		set = f.roomFor(set, a.count)
	}
	f.sets[number] = a.drain(set)
	f.blocks += len(f.sets[number])
}

// roomFor returns an empty set with room for so many blocks, to replace an old one.
func (f *Family) roomFor(old []block, count int) []block {
	switch {
	case count <= cap(old) && (count <= 16 || count+count/4 <= cap(old)):
		return old[:0]
	case old != nil:
		return make([]block, 0, count+count/2)
	case len(f.pool)+count > cap(f.pool):
		f.pool = make([]block, 0, max(count, min(f.blocks, 1<<14)))
	}
	start := len(f.pool)
	f.pool = f.pool[:start+count]
	return f.pool[start : start : start+count]
}
