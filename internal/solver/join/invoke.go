package join

import (
	"github.com/sparql2dl/sparql2dl/internal/solver/plan"
	"github.com/sparql2dl/sparql2dl/internal/store"
)

// callBuffers hold the arguments of one call at a time.
type callBuffers struct {
	values     []store.ID
	selections []store.Rows
	views      []viewBuffers
}

type viewBuffers struct {
	found    []store.Span
	fixed    []store.ID
	filtered []uint32
}

// invoke calls a function for each row of the batch.
func (w *Worker) invoke(l *level, op *plan.Invoke) error {
	if missing := len(op.Selections) - len(l.call.views); missing > 0 {
		l.call.views = append(l.call.views, make([]viewBuffers, missing)...)
	}
	for v := range op.Selections {
		if err := l.find(w.ctx, &op.Selections[v].Probe, &l.call.views[v].found); err != nil {
			return err
		}
	}
	l.table, l.results, l.resultWidth = nil, l.results[:0], op.Width
	for i := range l.count {
		if err := w.invokeRow(l, op, i); err != nil {
			return err
		}
	}
	return nil
}

func (w *Worker) invokeRow(l *level, op *plan.Invoke, i int) error {
	if err := w.ctx.Err(); err != nil {
		return err
	}
	row, call := l.row(i), &l.call
	call.values, call.selections = values(call.values[:0], op.Inputs, row), call.selections[:0]
	for v := range op.Selections {
		call.selections = append(call.selections, l.selection(&op.Selections[v], &call.views[v], i))
	}
	cells, count, err := op.Function.Evaluate(w.ctx, w.number, call.values, call.selections)
	if err != nil {
		return err
	}
	matched := false
	for r := range count {
		result := cells[r*op.Width:][:op.Width]
		if !passes(op.Filters, row, result) {
			continue
		}
		if matched = true; op.Checks {
			break
		}
		if len(l.rows) >= l.limit {
			if err := w.pause(l); err != nil {
				return err
			}
		}
		l.pair(i, uint32(len(l.matches)))
		l.results = append(l.results, result...)
	}
	if op.Checks && matched != op.Absent {
		l.rows = append(l.rows, uint32(i))
	}
	return nil
}

// selection returns the rows of a view for row i of the batch. No cell is copied.
func (l *level) selection(view *plan.View, buffers *viewBuffers, i int) store.Rows {
	rows, row, found := view.Table.Rows(), l.row(i), buffers.found[i]
	switch numbers := numbersOf(&view.Probe); {
	case view.Filters != nil:
		buffers.filtered = buffers.filtered[:0]
		for at := found.Start; at < found.Start+found.Count; at++ {
			if number := numbers.at(at); passes(view.Filters, row, view.Table.Row(int(number))) {
				buffers.filtered = append(buffers.filtered, number)
			}
		}
		rows = rows.Only(buffers.filtered)
	case view.Index != nil:
		rows = rows.Only(numbers[found.Start:][:found.Count])
	}
	buffers.fixed = values(buffers.fixed[:0], view.Fixed, row)
	return rows.Project(view.Columns, buffers.fixed)
}
