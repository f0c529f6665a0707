package present

import (
	"encoding/binary"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// Matching returns the rows of a table that match an atom.
func Matching(terms *store.Dictionary, atom datalog.Atom, table *store.Table) store.Rows {
	rows := table.Rows()
	if matchesAll(atom) {
		return rows
	}
	constants, repeats := map[int]store.ID{}, map[int]int{}
	for i, arg := range atom.Args {
		if !arg.IsVariable() {
			constants[i] = terms.Intern(arg.Value)
		} else if first := slices.Index(atom.Args, arg); arg.IsNamed() && first < i {
			repeats[i] = first
		}
	}
	rejected := make([]bool, rows.Len())
	for column, id := range constants {
		for row := range rejected {
			rejected[row] = rejected[row] || rows.At(row, column) != id
		}
	}
	for column, first := range repeats {
		for row := range rejected {
			rejected[row] = rejected[row] || rows.At(row, column) != rows.At(row, first)
		}
	}
	if !slices.Contains(rejected, true) {
		return rows
	}
	return where(rows, func(row int) bool { return !rejected[row] })
}

// where copies the rows that pass a test.
func where(rows store.Rows, passes func(row int) bool) store.Rows {
	var cells []store.ID
	count := 0
	for row := range rows.Len() {
		if passes(row) {
			cells, count = appendRow(cells, rows, row), count+1
		}
	}
	return store.RowsOf(rows.Width(), count, cells)
}

func appendRow(cells []store.ID, rows store.Rows, row int) []store.ID {
	for column := range rows.Width() {
		cells = append(cells, rows.At(row, column))
	}
	return cells
}

// rowKey returns the first columns of a row as a map key.
func rowKey(rows store.Rows, row, columns int) string {
	key := make([]byte, 0, 64)
	for column := range columns {
		key = binary.LittleEndian.AppendUint32(key, uint32(rows.At(row, column)))
	}
	return string(key)
}

func matchesAll(atom datalog.Atom) bool {
	for i, arg := range atom.Args {
		if !arg.IsVariable() || arg.IsNamed() && slices.Contains(atom.Args[:i], arg) {
			return false
		}
	}
	return true
}
