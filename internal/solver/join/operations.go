package join

import (
	"math"

	"github.com/sparql2dl/sparql2dl/internal/solver/plan"
	"github.com/sparql2dl/sparql2dl/internal/store"
)

// expand pairs each row of the batch with its matches.
func (w *Worker) expand(l *level, p *plan.Probe) error {
	if err := prepare(w.ctx, p); err != nil {
		return err
	}
	l.table = p.Table
	for i := range l.count {
		if err := w.expandRow(l, p, i); err != nil {
			return err
		}
	}
	return nil
}

func (w *Worker) expandRow(l *level, p *plan.Probe, i int) error {
	row := l.row(i)
	found := l.find(p, row)
	if l.step == w.driver && w.share.Of > 1 {
		from, size := found.from, found.len()
		found.from, found.to = from+size*w.share.Index/w.share.Of, from+size*(w.share.Index+1)/w.share.Of
	}
	for {
		part := found
		part.to = min(found.to, found.from+l.limit-len(l.rows))
		l.matches = appendMatches(l.matches, p, part, row)
		rows := l.rows
		for len(rows) < len(l.matches) {
			rows = append(rows, uint32(i))
		}
		l.rows = rows
		if part.to == found.to {
			return nil
		}
		if err := w.pause(l); err != nil {
			return err
		}
		found.from = part.to
	}
}

// check keeps the rows that have a match, or those that have none.
func (w *Worker) check(l *level, op *plan.Check) error {
	if err := prepare(w.ctx, &op.Probe); err != nil {
		return err
	}
	for i := range l.count {
		row := l.row(i)
		found := l.find(&op.Probe, row)
		if op.Filters != nil {
			if err := w.ctx.Err(); err != nil {
				return err
			}
			found = skipMisses(&op.Probe, found, row)
		}
		if found.len() > 0 != op.Absent {
			l.rows = append(l.rows, uint32(i))
		}
	}
	return nil
}

// skipMisses drops the candidates before the first that passes p's filters.
func skipMisses(p *plan.Probe, found candidates, row []store.ID) candidates {
	for found.len() > 0 && !passes(p.Filters, row, p.Table.Row(int(found.at(found.from)))) {
		found.from++
	}
	return found
}

func differ(l *level, op *plan.Differ) {
	for i := range l.count {
		if row := l.row(i); value(op.Left, row, nil) != value(op.Right, row, nil) {
			l.rows = append(l.rows, uint32(i))
		}
	}
}

// choose expands each row in the branch that has the fewest candidates for it.
func (w *Worker) choose(l *level, op *plan.Choose) error {
	for _, branch := range op.Branches {
		if err := prepare(w.ctx, probeOf(branch)); err != nil {
			return err
		}
	}
	l.choices = l.choices[:0]
	for i := range l.count {
		l.choices = append(l.choices, l.narrowest(op.Branches, l.row(i)))
	}
	for b, branch := range op.Branches {
		probe := probeOf(branch)
		l.start(branch, l.cells, l.width, l.count)
		l.table = probe.Table
		for i, choice := range l.choices {
			if int(choice) != b {
				continue
			}
			if err := w.expandRow(l, probe, i); err != nil {
				return err
			}
		}
		if err := w.flush(l); err != nil {
			return err
		}
	}
	return nil
}

func probeOf(branch *plan.Step) *plan.Probe { return &branch.Operation.(*plan.Expand).Probe }

func (l *level) narrowest(branches []*plan.Step, row []store.ID) uint8 {
	best, fewest := 0, math.MaxInt
	for b, branch := range branches {
		if count := l.find(probeOf(branch), row).len(); count < fewest {
			best, fewest = b, count
		}
		if fewest <= 1 { // looking further would cost as much as it could save
			break
		}
	}
	return uint8(best)
}
