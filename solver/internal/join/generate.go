package join

import (
	"errors"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// generate pairs each row of the batch with what a generator yields for it. A
// check stops the generator at its first result.
func (w *Worker) generate(l *level, op *plan.Invoke) error {
	var row int
	yield := func(cells []store.ID, count int) error { return w.pairWith(l, op, row, cells, count) }
	if op.Checks {
		yield = func(cells []store.ID, count int) error {
			if anyResultPasses(op, l.row(row), cells, count) {
				return errFound
			}
			return nil
		}
	}
	for row = 0; row < l.count; row++ {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		l.call.values = values(l.call.values[:0], op.Inputs, l.row(row))
		err := op.Generator.Generate(w.ctx, w.number, l.call.values, yield)
		if op.Checks && errors.Is(err, errFound) {
			l.rows = append(l.rows, uint32(row))
		} else if err != nil {
			return err
		}
	}
	return nil
}
