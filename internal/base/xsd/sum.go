package xsd

import (
	"math"
	"slices"
)

// A Sum adds up numbers, or durations, so that their order does not matter.
// The zero Sum is 0.
type Sum struct {
	widest Kind // of the numbers
	exact  decimal
	floats []float64

	durations       Kind // that all the durations have; Duration if they differ
	months, seconds decimal

	failed bool
}

// Reset makes s zero again, and keeps its memory.
func (s *Sum) Reset() { *s = Sum{floats: s.floats[:0]} }

// Add adds v.
func (s *Sum) Add(v Value) {
	switch {
	case v.kind.IsFloating():
		s.widest = max(s.widest, v.kind)
		s.floats = append(s.floats, v.Float64())
	case v.kind.IsNumeric():
		s.widest = max(s.widest, v.kind)
		s.exact = s.exact.plus(v.amount)
	case v.kind.IsDuration():
		if s.durations != Unknown && s.durations != v.kind {
			v.kind = Duration
		}
		s.durations = v.kind
		s.months = s.months.plus(v.months())
		s.seconds = s.seconds.plus(v.amount)
	default:
		s.failed = true
	}
}

// Value returns the sum, of the widest kind that was added. It is [Invalid]
// unless all were numbers or all were durations.
func (s *Sum) Value() Value {
	switch {
	case s.failed, s.durations != Unknown && s.widest != Unknown:
		return invalid()
	case s.durations != Unknown:
		return duration(s.durations, s.months, s.seconds)
	case !s.widest.IsFloating():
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
