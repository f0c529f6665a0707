package sets

import (
	"math/bits"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// keys numbers tuples of IDs in the order in which they are added.
type keys struct {
	width, count int
	cells        []store.ID
	// A slot holds the number of a key plus one. Single IDs that are dense enough
	// are their own slots, so that neighbours stay neighbours. Other keys are hashed.
	slots   []uint32
	direct  bool
	highest store.ID

	listed *store.Relation // the keys as a table, made on first use
}

// mostSlotsPerKey bounds the room that addressing the slots directly may take.
const mostSlotsPerKey = 32

// reset forgets the keys, and keeps their memory.
func (k *keys) reset(width int) {
	if k.direct && width == 1 {
		for _, id := range k.cells {
			k.slots[id] = 0
		}
	} else {
		k.slots, k.direct = zeroed(k.slots, 16), false
	}
	k.width, k.count, k.cells, k.highest, k.listed = width, 0, k.cells[:0], 0, nil
}

// zeroed returns a buffer of the given length, which is the old one if that has room.
func zeroed(buffer []uint32, length int) []uint32 {
	buffer = slices.Grow(buffer[:0], length)[:length]
	clear(buffer)
	return buffer
}

func (k *keys) at(number int) []store.ID { return k.cells[number*k.width:][:k.width] }

// slot returns the slot of a key, or the free one where it belongs, or -1 if there is none.
func (k *keys) slot(key []store.ID) int {
	if !k.direct {
		return k.hashedSlot(key)
	}
	if int(key[0]) < len(k.slots) {
		return int(key[0])
	}
	return -1
}

func (k *keys) hashedSlot(key []store.ID) int {
	var hash uint64
	for _, id := range key {
		hash = (bits.RotateLeft64(hash, 31) ^ uint64(id)) * 0x9E3779B97F4A7C15
	}
	home, _ := bits.Mul64(hash, uint64(len(k.slots)))
	for at := int(home); ; at = (at + 1) & (len(k.slots) - 1) {
		if k.slots[at] == 0 || slices.Equal(key, k.at(int(k.slots[at]-1))) {
			return at
		}
	}
}

func (k *keys) find(key []store.ID) (number uint32, ok bool) {
	at := k.slot(key)
	if at < 0 {
		return 0, false
	}
	return k.slots[at] - 1, k.slots[at] != 0
}

// add returns the number of a key, which is the next one if the key is new.
func (k *keys) add(key []store.ID) uint32 {
	at := k.slot(key)
	if at >= 0 && k.slots[at] != 0 {
		return k.slots[at] - 1
	}
	k.cells = append(k.cells, key...)
	k.count++
	k.highest = max(k.highest, key[0])
	if at < 0 || !k.direct && 2*k.count > len(k.slots) {
		k.rebuild()
	} else {
		k.slots[at] = uint32(k.count)
	}
	return uint32(k.count - 1)
}

// rebuild chooses slots with room for more keys.
func (k *keys) rebuild() {
	size := int(k.highest) + int(k.highest)/2 + 1
	k.direct = k.width == 1 && size <= max(mostSlotsPerKey*k.count, 2*cap(k.slots))
	if !k.direct {
		size = 2 << bits.Len(uint(k.count))
	}
	k.slots = zeroed(k.slots, size)
	for number := range k.count {
		k.slots[k.slot(k.at(number))] = uint32(number + 1)
	}
}

// table returns the keys. It is the same table until a reset, so its indexes are kept.
func (k *keys) table() *store.Table {
	if k.listed == nil {
		k.listed = store.NewRelationOfDistinct(k.width)
	}
	have := k.listed.Table().Len()
	k.listed.Add(k.cells[have*k.width:], k.count-have)
	k.listed.Commit()
	return k.listed.Table()
}
