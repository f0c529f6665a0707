package store

import (
	"math"
	"math/bits"
)

// An idSet is a small hash table or, where that takes at most twice the room, a
// bitmap over the range of its members. It chooses again whenever it is full.
type idSet struct {
	words []uint32 // a hash table holds ID+1, so that 0 is free
	// state is the number of members of a hash table. In a bitmap it is
	// isBitmap plus the ID of the first bit.
	state uint32
}

const isBitmap = 1 << 31 // above MaxTerms

// add reports whether id is new.
func (s *idSet) add(id ID, memory *slab) bool {
	if s.state >= isBitmap {
		bit := uint32(id) - (s.state - isBitmap)
		if at := int(bit / 32); at < len(s.words) {
			before := s.words[at]
			s.words[at] = before | 1<<(bit%32)
			return s.words[at] != before
		}
	} else if len(s.words) > 0 {
		mask := len(s.words) - 1
		at := home(mix(0, id), len(s.words))
		for ; s.words[at] != 0; at = (at + 1) & mask {
			if s.words[at] == uint32(id)+1 {
				return false
			}
		}
		if !crowded(int(s.state), len(s.words)) {
			s.words[at] = uint32(id) + 1
			s.state++
			return true
		}
	}
	s.makeRoomFor(id, memory)
	return s.add(id, memory)
}

// firstWord returns the word at which adding id would start.
func (s *idSet) firstWord(id ID) *uint32 {
	at := home(mix(0, id), len(s.words))
	if s.state >= isBitmap {
		at = min(int((uint32(id)-(s.state-isBitmap))/32), len(s.words)-1)
	}
	return &s.words[at]
}

// siftRun is [Set.sift] for a bitmap and the pairs that share the key of the
// first, as far as their members are in its range. Whether a pair is new cannot
// be predicted, so the loop does not branch on it.
func (s *idSet) siftRun(cells []ID, next, kept, member int) (int, int) {
	words, first, key := s.words, s.state-isBitmap, cells[next+1-member]
	for ; next+1 < len(cells); next += 2 {
		pair := [2]ID(cells[next:])
		bit := uint32(pair[member&1]) - first
		at := int(bit / 32)
		if pair[^member&1] != key || at >= len(words) {
			break
		}
		before := words[at]
		words[at] = before | 1<<(bit%32)
		*(*[2]ID)(cells[kept:]) = pair
		kept += 2 * int(^before>>(bit%32)&1)
	}
	return next, kept
}

func (s *idSet) makeRoomFor(id ID, memory *slab) {
	count, lowest, highest := 1, id, id
	for member := range s.all {
		count, lowest, highest = count+1, min(lowest, member), max(highest, member)
	}
	// A margin on both sides makes a bitmap grow geometrically.
	margin := (highest-lowest)/4 + 32
	first := lowest - min(lowest, margin)
	bitmapWords := int(min(highest+margin, math.MaxInt32)-first)/32 + 1
	hashWords := max(4, 1<<bits.Len(uint(count+count/2)))

	old := *s
	if bitmapWords <= 2*hashWords {
		*s = idSet{words: makeLarge[uint32](bitmapWords), state: isBitmap + uint32(first)}
	} else {
		*s = idSet{words: memory.take(hashWords)}
	}
	for member := range old.all {
		s.add(member, memory)
	}
}

func (s *idSet) all(yield func(ID) bool) {
	for i, word := range s.words {
		if s.state < isBitmap {
			if word != 0 && !yield(ID(word-1)) {
				return
			}
			continue
		}
		for ; word != 0; word &= word - 1 {
			if !yield(ID(s.state-isBitmap) + ID(32*i+bits.TrailingZeros32(word))) {
				return
			}
		}
	}
}
