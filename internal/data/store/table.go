// Package store keeps terms and facts as integers.
//
// A [Dictionary] numbers the terms. A [Table] is a set of rows of those
// numbers, read by row number or through an [Index]. A [Relation] is a table
// that still grows, with a [Set] to keep out repeats. All of them are flat
// arrays: nothing is allocated for a single row, and the garbage collector
// finds next to no pointers.
package store

import (
	"math"
	"slices"
	"sync"
)

// MaxRows is the number of rows that a table can hold.
const MaxRows = math.MaxInt32

// A Table is a set of rows. It is safe for concurrent use, and immutable
// unless it belongs to a [Relation].
type Table struct {
	rows pages

	mu          sync.Mutex // guards what is made on first use
	indexes     []*Index
	sampled     []sampledColumn
	notNull     []int // for each column, how many of the first rows are known to have a term
	projections []*projection
}

// NewTable takes ownership of row-major cells whose rows are distinct. With no
// columns the table is empty; see [TableOf].
func NewTable(arity int, cells []ID) *Table {
	return TableOf(arity, len(cells)/max(arity, 1), cells)
}

// TableOf is [NewTable] for the first count rows of cells.
func TableOf(arity, count int, cells []ID) *Table {
	return &Table{rows: pagesOver(arity, count, cells)}
}

// Arity returns the number of columns.
func (t *Table) Arity() int { return t.rows.arity }

// Len returns the number of rows.
func (t *Table) Len() int { return t.rows.count }

// Row returns the cells of a row, which the caller must not change.
func (t *Table) Row(i int) []ID { return t.rows.row(uint32(i)) }

// Gather copies one column of the given rows to every stride-th cell of dst.
func (t *Table) Gather(dst []ID, stride int, rows []uint32, column int) {
	blocks, arity, at := t.rows.blocks, t.rows.arity, 0
	for _, row := range rows {
		dst[at] = blocks[row>>pageShift][int(row%pageRows)*arity+column]
		at += stride
	}
}

// Index returns the table's index on one or more columns. That costs next to
// nothing: the work is done by [Index.Update].
func (t *Table) Index(columns []int) *Index {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, index := range t.indexes {
		if slices.Equal(index.columns, columns) {
			return index
		}
	}
	index := &Index{rows: &t.rows, columns: slices.Clone(columns)}
	t.indexes = append(t.indexes, index)
	return index
}

// HasNull reports whether some row has [Null] in a column. It looks at no row twice.
func (t *Table) HasNull(column int) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.notNull == nil {
		t.notNull = make([]int, t.Arity())
	}
	row := t.notNull[column]
	for row < t.Len() && t.rows.at(uint32(row), column) != Null {
		row++
	}
	t.notNull[column] = row
	return row < t.Len()
}
