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

	shard, shardMask uint64 // the part of a Relation's keys that it is in charge of
}

// NewSet returns an empty set. The member column is best the one that varies
// most between neighbouring rows.
func NewSet(arity, member int) *Set {
	s := &Set{arity: arity, member: member}
	for column := range arity {
		if column != member {
			s.key = append(s.key, column)
		}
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
	_, kept := s.sift(cells[:count*s.arity], 0, 0)
	return kept / s.arity
}

// sift adds the rows from cell next on, and moves the new ones down to cell
// kept. It stops before a row of another shard, and returns how far both got.
func (s *Set) sift(cells []ID, next, kept int) (int, int) {
	arity, member, key := s.arity, s.member, s.key
	var slot []ID // of the previous row
	for ; next < len(cells); next += arity {
		row := cells[next : next+arity]
		if slot == nil || !agree(row, slot, key) {
			hash := hashOf(row, key)
			if shardOf(hash)&s.shardMask != s.shard {
				break
			}
			slot = s.slotFor(row, hash)
		}
		var isNew bool
		if held := slot[member]; held != 0 && held%2 == 0 {
			isNew = s.groups[held/2-1].add(row[member])
		} else {
			isNew = s.addToSmall(slot, row[member])
		}
		if isNew {
			for _, id := range row {
				cells[kept] = id
				kept++
			}
		}
	}
	return next, kept
}

// addToSmall adds id to a slot that has no member or one.
func (s *Set) addToSmall(slot []ID, id ID) bool {
	switch held := slot[s.member]; held {
	case 2*id + 1:
		return false
	case 0:
		slot[s.member] = 2*id + 1
	default:
		s.groups = append(s.groups, idSet{})
		group := &s.groups[len(s.groups)-1]
		group.add(held / 2)
		group.add(id)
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
	for at := int(hash) & mask; ; at = (at + 1) & mask {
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
	s.slots, s.size, s.keys = make([]ID, size*s.arity), size, 0
	for ; len(old) > 0; old = old[s.arity:] {
		if held := old[s.member]; held != 0 {
			s.slotFor(old, hashOf(old, s.key))[s.member] = held
		}
	}
}
