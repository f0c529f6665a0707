// Package ordered finds the rows of a table whose values lie within bounds.
//
// An [Index] groups the rows by some key columns, and gives each row a point on
// one or more axes. Each group is sorted along the first axis, so that bounds on
// it are binary searches. Every other axis has a tree of the least and greatest
// key in each block of rows, by which a search skips the blocks that are out of
// bounds. With starts on the first axis and ends on the second, that is an interval tree.
package ordered

import (
	"cmp"
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A block of the tree holds 2^blockShift rows, or as many blocks of the level below.
const blockShift = 4

// An Index is safe for concurrent use.
type Index struct {
	groups  *store.Index // nil if there is no key
	numbers []uint32     // of the rows, by group and then along the first axis
	axes    []*Axis      // in the order of numbers
}

// An Axis holds a point for each row.
type Axis struct {
	places []place
	texts  []string // sorted and distinct, once the axis is in an index
	rounds bool     // some point does
	grade  uint8    // of all the points, or 0
	tree   [][]extent
}

// A place is a point whose text, if any, has been replaced by a key.
type place struct {
	key    uint64
	number uint32 // of the row
	line   native.Line
	grade  uint8
}

type extent struct{ least, greatest uint64 }

// NewAxis returns an axis with room for so many rows.
func NewAxis(rows int) *Axis { return &Axis{places: make([]place, 0, rows)} }

// Add gives the next row its point.
func (a *Axis) Add(p native.Point) {
	if p.Line == native.TextLine {
		p.Key = uint64(len(a.texts))
		a.texts = append(a.texts, p.Text)
	}
	if len(a.places) == 0 {
		a.grade = p.Grade
	} else if a.grade != p.Grade {
		a.grade = 0
	}
	a.rounds = a.rounds || p.Rounds
	a.places = append(a.places, place{key: p.Key, number: uint32(len(a.places)), line: p.Line, grade: p.Grade})
}

// New indexes a table whose first keys columns are the key. It takes over the axes.
func New(ctx context.Context, table *store.Table, keys int, axes []*Axis) (*Index, error) {
	x := &Index{axes: axes}
	for _, axis := range axes {
		axis.rankTexts()
	}
	if keys == 0 {
		sortPlaces(axes[0].places)
	} else if err := x.sortGroups(ctx, table, keys); err != nil {
		return nil, err
	}
	x.numbers = make([]uint32, table.Len())
	for i, p := range axes[0].places {
		x.numbers[i] = p.number
	}
	for _, axis := range axes[1:] {
		axis.arrange(x.numbers)
		axis.buildTree()
	}
	return x, ctx.Err()
}

// sortGroups lays out the first axis as the table's own index lays out its groups, and sorts each.
func (x *Index) sortGroups(ctx context.Context, table *store.Table, keys int) error {
	columns := make([]int, keys)
	for i := range columns {
		columns[i] = i
	}
	x.groups = table.Index(columns)
	if err := x.groups.Update(ctx); err != nil {
		return err
	}
	x.axes[0].arrange(x.groups.Numbers())
	for rest := x.axes[0].places; len(rest) > 0 && ctx.Err() == nil; {
		size := len(x.groups.Lookup(table.Row(int(rest[0].number))[:keys]))
		sortPlaces(rest[:size])
		rest = rest[size:]
	}
	return nil
}

func sortPlaces(places []place) {
	slices.SortFunc(places, func(a, b place) int {
		if a.line != b.line {
			return cmp.Compare(a.line, b.line)
		}
		return cmp.Compare(a.key, b.key)
	})
}

func (a *Axis) arrange(numbers []uint32) {
	arranged := make([]place, len(numbers))
	for i, number := range numbers {
		arranged[i] = a.places[number]
	}
	a.places = arranged
}

// rankTexts replaces the key of each text, so far its position, with its [Axis.textKey].
func (a *Axis) rankTexts() {
	type entry struct {
		text  string
		place *place
	}
	entries := make([]entry, 0, len(a.texts))
	for i := range a.places {
		if p := &a.places[i]; p.line == native.TextLine {
			entries = append(entries, entry{a.texts[p.key], p})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.text, b.text) })
	a.texts = a.texts[:0]
	for i, e := range entries {
		if i == 0 || e.text != entries[i-1].text {
			a.texts = append(a.texts, e.text)
		}
		e.place.key = 2*uint64(len(a.texts)) - 1
	}
}

// textKey is odd for the texts of the axis, and even for those that fall between them.
func (a *Axis) textKey(text string) uint64 {
	rank, found := slices.BinarySearch(a.texts, text)
	if found {
		return 2*uint64(rank) + 1
	}
	return 2 * uint64(rank)
}

func (a *Axis) buildTree() {
	level := summarise(len(a.places), func(i int) extent { return extent{a.places[i].key, a.places[i].key} })
	a.tree = append(a.tree, level)
	for len(level) > 1 {
		below := level
		level = summarise(len(below), func(i int) extent { return below[i] })
		a.tree = append(a.tree, level)
	}
}

// summarise returns the extent of each block of count items.
func summarise(count int, item func(int) extent) []extent {
	var blocks []extent
	for i := range count {
		e := item(i)
		if i>>blockShift == len(blocks) {
			blocks = append(blocks, e)
		}
		block := &blocks[i>>blockShift]
		block.least, block.greatest = min(block.least, e.least), max(block.greatest, e.greatest)
	}
	return blocks
}
