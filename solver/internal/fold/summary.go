package fold

import (
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A Summary has a count of rows, and totals, for each group. Groups are numbered
// as they are met.
type Summary struct {
	task *Task
	groups
	rows []int64
	// totals has an entry for each aggregate. It is nil until that gets a value.
	totals []native.Totals
}

// ErrTooManyRows is the result of counting more rows than an int64 holds.
var ErrTooManyRows = errors.New("the group has more than 9 × 10^18 rows, which is too many to count")

// tooMany is the count at which counting stops. It is an error only in a group
// of the result: a group of a branch may have no match in the rest.
const tooMany = math.MaxInt64

func plus(a, b int64) int64 { return int64(min(uint64(a)+uint64(b), tooMany)) }

func times(a, b int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	if high != 0 {
		return tooMany
	}
	return int64(min(low, tooMany))
}

func (t *Task) newSummary(keys int) *Summary {
	return &Summary{task: t, groups: groups{width: keys}, totals: make([]native.Totals, len(t.Aggregates))}
}

// Len returns the number of groups.
func (s *Summary) Len() int { return s.count }

// Result returns one of the task's aggregates for a group.
func (s *Summary) Result(group, aggregate int) (store.ID, error) {
	if s.rows[group] == tooMany && !s.task.Idempotent {
		return store.Null, ErrTooManyRows
	}
	return s.totalsOf(aggregate).Result(group, s.rows[group])
}

func (s *Summary) totalsOf(aggregate int) native.Totals {
	if s.totals[aggregate] == nil {
		s.totals[aggregate] = s.task.Aggregates[aggregate].NewTotals()
		s.totals[aggregate].Grow(len(s.rows))
	}
	return s.totals[aggregate]
}

// reserve makes room in the counts and totals for so many groups.
func (s *Summary) reserve(groups int) {
	if groups <= len(s.rows) {
		return
	}
	const bytesPerCell, bytesPerTotal = 4, 24
	more := max(groups-len(s.rows), len(s.rows)/2)
	s.task.Charge(more * (bytesPerCell*s.width + bytesPerTotal*(1+len(s.totals))))
	s.rows = append(s.rows, make([]int64, more)...)
	for _, totals := range s.totals {
		if totals != nil {
			totals.Grow(len(s.rows))
		}
	}
}

// merge adds all that a group of another summary has to a group.
func (s *Summary) merge(group int, from *Summary, other int) {
	s.rows[group] = plus(s.rows[group], from.rows[other])
	for i, totals := range from.totals {
		if totals != nil {
			s.totalsOf(i).Merge(group, totals, other, 1)
		}
	}
}

// groups numbers distinct keys.
type groups struct {
	width, count int
	keys         []store.ID
	slots        []uint32 // by open addressing: a group's number plus one
}

// Key returns the key of a group.
func (g *groups) Key(group int) []store.ID { return g.keys[group*g.width:][:g.width] }

// number returns the group that has a key, which it adds if it is new.
func (g *groups) number(key []store.ID) int {
	if 2*g.count >= len(g.slots) {
		g.slots = make([]uint32, max(16, 4*len(g.slots)))
		for group := range g.count {
			*g.slot(g.Key(group)) = uint32(group + 1)
		}
	}
	slot := g.slot(key)
	if *slot == 0 {
		g.keys = append(g.keys, key...)
		g.count++
		*slot = uint32(g.count)
	}
	return int(*slot - 1)
}

func (g *groups) slot(key []store.ID) *uint32 {
	// Keys tend to come in order of their IDs, so a few neighbours share a cache line.
	const neighbours = 8
	var hash, offset uint64
	for _, id := range key {
		high, low := bits.Mul64(hash^offset<<32^uint64(id/neighbours), 0x9E3779B97F4A7C15)
		hash, offset = high^low^low>>32, uint64(id%neighbours)
	}
	hash += offset
	for ; ; hash++ {
		slot := &g.slots[hash&uint64(len(g.slots)-1)]
		if *slot == 0 || slices.Equal(g.Key(int(*slot-1)), key) {
			return slot
		}
	}
}

// table returns a row for each group: its key, and then its number.
func (g *groups) table() *store.Table {
	cells := make([]store.ID, 0, g.count*(g.width+1))
	for group := range g.count {
		cells = append(append(cells, g.Key(group)...), store.ID(group))
	}
	return store.NewTable(g.width+1, cells)
}
