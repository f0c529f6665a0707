package store

import (
	"sync"
	"unsafe"
)

// hugePage is the size of the larger pages that processors commonly have.
const hugePage = 2 << 20

// makeLarge is make for a table that is read at random.
func makeLarge[T any](length int) []T { return written(reserveLarge[T](length)) }

// written writes to fresh memory. Were it read first, the system would map each
// page twice, and interrupt the other cores to do so.
func written[T any](items []T) []T {
	clear(items)
	return items
}

// reserveLarge asks for huge pages. They take fewer faults, and on small ones
// nearly every random read of a large table misses the TLB.
func reserveLarge[T any](length int) []T {
	items := make([]T, length)
	if size := length * int(unsafe.Sizeof(*new(T))); size >= 2*hugePage {
		memory := unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), size)
		start := int(-uintptr(unsafe.Pointer(&items[0])) % hugePage)
		preferHugePages(memory[start:][:(size-start)/hugePage*hugePage])
	}
	return items
}

// A slab hands out small hash tables from large blocks, so that they too lie on
// huge pages. It takes nothing back: a table that doubles wastes less than it holds.
type slab struct {
	mutex sync.Mutex
	free  []uint32
	used  int
}

func (s *slab) take(words int) []uint32 {
	const largestBlock, largestPart = 4 * hugePage / 4, 1 << 12
	if words > largestPart {
		return makeLarge[uint32](words)
	}
	s.mutex.Lock()
	if len(s.free) < words {
		s.free = reserveLarge[uint32](min(s.used+words, largestBlock))
	}
	part := s.free[:words:words]
	s.free, s.used = s.free[words:], s.used+words
	s.mutex.Unlock()
	return written(part)
}
