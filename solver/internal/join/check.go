package join

import (
	"errors"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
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

// errFound ends the search for a witness.
var errFound = errors.New("a witness is found")

// witness keeps the rows for which a search succeeds.
func (w *Worker) witness(l *level, op *plan.Witness) error {
	for i := range l.count {
		err := w.run(op.First, l.next(), l.row(i), l.width, 1)
		if errors.Is(err, errFound) {
			l.rows = append(l.rows, uint32(i))
		} else if err != nil {
			return err
		}
	}
	return nil
}

// differ keeps the rows in which two values differ.
func differ(l *level, op *plan.Differ) {
	for i := range l.count {
		if row := l.row(i); value(op.Left, row, nil) != value(op.Right, row, nil) {
			l.rows = append(l.rows, uint32(i))
		}
	}
}
