package store

// A Set tells new rows from those it has seen.
//
// One column is the member, and the others are the key. A hash table leads from
// a key to a small set of members. Joins make rows in runs that share a key, so
// most rows skip the hash table and touch only a set that is in the cache
// already. A key with one member, the other common case, holds it in its slot.
type Set struct {
	arity, member int
	key           []int

	// A slot is laid out like a row. Its member cell is 0 if it is free, 2*ID+1
	// for a lone member, and 2*(i+1) for the members in groups[i].
	slots  []ID
	size   int // of slots, in rows: a power of two
	keys   int
	groups []idSet
	memory *slab // of the groups

	scattered int    // how many more rows have come alone than in a run for a bitmap
	touched   uint32 // keeps the loads of warm from being optimised away

	// A shard is in charge of the rows that the division gives its number.
	division *division
	number   uint64
}

// NewSet returns an empty set. The member column is best the one that varies
// most between neighbouring rows.
func NewSet(arity, member int) *Set {
	s := &Set{arity: arity, member: member, memory: &slab{}}
	for column := range arity {
		if column != member {
			s.key = append(s.key, column)
		}
	}
	if arity == 1 {
		s.groups = make([]idSet, 1)
	}
	return s
}

// Distinct drops repeated rows in place and keeps the order of the others.
func Distinct(arity int, cells []ID) []ID {
	if arity == 0 {
		return cells
	}
	return cells[:arity*NewSet(arity, arity-1).KeepNew(cells, len(cells)/arity)]
}

// KeepNew adds count row-major rows. It moves those that were new to the front
// of cells, and returns their number.
func (s *Set) KeepNew(cells []ID, count int) int {
	if s.arity == 0 {
		kept := min(count, 1-s.keys)
		s.keys += kept
		return kept
	}
	kept := 0
	for next := 0; next < count*s.arity; {
		next, kept = s.sift(cells[:count*s.arity], next, kept)
	}
	return kept / s.arity
}

func (s *Set) owns(row []ID) bool { return s.division == nil || s.division.shardOf(row) == s.number }

func (s *Set) home(hash uint64) int { return home(hash, s.size) }

func isGroup(held ID) bool { return held != 0 && held%2 == 0 }

// addTo adds id to the members of a slot, and reports whether it is new.
func (s *Set) addTo(slot []ID, id ID) bool {
	s.scattered++
	switch held := slot[s.member]; {
	case isGroup(held):
		return s.groups[held/2-1].add(id, s.memory)
	case held == 2*id+1:
		return false
	case held == 0:
		slot[s.member] = 2*id + 1
	default:
		s.groups = append(s.groups, idSet{})
		group := &s.groups[len(s.groups)-1]
		group.add(held/2, s.memory)
		group.add(id, s.memory)
		slot[s.member] = ID(2 * len(s.groups))
	}
	return true
}

// slotFor returns the slot of row's key. If that is new, the caller must give it a member.
func (s *Set) slotFor(row []ID, hash uint64) []ID {
	if crowded(s.keys, s.size) {
		s.resize(max(4, 2*s.size))
	}
	mask := s.size - 1
	for at := s.home(hash); ; at = (at + 1) & mask {
		slot := s.slots[at*s.arity:][:s.arity]
		if slot[s.member] == 0 {
			for _, column := range s.key {
				slot[column] = row[column]
			}
			s.keys++
			return slot
		}
		if agree(row, slot, s.key) {
			return slot
		}
	}
}

func (s *Set) resize(size int) {
	old := s.slots
	s.slots, s.size, s.keys = makeLarge[ID](size*s.arity), size, 0
	for ; len(old) > 0; old = old[s.arity:] {
		if held := old[s.member]; held != 0 {
			s.slotFor(old, hashOf(old, s.key))[s.member] = held
		}
	}
}
