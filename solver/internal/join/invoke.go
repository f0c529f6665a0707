package join

import (
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// rememberAbove is the size of a batch from which verdicts are worth their memory.
const rememberAbove = 64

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
	switch {
	case op.Generator != nil:
		return w.generate(l, op)
	case !op.Checks:
		return w.pairWithResults(l, op)
	case op.Verdicts != nil && l.count >= rememberAbove:
		return w.keepByVerdict(l, op)
	}
	for i := range l.count {
		holds, err := w.holds(l, op, i)
		if err != nil {
			return err
		}
		if holds != op.Absent {
			l.rows = append(l.rows, uint32(i))
		}
	}
	return nil
}

func (w *Worker) pairWithResults(l *level, op *plan.Invoke) error {
	for i := range l.count {
		cells, count, err := w.evaluate(l, op, i)
		if err != nil {
			return err
		}
		if err := w.pairWith(l, op, i, cells, count); err != nil {
			return err
		}
	}
	return nil
}

// pairWith pairs row i with those of some results that pass the filters.
func (w *Worker) pairWith(l *level, op *plan.Invoke, i int, cells []store.ID, count int) error {
	for count > 0 {
		fit := min(count, l.limit-len(l.rows))
		if op.Filters != nil {
			fit = 1
		}
		if passes(op.Filters, l.row(i), cells) {
			for range fit {
				l.pair(i, uint32(len(l.matches)))
			}
			l.results = append(l.results, cells[:fit*op.Width]...)
		}
		cells, count = cells[fit*op.Width:], count-fit
		if len(l.rows) >= l.limit {
			if err := w.pause(l); err != nil {
				return err
			}
		}
	}
	return nil
}

// keepByVerdict calls a test only for the values that it has not been asked about.
func (w *Worker) keepByVerdict(l *level, op *plan.Invoke) error {
	for i := range l.count {
		subject := l.cells[i*l.width+op.Subject]
		holds, known := op.Verdicts.Get(subject)
		if !known {
			var err error
			if holds, err = w.holds(l, op, i); err != nil {
				return err
			}
			op.Verdicts.Set(subject, holds)
		}
		if holds != op.Absent {
			l.rows = append(l.rows, uint32(i))
		}
	}
	return nil
}

// holds reports whether some result for row i passes the filters.
func (w *Worker) holds(l *level, op *plan.Invoke, i int) (bool, error) {
	cells, count, err := w.evaluate(l, op, i)
	return err == nil && anyResultPasses(op, l.row(i), cells, count), err
}

func anyResultPasses(op *plan.Invoke, row, cells []store.ID, count int) bool {
	for r := range count {
		if passes(op.Filters, row, cells[r*op.Width:]) {
			return true
		}
	}
	return false
}

func (w *Worker) evaluate(l *level, op *plan.Invoke, i int) (cells []store.ID, count int, err error) {
	if err := w.ctx.Err(); err != nil {
		return nil, 0, err
	}
	call := &l.call
	call.values, call.selections = values(call.values[:0], op.Inputs, l.row(i)), call.selections[:0]
	for v := range op.Selections {
		call.selections = append(call.selections, l.selection(&op.Selections[v], &call.views[v], i))
	}
	return op.Function.Evaluate(w.ctx, w.number, call.values, call.selections)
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
