package xsd

import (
	"cmp"
	"math/bits"

	"github.com/cockroachdb/apd/v3"
)

// A quotient that does not terminate is rounded to quotientDigits significant
// digits, or to quotientPlaces places if that keeps more.
const (
	quotientDigits = smallDigits
	quotientPlaces = 9
)

// over returns d / e, where e is not zero.
func (d decimal) over(e decimal) decimal {
	if q, ok := smallQuotient(d, e); ok {
		return q
	}
	a, b, q := d.wide(), e.wide(), new(apd.Decimal)
	// No quotient that terminates is longer than this.
	context := apd.BaseContext.WithPrecision(uint32(a.NumDigits() + 4*b.NumDigits()))
	context.Rounding = apd.RoundDown
	if condition, _ := context.Quo(q, a, b); condition.Inexact() {
		context.Precision = uint32(max(quotientDigits, q.NumDigits()+int64(q.Exponent)+quotientPlaces))
		context.Rounding = apd.RoundHalfEven
		_, _ = context.Quo(q, a, b)
	}
	return narrow(q)
}

// smallQuotient divides by long division, if the result fits an int64.
func smallQuotient(d, e decimal) (decimal, bool) {
	if d.big != nil || e.big != nil {
		return decimal{}, false
	}
	divisor := magnitude(e.small)
	q, rest := bits.Div64(0, magnitude(d.small), divisor)
	scale := d.scale - e.scale
	for (rest != 0 || scale < 0) && q < uint64(powersOfTen[quotientDigits-1]) {
		high, low := bits.Mul64(rest, 10)
		var digit uint64
		digit, rest = bits.Div64(high, low, divisor)
		q, scale = q*10+digit, scale+1
	}
	if rest != 0 {
		if scale < quotientPlaces || q >= uint64(powersOfTen[quotientDigits]) || terminates(rest, divisor) {
			return decimal{}, false
		}
		if rest > divisor-rest {
			q++
		}
	}
	return scaled(int64(q), scale).negatedIf((d.small < 0) != (e.small < 0)), scale >= 0
}

// terminates reports whether a / b has finitely many decimal places.
func terminates(a, b uint64) bool {
	b >>= bits.TrailingZeros64(b)
	for b%5 == 0 {
		b /= 5
	}
	return a%b == 0
}

// divMod returns d / e cut to a whole number, and the rest, which has d's sign.
func (d decimal) divMod(e decimal) (quotient, rest decimal) {
	if x, y, scale, ok := aligned(d, e); ok {
		return whole(x / y), scaled(x%y, scale)
	}
	q := new(apd.Decimal)
	_, _ = apd.BaseContext.WithPrecision(4*MaxDigits).QuoInteger(q, d.wide(), e.wide())
	quotient = narrow(q)
	return quotient, d.minus(quotient.times(e))
}

// A Rounding says which of its two neighbours a number is rounded to.
type Rounding uint8

// The roundings.
const (
	Floor Rounding = iota
	Ceiling
	TowardZero
	HalfUp // the nearer, and of two the greater
	HalfEven
)

// rounded returns d rounded to a multiple of 10^-places.
func (d decimal) rounded(places int, mode Rounding) decimal {
	if places >= MaxDigits || d.big == nil && int(d.scale) <= places {
		return d
	}
	unit := powerOfTen(-max(places, -MaxDigits-1))
	units, rest := d.divMod(unit)
	if sign := rest.sign(); sign != 0 && mode.leadsAway(units, sign, rest.abs().times(whole(2)).compare(unit)) {
		units = units.plus(whole(int64(sign)))
	}
	return units.times(unit)
}

// leadsAway reports whether a number is rounded away from zero, given its
// whole units, its sign, and how the rest compares with half a unit.
func (mode Rounding) leadsAway(units decimal, sign, toHalf int) bool {
	switch mode {
	case Floor:
		return sign < 0
	case Ceiling:
		return sign > 0
	case HalfUp:
		return cmp.Or(toHalf, sign) > 0
	case HalfEven:
		_, odd := units.divMod(whole(2))
		return toHalf > 0 || toHalf == 0 && odd.sign() != 0
	default:
		return false
	}
}

func powerOfTen(exponent int) decimal {
	switch {
	case exponent < 0:
		return decimal{small: 1, scale: int32(-exponent)}
	case exponent <= smallDigits:
		return whole(powersOfTen[exponent])
	default:
		return narrow(apd.New(1, int32(exponent)))
	}
}
