package store

import (
	"math"
	"math/bits"
	"slices"
)

// An idSet has one of three forms, and chooses again whenever it is full:
//
//   - a bitmap over the range of its members, if that takes at most twice the room of the others;
//   - a hash table of the bitmap's words that are not 0, if the members come in clusters;
//   - a hash table of the members.
type idSet struct {
	// A table of members holds ID+1, so that 0 is free. A table of words holds
	// pairs: the word's number plus one, and the word.
	words []uint32
	// state is the number of members in a table of them, isSparse plus the number
	// of pairs, or isBitmap plus the ID of the first bit.
	state uint32
}

const (
	isSparse = 1 << 30 // above the size of any hash table that is smaller than a bitmap
	isBitmap = 1 << 31 // above MaxTerms
)

// add reports whether id is new.
func (s *idSet) add(id ID, memory *slab) bool {
	if s.state >= isBitmap {
		bit := uint32(id) - (s.state - isBitmap)
		if at := int(bit / 32); at < len(s.words) {
			before := s.words[at]
			s.words[at] = before | 1<<(bit%32)
			return s.words[at] != before
		}
	} else if s.state >= isSparse {
		if word := s.sparseWord(id); word != nil {
			before := *word
			*word = before | 1<<(id%32)
			return *word != before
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
	s.growWith(id, memory)
	return true
}

// sparseWord returns the word for id in a table of words, or nil if there is no room for it.
func (s *idSet) sparseWord(id ID) *uint32 {
	tag, pairs := uint32(id)/32+1, len(s.words)/2
	at := home(mix(0, id/32), pairs)
	for ; s.words[2*at] != 0; at = (at + 1) & (pairs - 1) {
		if s.words[2*at] == tag {
			return &s.words[2*at+1]
		}
	}
	if crowded(int(s.state-isSparse), pairs) {
		return nil
	}
	s.words[2*at] = tag
	s.state++
	return &s.words[2*at+1]
}

// firstWord returns the word at which adding id would start.
func (s *idSet) firstWord(id ID) *uint32 {
	switch {
	case s.state >= isBitmap:
		return &s.words[min(int((uint32(id)-(s.state-isBitmap))/32), len(s.words)-1)]
	case s.state >= isSparse:
		return &s.words[home(mix(0, id/32), len(s.words))]
	default:
		return &s.words[home(mix(0, id), len(s.words))]
	}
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

// leastClustered is the number of members from which clusters are looked for.
const leastClustered = 12

func slotsFor(entries int) int { return max(4, 1<<bits.Len(uint(entries+entries/2))) }

// wordsInUse returns the number of words that are not 0 in a bitmap of s, or
// just the number of members where a sketch shows that they are scattered.
func (s *idSet) wordsInUse(members int) int {
	if s.state >= isSparse && s.state < isBitmap {
		return int(s.state - isSparse)
	}
	const sketchBits = 512
	var sketch [sketchBits / 64]uint64
	for member := range s.all {
		at := home(mix(0, member/32), sketchBits)
		sketch[at/64%len(sketch)] |= 1 << (at % 64)
	}
	used := 0
	for _, word := range sketch {
		used += bits.OnesCount64(word)
	}
	if used > min(members, sketchBits)/2 {
		return members
	}
	words := make([]ID, 0, 256)
	for member := range s.all {
		words = append(words, member/32)
	}
	slices.Sort(words)
	return len(slices.Compact(words))
}

// growWith moves the members and a new one to the form that suits them.
func (s *idSet) growWith(id ID, memory *slab) {
	count, lowest, highest := 1, id, id
	for member := range s.all {
		count, lowest, highest = count+1, min(lowest, member), max(highest, member)
	}
	// A margin on both sides makes a bitmap grow geometrically.
	margin := (highest-lowest)/4 + 32
	first := lowest - min(lowest, margin)
	bitmapWords := int(min(highest+margin, math.MaxInt32)-first)/32 + 1
	hashWords := slotsFor(count)
	sparseWords := hashWords
	if bitmapWords > leastClustered && count >= leastClustered {
		sparseWords = 2 * slotsFor(s.wordsInUse(count)+1)
	}

	old := *s
	switch {
	case bitmapWords <= 2*min(hashWords, sparseWords):
		*s = idSet{words: makeLarge[uint32](bitmapWords), state: isBitmap + uint32(first)}
	case sparseWords < hashWords:
		*s = idSet{words: memory.take(sparseWords), state: isSparse}
	default:
		*s = idSet{words: memory.take(hashWords)}
	}
	s.add(id, memory)
	for member := range old.all {
		s.add(member, memory)
	}
}

func (s *idSet) all(yield func(ID) bool) {
	for i, word := range s.words {
		var first ID
		switch {
		case s.state >= isBitmap:
			first = ID(s.state-isBitmap) + ID(32*i)
		case s.state >= isSparse && i%2 == 1:
			first = ID(s.words[i-1]-1) * 32
		case s.state >= isSparse:
			continue
		default:
			if word != 0 && !yield(ID(word-1)) {
				return
			}
			continue
		}
		for ; word != 0; word &= word - 1 {
			if !yield(first + ID(bits.TrailingZeros32(word))) {
				return
			}
		}
	}
}
