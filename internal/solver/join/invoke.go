package join

import (
	"slices"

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
	fixed    []store.ID
	filtered []uint32
}

// invoke calls a function for each row of the batch.
func (w *Worker) invoke(l *level, op *plan.Invoke) error {
	for i := range op.Selections {
		if err := prepare(w.ctx, &op.Selections[i].Probe); err != nil {
			return err
		}
	}
	if missing := len(op.Selections) - len(l.call.views); missing > 0 {
		l.call.views = append(l.call.views, make([]viewBuffers, missing)...)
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
		call.selections = append(call.selections, l.selection(&op.Selections[v], &call.views[v], row))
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
		l.rows, l.matches = append(l.rows, uint32(i)), append(l.matches, uint32(len(l.matches)))
		l.results = append(l.results, result...)
	}
	if op.Checks && matched != op.Absent {
		l.rows = append(l.rows, uint32(i))
	}
	return nil
}

// selection returns the rows of a view for one binding. No cell is copied.
func (l *level) selection(view *plan.View, buffers *viewBuffers, row []store.ID) store.Rows {
	rows := view.Table.Rows()
	switch found := l.find(&view.Probe, row); {
	case view.Filters != nil:
		buffers.filtered = appendMatches(buffers.filtered[:0], &view.Probe, found, row)
		rows = rows.Only(slices.Clip(buffers.filtered))
	case view.Index != nil:
		rows = rows.Only(found.list)
	}
	buffers.fixed = values(buffers.fixed[:0], view.Fixed, row)
	return rows.Project(view.Columns, buffers.fixed)
}
