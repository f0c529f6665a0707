package store

import (
	"context"
	"math/bits"
)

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
	x.numbers, x.packed = makeLarge[uint32](x.rows.count), x.rows.count
	if x.direct {
		return x.buildDirect(ctx)
	}
	return x.buildHashed(ctx)
}

func (x *Index) buildDirect(ctx context.Context) error {
	slots, lowest, numbers := x.slots, x.lowest, x.numbers
	err := x.inBatches(ctx, 0, func(_ uint32, keys []ID) {
		for _, id := range keys {
			slots[id-lowest].Count++
		}
	})
	if err != nil {
		return err
	}
	var end uint32
	for i, slot := range slots {
		slots[i] = indexSlot{tag: uint32(lowest) + uint32(i), Span: Span{Start: end}}
		end += slot.Count
		x.keys += int(min(slot.Count, 1))
	}
	return x.inBatches(ctx, 0, func(first uint32, keys []ID) {
		for i, id := range keys {
			slot := &slots[id-lowest]
			numbers[slot.Start+slot.Count] = first + uint32(i)
			slot.Count++
		}
	})
}

func (x *Index) buildHashed(ctx context.Context) error {
	// While counting, each group is just its first row, which tells its key.
	err := x.visit(ctx, 0, func(slot *indexSlot, number uint32) {
		if slot.Count == 0 {
			slot.Start, x.numbers[number] = number, number
		}
		slot.Count++
	})
	if err != nil || x.keys == x.rows.count {
		return err
	}
	sorted, end := makeLarge[uint32](x.rows.count), uint32(0)
	for i := range x.slots {
		if slot := &x.slots[i]; slot.Count > 0 {
			sorted[end] = slot.Start
			slot.Start, slot.Count, end = end, 1, end+slot.Count
		}
	}
	x.numbers = sorted
	return x.visit(ctx, 0, func(slot *indexSlot, number uint32) {
		if sorted[slot.Start] != number {
			sorted[slot.Start+slot.Count] = number
			slot.Count++
		}
	})
}

// mostDirectSlots is the room that hashing a key for every row would take, or
// more if that still fits in the cache.
func mostDirectSlots(rows int) int { return max(3*rows, min(16*rows, 1<<17)) }

// chooseSlots addresses the slots directly if the keys are dense enough.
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
	if span := int(highest-lowest) + 1; span <= mostDirectSlots(x.rows.count) {
		x.slots, x.direct, x.lowest = makeLarge[indexSlot](span), true, lowest
	}
}

// extend adds the new rows one by one.
func (x *Index) extend(ctx context.Context) error {
	return x.visit(ctx, int(x.covered.Load()), func(slot *indexSlot, number uint32) {
		if int(slot.Start) < x.packed || slot.Count&(slot.Count-1) == 0 {
			group, start := x.group(slot.Span), len(x.numbers)
			x.numbers = append(x.numbers, make([]uint32, 1<<bits.Len32(slot.Count))...)
			copy(x.numbers[start:], group)
			slot.Start = uint32(start)
		}
		x.numbers[slot.Start+slot.Count] = number
		slot.Count++
	})
}

// visit calls f with the slot of each row from the given one on. If the slot is
// free, f must put the row in it.
func (x *Index) visit(ctx context.Context, from int, f func(slot *indexSlot, number uint32)) error {
	return x.inBatches(ctx, from, func(number uint32, keys []ID) {
		x.warm(keys)
		for ; len(keys) > 0; keys, number = keys[len(x.columns):], number+1 {
			f(x.claim(keys[:len(x.columns)]), number)
		}
	})
}

// inBatches calls f with the keys of the rows from the given one on, end to
// end, and the number of the first row among them.
func (x *Index) inBatches(ctx context.Context, from int, f func(first uint32, keys []ID)) error {
	for ; from < x.rows.count; from += cacheBatch {
		if err := ctx.Err(); err != nil {
			return err
		}
		x.batch = x.rows.appendColumns(x.batch[:0], from, min(from+cacheBatch, x.rows.count), x.columns)
		f(uint32(from), x.batch)
	}
	return nil
}

// warm draws the slots of the keys into the cache, with their misses overlapping.
func (x *Index) warm(keys []ID) {
	for ; len(keys) > 0 && !x.direct && x.keys > coldAbove; keys = keys[len(x.columns):] {
		x.touched += x.slots[x.home(tagOf(keys[:len(x.columns)]))].Count
	}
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
	if slot.Count == 0 {
		slot.tag = tag
		x.keys++
	}
	return slot
}

// rehash moves the slots to a hash table that they fill no more than half of.
func (x *Index) rehash() {
	old := x.slots
	x.slots, x.direct = makeLarge[indexSlot](max(4, 1<<bits.Len(uint(2*x.keys)))), false
	mask := len(x.slots) - 1
	for _, slot := range old {
		if slot.Count == 0 {
			continue
		}
		at := x.home(slot.tag)
		for x.slots[at].Count != 0 {
			at = (at + 1) & mask
		}
		x.slots[at] = slot
	}
}
