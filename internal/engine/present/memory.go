package present

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// InMemory returns the model that the bundled solver gave.
func InMemory(terms *store.Dictionary, model *native.Model) Model { return memoryModel{terms, model} }

type memoryModel struct {
	terms *store.Dictionary
	facts *native.Model
}

func (m memoryModel) IsTotal() bool { return m.facts.Total }

func (m memoryModel) Table(ctx context.Context, queries ...Query) Table {
	if len(queries) == 1 {
		return &memoryTable{ctx: ctx, terms: m.terms, rows: m.rowsOf(queries[0])}
	}
	var cells []store.ID
	width, count := 0, 0
	for _, query := range queries {
		rows := m.rowsOf(query)
		width, count = rows.Width(), count+rows.Len()
		cells = slices.Grow(cells, rows.Len()*width)
		for row := range rows.Len() {
			cells = appendRow(cells, rows, row)
		}
	}
	return &memoryTable{ctx: ctx, terms: m.terms, rows: store.RowsOf(width, count, cells)}
}

func (m memoryModel) rowsOf(query Query) store.Rows {
	facts := m.facts.True(query.Atom.Predicate)
	if query.Undefined {
		facts = m.facts.Undefined(query.Atom.Predicate)
	}
	rows := Matching(m.terms, query.Atom, facts)
	if slices.Equal(query.Row, firstColumns(rows.Width())) {
		return rows
	}
	columns, fixed := make([]int, len(query.Row)), make([]store.ID, len(query.Row))
	for i, cell := range query.Row {
		columns[i] = cell.Column
		if cell.Column < 0 {
			columns[i], fixed[i] = store.Fixed, m.terms.Intern(cell.Value)
		}
	}
	return rows.Project(columns, fixed)
}

// A memoryTable is rows of term IDs. Once sorted, it moves only their numbers.
type memoryTable struct {
	ctx   context.Context
	terms *store.Dictionary
	rows  store.Rows
	err   error

	isSorted bool
	order    []int32 // if sorted: the rows that are left
	keys     []order.SortKey
	dropped  int
	width    int // if finished: the columns to print
}

func (t *memoryTable) Len() int {
	if t.isSorted {
		return len(t.order)
	}
	return t.rows.Len()
}

func (t *memoryTable) IsLarge(rows int) bool { return t.Len() >= rows }
func (t *memoryTable) Dropped() int          { return t.dropped }
func (t *memoryTable) Err() error            { return nil }

// Map copies the rows only once f changes or drops one.
func (t *memoryTable) Map(column int, f func(rdf.Term) (rdf.Term, bool)) Table {
	type verdict struct {
		isKnown, keep bool
		from, to      store.ID
	}
	var recent [1 << 12]verdict // terms repeat
	var unchanged []bool        // by ID, where the table is large enough to pay for it
	if t.terms.Len() < 4*t.rows.Len() {
		unchanged = make([]bool, t.terms.Len())
	}
	var cells []store.ID
	width, kept := t.rows.Width(), 0
	for row := range t.rows.Len() {
		id := t.rows.At(row, column)
		if cells == nil && unchanged != nil && unchanged[id] {
			kept++
			continue
		}
		v := &recent[int(id)%len(recent)]
		if !v.isKnown || v.from != id {
			term := t.terms.Term(id)
			replacement, keep := f(term)
			*v = verdict{isKnown: true, keep: keep, from: id, to: id}
			if replacement != term {
				v.to = t.terms.Intern(replacement)
			}
		}
		if unchanged != nil {
			unchanged[id] = v.keep && v.to == id
		}
		if cells == nil && (!v.keep || v.to != id) {
			cells = make([]store.ID, 0, t.rows.Len()*width)
			for earlier := range row {
				cells = appendRow(cells, t.rows, earlier)
			}
		}
		if !v.keep {
			continue
		}
		kept++
		if cells != nil {
			cells = appendRow(cells, t.rows, row)
			cells[len(cells)-width+column] = v.to
		}
	}
	if cells != nil {
		t.dropped += t.rows.Len() - kept
		t.rows = store.RowsOf(width, kept, cells)
	}
	return t
}

func (t *memoryTable) Sort(keys []order.SortKey, first int64) Table {
	if first >= math.MaxInt32 {
		first = -1
	}
	t.isSorted, t.keys = true, keys
	t.order, t.err = order.Sort(t.ctx, t.terms, t.rows, keys, int(first))
	return t
}

func (t *memoryTable) Distinct(columns int) Table {
	seen := map[string]bool{}
	isNew := func(row int) bool {
		before := len(seen)
		seen[rowKey(t.rows, row, columns)] = true
		return len(seen) > before
	}
	if t.isSorted {
		t.order = slices.DeleteFunc(t.order, func(row int32) bool { return !isNew(int(row)) })
	} else {
		t.rows = where(t.rows, isNew)
	}
	return t
}

func (t *memoryTable) Slice(start, end int64) Table {
	from, to := int(min(start, int64(t.Len()))), int(min(end, int64(t.Len())))
	if t.isSorted {
		t.order = t.order[from:to]
		return t
	}
	var cells []store.ID
	for row := from; row < to; row++ {
		cells = appendRow(cells, t.rows, row)
	}
	t.rows = store.RowsOf(t.rows.Width(), to-from, cells)
	return t
}

func (t *memoryTable) Finish(width int) (Rows, error) {
	t.width = width
	return t, t.err
}

func (t *memoryTable) All() iter.Seq[[]rdf.Term] {
	return func(yield func([]rdf.Term) bool) { t.inOrder(&blanks.Numbering{})(yield) }
}

// inOrder yields the rows, relabelled unless labels is nil. Sorted rows and their
// terms lie all over memory, so it fetches many at a time, in loops short enough
// for the cache misses to overlap.
func (t *memoryTable) inOrder(labels *blanks.Numbering) iter.Seq[[]rdf.Term] {
	return func(yield func([]rdf.Term) bool) {
		size, width := min(len(t.order), 256), t.width
		ids, terms := make([]store.ID, size*width), make([]rdf.Term, size*width)
		for batch := range slices.Chunk(t.order, max(size, 1)) {
			for column := range width {
				t.rows.Gather(ids[column:], width, batch, column)
			}
			for at, id := range ids[:len(batch)*width] {
				if at >= width && id == ids[at-width] {
					terms[at] = terms[at-width]
				} else {
					terms[at] = t.terms.Term(id)
				}
			}
			for at, term := range terms[:len(batch)*width] {
				if kind := term.Kind(); labels != nil && (kind == rdf.KindBlank || kind == rdf.KindTriple) {
					terms[at] = labels.Of(term)
				}
			}
			for i := range batch {
				if !yield(terms[i*width:][:width:width]) {
					return
				}
			}
		}
	}
}
