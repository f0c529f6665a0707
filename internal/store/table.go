package store

// A Table is an immutable set of rows.
type Table struct {
	arity, count int
	cells        []ID
}

// NewTable takes ownership of row-major cells whose rows are distinct.
func NewTable(arity int, cells []ID) *Table {
	return &Table{arity: arity, count: len(cells) / max(arity, 1), cells: cells}
}

// Arity returns the number of columns.
func (t *Table) Arity() int { return t.arity }

// Len returns the number of rows.
func (t *Table) Len() int { return t.count }

// Row returns the cells of a row, which the caller must not change.
func (t *Table) Row(i int) []ID { return t.cells[i*t.arity : (i+1)*t.arity] }

// Rows returns a view of the whole table.
func (t *Table) Rows() Rows { return RowsOf(t.arity, t.count, t.cells) }

// Rows is a view of some rows and columns of a table.
type Rows struct {
	width, count int
	cells        []ID
}

// RowsOf views row-major cells.
func RowsOf(width, count int, cells []ID) Rows { return Rows{width, count, cells} }

// Len returns the number of rows.
func (r Rows) Len() int { return r.count }

// Width returns the number of columns.
func (r Rows) Width() int { return r.width }

// At returns one cell.
func (r Rows) At(row, column int) ID { return r.cells[row*r.width+column] }
