package aggregate

import (
	"context"
	"math/bits"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A rowSet finds repeated rows, in one selection after another.
type rowSet struct {
	rows  store.Rows
	from  int     // the first column that counts
	slots []int32 // by open addressing: a row's number plus one

	seen  []uint64 // a bit for each ID, all clear between calls
	first column
}

// reset empties s and makes room for so many of the given rows.
func (s *rowSet) reset(rows store.Rows, from, room int) {
	s.rows, s.from = rows, from
	s.slots = append(s.slots[:0], make([]int32, 1<<bits.Len(uint(room+room/2)))...)
}

// add reports whether a row differs from all that were added before.
func (s *rowSet) add(row int) bool {
	var hash uint64
	for column := s.from; column < s.rows.Width(); column++ {
		high, low := bits.Mul64(hash^uint64(s.rows.At(row, column)), 0x9E3779B97F4A7C15)
		hash = high ^ low ^ low>>32
	}
	for ; ; hash++ {
		switch slot := &s.slots[hash&uint64(len(s.slots)-1)]; {
		case *slot == 0:
			*slot = int32(row + 1)
			return true
		case s.same(row, int(*slot-1)):
			return false
		}
	}
}

func (s *rowSet) same(a, b int) bool {
	for column := s.from; column < s.rows.Width(); column++ {
		if s.rows.At(a, column) != s.rows.At(b, column) {
			return false
		}
	}
	return true
}

var oneEmptyRow = store.RowsOf(0, 1, nil)

// firstColumnOfDistinct returns one value for each distinct row. It is valid until the next call.
func (s *rowSet) firstColumnOfDistinct(ctx context.Context, rows store.Rows) (store.Rows, error) {
	s.first.ids = s.first.ids[:0]
	switch {
	case rows.Width() == 0:
		if rows.Len() == 0 {
			return rows, nil
		}
		return oneEmptyRow, nil
	case rows.Width() == 1 && rows.Len() > 64:
		s.collectByBits(rows)
	default:
		s.reset(rows, 0, rows.Len())
		for row := range rows.Len() {
			if row%pollEvery == pollEvery-1 && ctx.Err() != nil {
				return store.Rows{}, context.Cause(ctx)
			}
			if s.add(row) {
				s.first.ids = append(s.first.ids, rows.At(row, 0))
			}
		}
	}
	return s.first.rows(), nil
}

func (s *rowSet) collectByBits(rows store.Rows) {
	for row := range rows.Len() {
		id := rows.At(row, 0)
		word, bit := int(id/64), uint64(1)<<(id%64)
		if word >= len(s.seen) {
			s.seen = append(s.seen, make([]uint64, word+1-len(s.seen))...)
		}
		if s.seen[word]&bit == 0 {
			s.seen[word] |= bit
			s.first.ids = append(s.first.ids, id)
		}
	}
	for _, id := range s.first.ids {
		s.seen[id/64] = 0
	}
}
