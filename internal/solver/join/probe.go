package join

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/solver/plan"
	"github.com/sparql2dl/sparql2dl/internal/store"
)

// candidates are the rows that a probe has found, before its filters: the
// entries from..to of list or, for a scan, those row numbers themselves.
type candidates struct {
	list     []uint32
	from, to int
}

func (c candidates) len() int { return c.to - c.from }

func (c candidates) at(i int) uint32 {
	if c.list != nil {
		return c.list[i]
	}
	return uint32(i)
}

// prepare builds or extends p's index. That is left until a row arrives, so an
// index that no row needs is never built.
func prepare(ctx context.Context, p *plan.Probe) error {
	if p.Index == nil {
		return nil
	}
	return p.Index.Update(ctx)
}

// find returns the candidates for row.
func (l *level) find(p *plan.Probe, row []store.ID) candidates {
	var list []uint32
	switch len(p.Key) {
	case 0:
		if p.Window != nil {
			return candidates{from: p.Window.From, to: p.Window.To}
		}
		return candidates{to: p.Table.Len()}
	case 1:
		list = p.Index.LookupOne(value(p.Key[0], row, nil))
	default:
		l.key = values(l.key[:0], p.Key, row)
		list = p.Index.Lookup(l.key)
	}
	found := candidates{list: list, to: len(list)}
	if p.Window != nil {
		found.from, _ = slices.BinarySearch(list, uint32(p.Window.From))
		found.to, _ = slices.BinarySearch(list, uint32(p.Window.To))
	}
	return found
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

// appendMatches appends the candidates that pass p's filters.
func appendMatches(dst []uint32, p *plan.Probe, found candidates, row []store.ID) []uint32 {
	switch {
	case p.Filters != nil:
		for i := found.from; i < found.to; i++ {
			if number := found.at(i); passes(p.Filters, row, p.Table.Row(int(number))) {
				dst = append(dst, number)
			}
		}
		return dst
	case found.list != nil:
		return append(dst, found.list[found.from:found.to]...)
	default:
		return appendRange(dst, found.from, found.to)
	}
}

func appendRange(dst []uint32, from, to int) []uint32 {
	for i := from; i < to; i++ {
		dst = append(dst, uint32(i))
	}
	return dst
}

// Size returns the number of candidates of p's driver, by which a run can be divided.
func (w *Worker) Size(ctx context.Context, p *plan.Plan) (int, error) {
	if p.Driver == nil {
		return 0, nil
	}
	probe := &p.Driver.Operation.(*plan.Expand).Probe
	if err := prepare(ctx, probe); err != nil {
		return 0, err
	}
	return w.top.find(probe, nil).len(), nil
}
