package store

import (
	"math/bits"
	"slices"
)

// Distinct drops repeated rows in place and keeps the order of the others.
func Distinct(arity int, cells []ID) []ID {
	if arity == 0 {
		return cells
	}
	slots := make([]uint32, 2<<bits.Len(uint(len(cells)/arity)))
	mask, kept := uint64(len(slots)-1), 0
	for row := range slices.Chunk(cells, arity) {
		var hash uint64
		for _, id := range row {
			hash = (hash ^ uint64(id)) * 0x9E3779B97F4A7C15
			hash ^= hash >> 32
		}
		at := hash & mask
		for slots[at] != 0 && !slices.Equal(cells[int(slots[at]-1)*arity:][:arity], row) {
			at = (at + 1) & mask
		}
		if slots[at] == 0 {
			copy(cells[kept*arity:], row)
			kept++
			slots[at] = uint32(kept)
		}
	}
	return cells[:kept*arity]
}
