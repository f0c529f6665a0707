package aggregate

import (
	"context"

	"github.com/sparql2dl/sparql2dl/builtins/internal/expr"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A sequence computes the aggregates that need a group's values in order:
// GROUP_CONCAT and the plugins.
type sequence struct {
	*workspace
	sorter   *order.Sorter
	distinct bool // only the first of equal values counts

	values []store.ID
	seen   map[store.ID]bool
}

func newSequence(w *workspace, keys []order.SortKey, distinct bool) *sequence {
	return &sequence{workspace: w, sorter: order.NewSorter(w.terms, keys), distinct: distinct, seen: map[store.ID]bool{}}
}

// sorted returns the first column in order of the keys, and then of its own values.
func (s *sequence) sorted(ctx context.Context, rows store.Rows) ([]store.ID, error) {
	numbers, err := s.sorter.Sort(ctx, rows, -1)
	s.values = s.values[:0]
	for _, row := range numbers {
		id := rows.At(int(row), 0)
		if s.distinct {
			if s.seen[id] {
				continue
			}
			s.seen[id] = true
		}
		s.values = append(s.values, id)
	}
	for i := 0; len(s.seen) > 0; i++ {
		delete(s.seen, s.values[i])
	}
	return s.values, err
}

func (s *sequence) concat(ctx context.Context, rows store.Rows, arguments []store.ID) (store.ID, error) {
	separator := " "
	if len(arguments) > 0 {
		t := s.terms.Term(arguments[0])
		if t.Kind() != rdf.KindLiteral {
			return store.Null, nil
		}
		separator = t.Value()
	}
	values, err := s.sorted(ctx, rows)
	if err != nil {
		return store.Null, err
	}
	key := append(s.key[:0], '"')
	for i, id := range values {
		t := s.terms.Term(id)
		if t.Kind() != rdf.KindLiteral && t.Kind() != rdf.KindIRI {
			if t.IsBound() {
				s.env.NoteFailure()
			}
			return store.Null, nil
		}
		if i > 0 {
			key = append(key, separator...)
		}
		key = append(key, t.Value()...)
		if len(key)-len(`"`) > expr.MaxString {
			return store.Null, expr.ErrStringLimit
		}
	}
	s.key = append(key, '"')
	id := s.intern(termkey.Borrow(s.key))
	return id, s.err
}

func (s *sequence) applying(name string, plugin expr.Function) groupFunction {
	return func(ctx context.Context, rows store.Rows, _ []store.ID) (store.ID, error) {
		values, err := s.sorted(ctx, rows)
		if err != nil {
			return store.Null, err
		}
		result, err := plugin.Call(name, s.terms.Terms(values))
		if err != nil {
			return store.Null, err
		}
		if !result.IsBound() && len(values) > 0 && values[0] != store.Null {
			s.env.NoteFailure()
		}
		id := s.intern(result)
		return id, s.err
	}
}
