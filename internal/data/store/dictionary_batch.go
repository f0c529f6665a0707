package store

import (
	"slices"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Batch collects terms to be interned together. It lets many threads do most
// of the work of loading while IDs stay the same on every run: each fills a
// batch and calls [Dictionary.LookupAll], and then, in a fixed order, they take
// turns to call [Dictionary.InternAll] for the few terms that are new.
//
// The zero Batch is empty.
type Batch struct {
	text    []byte
	entries []batchEntry // of term number i+1
	ids     []ID         // by term number, once looked up
	// recent has the number of the last term with each hash. It catches most
	// repeats, and never outgrows the processor's cache.
	recent [1 << 12]uint32

	touched byte // keeps the loads of warm from being optimised away
}

type batchEntry struct {
	start        int
	length, hash uint32
}

// Reset empties b and keeps its memory.
func (b *Batch) Reset() {
	if len(b.entries) < len(b.recent)/16 {
		for _, entry := range b.entries {
			*b.recentSlot(entry.hash) = 0
		}
	} else {
		clear(b.recent[:])
	}
	b.text, b.entries, b.ids = b.text[:0], b.entries[:0], b.ids[:0]
}

// Size returns how many bytes of terms b holds.
func (b *Batch) Size() int { return len(b.text) }

// Add copies t into b and returns its number there, which is 0 for the zero
// Term. A term that is added again may get another number.
func (b *Batch) Add(t rdf.Term) uint32 {
	key := termkey.Of(t)
	if key == "" {
		return 0
	}
	hash := hashKey(key)
	slot := b.recentSlot(hash)
	if *slot == 0 || b.entries[*slot-1].hash != hash || b.key(b.entries[*slot-1]) != key {
		b.entries = append(b.entries, batchEntry{len(b.text), uint32(len(key)), hash})
		b.text = append(b.text, key...)
		*slot = uint32(len(b.entries))
	}
	return *slot
}

// Term returns the term with the given number, borrowed until the next Reset.
func (b *Batch) Term(number uint32) rdf.Term {
	if number == 0 {
		return rdf.Term{}
	}
	return termkey.Term(b.key(b.entries[number-1]))
}

func (b *Batch) recentSlot(hash uint32) *uint32 { return &b.recent[hash%uint32(len(b.recent))] }

func (b *Batch) key(e batchEntry) string {
	return termkey.Of(termkey.Borrow(b.text[e.start:][:e.length]))
}

// LookupAll notes in b the IDs that its terms already have. It takes no lock.
func (d *Dictionary) LookupAll(b *Batch) {
	b.ids = append(slices.Grow(b.ids[:0], len(b.entries)+1), Null)
	for entries := range slices.Chunk(b.entries, warmTerms) {
		b.touched += d.warm(entries)
		for _, entry := range entries {
			b.ids = append(b.ids, d.findInLayers(b.key(entry), entry.hash))
		}
	}
}

const warmTerms = 128

// warm draws into the cache what looking up the entries will read: a slot, the
// place of its key, and that key. A lookup waits for these one after another,
// while here the misses of many entries overlap. The result means nothing.
func (d *Dictionary) warm(entries []batchEntry) (touched byte) {
	table := d.slots.Load()
	if table == nil {
		return 0
	}
	slots, mask := *table, uint32(len(*table)-1)
	var found [warmTerms]uint64
	for i, entry := range entries {
		found[i] = atomic.LoadUint64(&slots[entry.hash&mask])
	}
	count := 0
	for i, entry := range entries {
		slot := found[i]
		for at := entry.hash + 1; slot != 0 && uint32(slot>>32) != entry.hash; at++ {
			slot = atomic.LoadUint64(&slots[at&mask])
		}
		if slot != 0 {
			found[count] = slot
			count++
		}
	}
	var keys [warmTerms]string
	for i, slot := range found[:count] {
		keys[i] = d.keys.at(int(ID(slot) - d.first))
	}
	for _, key := range keys[:count] {
		touched += key[0] + key[len(key)-1]
	}
	return touched
}

// InternAll interns the terms of b in order, and returns their IDs by number.
// The slice is b's own.
func (d *Dictionary) InternAll(b *Batch) []ID {
	if len(b.ids) != len(b.entries)+1 {
		d.LookupAll(b)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	for i, entry := range b.entries {
		if id := &b.ids[i+1]; *id == Null {
			if *id = d.find(b.key(entry), entry.hash); *id == Null {
				*id = d.add(b.key(entry), entry.hash)
			}
		}
	}
	return b.ids
}
