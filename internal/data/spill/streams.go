package spill

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Map returns the rows that f makes of each row of s. It is given the row's
// position too, and returns nil to leave the row out.
func (s Stream) Map(f func(at int64, row []rdf.Term) []rdf.Term) Stream {
	return func(ctx context.Context, yield func([]rdf.Term) error) error {
		at := int64(-1)
		return s(ctx, func(row []rdf.Term) error {
			at++
			if row = f(at, row); row == nil {
				return nil
			}
			return yield(row)
		})
	}
}

// Slice returns the rows from position start up to end.
func (s Stream) Slice(start, end int64) Stream {
	return func(ctx context.Context, yield func([]rdf.Term) error) error {
		at, enough := int64(0), errors.New("enough rows")
		err := s(ctx, func(row []rdf.Term) error {
			switch at++; {
			case at > end:
				return enough
			case at > start:
				return yield(row)
			}
			return nil
		})
		if errors.Is(err, enough) {
			return nil
		}
		return err
	}
}

// Compact leaves out each row whose first columns are those of the row before it.
func (s Stream) Compact(columns int) Stream {
	var last []rdf.Term
	return s.Map(func(at int64, row []rdf.Term) []rdf.Term {
		if at > 0 && slices.Equal(last, row[:columns]) {
			return nil
		}
		last = append(last[:0], row[:columns]...)
		return row
	})
}

// Distinct returns the first columns of each row, unless an earlier row has the same.
func (s Stream) Distinct(columns int) Stream {
	byPosition := Order{Width: columns + 1}
	placed := s.Map(func(at int64, row []rdf.Term) []rdf.Term { return append(row[:columns:columns], position(at)) })
	firsts := byPosition.Sorted(placed).Compact(columns).Map(func(_ int64, row []rdf.Term) []rdf.Term {
		return slices.Concat(row[columns:], row[:columns])
	})
	return byPosition.Sorted(firsts).Map(func(_ int64, row []rdf.Term) []rdf.Term { return row[1:] })
}

// position returns a term that sorts as the number does.
func position(n int64) rdf.Term { return rdf.String(fmt.Sprintf("%016x", n)) }

// Relabel returns the rows with their blank nodes numbered as a
// [blanks.Numbering] would, had it the memory. It gives up r.
func (r *Rows) Relabel(ctx context.Context) (*Rows, error) {
	labels, err := Collect(ctx, 2, labelsOf(r.blankCells))
	if err != nil {
		r.Close()
		return nil, err
	}
	defer labels.Close()
	if labels.Len() == 0 {
		return r, nil
	}
	defer r.Close()
	next := labels.cursor(stretch{rows: labels.Len()})
	return Collect(ctx, r.width, func(ctx context.Context, yield func([]rdf.Term) error) error {
		return r.Each(ctx, func(row []rdf.Term) (err error) {
			nextLabel := func(node rdf.Term) rdf.Term {
				if err == nil {
					err = next.advance(ctx)
				}
				if err != nil {
					return node
				}
				return next.row[1]
			}
			for i, t := range row {
				row[i] = blanks.Replace(t, nextLabel)
			}
			if err != nil {
				return err
			}
			return yield(row)
		})
	})
}

// blankCells yields each blank node wherever it appears, and a position for that.
func (r *Rows) blankCells(ctx context.Context, yield func([]rdf.Term) error) error {
	var at int64
	return r.Each(ctx, func(row []rdf.Term) error {
		for _, t := range row {
			for node := range blanks.In(t) {
				if err := yield([]rdf.Term{node, position(at)}); err != nil {
					return err
				}
				at++
			}
		}
		return nil
	})
}

// labelsOf returns the position and the label of each cell, by position. Three
// sorts stand in for a map of all nodes: by node, by first appearance, and back.
func labelsOf(cells Stream) Stream {
	pairs := Order{Width: 2}
	var node, first rdf.Term
	withFirst := pairs.Sorted(cells).Map(func(_ int64, cell []rdf.Term) []rdf.Term {
		if cell[0] != node {
			node, first = cell[0], cell[1]
		}
		return []rdf.Term{first, cell[1]}
	})
	number := 0
	return pairs.Sorted(pairs.Sorted(withFirst).Map(func(_ int64, cell []rdf.Term) []rdf.Term {
		if cell[0] == cell[1] {
			number++
		}
		return []rdf.Term{cell[1], blanks.Label(number)}
	}))
}
