package store

import (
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

	batch   []ID   // a buffer for updates
	touched uint32 // keeps the loads of warm from being optimised away
}

type indexSlot struct {
	tag  uint32 // the ID of a one-column key, or the hash of a longer one
	Span        // in numbers; a slot with no rows is free
}

// A Span is a part of [Index.Numbers].
type Span struct{ Start, Count uint32 }

// Columns returns those of the key, which the caller must not change.
func (x *Index) Columns() []int { return x.columns }

// Numbers returns the row numbers that spans refer to. Those of one key ascend.
func (x *Index) Numbers() []uint32 { return x.numbers }

// Lookup returns the numbers of the rows with the given key, in ascending order.
// It knows the rows that the last [Index.Update] saw.
func (x *Index) Lookup(key []ID) []uint32 {
	var found [1]Span
	x.LookupAll(found[:], key, len(key))
	return x.group(found[0])
}

// LookupAll fills found with the rows of as many keys, which start at every
// stride-th cell. Its loops are short, so the cache misses of many keys overlap.
func (x *Index) LookupAll(found []Span, keys []ID, stride int) {
	switch {
	case x.direct:
		slots, lowest := x.slots, x.lowest
		for i := range found {
			found[i] = Span{}
			if at := int(keys[i*stride] - lowest); uint(at) < uint(len(slots)) {
				found[i] = slots[at].Span
			}
		}
	case x.keys == 0:
		clear(found)
	default:
		x.lookupHashed(found, keys, stride)
	}
}

// lookupHashed takes one pass for each load that may miss the cache. Within a
// pass, no branch that is hard to predict waits for such a load.
func (x *Index) lookupHashed(found []Span, keys []ID, stride int) {
	width, slots := len(x.columns), x.slots
	for i := range found {
		tag := tagOf(keys[i*stride:][:width])
		found[i] = Span{Start: tag, Count: slots[x.home(tag)].Count}
	}
	for i, first := range found {
		found[i] = x.find(nil, first.Start).Span
	}
	if width == 1 {
		return
	}
	for i, span := range found {
		if key := keys[i*stride:][:width]; span.Count > 0 && !x.hasKey(x.numbers[span.Start], key) {
			found[i] = x.find(key, tagOf(key)).Span
		}
	}
}

func (x *Index) home(tag uint32) int { return home(mix(0, ID(tag)), len(x.slots)) }

func (x *Index) group(s Span) []uint32 { return x.numbers[s.Start:][:s.Count] }

func tagOf(key []ID) uint32 {
	if len(key) == 1 {
		return uint32(key[0])
	}
	var hash uint64
	for _, id := range key {
		hash = mix(hash, id)
	}
	return uint32(hash >> 32)
}

// find returns the hashed slot of key, or the free one where it belongs. With
// no key, it goes by the tag alone.
func (x *Index) find(key []ID, tag uint32) *indexSlot {
	mask := len(x.slots) - 1
	for at := x.home(tag); ; at = (at + 1) & mask {
		slot := &x.slots[at]
		if slot.Count == 0 || slot.tag == tag && (len(key) <= 1 || x.hasKey(x.numbers[slot.Start], key)) {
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
