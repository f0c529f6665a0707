package xsd

import "math/big"

// A Sum adds up numbers, or durations, without rounding on the way. So neither
// their order matters, nor how they are grouped into partial sums. The zero Sum is 0.
type Sum struct {
	exact decimal // the integers and decimals, or the seconds of the durations
	rare  *rareSums

	widest    Kind // of the numbers
	durations Kind // that all the durations have; Duration if they differ
	failed    bool
}

// rareSums are kept apart because there may be a Sum for each of millions of groups.
type rareSums struct {
	months    decimal
	finite    big.Float // the floats and doubles
	notFinite float64   // 0, an infinity or NaN
	// Scratch space. A big.Float allocates if it is both operand and result.
	term, factor, product, next big.Float
}

// sumBits is enough for any sum of 2^63 doubles to be exact.
const sumBits = 1074 + 1024 + 64

// Reset makes s zero again, and keeps its memory.
func (s *Sum) Reset() {
	*s = Sum{rare: s.rare}
	if s.rare != nil {
		s.rare.months, s.rare.notFinite = decimal{}, 0
		s.rare.finite.SetInt64(0)
	}
}

// Add adds v.
func (s *Sum) Add(v Value) { s.AddTimes(v, 1) }

// AddTimes adds v so many times, at least once.
func (s *Sum) AddTimes(v Value, times int64) {
	switch {
	case v.kind.IsFloating():
		s.widest = max(s.widest, v.kind)
		s.rareSums().addDouble(v.Float64(), times)
	case v.kind.IsNumeric():
		s.widest = max(s.widest, v.kind)
		s.exact = s.exact.plusTimes(v.amount, times)
	case v.kind.IsDuration():
		s.noteDurations(v.kind)
		s.exact = s.exact.plusTimes(v.amount, times)
		if v.extra != 0 {
			s.rareSums().months = s.rareSums().months.plusTimes(v.months(), times)
		}
	default:
		s.failed = true
	}
}

// Merge adds all that was added to other, so many times.
func (s *Sum) Merge(other *Sum, times int64) {
	s.widest, s.failed = max(s.widest, other.widest), s.failed || other.failed
	s.exact = s.exact.plusTimes(other.exact, times)
	if other.durations != Unknown {
		s.noteDurations(other.durations)
	}
	if other.rare != nil {
		rare := s.rareSums()
		rare.months = rare.months.plusTimes(other.rare.months, times)
		rare.notFinite += other.rare.notFinite
		rare.addFinite(&other.rare.finite, times)
	}
}

// Value returns the sum, of the widest kind that was added. It is [Invalid]
// unless all were numbers or all were durations.
func (s *Sum) Value() Value {
	switch {
	case s.failed, s.durations != Unknown && s.widest != Unknown:
		return invalid()
	case s.durations != Unknown:
		return duration(s.durations, s.rareSums().months, s.exact)
	case !s.widest.IsFloating():
		return exact(max(s.widest, Integer), s.exact)
	}
	promoted := s.exact.float(64)
	if !isFinite(promoted) || s.rare.notFinite != 0 {
		return floating(s.widest, promoted+s.rare.notFinite)
	}
	total, _ := s.rare.next.SetPrec(sumBits).Add(&s.rare.finite, s.rare.term.SetFloat64(promoted)).Float64()
	return floating(s.widest, total)
}

func (s *Sum) noteDurations(kind Kind) {
	if s.durations != Unknown && s.durations != kind {
		kind = Duration
	}
	s.durations = kind
}

func (s *Sum) rareSums() *rareSums {
	if s.rare == nil {
		s.rare = &rareSums{}
	}
	return s.rare
}

func (r *rareSums) addDouble(f float64, times int64) {
	if isFinite(f) {
		r.addFinite(r.term.SetFloat64(f), times)
	} else {
		r.notFinite += f
	}
}

func (r *rareSums) addFinite(f *big.Float, times int64) {
	if times != 1 {
		f = r.product.SetPrec(sumBits).Mul(f, r.factor.SetInt64(times))
	}
	r.next.SetPrec(sumBits).Add(&r.finite, f)
	r.finite.SetPrec(sumBits).Set(&r.next)
}

func (d decimal) plusTimes(e decimal, times int64) decimal {
	if times != 1 {
		e = e.times(whole(times))
	}
	return d.plus(e)
}
