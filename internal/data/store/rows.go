package store

// Rows is a view of some rows and columns of a table.
type Rows struct {
	table        *pages
	width, count int
	numbers      []uint32 // nil for the first count rows
	columns      []int    // nil for the first width columns
	fixed        []ID
}

// Fixed marks a column of a view that has the same value in every row.
const Fixed = -1

// RowsOf views row-major cells.
func RowsOf(width, count int, cells []ID) Rows {
	table := pagesOver(width, count, cells)
	return Rows{table: &table, width: width, count: count}
}

// Rows views the whole table.
func (t *Table) Rows() Rows { return Rows{table: &t.rows, width: t.Arity(), count: t.Len()} }

// Only narrows the view of a whole table to the rows with the given numbers.
func (r Rows) Only(numbers []uint32) Rows {
	r.numbers, r.count = numbers, len(numbers)
	return r
}

// Project rearranges the view of whole rows. Column i of the result is
// columns[i] of the table, or fixed[i] where that is [Fixed].
func (r Rows) Project(columns []int, fixed []ID) Rows {
	r.columns, r.fixed, r.width = columns, fixed, len(columns)
	return r
}

// Len returns the number of rows.
func (r Rows) Len() int { return r.count }

// Width returns the number of columns.
func (r Rows) Width() int { return r.width }

// At returns one cell.
func (r Rows) At(row, column int) ID {
	if r.columns != nil {
		if r.columns[column] == Fixed {
			return r.fixed[column]
		}
		column = r.columns[column]
	}
	if r.numbers != nil {
		row = int(r.numbers[row])
	}
	return r.table.at(uint32(row), column)
}

// Gather copies one column of the given rows to every stride-th cell of dst.
func (r Rows) Gather(dst []ID, stride int, rows []int32, column int) {
	if r.columns != nil || r.numbers != nil {
		for i, row := range rows {
			dst[i*stride] = r.At(int(row), column)
		}
		return
	}
	table := *r.table
	for i, row := range rows {
		dst[i*stride] = table.at(uint32(row), column)
	}
}
