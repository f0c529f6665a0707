package sets

import (
	"math/bits"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

const blockBits = 32

// A block holds the members from number blockBits*at on. A set is a list of
// blocks, in no order, of which several may have the same place.
type block struct{ at, bits uint32 }

// A numbering gives members their bits, in the order in which they are first met.
type numbering struct {
	numbers []uint32 // by ID: the number plus one, or 0
	ids     []store.ID
}

func (n *numbering) size() int { return len(n.ids) }

func (n *numbering) of(id store.ID) uint32 {
	if int(id) >= len(n.numbers) {
		n.numbers = slices.Grow(n.numbers, int(id)+1-len(n.numbers))
		n.numbers = n.numbers[:cap(n.numbers)]
	}
	if n.numbers[id] == 0 {
		n.ids = append(n.ids, id)
		n.numbers[id] = uint32(len(n.ids))
	}
	return n.numbers[id] - 1
}

// appendMembers appends the IDs in a set.
func (n *numbering) appendMembers(ids []store.ID, set []block) []store.ID {
	for _, b := range set {
		near := n.ids[b.at*blockBits:]
		for rest := b.bits; rest != 0; rest &= rest - 1 {
			ids = append(ids, near[bits.TrailingZeros32(rest)])
		}
	}
	return ids
}

// An accumulator is a set as a plain bitmap, with a list of the words in use.
type accumulator struct {
	words []uint32
	used  []uint32
	count int // of used
}

// fit makes room for the numbers below size. The accumulator must be empty.
func (a *accumulator) fit(size int) {
	if words := size/blockBits + 1; len(a.words) < words {
		a.words, a.used = make([]uint32, 2*words), make([]uint32, 2*words+1)
	}
}

func (a *accumulator) addMember(number uint32) {
	at := number / blockBits
	a.used[a.count] = at
	if a.words[at] == 0 {
		a.count++
	}
	a.words[at] |= 1 << (number % blockBits)
}

func (a *accumulator) add(set []block) {
	words, used, count := a.words, a.used, a.count
	for _, b := range set {
		before := words[b.at]
		words[b.at] = before | b.bits
		used[count] = b.at
		if before == 0 {
			count++
		}
	}
	a.count = count
}

// remove takes out the members of a set. Only drain may follow.
func (a *accumulator) remove(set []block) {
	for _, b := range set {
		a.words[b.at] &^= b.bits
	}
}

// drain appends the blocks to a set, and leaves a empty.
func (a *accumulator) drain(set []block) []block {
	for _, at := range a.used[:a.count] {
		if a.words[at] != 0 {
			set = append(set, block{at, a.words[at]})
			a.words[at] = 0
		}
	}
	a.count = 0
	return set
}
