package store

import "unsafe"

// hugePage is the size of the larger pages that processors commonly have.
const hugePage = 2 << 20

// makeLarge is make for a table that is read at random. On small pages nearly
// every such read of a large table misses the TLB, so it asks for huge ones.
func makeLarge[T any](length int) []T {
	items := make([]T, length)
	if size := length * int(unsafe.Sizeof(*new(T))); size >= 2*hugePage {
		memory := unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), size)
		start := int(-uintptr(unsafe.Pointer(&items[0])) % hugePage)
		preferHugePages(memory[start:][:(size-start)/hugePage*hugePage])
	}
	return items
}
