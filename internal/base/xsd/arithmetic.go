package xsd

import "math"

// promoted returns the kind that an operation on two numbers works in, and
// Invalid if either is not a number.
func promoted(a, b Value) Kind {
	if a.kind.IsNumeric() && b.kind.IsNumeric() {
		return max(a.kind, b.kind)
	}
	return Invalid
}

// as returns a number promoted to Float or Double.
func (v Value) as(kind Kind) float64 {
	if kind == Float && !v.kind.IsFloating() {
		return v.amount.float(32)
	}
	return v.Float64()
}

// Add returns the sum of two numbers, of two durations, or of a moment and a duration.
func Add(a, b Value) Value {
	switch kind := promoted(a, b); {
	case kind.IsFloating():
		return floating(kind, a.as(kind)+b.as(kind))
	case kind != Invalid:
		return exact(kind, a.amount.plus(b.amount))
	case a.kind.IsDuration() && b.kind.IsDuration():
		return addDurations(a, b)
	case b.kind.IsDuration():
		return shift(a, b)
	case a.kind.IsDuration():
		return shift(b, a)
	default:
		return failure(a, b)
	}
}

// Subtract returns a number, duration or moment less another, or a moment less a duration.
func Subtract(a, b Value) Value {
	switch kind := promoted(a, b); {
	case kind.IsFloating():
		return floating(kind, a.as(kind)-b.as(kind))
	case a.kind == b.kind && (a.kind == DateTime || a.kind == Date || a.kind == Time):
		return exact(DayTimeDuration, a.amount.minus(b.amount))
	default:
		return Add(a, Negate(b))
	}
}

// Multiply returns the product of two numbers, or of a duration and a number.
func Multiply(a, b Value) Value {
	switch kind := promoted(a, b); {
	case kind.IsFloating():
		return floating(kind, a.as(kind)*b.as(kind))
	case kind != Invalid:
		return exact(kind, a.amount.times(b.amount))
	case a.kind.IsDuration():
		return scaleDuration(a, b, decimal.times)
	default:
		return scaleDuration(b, a, decimal.times)
	}
}

// Divide returns the quotient of two numbers or two durations, or of a
// duration and a number. That of two integers is a decimal.
func Divide(a, b Value) Value {
	switch kind := promoted(a, b); {
	case kind.IsFloating():
		return floating(kind, a.as(kind)/b.as(kind))
	case a.kind == YearMonthDuration && b.kind == a.kind:
		return Divide(NewInteger(int64(a.extra)), NewInteger(int64(b.extra)))
	case !b.Truth():
		return failure(a, b)
	case kind != Invalid, a.kind == DayTimeDuration && b.kind == a.kind:
		return exact(Decimal, a.amount.over(b.amount))
	default:
		return scaleDuration(a, b, decimal.over)
	}
}

// IntegerDivide returns the quotient of two numbers, cut to an integer.
func IntegerDivide(a, b Value) Value {
	switch kind := promoted(a, b); {
	case kind == Invalid || !b.Truth():
		return failure(a, b)
	case kind.IsFloating():
		return convert(Divide(a, b), Integer)
	default:
		quotient, _ := a.amount.divMod(b.amount)
		return exact(Integer, quotient)
	}
}

// Modulo returns what [IntegerDivide] leaves over. It has the sign of a.
func Modulo(a, b Value) Value {
	switch kind := promoted(a, b); {
	case kind.IsFloating():
		return floating(kind, math.Mod(a.as(kind), b.as(kind)))
	case kind == Invalid || !b.Truth():
		return failure(a, b)
	default:
		_, rest := a.amount.divMod(b.amount)
		return exact(kind, rest)
	}
}

// Negate returns a number or a duration with the other sign.
func Negate(v Value) Value {
	switch {
	case v.kind.IsFloating():
		return floating(v.kind, -v.Float64())
	case v.kind.IsNumeric(), v.kind.IsDuration():
		return Value{kind: v.kind, extra: -v.extra, amount: v.amount.negated()}
	default:
		return failure(v)
	}
}

// Abs returns a number without its sign.
func Abs(v Value) Value {
	switch {
	case v.kind.IsFloating():
		return floating(v.kind, math.Abs(v.Float64()))
	case v.kind.IsNumeric():
		return Value{kind: v.kind, amount: v.amount.abs()}
	default:
		return failure(v)
	}
}

// Round returns a number rounded to a multiple of 10^-places, of the same kind.
func Round(v Value, places int, mode Rounding) Value {
	switch {
	case v.kind.IsFloating():
		return floating(v.kind, roundFloat(v.Float64(), places, mode))
	case v.kind.IsNumeric():
		return exact(v.kind, v.amount.rounded(places, mode))
	default:
		return failure(v)
	}
}

func roundFloat(f float64, places int, mode Rounding) float64 {
	switch {
	case !isFinite(f):
		return f
	case places != 0:
		return math.Copysign(exactDecimalOf(f).rounded(places, mode).float(64), f)
	case mode == HalfEven:
		return math.RoundToEven(f)
	case mode == TowardZero:
		return math.Trunc(f)
	case mode == Ceiling, mode == HalfUp && f-math.Floor(f) >= 0.5:
		return math.Ceil(f)
	default:
		return math.Floor(f)
	}
}

func isFinite(f float64) bool { return math.Abs(f) <= math.MaxFloat64 }
