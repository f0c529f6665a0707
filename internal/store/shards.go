package store

import "sync"

const (
	shardBits  = 5
	shardCount = 1 << shardBits
	// shortRun is the length below which a run of rows is not worth a lock.
	shortRun = 16
)

func shardOf(hash uint64) uint64 { return hash >> (64 - shardBits) }

// A shardedSet is a [Set] for several goroutines. Its keys are divided among
// shards, each with a lock that is taken once for a whole run of rows.
type shardedSet struct {
	arity  int
	key    []int
	shards [shardCount]struct {
		sync.Mutex
		Set
		_ [64]byte // keeps neighbours off each other's cache lines
	}
	spare *sync.Pool // of *[]ID, for sorting
}

// newShardedSet takes over the contents of whole.
func newShardedSet(whole *Set) *shardedSet {
	s := &shardedSet{arity: whole.arity, key: whole.key, spare: &sync.Pool{New: func() any { return new([]ID) }}}
	for i := range s.shards {
		s.shards[i].Set = Set{arity: whole.arity, member: whole.member, key: whole.key, shard: uint64(i), shardBits: shardBits}
		// The keys arrive in the order of their hashes, and would pile up in a smaller table.
		s.shards[i].resize(max(4, whole.size/shardCount))
	}
	for slot := whole.slots; len(slot) > 0; slot = slot[s.arity:] {
		held := slot[whole.member]
		if held == 0 {
			continue
		}
		hash := hashOf(slot, s.key)
		shard := &s.shards[shardOf(hash)].Set
		if isGroup(held) {
			shard.groups = append(shard.groups, whole.groups[held/2-1])
			held = ID(2 * len(shard.groups))
		}
		shard.slotFor(slot, hash)[whole.member] = held
	}
	return s
}

// keepNew is [Set.KeepNew], except that it may reorder the rows.
func (s *shardedSet) keepNew(cells []ID, count int) int {
	cells = cells[:count*s.arity]
	next, kept := 0, 0
	for runs := 1; next < len(cells); runs++ {
		shard := &s.shards[shardOf(hashOf(cells[next:], s.key))]
		shard.Lock()
		next, kept = shard.sift(cells, next, kept)
		shard.Unlock()
		if runs == 8 && next < runs*shortRun/2*s.arity {
			s.sortByShard(cells[next:])
		}
	}
	return kept / s.arity
}

// sortByShard makes long runs of rows that come in no useful order. The sort is
// stable, so rows with the same key stay together.
func (s *shardedSet) sortByShard(cells []ID) {
	spare := s.spare.Get().(*[]ID)
	defer s.spare.Put(spare)
	*spare = append((*spare)[:0], cells...)

	var starts [shardCount + 1]int
	for row := *spare; len(row) > 0; row = row[s.arity:] {
		starts[shardOf(hashOf(row, s.key))+1] += s.arity
	}
	for i := range shardCount {
		starts[i+1] += starts[i]
	}
	for row := *spare; len(row) > 0; row = row[s.arity:] {
		at := &starts[shardOf(hashOf(row, s.key))]
		for i, id := range row[:s.arity] {
			cells[*at+i] = id
		}
		*at += s.arity
	}
}
