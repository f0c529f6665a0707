// Package xsd gives literals their values, as XML Schema 1.1 defines them, and
// computes with those values as XPath does.
//
// One small struct, [Value], holds every value, because nearly all are a
// decimal number underneath: a date is its seconds since 1970 and a zone, a
// duration its seconds and its months. Decimals are exact, and use an int64
// until they outgrow it, so ordinary data is parsed and computed without
// allocating. Failure is a Value too, of kind [Invalid] or [TooLarge], so
// operations chain.
package xsd

import (
	"fmt"
	"math"
	"math/big"
)

// A Kind is a primitive datatype, or the reason why there is no value.
type Kind uint8

// The kinds. The numeric ones stand in order of promotion.
const (
	Unknown  Kind = iota // of a datatype that this package does not know
	Invalid              // an ill-typed literal or a failed operation
	TooLarge             // valid, but past a limit; see [Value.Err]

	// The Value of these four holds nothing: the lexical form is all there is.
	String // and the types derived from it
	AnyURI
	HexBinary
	Base64Binary

	Boolean

	Integer // and the types derived from it
	Decimal
	Float
	Double

	DateTime // and dateTimeStamp
	Date
	GYearMonth
	GYear
	Time
	GMonthDay
	GMonth
	GDay

	Duration
	YearMonthDuration
	DayTimeDuration
)

// HasValue reports whether a Value of kind k holds the whole value, so that it
// can be compared and spelled.
func (k Kind) HasValue() bool { return k >= Boolean }

// IsNumeric reports whether k is a kind of number.
func (k Kind) IsNumeric() bool { return Integer <= k && k <= Double }

// IsFloating reports whether k is Float or Double.
func (k Kind) IsFloating() bool { return k == Float || k == Double }

// IsMoment reports whether k is a date, a time or a part of a date.
func (k Kind) IsMoment() bool { return DateTime <= k && k <= GDay }

// IsDuration reports whether k is a kind of duration.
func (k Kind) IsDuration() bool { return k >= Duration }

// A Value is what a literal denotes. The zero Value is of kind [Unknown].
type Value struct {
	kind Kind
	// extra is a moment's zone in minutes, a duration's months, or the limit
	// that was passed.
	extra int32
	// amount is an exact number, a moment's seconds since 1970 in UTC, or a
	// duration's seconds. A boolean and the bits of a float are in amount.small.
	amount decimal
}

// Kind returns the primitive type of v.
func (v Value) Kind() Kind { return v.kind }

// The limits on values.
const (
	MaxDigits     = 10_000 // of an integer or decimal, before and after the point together
	maxYearDigits = 11
	maxYear       = 99_999_999_999
	maxMonths     = math.MaxInt32
)

const (
	digitLimit = iota
	yearLimit
	monthLimit
)

func invalid() Value { return Value{kind: Invalid} }

func tooLarge(limit int32) Value { return Value{kind: TooLarge, extra: limit} }

// Err names the limit that a value of kind [TooLarge] has passed. It is nil for any other.
func (v Value) Err() error {
	switch {
	case v.kind != TooLarge:
		return nil
	case v.extra == yearLimit:
		return fmt.Errorf("a year passes the limit of %d digits", maxYearDigits)
	case v.extra == monthLimit:
		return fmt.Errorf("a duration passes the limit of %d months", maxMonths)
	default:
		return fmt.Errorf("a number passes the limit of %d digits", MaxDigits)
	}
}

// failure returns the result of an operation that does not apply to its operands.
func failure(operands ...Value) Value {
	for _, v := range operands {
		if v.kind == TooLarge {
			return v
		}
	}
	return invalid()
}

// NewBoolean returns an xsd:boolean.
func NewBoolean(b bool) Value {
	if b {
		return Value{kind: Boolean, amount: whole(1)}
	}
	return Value{kind: Boolean}
}

// NewInteger returns an xsd:integer.
func NewInteger(n int64) Value { return Value{kind: Integer, amount: whole(n)} }

// NewDouble returns an xsd:double.
func NewDouble(f float64) Value { return floating(Double, f) }

func floating(kind Kind, f float64) Value {
	if kind == Float {
		f = float64(float32(f))
	}
	return Value{kind: kind, amount: decimal{small: int64(math.Float64bits(f))}}
}

func exact(kind Kind, d decimal) Value {
	if d.tooLong() {
		return tooLarge(digitLimit)
	}
	return Value{kind: kind, amount: d}
}

// Float64 returns the double nearest to a number, or to the seconds of a
// moment or a duration.
func (v Value) Float64() float64 {
	if v.kind.IsFloating() {
		return math.Float64frombits(uint64(v.amount.small))
	}
	return v.amount.float(64)
}

// Rat returns an integer or a decimal, or the seconds of a moment or a duration, as a fraction.
func (v Value) Rat() *big.Rat {
	r, _ := new(big.Rat).SetString(string(v.amount.appendTo(nil)))
	return r
}

// ClampedInt returns an integer, or the nearest int32 to one that is larger.
func (v Value) ClampedInt() int {
	return int(min(max(v.Float64(), math.MinInt32), math.MaxInt32))
}

// Truth returns a boolean, or whether a number is neither zero nor NaN.
func (v Value) Truth() bool {
	if v.kind.IsFloating() {
		f := v.Float64()
		return f != 0 && !math.IsNaN(f)
	}
	return v.amount.sign() != 0
}
