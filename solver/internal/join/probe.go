package join

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// rowNumbers is what the spans of a probe refer to: the numbers of its index
// or, for a scan, nil, which stands for 0, 1, 2 and so on.
type rowNumbers []uint32

func numbersOf(p *plan.Probe) rowNumbers {
	if p.Index == nil {
		return nil
	}
	return p.Index.Numbers()
}

func (n rowNumbers) at(i uint32) uint32 {
	if n == nil {
		return i
	}
	return n[i]
}

// find gives each row of the batch its candidates: what p finds before its
// filters. An index is built or extended only here, once a row needs it.
func (l *level) find(ctx context.Context, p *plan.Probe, into *[]store.Span) error {
	found := resized(*into, l.count)
	*into = found
	if p.Index == nil {
		all := store.Span{Count: uint32(p.Table.Len())}
		if p.Window != nil {
			all = store.Span{Start: uint32(p.Window.From), Count: uint32(p.Window.To - p.Window.From)}
		}
		for i := range found {
			found[i] = all
		}
		return nil
	}
	if err := p.Index.Update(ctx); err != nil {
		return err
	}
	keys, stride := l.keysOf(p)
	p.Index.LookupAll(found, keys, stride)
	if p.Window != nil {
		narrow(found, p.Index.Numbers(), p.Window)
	}
	return nil
}

// keysOf returns p's key for each row of the batch, at every stride-th cell.
func (l *level) keysOf(p *plan.Probe) (keys []store.ID, stride int) {
	if len(p.Key) == 1 && p.Key[0].From == plan.FromRow {
		return l.cells[p.Key[0].At:], l.width
	}
	l.keys = l.keys[:0]
	for i := range l.count {
		l.keys = values(l.keys, p.Key, l.row(i))
	}
	return l.keys, len(p.Key)
}

// narrow cuts each span down to the row numbers in window.
func narrow(found []store.Span, numbers []uint32, window *plan.Window) {
	for i, span := range found {
		group := numbers[span.Start:][:span.Count]
		from, _ := slices.BinarySearch(group, uint32(window.From))
		to, _ := slices.BinarySearch(group, uint32(window.To))
		found[i] = store.Span{Start: span.Start + uint32(from), Count: uint32(to - from)}
	}
}

func value(o plan.Operand, row, match []store.ID) store.ID {
	switch o.From {
	case plan.FromRow:
		return row[o.At]
	case plan.FromMatch:
		return match[o.At]
	default:
		return store.ID(o.At)
	}
}

func values(dst []store.ID, operands []plan.Operand, row []store.ID) []store.ID {
	for _, o := range operands {
		dst = append(dst, value(o, row, nil))
	}
	return dst
}

func passes(filters []plan.Filter, row, match []store.ID) bool {
	for _, f := range filters {
		if match[f.Column] != value(f.Equals, row, match) {
			return false
		}
	}
	return true
}

// Size returns the number of candidates of p's driver, by which a run can be divided.
func (w *Worker) Size(ctx context.Context, p *plan.Plan) (int, error) {
	if p.Driver == nil {
		return 0, nil
	}
	l := &w.top
	l.width, l.count = 0, 1
	if err := l.find(ctx, probeOf(p.Driver), &l.found); err != nil {
		return 0, err
	}
	return int(l.found[0].Count), nil
}

func probeOf(expansion *plan.Step) *plan.Probe { return &expansion.Operation.(*plan.Expand).Probe }
