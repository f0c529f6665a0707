package xsd

import (
	"math"
	"slices"
)

// A Sum adds up numbers so that their order does not matter. The zero Sum is 0.
type Sum struct {
	widest Kind
	exact  decimal
	floats []float64
}

// Reset makes s zero again, and keeps its memory.
func (s *Sum) Reset() { *s = Sum{floats: s.floats[:0]} }

// Add adds the number v.
func (s *Sum) Add(v Value) {
	s.widest = max(s.widest, v.kind)
	if v.kind.IsFloating() {
		s.floats = append(s.floats, v.Float64())
	} else {
		s.exact = s.exact.plus(v.amount)
	}
}

// Value returns the sum, of the widest kind that was added.
func (s *Sum) Value() Value {
	if !s.widest.IsFloating() {
		return exact(max(s.widest, Integer), s.exact)
	}
	// Sorting fixes the order, and Neumaier's correction keeps what rounding drops.
	slices.Sort(s.floats)
	total, dropped := s.exact.float(64), 0.0
	for _, f := range s.floats {
		next := total + f
		if math.Abs(total) >= math.Abs(f) {
			dropped += total - next + f
		} else {
			dropped += f - next + total
		}
		total = next
	}
	if isFinite(total) {
		total += dropped
	}
	return floating(s.widest, total)
}
