// Package memo remembers what has been worked out from a term, such as a
// literal's value, by the term's ID.
package memo

import "github.com/sparql2dl/sparql2dl/internal/data/store"

// maxEntries keeps a cache small enough that a hit is faster than parsing again.
const maxEntries = 1 << 14

// A Cache has one place for each ID, which IDs with the same low bits share. It
// starts with a single entry and grows as it misses, because a program has many
// caches and most see few terms. It is not safe for concurrent use.
type Cache[T any] struct {
	entries []entry[T]
	misses  int
	load    func(id store.ID, into *T)
}

type entry[T any] struct {
	id    store.ID
	value T
}

// New returns a cache that is filled by load, which must give the zero T for [store.Null].
func New[T any](load func(id store.ID, into *T)) *Cache[T] {
	return &Cache[T]{entries: make([]entry[T], 1), load: load}
}

// Get returns the value for id. It is valid until Get is called with another ID.
func (c *Cache[T]) Get(id store.ID) *T {
	if e := &c.entries[int(id)&(len(c.entries)-1)]; e.id == id {
		return &e.value
	}
	return c.fill(id)
}

func (c *Cache[T]) fill(id store.ID) *T {
	if c.misses++; c.misses > 2*len(c.entries) && len(c.entries) < maxEntries {
		c.entries, c.misses = make([]entry[T], 4*len(c.entries)), 0
	}
	e := &c.entries[int(id)&(len(c.entries)-1)]
	e.id = id
	c.load(id, &e.value)
	return &e.value
}
