package xsd

import (
	"cmp"
	"math"
)

// A Relation says how two values compare.
type Relation int8

// The relations. The first three have the values of [cmp.Compare].
const (
	Less Relation = iota - 1
	Equal
	Greater
	Unordered     // one is NaN: every comparison but != is false
	Different     // not equal, and neither is less
	Indeterminate // not even equality is known
)

// Compare relates two values, both with [Kind.HasValue], as the operators =
// and < do. Numbers are promoted first, so this is not transitive.
func Compare(a, b Value) Relation {
	switch kind := promoted(a, b); {
	case kind.IsFloating():
		x, y := a.as(kind), b.as(kind)
		if math.IsNaN(x) || math.IsNaN(y) {
			return Unordered
		}
		return Relation(cmp.Compare(x, y))
	case kind != Invalid:
		return Relation(a.amount.compare(b.amount))
	case a.kind.IsDuration() && b.kind.IsDuration():
		return compareDurations(a, b)
	case a.kind != b.kind:
		return Different
	case (a.extra == noZone) != (b.extra == noZone) && !a.kind.has(clock) &&
		a.amount.minus(b.amount).abs().compare(whole(maxZone*60)) <= 0:
		// XPath reads a clock with no zone as in the implicit one, here UTC.
		// Dates follow XML Schema, where the missing zone could be any.
		return Indeterminate
	default:
		return Relation(a.amount.compare(b.amount))
	}
}

func compareDurations(a, b Value) Relation {
	if a.extra == b.extra {
		return Relation(a.amount.compare(b.amount))
	}
	first := a.endFrom(durationOrigins[0]).compare(b.endFrom(durationOrigins[0]))
	for _, origin := range durationOrigins[1:] {
		if first == 0 || a.endFrom(origin).compare(b.endFrom(origin)) != first {
			return Different
		}
	}
	return Relation(first)
}

// Family numbers the groups of kinds that [Order] sorts among each other.
func (k Kind) Family() int {
	switch {
	case k.IsNumeric():
		return 0
	case k == Boolean:
		return 1
	case k.has(Year):
		return 2
	case k.IsMoment():
		return 3 + int(k-Time)
	default:
		return Families - 1
	}
}

// Families is the number of values that [Kind.Family] has.
const Families = 8

// Order sorts values with [Kind.HasValue]. It agrees with [Compare] wherever
// that says Less or Greater, and is transitive: numbers are compared exactly,
// with NaN first, and a moment with no zone counts as in UTC.
func Order(a, b Value) int {
	if a.kind != b.kind {
		if order := cmp.Compare(a.kind.Family(), b.kind.Family()); order != 0 {
			return order
		}
	}
	switch {
	case a.kind.IsFloating() || b.kind.IsFloating():
		return orderFloating(a, b)
	case a.kind.IsDuration() && a.extra != b.extra:
		return cmp.Or(a.endFrom(durationOrigins[0]).compare(b.endFrom(durationOrigins[0])), cmp.Compare(a.extra, b.extra))
	case a.kind.IsMoment():
		return cmp.Or(a.amount.compare(b.amount), cmp.Compare(a.kind, b.kind))
	default:
		return a.amount.compare(b.amount)
	}
}

func orderFloating(a, b Value) int {
	if !a.kind.IsFloating() {
		return -orderFloating(b, a)
	}
	f := a.Float64()
	switch order := cmp.Compare(f, b.Float64()); {
	case order != 0 || b.kind.IsFloating():
		return order
	case math.IsInf(f, 0): // b is too large for a double, but finite
		return cmp.Compare(f, 0)
	default:
		return exactDecimalOf(f).compare(b.amount)
	}
}

// RoughOrder returns a key that never contradicts [Order] within a family, but
// may be the same for values that differ.
func (v Value) RoughOrder() uint64 {
	f := v.Float64()
	if v.kind.IsDuration() {
		f = v.endFrom(durationOrigins[0]).float(64)
	}
	switch {
	case math.IsNaN(f):
		return 0
	case f < 0:
		return ^math.Float64bits(f)
	default:
		return math.Float64bits(f) | 1<<63
	}
}

// AsFloat returns the float that a number becomes when it is compared with one.
func (v Value) AsFloat() Value { return floating(Float, v.as(Float)) }
