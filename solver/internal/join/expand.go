package join

import (
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// expand pairs each row of the batch with its matches.
func (w *Worker) expand(l *level, p *plan.Probe) error {
	if err := l.find(w.ctx, p, &l.found); err != nil {
		return err
	}
	if l.step == w.driver && w.share.Of > 1 {
		l.found[0] = w.share.of(l.found[0])
	}
	return w.pairAll(l, p, l.found)
}

func (s Share) of(all store.Span) store.Span {
	from, to := uint64(all.Count)*uint64(s.Index)/uint64(s.Of), uint64(all.Count)*uint64(s.Index+1)/uint64(s.Of)
	return store.Span{Start: all.Start + uint32(from), Count: uint32(to - from)}
}

// choose expands each row in the branch that has the fewest candidates for it.
func (w *Worker) choose(l *level, op *plan.Choose) error {
	if err := l.find(w.ctx, probeOf(op.Branches[0]), &l.found); err != nil {
		return err
	}
	l.choices = resized(l.choices, l.count)
	clear(l.choices)
	for b := 1; b < len(op.Branches); b++ {
		if err := l.find(w.ctx, probeOf(op.Branches[b]), &l.other); err != nil {
			return err
		}
		for i, span := range l.other {
			if span.Count < l.found[i].Count {
				l.found[i], l.choices[i] = span, uint8(b)
			}
		}
	}
	for b, branch := range op.Branches {
		for i, choice := range l.choices {
			l.other[i] = l.found[i]
			if int(choice) != b {
				l.other[i] = store.Span{}
			}
		}
		l.start(branch, l.cells, l.width, l.count)
		if err := w.pairAll(l, probeOf(branch), l.other); err != nil {
			return err
		}
		if err := w.flush(l); err != nil {
			return err
		}
	}
	return nil
}

// pairAll pairs each row with its candidates that pass p's filters. It uses up found.
func (w *Worker) pairAll(l *level, p *plan.Probe, found []store.Span) error {
	l.table = p.Table
	for next := 0; ; {
		next = l.pairSome(numbersOf(p), found, next)
		if p.Filters != nil {
			l.filterPairs(p)
		}
		if next == len(found) {
			return nil
		}
		if err := w.pause(l); err != nil {
			return err
		}
	}
}

// A block is how many pairs are written at once. Most rows have fewer matches,
// and to write too many costs less than a loop whose end cannot be predicted.
type block = [8]uint32

// pairSome lists pairs from row next on until the batch is full, and returns
// the first row that has candidates left.
func (l *level) pairSome(numbers rowNumbers, found []store.Span, next int) int {
	const blockSize = len(block{})
	rows, matches := resized(l.rows, l.limit+blockSize), resized(l.matches, l.limit+blockSize)
	count, limit := 0, l.limit
	for ; next < len(found); next++ {
		start, size, row := int(found[next].Start), int(found[next].Count), uint32(next)
		if size <= blockSize && count+size <= limit && start+blockSize <= len(numbers) {
			r, m, n := (*block)(rows[count:]), (*block)(matches[count:]), (*block)(numbers[start:])
			r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7] = row, row, row, row, row, row, row, row
			*(*[4]uint32)(m[:4]), *(*[4]uint32)(m[4:]) = [4]uint32(n[:4]), [4]uint32(n[4:])
			count += size
			continue
		}
		fit := min(size, limit-count)
		for i := range fit {
			rows[count+i], matches[count+i] = row, numbers.at(uint32(start+i))
		}
		count += fit
		if fit < size {
			found[next] = store.Span{Start: uint32(start + fit), Count: uint32(size - fit)}
			break
		}
	}
	l.rows, l.matches = rows[:count], matches[:count]
	return next
}

func (l *level) filterPairs(p *plan.Probe) {
	rows, matches := l.rows, l.matches
	l.rows, l.matches = rows[:0], matches[:0]
	for i, row := range rows {
		if passes(p.Filters, l.row(int(row)), p.Table.Row(int(matches[i]))) {
			l.pair(int(row), matches[i])
		}
	}
}
