package sets

import (
	"context"
	"math/bits"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A Union has, for each key, the union of some sets of a family.
type Union struct {
	source     *Family
	parts      groups // the numbers of the source's sets
	exclusions []Exclusion
	workers    []*worker
	family     Family
}

// An Exclusion takes the members of one of its sets out of each set of a [Union].
type Exclusion struct {
	Family *Family
	// Key appends the key of that set, given the key in the union.
	Key func(dst, key []store.ID) []store.ID
	// Optional says that the members may as well stay, if that is cheaper.
	Optional bool
}

type worker struct {
	accumulator
	key, members []store.ID
	set          []block
	_            [64]byte // keeps the workers off each other's cache lines
}

// Union reads each row of pairs as a key of the given width, and then a key of
// source, whose set is a part of the first key's. It is valid until [Cache.Recycle].
func (c *Cache) Union(ctx context.Context, pairs *store.Table, width int, source *Family) (*Union, error) {
	if c.unionsInUse == len(c.unions) {
		c.unions = append(c.unions, &Union{})
	}
	u := c.unions[c.unionsInUse]
	c.unionsInUse++
	u.source = source
	columns := make([]int, width)
	for i := range columns {
		columns[i] = i
	}
	return u, c.sortRows(ctx, &u.parts, pairs, 0, pairs.Len(), columns, func(row []store.ID) uint32 {
		number, _ := source.keys.find(row[width:])
		return number
	})
}

// Keys returns a table of the keys.
func (u *Union) Keys() *store.Table { return u.parts.keys.table() }

func (u *Union) accumulate(key int, a *accumulator) {
	a.fit(u.source.cache.numbering.size())
	for _, part := range u.parts.values(key) {
		a.add(u.source.sets[part])
	}
}

// Family computes all the sets.
func (u *Union) Family(ctx context.Context) (*Family, error) {
	f, a := &u.family, &u.source.cache.accumulator
	f.cache, f.keys = u.source.cache, &u.parts.keys
	f.dropSets()
	for key := range f.keys.count {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		u.accumulate(key, a)
		f.sets = append(f.sets, a.drain(f.roomFor(nil, a.count)))
		f.blocks += len(f.sets[key])
		for _, b := range f.sets[key] {
			f.members += bits.OnesCount32(b.bits)
		}
	}
	return f, nil
}

// Prepare readies u for [Union.Generate] on so many workers.
func (u *Union) Prepare(workers int, exclusions []Exclusion) {
	u.exclusions = exclusions
	if len(u.workers) < workers {
		u.workers = make([]*worker, workers)
	}
}

// Generate yields the members for one of the keys. It implements plan.Generator.
func (u *Union) Generate(_ context.Context, number int, key []store.ID, yield func([]store.ID, int) error) error {
	if u.workers[number] == nil {
		u.workers[number] = &worker{}
	}
	w := u.workers[number]
	at, _ := u.parts.keys.find(key)
	u.accumulate(int(at), &w.accumulator)
	for _, e := range u.exclusions {
		w.key = e.Key(w.key[:0], key)
		if excluded := e.Family.of(w.key); !e.Optional || len(excluded) <= blockBits*w.count {
			w.remove(excluded)
		}
	}
	w.set = w.drain(w.set[:0])
	w.members = u.source.cache.numbering.appendMembers(w.members[:0], w.set)
	return yield(w.members, len(w.members))
}
