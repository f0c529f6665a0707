package order

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A SortKey is a column to sort by.
type SortKey struct {
	Column     int
	Descending bool
}

// A level is one step of a sort: a key, or a column that settles what the keys left tied.
type level struct {
	SortKey
	valuesTie bool
}

const (
	fewRows   = 24 // are sorted by comparing them
	pollEvery = 1 << 14
)

// A Sorter sorts one set of rows after another, and allocates nothing for a few rows.
type Sorter struct {
	terms  *store.Dictionary
	keys   []SortKey
	levels []level
	rows   store.Rows
	order  []int32
	cells  []Key
}

// NewSorter returns a Sorter for the given keys.
func NewSorter(terms *store.Dictionary, keys []SortKey) *Sorter {
	return &Sorter{terms: terms, keys: keys}
}

// Sort returns the numbers of the rows in order of the keys, under which equal
// values tie, and then of all columns. If first is not negative it returns only
// so many. The result is valid until the next call.
func (s *Sorter) Sort(ctx context.Context, rows store.Rows, first int) ([]int32, error) {
	s.rows, s.levels = rows, s.levels[:0]
	for _, key := range s.keys {
		s.levels = append(s.levels, level{key, true})
	}
	for column := range rows.Width() {
		s.levels = append(s.levels, level{SortKey: SortKey{Column: column}})
	}
	if first < 0 || first > rows.Len() {
		first = rows.Len()
	}
	s.order = slices.Grow(s.order[:0], rows.Len())[:rows.Len()]
	for i := range s.order {
		s.order[i] = int32(i)
	}
	var err error
	switch {
	case first == 0 || len(s.levels) == 0:
	case rows.Len() <= fewRows:
		err = s.byComparing()
	case first < rows.Len()/16:
		if err = s.keepContenders(ctx, first); err == nil {
			err = s.byRanks(ctx, first)
		}
	default:
		err = s.byRanks(ctx, first)
	}
	if err != nil {
		return nil, err
	}
	return s.order[:first], nil
}

func (by level) compare(a, b *Key) int {
	if by.Descending {
		a, b = b, a
	}
	if by.valuesTie {
		return a.ByValue(b)
	}
	return a.Compare(b)
}

func (s *Sorter) byComparing() error {
	width := s.rows.Width()
	s.cells = s.cells[:0]
	for row := range s.order {
		for column := range width {
			s.cells = append(s.cells, KeyOf(s.terms.Term(s.rows.At(row, column))))
		}
		for _, key := range s.keys {
			if err := s.cells[row*width+key.Column].Err(); err != nil {
				return err
			}
		}
	}
	slices.SortFunc(s.order, func(a, b int32) int {
		for _, by := range s.levels {
			if order := by.compare(&s.cells[int(a)*width+by.Column], &s.cells[int(b)*width+by.Column]); order != 0 {
				return order
			}
		}
		return 0
	})
	return nil
}

// Sort returns the numbers of the rows in order of the keys, under which equal
// values tie, and then of all columns. If first is not negative it returns only
// so many.
func Sort(ctx context.Context, terms *store.Dictionary, rows store.Rows, keys []SortKey, first int) ([]int32, error) {
	return NewSorter(terms, keys).Sort(ctx, rows, first)
}
