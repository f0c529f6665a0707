package store

import (
	"context"
	"math/bits"
	"sync"
	"sync/atomic"
)

// An Index finds the rows of a table that have given values in some columns.
//
// The row numbers lie in one array, grouped by key, and a table of slots leads
// from a key to its group. IDs are dense, so a one-column key often is its own
// slot number, and neighbouring keys stay neighbours; other keys are hashed.
// A build packs the groups tightly. When the table has grown by a little, a
// group that is full moves to the end of the array, with room to double.
type Index struct {
	rows    *pages
	columns []int

	updating sync.Mutex
	covered  atomic.Int64 // the number of rows indexed

	slots   []indexSlot // as many as a power of two, unless direct
	keys    int
	direct  bool // the slot of an ID is ID-lowest
	lowest  ID
	numbers []uint32
	packed  int // the groups that start below this have no room to spare
}

type indexSlot struct {
	tag          uint32 // the ID of a one-column key, or the hash of a longer one
	start, count uint32 // in numbers; a slot with no rows is free
}

// Lookup returns the numbers of the rows with the given key, in ascending order.
// It knows the rows that the last [Index.Update] saw.
func (x *Index) Lookup(key []ID) []uint32 {
	if len(key) == 1 {
		return x.LookupOne(key[0])
	}
	if x.keys == 0 {
		return nil
	}
	return x.group(x.find(key, tagOf(key)))
}

// LookupOne is Lookup for an index on one column.
func (x *Index) LookupOne(id ID) []uint32 {
	if x.direct {
		if at := int(id - x.lowest); uint(at) < uint(len(x.slots)) {
			return x.group(&x.slots[at])
		}
		return nil
	}
	if x.keys == 0 {
		return nil
	}
	return x.group(x.find(nil, uint32(id)))
}

func (x *Index) group(slot *indexSlot) []uint32 { return x.numbers[slot.start:][:slot.count] }

func tagOf(key []ID) uint32 {
	if len(key) == 1 {
		return uint32(key[0])
	}
	var hash uint64
	for _, id := range key {
		hash = mix(hash, id)
	}
	return uint32(hash)
}

// find returns the hashed slot of key, or the free one where it belongs.
func (x *Index) find(key []ID, tag uint32) *indexSlot {
	mask := uint64(len(x.slots) - 1)
	for at := mix(0, ID(tag)) & mask; ; at = (at + 1) & mask {
		slot := &x.slots[at]
		if slot.count == 0 || slot.tag == tag && (len(key) <= 1 || x.hasKey(x.numbers[slot.start], key)) {
			return slot
		}
	}
}

func (x *Index) hasKey(number uint32, key []ID) bool {
	row := x.rows.row(number)
	for i, column := range x.columns {
		if row[column] != key[i] {
			return false
		}
	}
	return true
}

// Update indexes the rows that the table has gained. Any number of goroutines
// may call it, and each must do so before its first lookup.
func (x *Index) Update(ctx context.Context) error {
	if int(x.covered.Load()) == x.rows.count {
		return nil
	}
	return x.update(ctx)
}

func (x *Index) update(ctx context.Context) error {
	x.updating.Lock()
	defer x.updating.Unlock()
	covered, step := int(x.covered.Load()), x.extend
	if covered == x.rows.count {
		return nil
	}
	if x.rows.count >= 2*covered {
		step = x.build
	}
	if err := step(ctx); err != nil {
		x.covered.Store(0) // the next caller starts afresh
		return err
	}
	x.covered.Store(int64(x.rows.count))
	return nil
}

// build is a counting sort of all the rows by key.
func (x *Index) build(ctx context.Context) error {
	x.chooseSlots()
	// While counting, each group is just its first row, which tells its key.
	x.numbers, x.packed = make([]uint32, x.rows.count), x.rows.count
	err := x.visit(ctx, 0, func(slot *indexSlot, number uint32) {
		if slot.count == 0 {
			slot.start, x.numbers[number] = number, number
		}
		slot.count++
	})
	if err != nil || x.keys == x.rows.count {
		return err
	}
	sorted, end := make([]uint32, x.rows.count), uint32(0)
	for i := range x.slots {
		if slot := &x.slots[i]; slot.count > 0 {
			sorted[end] = slot.start
			slot.start, slot.count, end = end, 1, end+slot.count
		}
	}
	x.numbers = sorted
	return x.visit(ctx, 0, func(slot *indexSlot, number uint32) {
		if sorted[slot.start] != number {
			sorted[slot.start+slot.count] = number
			slot.count++
		}
	})
}

// chooseSlots addresses the slots directly if that takes no more room than
// hashing a key for every row would.
func (x *Index) chooseSlots() {
	x.slots, x.keys, x.direct = nil, 0, false
	if len(x.columns) > 1 {
		return
	}
	lowest, highest := ID(MaxTerms), Null
	for number := range uint32(x.rows.count) {
		id := x.rows.at(number, x.columns[0])
		lowest, highest = min(lowest, id), max(highest, id)
	}
	if span := int(highest-lowest) + 1; span <= 3*x.rows.count {
		x.slots, x.direct, x.lowest = make([]indexSlot, span), true, lowest
	}
}

// extend adds the new rows one by one.
func (x *Index) extend(ctx context.Context) error {
	return x.visit(ctx, int(x.covered.Load()), func(slot *indexSlot, number uint32) {
		if int(slot.start) < x.packed || slot.count&(slot.count-1) == 0 {
			group, start := x.group(slot), len(x.numbers)
			x.numbers = append(x.numbers, make([]uint32, 1<<bits.Len32(slot.count))...)
			copy(x.numbers[start:], group)
			slot.start = uint32(start)
		}
		x.numbers[slot.start+slot.count] = number
		slot.count++
	})
}

// visit calls f with the slot of each row from the given one on. If the slot is
// free, f must put the row in it.
func (x *Index) visit(ctx context.Context, from int, f func(slot *indexSlot, number uint32)) error {
	var short [8]ID
	for number := uint32(from); int(number) < x.rows.count; number++ {
		if number%pageRows == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		row, key := x.rows.row(number), short[:0]
		for _, column := range x.columns {
			key = append(key, row[column])
		}
		f(x.claim(key), number)
	}
	return nil
}

// claim returns the slot of key, and makes one if need be.
func (x *Index) claim(key []ID) *indexSlot {
	var slot *indexSlot
	tag := tagOf(key)
	if at := int(key[0] - x.lowest); x.direct && uint(at) < uint(len(x.slots)) {
		slot = &x.slots[at]
	} else {
		if x.direct || crowded(x.keys, len(x.slots)) {
			x.rehash()
		}
		slot = x.find(key, tag)
	}
	if slot.count == 0 {
		slot.tag = tag
		x.keys++
	}
	return slot
}

// rehash moves the slots to a hash table that they fill no more than half of.
func (x *Index) rehash() {
	old := x.slots
	x.slots, x.direct = make([]indexSlot, max(4, 1<<bits.Len(uint(2*x.keys)))), false
	mask := uint64(len(x.slots) - 1)
	for _, slot := range old {
		if slot.count == 0 {
			continue
		}
		at := mix(0, ID(slot.tag)) & mask
		for x.slots[at].count != 0 {
			at = (at + 1) & mask
		}
		x.slots[at] = slot
	}
}
