package incremental

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// An index leads from the values of some columns to a chain of rows. Rows that
// nobody can see are unlinked when a search passes them.
//
// IDs are dense, and those that are derived together tend to lie close. So the
// first key with a given ID in its first column has a place in an array by that
// ID, and likewise for its last column. Only the other keys are hashed.
type index struct {
	columns []int
	direct  [2]byID
	slots   []slot // as many as a power of two
	used    int
	next    []int32 // by row; nil for an index on every column, whose chains have one row
}

// An entry is the place of one key. It is free while sample is 0.
type entry struct {
	sample int32 // one more than the number of some row with the key
	first  int32
}

type slot struct {
	entry
	hash uint32
}

const (
	endOfChain int32 = -1
	unlinked   int32 = -2
)

// byID is an array of entries whose pages are made on first use.
type byID []*[pageSize]entry

const pageSize = 256

func (pages *byID) at(id store.ID) *entry {
	page := int(id / pageSize)
	if page >= len(*pages) {
		*pages = append(*pages, make(byID, page+1-len(*pages))...)
	}
	if (*pages)[page] == nil {
		(*pages)[page] = new([pageSize]entry)
	}
	return &(*pages)[page][id%pageSize]
}

func hashOf(key []store.ID) uint32 {
	hash := uint32(0)
	for _, id := range key {
		hash = (hash ^ uint32(id)) * 0x9E3779B1
		hash ^= hash >> 15
	}
	return hash
}

// find returns the entry of a key, or the free one where it belongs. If claims
// is set, the caller will fill a free one. The next claim may move it.
func (r *relation) find(x *index, key []store.ID, claims bool) *entry {
	switch len(key) {
	case 0:
		return x.direct[0].at(0)
	case 1:
		return x.direct[0].at(key[0])
	}
	for end, id := range [...]store.ID{key[0], key[len(key)-1]} {
		if e := x.direct[end].at(id); e.sample == 0 || r.hasKey(e.sample-1, x, key) {
			return e
		}
	}
	if 3*x.used >= 2*len(x.slots) {
		x.grow()
	}
	hash, mask := hashOf(key), uint32(len(x.slots)-1)
	for at := hash & mask; ; at = (at + 1) & mask {
		s := &x.slots[at]
		if s.sample == 0 && claims {
			s.hash = hash
			x.used++
		}
		if s.sample == 0 || s.hash == hash && r.hasKey(s.sample-1, x, key) {
			return &s.entry
		}
	}
}

func (r *relation) hasKey(number int32, x *index, key []store.ID) bool {
	row := r.row(number)
	for i, column := range x.columns {
		if row[column] != key[i] {
			return false
		}
	}
	return true
}

func (x *index) grow() {
	const leastSlots = 8
	old := x.slots
	x.slots = store.Reserve[slot](max(2*len(old), leastSlots))
	mask := uint32(len(x.slots) - 1)
	for _, s := range old {
		if s.sample != 0 {
			at := s.hash & mask
			for x.slots[at].sample != 0 {
				at = (at + 1) & mask
			}
			x.slots[at] = s
		}
	}
}

// indexOn returns the index on some ascending columns. All are asked for before the first row.
func (r *relation) indexOn(columns []int) *index {
	if len(columns) == r.arity {
		return r.all
	}
	for _, x := range r.indexes {
		if slices.Equal(x.columns, columns) {
			return x
		}
	}
	x := &index{columns: columns, next: []int32{}}
	r.indexes = append(r.indexes, x)
	return x
}

// link puts a row into the chains that it is missing from.
func (r *relation) link(number int32) {
	var buffer [8]store.ID
	row := r.row(number)
	for _, x := range r.indexes {
		if x.next[number] != unlinked {
			continue
		}
		key := buffer[:0]
		for _, column := range x.columns {
			key = append(key, row[column])
		}
		e := r.find(x, key, true)
		if e.sample == 0 {
			*e = entry{number + 1, endOfChain}
		}
		x.next[number], e.first = e.first, number
	}
}

// first returns the first row with a key that has the wanted flag, or endOfChain.
func (r *relation) first(x *index, key []store.ID, wanted flags) int32 {
	e := r.find(x, key, false)
	switch {
	case e.sample == 0:
		return endOfChain
	case x.next != nil:
		return r.follow(x, &e.first, wanted)
	case wanted == anyRow, r.rows[e.first].flags&wanted != 0:
		return e.first
	}
	return endOfChain
}

// after returns the next such row.
func (r *relation) after(x *index, number int32, wanted flags) int32 {
	if x.next == nil {
		return endOfChain
	}
	return r.follow(x, &x.next[number], wanted)
}

func (r *relation) follow(x *index, link *int32, wanted flags) int32 {
	for *link != endOfChain {
		number := *link
		switch f := r.rows[number].flags; {
		case wanted == anyRow, f&wanted != 0:
			return number
		case f&(isLive|wasLive) != 0:
			link = &x.next[number]
		default:
			*link, x.next[number] = x.next[number], unlinked
		}
	}
	return endOfChain
}
