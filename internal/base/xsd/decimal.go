package xsd

import (
	"bytes"
	"cmp"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// A decimal is the exact number small / 10^scale, or big if that is set. Each
// number has one form: it is small whenever that fits, and then has the least
// scale. Operations try int64 arithmetic and fall back on apd.
type decimal struct {
	small int64 // never math.MinInt64, so it can be negated
	scale int32
	big   *apd.Decimal // never changed once set
}

const smallDigits = 18 // any number of so many digits fits an int64

var powersOfTen = [smallDigits + 1]int64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

func whole(n int64) decimal {
	if n == math.MinInt64 {
		return decimal{big: apd.New(n, 0)}
	}
	return decimal{small: n}
}

// scaled returns n / 10^scale.
func scaled(n int64, scale int32) decimal {
	for scale > 0 && n%10 == 0 {
		n, scale = n/10, scale-1
	}
	return decimal{small: n, scale: scale}
}

// narrow returns d in its one form, and takes ownership of it.
func narrow(d *apd.Decimal) decimal {
	if d.IsZero() {
		return decimal{}
	}
	dropTrailingZeros(d)
	if d.Exponent > 0 {
		d.Coeff.Mul(&d.Coeff, bigPowerOfTen(int(d.Exponent)))
		d.Exponent = 0
	}
	if !d.Coeff.IsInt64() {
		return decimal{big: d}
	}
	return decimal{small: d.Coeff.Int64() * int64(d.Sign()), scale: -d.Exponent}
}

// dropTrailingZeros drops those after the point, in steps that halve. The Reduce
// of apd takes one at a time, which is slow for a long quotient.
func dropTrailingZeros(d *apd.Decimal) {
	var shorter, rest apd.BigInt
	most := min(int(-d.Exponent), int(d.Coeff.TrailingZeroBits()))
	for step := most; step > 0; step = min((step+1)/2, most) {
		if shorter.QuoRem(&d.Coeff, bigPowerOfTen(step), &rest); rest.Sign() == 0 {
			d.Coeff.Set(&shorter)
			d.Exponent, most = d.Exponent+int32(step), most-step
		} else {
			most = step - 1
		}
	}
}

func bigPowerOfTen(n int) *apd.BigInt {
	if n <= smallDigits {
		return apd.NewBigInt(powersOfTen[n])
	}
	return new(apd.BigInt).Exp(apd.NewBigInt(10), apd.NewBigInt(int64(n)), nil)
}

func (d decimal) wide() *apd.Decimal {
	if d.big != nil {
		return d.big
	}
	return apd.New(d.small, -d.scale)
}

func (d decimal) tooLong() bool {
	if d.big == nil {
		return d.scale > MaxDigits
	}
	return max(d.big.NumDigits(), -int64(d.big.Exponent)) > MaxDigits
}

// fromDigits returns the number with the given digits before and after the
// point. It reports false if they are too many.
func fromDigits(before, after string) (decimal, bool) {
	before, after = strings.TrimLeft(before, "0"), strings.TrimRight(after, "0")
	size := len(before) + len(after)
	if size > MaxDigits {
		return decimal{}, false
	}
	if size <= smallDigits+1 {
		if n := accumulate(accumulate(0, before), after); n <= math.MaxInt64 {
			return decimal{small: int64(n), scale: int32(len(after))}, true
		}
	}
	d := &apd.Decimal{Exponent: -int32(len(after))}
	d.Coeff.SetString(before+after, 10)
	return narrow(d), true
}

func accumulate(n uint64, digits string) uint64 {
	for i := range len(digits) {
		n = n*10 + uint64(digits[i]-'0')
	}
	return n
}

func (d decimal) sign() int {
	if d.big != nil {
		return d.big.Sign()
	}
	return cmp.Compare(d.small, 0)
}

func (d decimal) isWhole() bool {
	if d.big != nil {
		return d.big.Exponent == 0
	}
	return d.scale == 0
}

func (d decimal) negated() decimal {
	if d.big != nil {
		return decimal{big: new(apd.Decimal).Neg(d.big)}
	}
	return decimal{small: -d.small, scale: d.scale}
}

func (d decimal) negatedIf(negative bool) decimal {
	if negative {
		return d.negated()
	}
	return d
}

func (d decimal) abs() decimal { return d.negatedIf(d.sign() < 0) }

func magnitude(n int64) uint64 { return uint64(max(n, -n)) }

// product returns a × b, and whether that fits.
func product(a, b int64) (int64, bool) {
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, high == 0 && low <= math.MaxInt64
}

// aligned returns a and b in units of 10^-scale, if both fit.
func aligned(a, b decimal) (x, y int64, scale int32, ok bool) {
	switch gap := a.scale - b.scale; {
	case a.big != nil || b.big != nil || max(gap, -gap) > smallDigits:
		return 0, 0, 0, false
	case gap >= 0:
		y, ok = product(b.small, powersOfTen[gap])
		return a.small, y, a.scale, ok
	default:
		x, ok = product(a.small, powersOfTen[-gap])
		return x, b.small, b.scale, ok
	}
}

func (d decimal) compare(e decimal) int {
	if x, y, _, ok := aligned(d, e); ok {
		return cmp.Compare(x, y)
	}
	if d.big == nil && e.big == nil {
		var x, y apd.Decimal
		return x.SetFinite(d.small, -d.scale).Cmp(y.SetFinite(e.small, -e.scale))
	}
	return d.wide().Cmp(e.wide())
}

func (d decimal) plus(e decimal) decimal {
	if x, y, scale, ok := aligned(d, e); ok {
		if sum := x + y; (sum > x) == (y > 0) && sum != math.MinInt64 {
			return scaled(sum, scale)
		}
	}
	return exactly((*apd.Context).Add, d, e)
}

func (d decimal) minus(e decimal) decimal { return d.plus(e.negated()) }

func (d decimal) times(e decimal) decimal {
	if n, ok := product(d.small, e.small); ok && d.big == nil && e.big == nil {
		return scaled(n, d.scale+e.scale)
	}
	return exactly((*apd.Context).Mul, d, e)
}

// exactly applies an operation of apd with no rounding.
func exactly(operation func(c *apd.Context, result, a, b *apd.Decimal) (apd.Condition, error), a, b decimal) decimal {
	result := new(apd.Decimal)
	// It fails only on exponents that are ten times MaxDigits.
	_, _ = operation(&apd.BaseContext, result, a.wide(), b.wide())
	return narrow(result)
}

// float returns the nearest floating-point number of the given size.
func (d decimal) float(bitSize int) float64 {
	// The quotient of two exact floats is rounded correctly.
	if d.big == nil && bitSize == 64 && (d.scale == 0 || d.scale <= smallDigits && magnitude(d.small) <= 1<<53) {
		return float64(d.small) / float64(powersOfTen[d.scale])
	}
	var buf [32]byte
	f, _ := strconv.ParseFloat(string(d.appendTo(buf[:0])), bitSize) // out of range gives an infinity
	return f
}

// appendTo appends d with no exponent, and with no point if it is whole.
func (d decimal) appendTo(buf []byte) []byte {
	if d.big != nil {
		return append(buf, d.big.Text('f')...)
	}
	if d.small < 0 {
		buf = append(buf, '-')
	}
	buf = appendPadded(buf, magnitude(d.small), int(d.scale)+1)
	if d.scale == 0 {
		return buf
	}
	point := len(buf) - int(d.scale)
	buf = append(buf, 0)
	copy(buf[point+1:], buf[point:])
	buf[point] = '.'
	return buf
}

// appendPadded appends n with zeros before it, to make at least width digits.
func appendPadded(buf []byte, n uint64, width int) []byte {
	var space [20]byte
	digits := strconv.AppendUint(space[:0], n, 10)
	for range width - len(digits) {
		buf = append(buf, '0')
	}
	return append(buf, digits...)
}

// decimalOf returns the decimal that a finite f is spelled as with the given
// number of places, or with the fewest digits that identify it if places is -1.
func decimalOf(f float64, places, bitSize int) decimal {
	var buf [32]byte
	before, after, _ := bytes.Cut(strconv.AppendFloat(buf[:0], math.Abs(f), 'f', places, bitSize), []byte("."))
	d, _ := fromDigits(string(before), string(after)) // a double has far fewer than MaxDigits
	return d.negatedIf(f < 0)
}

// exactDecimalOf returns the very number that a finite f is.
func exactDecimalOf(f float64) decimal {
	fraction, exponent := math.Frexp(math.Abs(f))
	lowestBit := exponent - 53 + bits.TrailingZeros64(uint64(fraction*(1<<53)))
	return decimalOf(f, max(-lowestBit, 0), 64)
}
