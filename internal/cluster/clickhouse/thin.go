package clickhouse

import (
	"context"
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// thin drops the rows of a large group that can no longer change the answer.
// Only an atom that picks some rows has such; any other needs its whole group.
func (e *evaluation) thin(ctx context.Context) (err error) {
	var kept []store.ID
	switch e.call.atom.Name {
	case "min", "max", "sample":
		kept, err = e.pickedSoFar(ctx)
	case datalog.Slice:
		kept, err = e.firstSoFar(ctx)
	}
	if err != nil || kept == nil {
		return err
	}
	old := e.local
	if err := e.renew(); err != nil {
		return err
	}
	for i, id := range kept {
		kept[i] = e.intern(old.Term(id))
	}
	e.groups[0] = group{kept, len(kept) / len(e.call.selections[0].template)}
	return nil
}

// pickedSoFar returns one row that has the atom's answer to the rows so far.
func (e *evaluation) pickedSoFar(ctx context.Context) ([]store.ID, error) {
	row := make([]store.ID, len(e.call.selections[0].template))
	return row, e.evaluator(ctx, e.arguments(), func(outputs []store.ID) { row[0] = outputs[0] })
}

// firstSoFar returns the rows that may still be in a slice, or nil if that is not worth it.
func (e *evaluation) firstSoFar(ctx context.Context) (cells []store.ID, err error) {
	const offsetPlace, limitPlace, firstDirection = 0, 1, 2
	rows := e.arguments().Selections[0]
	offset, badOffset := strconv.ParseUint(e.value(offsetPlace).Value(), 10, 30)
	limit, badLimit := strconv.ParseUint(e.value(limitPlace).Value(), 10, 30)
	if badOffset != nil || badLimit != nil || int(offset+limit) > rows.Len()/2 {
		return nil, nil //nolint:nilerr // there is no limit, or the atom will say what is wrong with it
	}
	var keys []order.SortKey
	for column := range len(e.call.values) - firstDirection {
		keys = append(keys, order.SortKey{Column: column, Descending: e.value(firstDirection+column) == datalog.Symbol("desc").Value})
	}
	first, err := order.Sort(ctx, e.local, rows, keys, max(1, int(offset+limit)))
	for _, row := range first {
		cells = append(cells, e.groups[0].cells[int(row)*rows.Width():][:rows.Width()]...)
	}
	return cells, err
}
