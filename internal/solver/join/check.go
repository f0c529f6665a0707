package join

import (
	"github.com/sparql2dl/sparql2dl/internal/solver/plan"
	"github.com/sparql2dl/sparql2dl/internal/store"
)

// check keeps the rows that have a match, or those that have none.
func (w *Worker) check(l *level, op *plan.Check) error {
	if err := l.find(w.ctx, &op.Probe, &l.found); err != nil {
		return err
	}
	for i, found := range l.found {
		matched := found.Count > 0
		if matched && op.Filters != nil {
			if err := w.ctx.Err(); err != nil {
				return err
			}
			matched = anyPasses(&op.Probe, found, l.row(i))
		}
		if matched != op.Absent {
			l.rows = append(l.rows, uint32(i))
		}
	}
	return nil
}

func anyPasses(p *plan.Probe, found store.Span, row []store.ID) bool {
	numbers := numbersOf(p)
	for i := range found.Count {
		if passes(p.Filters, row, p.Table.Row(int(numbers.at(found.Start+i)))) {
			return true
		}
	}
	return false
}

// differ keeps the rows in which two values differ.
func differ(l *level, op *plan.Differ) {
	for i := range l.count {
		if row := l.row(i); value(op.Left, row, nil) != value(op.Right, row, nil) {
			l.rows = append(l.rows, uint32(i))
		}
	}
}
