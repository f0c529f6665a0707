package order

import (
	"context"
	"math"
)

// keepContenders drops rows that cannot be among the first, judging by the
// first level alone, so that their terms need no rank.
//
// A sample gives a bound that at least `first` rows reach. One pass then keeps
// the rows that reach it, and compares each distinct term with it once.
func (s *Sorter) keepContenders(ctx context.Context, first int) error {
	by := s.levels[0]
	bound, err := s.sampleBound(ctx, first)
	if err != nil {
		return err
	}
	const kept, dropped = 1, 2
	verdicts := newRanking(s.terms, len(s.order))
	count := 0
	for row := range s.order {
		if row%pollEvery == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		id := s.rows.At(row, by.Column)
		verdict := verdicts.entry(id)
		if verdict == 0 {
			key := KeyOf(s.terms.Term(id))
			if verdict = dropped; key.Err() != nil || by.compare(&key, &bound) <= 0 {
				verdict = kept
			}
			verdicts.setEntry(id, verdict)
		}
		if verdict == kept {
			s.order[count] = int32(row)
			count++
		}
	}
	s.order = s.order[:count]
	return nil
}

// sampleBound returns the key of the row that is number `first` among evenly spaced rows.
func (s *Sorter) sampleBound(ctx context.Context, first int) (Key, error) {
	// The sample and the rows that reach the bound are then about equally many.
	step := int(math.Sqrt(float64(len(s.order) / first)))
	sample := Sorter{terms: s.terms, levels: s.levels[:1], rows: s.rows}
	for row := 0; row < len(s.order); row += step {
		sample.order = append(sample.order, int32(row))
	}
	if err := sample.byRanks(ctx, first); err != nil {
		return Key{}, err
	}
	return KeyOf(s.terms.Term(s.rows.At(int(sample.order[first-1]), s.levels[0].Column))), nil
}
