package store

import (
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/zeebo/xxh3"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An ID stands for a term in a [Dictionary]. IDs are dense, in the order in
// which the terms were first interned.
type ID uint32

// Null is the ID of the zero rdf.Term.
const Null ID = 0

// MaxTerms is the number of distinct terms that a dictionary can hold.
const MaxTerms = 2_000_000_000

// A Dictionary numbers terms. It is safe for concurrent use.
//
// The keys lie end to end in an arena, and an open-addressing table leads from
// a key's hash to its ID, so the garbage collector has next to nothing to
// scan. Both only ever grow, and a slot is published after the key it names.
// Therefore only adding a new term takes a lock.
type Dictionary struct {
	parent *Dictionary // holds the IDs below first
	first  ID
	limit  int

	// A slot holds a key's hash in its upper half and the ID in its lower; 0 is
	// empty. With the hash at hand, probing and growing seldom touch a key.
	slots atomic.Pointer[[]uint64]
	keys  arena

	mu      sync.Mutex // held while adding
	count   atomic.Int64
	growth  *growthLimit
	refusal atomic.Pointer[error]
}

// NewDictionary returns a dictionary that holds only [Null].
func NewDictionary() *Dictionary { return &Dictionary{first: Null + 1, limit: MaxTerms} }

// Extend returns a private layer over d: it knows d's terms by their IDs and
// keeps new ones to itself. From then on d must not be given new terms.
func (d *Dictionary) Extend() *Dictionary {
	return &Dictionary{parent: d, first: ID(d.Len()), limit: d.limit}
}

// Len returns the number of IDs in use, Null among them. Every ID is below it.
func (d *Dictionary) Len() int { return int(d.first) + int(d.count.Load()) }

// Err reports whether a term was turned away because the dictionary is full.
func (d *Dictionary) Err() error {
	if refusal := d.refusal.Load(); refusal != nil {
		return *refusal
	}
	return nil
}

// Term returns the term that id stands for. It takes no lock and does not allocate.
func (d *Dictionary) Term(id ID) rdf.Term {
	for id < d.first {
		if d = d.parent; d == nil {
			return rdf.Term{}
		}
	}
	return termkey.Term(d.keys.at(int(id - d.first)))
}

// Lookup returns the ID of t, if it has one. It takes no lock.
func (d *Dictionary) Lookup(t rdf.Term) (ID, bool) {
	key := termkey.Of(t)
	if key == "" {
		return Null, true
	}
	id := d.findInLayers(key, hashKey(key))
	return id, id != Null
}

// Intern returns the ID of t, and adds a copy of t if it is new. If there is no
// room it returns Null, and [Dictionary.Err] says so from then on.
func (d *Dictionary) Intern(t rdf.Term) ID {
	key := termkey.Of(t)
	if key == "" {
		return Null
	}
	hash := hashKey(key)
	if id := d.findInLayers(key, hash); id != Null {
		return id
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if id := d.find(key, hash); id != Null { // another goroutine was first
		return id
	}
	return d.add(key, hash)
}

func hashKey(key string) uint32 { return uint32(xxh3.HashString(key)) }

func (d *Dictionary) findInLayers(key string, hash uint32) ID {
	for ; d != nil; d = d.parent {
		if id := d.find(key, hash); id != Null {
			return id
		}
	}
	return Null
}

// find returns the ID of key in this layer, or Null.
func (d *Dictionary) find(key string, hash uint32) ID {
	table := d.slots.Load()
	if table == nil {
		return Null
	}
	slots := *table
	mask := uint32(len(slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		slot := atomic.LoadUint64(&slots[i])
		if slot == 0 || uint32(slot>>32) == hash && d.keys.at(int(ID(slot)-d.first)) == key {
			return ID(slot)
		}
	}
}

// add gives an absent key the next ID. The caller holds the lock.
func (d *Dictionary) add(key string, hash uint32) ID {
	count := int(d.count.Load())
	id := d.first + ID(count)
	if int(id) > d.limit {
		return d.refuse(fmt.Errorf("there are more than %d distinct terms, which is the limit", d.limit))
	}
	if r := d.growth; r != nil {
		if r.left -= int64(len(key)); r.left < 0 {
			return d.refuse(r.refusal)
		}
	}
	slots := d.slotsWithRoomFor(count + 1)
	d.keys.put(count, key)
	d.count.Add(1)
	atomic.StoreUint64(&slots[freeSlot(slots, hash)], uint64(hash)<<32|uint64(id))
	return id
}

func (d *Dictionary) refuse(reason error) ID {
	d.refusal.CompareAndSwap(nil, &reason)
	return Null
}

// slotsWithRoomFor returns the table, doubled if count keys would fill over
// two thirds of it.
func (d *Dictionary) slotsWithRoomFor(count int) []uint64 {
	var old []uint64
	if table := d.slots.Load(); table != nil {
		old = *table
	}
	if count <= len(old)/3*2 {
		return old
	}
	slots := makeLarge[uint64](max(2*len(old), 32))
	for _, slot := range old {
		if slot != 0 {
			slots[freeSlot(slots, uint32(slot>>32))] = slot
		}
	}
	d.slots.Store(&slots)
	return slots
}

func freeSlot(slots []uint64, hash uint32) uint32 {
	mask := uint32(len(slots) - 1)
	i := hash & mask
	for slots[i] != 0 {
		i = (i + 1) & mask
	}
	return i
}

// InternRow returns the ID of each term of a row.
func (d *Dictionary) InternRow(row []rdf.Term) []ID {
	ids := make([]ID, len(row))
	for i, term := range row {
		ids[i] = d.Intern(term)
	}
	return ids
}

// Terms returns the term of each ID of a row.
func (d *Dictionary) Terms(ids []ID) []rdf.Term {
	row := make([]rdf.Term, len(ids))
	for i, id := range ids {
		row[i] = d.Term(id)
	}
	return row
}
