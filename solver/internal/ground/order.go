package ground

import (
	"cmp"
	"slices"
)

// An order chooses guesses. It keeps the atoms in a ring and moves those of
// each conflict to the front, so that the search stays where the trouble is.
// An atom is given the value it last had, which restores work that a jump back
// undid in passing.
type order struct {
	entries []entry // by atom, and one more where the ring begins and ends
	cursor  Atom    // every atom before it has a value
}

type entry struct {
	priority       int64 // falls from front to back
	previous, next Atom
	preferred      literal
}

func newOrder(atoms int) order {
	entries := make([]entry, atoms+1)
	size := Atom(len(entries))
	for a := range size {
		entries[a] = entry{-int64(a), (a + size - 1) % size, (a + 1) % size, fails(a)}
	}
	return order{entries: entries}
}

func (o *order) end() Atom { return Atom(len(o.entries) - 1) }

// pick returns a literal of the foremost atom without a value, if there is one.
func (o *order) pick(values []Truth) (literal, bool) {
	for o.cursor != o.end() && values[holds(o.cursor)] != Undefined {
		o.cursor = o.entries[o.cursor].next
	}
	return o.entries[o.cursor].preferred, o.cursor != o.end()
}

func (o *order) prefer(l literal) { o.entries[l.atom()].preferred = l }

// release notes that l, which was true, has no value any more.
func (o *order) release(l literal) {
	o.prefer(l)
	if a := l.atom(); o.cursor == o.end() || o.entries[a].priority > o.entries[o.cursor].priority {
		o.cursor = a
	}
}

// promote moves atoms, which have values, to the front in the order they had.
func (o *order) promote(atoms []Atom) {
	slices.SortFunc(atoms, func(a, b Atom) int { return cmp.Compare(o.entries[a].priority, o.entries[b].priority) })
	for _, a := range atoms {
		if front := o.entries[o.end()].next; a != front {
			o.move(a, o.end(), o.entries[front].priority+1)
		}
	}
}

// postpone moves the atoms of literals, which have values, to the back.
func (o *order) postpone(literals []literal) {
	for _, l := range literals {
		if back := o.entries[o.end()].previous; l.atom() != back {
			o.move(l.atom(), back, o.entries[back].priority-1)
		}
	}
}

// move puts a, which has a value, directly behind another entry.
func (o *order) move(a, behind Atom, priority int64) {
	e := &o.entries[a]
	if o.cursor == a {
		o.cursor = e.next
	}
	o.entries[e.previous].next, o.entries[e.next].previous = e.next, e.previous
	e.previous, e.next, e.priority = behind, o.entries[behind].next, priority
	o.entries[e.previous].next, o.entries[e.next].previous = a, a
}
