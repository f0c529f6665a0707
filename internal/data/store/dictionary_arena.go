package store

import (
	"sync/atomic"
	"unsafe"
)

// An arena keeps strings end to end in blocks that never move. One goroutine
// at a time may put, while any number read what was put before.
type arena struct {
	index atomic.Pointer[arenaIndex]

	blockCount int
	open       []byte // the block being filled, as far as it is full
	openNumber int
}

// An arenaIndex has spare room at the end of both slices. When either runs
// out, a larger index replaces it, so a reader never sees a slice change length.
type arenaIndex struct {
	places []place
	blocks [][]byte
}

// A place is a block's number, an offset in it and a length, in 24, 20 and 20 bits.
type place uint64

const (
	placeBits = 20
	placeMask = 1<<placeBits - 1

	// Blocks double in size, so that a dictionary of a few terms costs little.
	smallestBlock = 1 << 9
	largestBlock  = 1 << placeBits
	// A longer string gets a block to itself, and the length 0 in its place.
	longestShared = largestBlock / 16
)

// at returns string number i, which shares the arena's memory.
func (a *arena) at(i int) string {
	index := a.index.Load()
	p := index.places[i]
	text := index.blocks[p>>(2*placeBits)]
	if length := p & placeMask; length != 0 {
		text = text[p>>placeBits&placeMask:][:length]
	}
	return unsafe.String(unsafe.SliceData(text), len(text))
}

// put copies text, which is not empty, in as string number i, the next one.
func (a *arena) put(i int, text string) {
	index := a.indexWithRoomFor(i)
	if len(text) > longestShared {
		index.places[i] = place(a.addBlock(index, []byte(text))) << (2 * placeBits)
		return
	}
	if len(text) > cap(a.open)-len(a.open) {
		block := make([]byte, min(max(2*cap(a.open), 2*len(text), smallestBlock), largestBlock))
		a.open, a.openNumber = block[:0], a.addBlock(index, block)
	}
	index.places[i] = place(a.openNumber)<<(2*placeBits) | place(len(a.open))<<placeBits | place(len(text))
	a.open = append(a.open, text...)
}

func (a *arena) addBlock(index *arenaIndex, block []byte) (number int) {
	index.blocks[a.blockCount] = block
	a.blockCount++
	return a.blockCount - 1
}

// indexWithRoomFor returns an index that can take string i and one more block.
func (a *arena) indexWithRoomFor(i int) *arenaIndex {
	index := a.index.Load()
	if index == nil {
		index = &arenaIndex{}
	}
	if i >= len(index.places) || a.blockCount >= len(index.blocks) {
		index = &arenaIndex{lengthenedPast(index.places, i), lengthenedPast(index.blocks, a.blockCount)}
		a.index.Store(index)
	}
	return index
}

// lengthenedPast returns items, or a copy twice as long if it has no item i.
func lengthenedPast[T any](items []T, i int) []T {
	if i < len(items) {
		return items
	}
	longer := reserveLarge[T](max(2*len(items), 8))
	copy(longer, items)
	return longer
}
