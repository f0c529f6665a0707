package incremental

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A relation is a set of facts that come and go. A row keeps its number when its
// fact goes, until the relation is compacted between two steps.
type relation struct {
	number int
	arity  int
	cells  []store.ID
	rows   []rowState
	live   int

	all     *index // on every column
	indexes []*index

	stratum  *stratum
	readers  []*variant
	watchers []*selector // the selections that read it
	changed  []int32     // the rows that have come or gone in this step, if it has watchers
	nodes    []int32     // by row, while dependencies are traced
}

type rowState struct {
	derivations int32
	// founded counts the derivations that use no fact of the same stratum.
	founded int32
	flags   flags
}

type flags uint8

const (
	isLive     flags = 1 << iota // rules see the fact
	wasLive                      // selections see it: it held in the step before
	isChanged                    // it is listed in relation.changed
	isArriving                   // it is listed in stratum.arrivals
	isSuspect                    // it is listed in stratum.suspects
)

// An index is a hash table from the values of some columns to a chain of rows.
// Rows that nobody can see are unlinked when a search passes them.
type index struct {
	columns []int
	slots   []slot // as many as a power of two
	used    int
	next    []int32 // by row; nil for an index on every column
}

type slot struct {
	hash uint32
	// sample is one more than the number of a row with the key, and 0 in a free slot.
	sample int32
	first  int32
}

const (
	endOfChain int32 = -1
	unlinked   int32 = -2
	leastSlots       = 8
)

func newRelation(number, arity int) *relation {
	r := &relation{number: number, arity: arity, all: &index{slots: make([]slot, leastSlots)}}
	for column := range arity {
		r.all.columns = append(r.all.columns, column)
	}
	return r
}

func (r *relation) row(number int32) []store.ID { return r.cells[int(number)*r.arity:][:r.arity] }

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
	x := &index{columns: columns, slots: make([]slot, leastSlots), next: []int32{}}
	r.indexes = append(r.indexes, x)
	return x
}

// hashOf gives different values to different keys of one column.
func hashOf(key []store.ID) uint32 {
	hash := uint32(0)
	for _, id := range key {
		hash = (hash ^ uint32(id)) * 0x9E3779B1
		hash ^= hash >> 15
	}
	return hash
}

// find returns the slot of a key, or the free one where it belongs.
func (r *relation) find(x *index, key []store.ID, hash uint32) *slot {
	mask := uint32(len(x.slots) - 1)
	for at := hash & mask; ; at = (at + 1) & mask {
		s := &x.slots[at]
		if s.sample == 0 || s.hash == hash && (len(key) <= 1 || r.hasKey(s.sample-1, x, key)) {
			return s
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

// fill takes a free slot. Pointers to slots are invalid afterwards.
func (x *index) fill(free *slot, filled slot) {
	*free = filled
	x.used++
	if 3*x.used < 2*len(x.slots) {
		return
	}
	old := x.slots
	x.slots = make([]slot, 2*len(old))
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

// intern returns the number of a row, and whether it is new. A new row is not live.
func (r *relation) intern(row []store.ID) (number int32, isNew bool) {
	hash := hashOf(row)
	s := r.find(r.all, row, hash)
	if s.sample != 0 {
		return s.sample - 1, false
	}
	number = int32(len(r.rows))
	r.cells, r.rows = append(grown(r.cells, r.arity), row...), append(grown(r.rows, 1), rowState{})
	for _, x := range r.indexes {
		x.next = append(grown(x.next, 1), unlinked)
	}
	r.all.fill(s, slot{hash, number + 1, number})
	return number, true
}

// grown doubles a full slice. append alone grows a long one by only a quarter.
func grown[T any](items []T, more int) []T {
	if len(items)+more <= cap(items) {
		return items
	}
	return slices.Grow(items, max(len(items), more))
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
		hash := hashOf(key)
		if s := r.find(x, key, hash); s.sample != 0 {
			x.next[number], s.first = s.first, number
		} else {
			x.next[number] = endOfChain
			x.fill(s, slot{hash, number + 1, number})
		}
	}
}

// first returns the first row with a key that has the wanted flag, or endOfChain.
func (r *relation) first(x *index, key []store.ID, wanted flags) int32 {
	s := r.find(x, key, hashOf(key))
	switch {
	case s.sample == 0:
		return endOfChain
	case x.next != nil:
		return r.follow(x, &s.first, wanted)
	case r.rows[s.first].flags&wanted != 0:
		return s.first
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
		case f&wanted != 0:
			return number
		case f&(isLive|wasLive) != 0:
			link = &x.next[number]
		default:
			*link, x.next[number] = x.next[number], unlinked
		}
	}
	return endOfChain
}

// compact forgets the rows that are gone, if they are most. Nothing may be under way.
func (r *relation) compact() {
	const worthwhile = 1024
	if len(r.rows) < 2*r.live+worthwhile {
		return
	}
	old := *r
	r.cells, r.rows = nil, nil
	for _, x := range append([]*index{r.all}, r.indexes...) {
		x.slots, x.used, x.next = make([]slot, leastSlots), 0, x.next[:0]
	}
	for i, state := range old.rows {
		if state.flags&isLive != 0 {
			number, _ := r.intern(old.row(int32(i)))
			r.rows[number] = state
			r.link(number)
		}
	}
}

// table returns the live rows.
func (r *relation) table() *store.Table {
	cells := make([]store.ID, 0, r.live*r.arity)
	for i, state := range r.rows {
		if state.flags&isLive != 0 {
			cells = append(cells, r.row(int32(i))...)
		}
	}
	return store.TableOf(r.arity, r.live, cells)
}
