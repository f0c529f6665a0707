package xsd

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
)

// randomDecimal favours the sizes at which the int64 form gives out.
func randomDecimal(random *rand.Rand) (Value, *big.Rat) {
	var digits string
	if random.IntN(3) == 0 {
		edges := []string{"0", "1", "5", "25", "1024", "4611686018427387904", "9223372036854775807", "9223372036854775808", "999999999999999999"}
		digits = edges[random.IntN(len(edges))]
	} else {
		for range 1 + random.IntN(24) {
			digits += string(rune('0' + random.IntN(10)))
		}
	}
	digits = strings.Repeat("0", 25) + digits
	point := len(digits) - random.IntN(2)*random.IntN(25)
	text := []string{"", "-"}[random.IntN(2)] + digits[:point] + "." + digits[point:]
	want, _ := new(big.Rat).SetString(text)
	return Parse(text, vocab.Decimal), want
}

func rational(v Value) *big.Rat {
	r, _ := new(big.Rat).SetString(string(v.Append(nil)))
	return r
}

func floorOf(r *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(r.Num(), r.Denom())) }

func TestDecimalsAgainstRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		a, x := randomDecimal(random)
		b, y := randomDecimal(random)
		check := func(operation string, got Value, want *big.Rat) {
			t.Helper()
			if rational(got).Cmp(want) != 0 || strings.HasSuffix(string(got.AppendPlain(nil)), "0") && !want.IsInt() {
				t.Fatalf("%s of %s and %s is %s, want %s", operation, a.Append(nil), b.Append(nil), got.Append(nil), want.FloatString(50))
			}
		}
		check("sum", Add(a, b), new(big.Rat).Add(x, y))
		check("difference", Subtract(a, b), new(big.Rat).Sub(x, y))
		check("product", Multiply(a, b), new(big.Rat).Mul(x, y))
		check("order", NewInteger(int64(Order(a, b))), big.NewRat(int64(x.Cmp(y)), 1))
		check("floor", Round(a, 0, Floor), floorOf(x))
		check("ceiling", Negate(Round(Negate(a), 0, Ceiling)), floorOf(x))
		check("rounding", Round(a, 0, HalfUp), floorOf(new(big.Rat).Add(x, big.NewRat(1, 2))))
		if nearest, _ := x.Float64(); a.Float64() != nearest {
			t.Fatalf("%s as a double is %v, want %v", a.Append(nil), a.Float64(), nearest)
		}
		if y.Sign() != 0 {
			q := new(big.Rat).Quo(x, y)
			check("quotient", Divide(a, b), roundedQuotient(q))
			cut := new(big.Rat).SetInt(new(big.Int).Quo(q.Num(), q.Denom()))
			check("integer quotient", IntegerDivide(a, b), cut)
			check("rest", Modulo(a, b), new(big.Rat).Sub(x, new(big.Rat).Mul(cut, y)))
		}
	}
}

func roundedQuotient(q *big.Rat) *big.Rat {
	if _, terminates := q.FloatPrec(); terminates {
		return q
	}
	const enough = 100
	digits := len(strings.TrimLeft(strings.Replace(q.FloatString(enough), ".", "", 1), "-0"))
	rounded, _ := new(big.Rat).SetString(q.FloatString(max(quotientDigits-(digits-enough), quotientPlaces)))
	return rounded
}

func BenchmarkParse(b *testing.B) {
	for _, c := range [][2]string{{"integer", "20310506"}, {"decimal", "1234.50"}, {"double", "1.25e3"}, {"dateTime", "2031-05-06T07:08:09.25+02:00"}} {
		b.Run(c[0], func(b *testing.B) {
			datatype := vocab.XSD + c[0]
			b.ReportAllocs()
			for b.Loop() {
				Parse(c[1], datatype)
			}
		})
	}
}
