package sets

import (
	"cmp"
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A View reads a table, or a range of its rows, as a family.
type View struct {
	Table  *store.Table
	Key    []int // at least one column
	Member int
	// From and To are the range, if IsRange. It is packed anew when it moves.
	From, To int
	IsRange  bool
}

// A Cache keeps the families of views up to date, in one numbering. The zero
// Cache is ready for use.
type Cache struct {
	numbering   numbering
	accumulator accumulator
	sorter
	groups groups // for packing

	unions      []*Union // of which the first are in use
	unionsInUse int

	entries    map[*store.Table][]*entry
	whole      []*Family // those of whole tables
	renumbered int       // their members when they were last numbered
}

type entry struct {
	View   // with the range that is packed
	family *Family
}

func (c *Cache) find(view View) *entry {
	for _, e := range c.entries[view.Table] {
		if e.IsRange == view.IsRange && e.Member == view.Member && slices.Equal(e.Key, view.Key) {
			return e
		}
	}
	return nil
}

func (c *Cache) add(view View) *entry {
	e := &entry{View: view, family: &Family{cache: c, keys: &keys{}}}
	e.From, e.To = 0, 0
	e.family.reset(len(view.Key))
	if c.entries == nil {
		c.entries = map[*store.Table][]*entry{}
	}
	c.entries[view.Table] = append(c.entries[view.Table], e)
	if !view.IsRange {
		c.whole = append(c.whole, e.family)
	}
	return e
}

// IsEmpty reports whether nothing has been packed. A nil Cache is empty.
func (c *Cache) IsEmpty() bool { return c == nil || c.entries == nil }

// Has reports whether some view of a table has been packed.
func (c *Cache) Has(table *store.Table) bool { return c.entries[table] != nil }

// Missing returns the number of rows that [Cache.Family] would have to pack.
func (c *Cache) Missing(view View) int {
	switch e := c.find(view); {
	case view.IsRange && e != nil && e.From == view.From && e.To == view.To:
		return 0
	case view.IsRange:
		return view.To - view.From
	case e != nil:
		return view.Table.Len() - e.To
	default:
		return view.Table.Len()
	}
}

// Family returns the family of a view. It is always the same one, brought up to date.
func (c *Cache) Family(ctx context.Context, view View) (*Family, error) {
	e := c.find(view)
	if e == nil {
		e = c.add(view)
	}
	if c.Missing(view) == 0 {
		return e.family, nil
	}
	if view.IsRange {
		e.From, e.To = view.From, view.To
		e.family.reset(len(view.Key))
		return e.family, e.family.addRows(ctx, view, view.From, view.To)
	}
	view.IsRange, view.From, view.To = true, e.To, view.Table.Len()
	e.To = view.To
	if c.Missing(view) == 0 { // the new rows are a delta that is packed already
		e.family.addFamily(c.find(view).family)
		return e.family, nil
	}
	return e.family, e.family.addRows(ctx, view, view.From, view.To)
}

// Recycle lets the memory of the unions be used again. The families of ranges must be asked for anew.
func (c *Cache) Recycle() {
	c.unionsInUse = 0
	c.renumber()
}

// renumber numbers the members afresh if the families have grown fourfold and their
// blocks are sparse. The small sets of early rounds say little about which members
// belong together.
func (c *Cache) renumber() {
	const denseEnough = blockBits / 3
	members, blocks := 0, 0
	for _, f := range c.whole {
		members, blocks = members+f.members, blocks+f.blocks
	}
	if members <= 4*c.renumbered || members >= denseEnough*blocks {
		return
	}
	c.renumbered = members
	for _, entries := range c.entries {
		for _, e := range entries {
			if e.IsRange {
				e.From, e.To = 0, 0
			}
		}
	}
	old := numbering{ids: c.numbering.ids}
	clear(c.numbering.numbers)
	c.numbering.ids = make([]store.ID, 0, old.size())
	c.accumulator.fit(old.size())
	slices.SortStableFunc(c.whole, func(a, b *Family) int { return cmp.Compare(b.members, a.members) })
	for _, f := range c.whole {
		f.renumber(&old)
	}
}

// renumber translates the sets from an old numbering, the large ones first.
func (f *Family) renumber(old *numbering) {
	a := &f.cache.accumulator
	largestFirst := make([]uint64, len(f.sets))
	for number, set := range f.sets {
		largestFirst[number] = uint64(^uint32(len(set)))<<32 | uint64(number)
	}
	slices.Sort(largestFirst)
	var ids []store.ID
	for _, item := range largestFirst {
		set := &f.sets[uint32(item)]
		ids = old.appendMembers(ids[:0], *set)
		for _, id := range ids {
			a.addMember(f.cache.numbering.of(id))
		}
		f.blocks += a.count - len(*set)
		*set = a.drain(f.roomFor(*set, a.count))
	}
}
