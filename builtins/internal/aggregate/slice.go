package aggregate

import (
	"context"
	"fmt"
	"math"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// Slice is the external atom [datalog.Slice] or [datalog.SliceDistinct]. Ranks
// start at 1 with the first row of the order, whatever the offset.
type Slice struct{ Distinct bool }

// Prepare implements [native.External].
func (s Slice) Prepare(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	keys, err := sortKeys(call)
	if err != nil {
		return nil, err
	}
	run := &slicer{speller: speller{terms: terms}, sorter: order.NewSorter(terms, keys), keys: len(keys), distinct: s.Distinct}
	return run.evaluate, nil
}

func sortKeys(call datalog.External) ([]order.SortKey, error) {
	selection, rest, ok := splitInputs(call)
	if !ok || len(rest) < 2 {
		return nil, fmt.Errorf("&%s takes a selection, an offset and a limit; write it as &%[1]s[{Key, X : p(X, Key)}, 0, 10, asc](Rank, X)", call.Name)
	}
	keys, ok := directions(rest[2:], 0)
	if !ok {
		return nil, fmt.Errorf("after its offset and limit, &%s takes only asc or desc", call.Name)
	}
	switch columns := len(selection.Template) - len(keys); {
	case columns < 0:
		return nil, fmt.Errorf("&%s has more directions than its selection has columns; give one for each key", call.Name)
	case len(call.Outputs) != 1+columns:
		return nil, fmt.Errorf("&%s gives a rank and each column after the keys: here %d outputs, not %d", call.Name, 1+columns, len(call.Outputs))
	default:
		return keys, nil
	}
}

type slicer struct {
	speller
	sorter   *order.Sorter
	keys     int
	distinct bool

	set    rowSet
	output []store.ID
}

func (s *slicer) evaluate(ctx context.Context, in *native.Arguments, emit func([]store.ID)) error {
	rows := in.Selections[0]
	s.err = nil
	offset, limit := s.amount("offset", in.Values[0], 0), s.amount("limit", in.Values[1], math.MaxInt32)
	if s.err != nil {
		return s.err
	}
	first, err := s.first(ctx, rows, min(offset+limit, rows.Len()))
	if err != nil {
		return err
	}
	for at := offset; at < len(first); at++ {
		if at%pollEvery == pollEvery-1 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if s.output = append(s.output[:0], s.integer(at+1)); s.err != nil {
			return s.err
		}
		for column := s.keys; column < rows.Width(); column++ {
			s.output = append(s.output, rows.At(int(first[at]), column))
		}
		emit(s.output)
	}
	return nil
}

func (s *slicer) amount(what string, id store.ID, ifNull int) int {
	if id == store.Null {
		return ifNull
	}
	t := s.terms.Term(id)
	v := xsd.Parse(t.Value(), t.Datatype())
	if v.Kind() != xsd.Integer || v.ClampedInt() < 0 {
		s.err = fmt.Errorf("the %s of a slice must be an integer that is not negative, not %.60s", what, t)
	}
	return v.ClampedInt()
}

// first returns the first rows of the order. It is not known beforehand how
// many rows hold that many distinct ones, so it asks for ever more.
func (s *slicer) first(ctx context.Context, rows store.Rows, count int) ([]int32, error) {
	if !s.distinct {
		return s.sorter.Sort(ctx, rows, count)
	}
	for asked := 4 * count; ; asked *= 32 {
		sorted, err := s.sorter.Sort(ctx, rows, asked)
		if err != nil {
			return nil, err
		}
		s.set.reset(rows, s.keys, count)
		kept := sorted[:0]
		for _, row := range sorted {
			if len(kept) < count && s.set.add(int(row)) {
				kept = append(kept, row)
			}
		}
		if len(kept) == count || len(sorted) == rows.Len() {
			return kept, nil
		}
	}
}
