package store

import (
	"iter"
	"math/bits"
	"sync"
)

const (
	shardBits  = 5
	shardCount = 1 << shardBits
	// shortRun is the length below which a run of rows is not worth a lock.
	shortRun = 16
)

// A division keeps blocks of neighbouring keys in one shard. They tend to arrive
// together, so a thread needs few shards at a time, and those stay in its cache.
type division struct {
	key       []int
	blockBits uint8
}

// divide makes blocks of about a shard's share of the keys so far.
func divide(key []int, keys int) division {
	return division{key, uint8(min(max(bits.Len(uint(keys/shardCount)), 4), 10) / len(key))}
}

func (d *division) shardOf(row []ID) uint64 {
	var hash uint64
	for _, column := range d.key {
		hash = mix(hash, row[column]>>(d.blockBits%32))
	}
	return hash >> (64 - shardBits)
}

// A shardedSet is a [Set] for several goroutines. Its keys are divided among
// shards, each with a lock that is taken once for a whole run of rows.
type shardedSet struct {
	arity int
	division
	shards [shardCount]struct {
		sync.Mutex
		Set
		_ [64]byte // keeps neighbours off each other's cache lines
	}
	spare *sync.Pool // of *sorting
}

// newShardedSet takes over the contents of sets with the same layout and no key in common.
func newShardedSet(parts ...*Set) *shardedSet {
	first := parts[0]
	s := &shardedSet{arity: first.arity, division: divide(first.key, countKeys(parts)), spare: &sync.Pool{New: func() any { return &sorting{} }}}
	var keys [shardCount]uint
	for _, slot := range slotsInUse(parts) {
		keys[s.shardOf(slot)]++
	}
	for i := range s.shards {
		s.shards[i].Set = Set{arity: s.arity, member: first.member, key: s.key, memory: first.memory, division: &s.division, number: uint64(i)}
		// The keys arrive in the order of their hashes, and would pile up in a smaller table.
		s.shards[i].resize(max(4, 1<<bits.Len(keys[i]+keys[i]/2)))
	}
	for part, slot := range slotsInUse(parts) {
		held, shard := slot[first.member], &s.shards[s.shardOf(slot)].Set
		if isGroup(held) {
			shard.groups = append(shard.groups, part.groups[held/2-1])
			held = ID(2 * len(shard.groups))
		}
		shard.slotFor(slot, hashOf(slot, s.key))[first.member] = held
	}
	return s
}

func countKeys(sets []*Set) (keys int) {
	for _, set := range sets {
		keys += set.keys
	}
	return keys
}

func slotsInUse(sets []*Set) iter.Seq2[*Set, []ID] {
	return func(yield func(*Set, []ID) bool) {
		for _, set := range sets {
			for slot := set.slots; len(slot) > 0; slot = slot[set.arity:] {
				if slot[set.member] != 0 && !yield(set, slot) {
					return
				}
			}
		}
	}
}

// redivided returns s or, if its keys have outgrown its blocks and are still
// cheap to move, a set that takes its place.
func (s *shardedSet) redivided() *shardedSet {
	const cheap = 1 << 17
	var parts [shardCount]*Set
	for i := range s.shards {
		parts[i] = &s.shards[i].Set
	}
	if keys := countKeys(parts[:]); keys > cheap || divide(s.key, keys).blockBits < s.blockBits+2 {
		return s
	}
	return newShardedSet(parts[:]...)
}

// keepNew is [Set.KeepNew], except that it may reorder the rows.
func (s *shardedSet) keepNew(cells []ID, count int) int {
	cells = cells[:count*s.arity]
	next, kept := 0, 0
	for runs := 1; next < len(cells); runs++ {
		shard := &s.shards[s.shardOf(cells[next:])]
		shard.Lock()
		next, kept = shard.sift(cells, next, kept)
		shard.Unlock()
		if runs == 8 && next < runs*shortRun/2*s.arity {
			s.sortByShard(cells[next:])
		}
	}
	return kept / s.arity
}

// sorting holds the buffers of [shardedSet.sortByShard].
type sorting struct {
	cells  []ID
	shards []uint8 // of each row
}

// sortByShard makes long runs of rows that come in no useful order. The sort is
// stable, so rows with the same key stay together.
func (s *shardedSet) sortByShard(cells []ID) {
	spare, arity := s.spare.Get().(*sorting), s.arity
	defer s.spare.Put(spare)
	rows, shards := append(spare.cells[:0], cells...), spare.shards[:0]

	var starts [shardCount + 1]int
	for at := 0; at < len(rows); at += arity {
		shard := s.shardOf(rows[at:])
		shards = append(shards, uint8(shard))
		starts[shard+1] += arity
	}
	for i := range shardCount {
		starts[i+1] += starts[i]
	}
	for row, shard := range shards {
		at := starts[shard]
		for i, id := range rows[row*arity:][:arity] {
			cells[at+i] = id
		}
		starts[shard] = at + arity
	}
	spare.cells, spare.shards = rows, shards
}
