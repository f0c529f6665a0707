package present

import (
	"context"
	"iter"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Model is a solved program, as either back end gives it.
type Model interface {
	// Table returns the rows of all queries, which have one width, in no order.
	Table(ctx context.Context, queries ...Query) Table
	// IsTotal reports whether no fact is undefined.
	IsTotal() bool
}

// A Query asks for a row for each fact that matches an atom.
type Query struct {
	Atom      datalog.Atom
	Undefined bool // the undefined facts, in place of the true ones
	Row       []Cell
}

// A Cell is a column of a query's atom or, if that is negative, a constant.
type Cell struct {
	Column int
	Value  rdf.Term
}

func constant(value rdf.Term) Cell { return Cell{Column: -1, Value: value} }

// firstColumns returns the cells for the first n columns.
func firstColumns(n int) []Cell {
	row := make([]Cell, n)
	for i := range row {
		row[i].Column = i
	}
	return row
}

// A Table is rows on their way to being printed. Each method gives up the table
// that it is called on, and errors wait until [Table.Finish].
type Table interface {
	// Map replaces the term in a column of each row, or drops the row if keep is false.
	Map(column int, f func(rdf.Term) (replacement rdf.Term, keep bool)) Table
	// Sort orders the rows by the keys, and then by all columns. If first is
	// not negative, only so many rows are wanted.
	Sort(keys []order.SortKey, first int64) Table
	// Distinct drops each row whose first columns are those of an earlier one.
	Distinct(columns int) Table
	// Slice keeps the rows from start up to end. Slices of an unsorted table fit together.
	Slice(start, end int64) Table
	// IsLarge reports whether the table is known to have at least so many rows.
	IsLarge(rows int) bool
	// Finish carries out the steps, and keeps the first width columns.
	Finish(width int) (Rows, error)
}

// Rows are a finished table.
type Rows interface {
	Len() int
	// Dropped counts the rows that [Table.Map] dropped.
	Dropped() int
	// All yields the rows, and reuses the slice. Blank nodes are numbered as they appear.
	All() iter.Seq[[]rdf.Term]
	// Err returns what kept All from yielding every row.
	Err() error
}
