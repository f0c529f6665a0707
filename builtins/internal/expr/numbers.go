package expr

import (
	"math"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
)

func onOne(operation func(xsd.Value) xsd.Value) strict {
	return func(c *call) *value { return c.computed(operation(c.args[0].parsed)) }
}

func onTwo(operation func(a, b xsd.Value) xsd.Value) strict {
	return func(c *call) *value { return c.computed(operation(c.args[0].parsed, c.args[1].parsed)) }
}

// dividing is an operation whose second operand is a divisor.
func dividing(operation func(a, b xsd.Value) xsd.Value) strict {
	return func(c *call) *value {
		divisor := c.args[1]
		result := c.computed(operation(c.args[0].parsed, divisor.parsed))
		if result == failure && divisor.kind == number && !divisor.parsed.Truth() {
			return c.fail("the divisor is zero")
		}
		return result
	}
}

// signOrBinary is + or -, which with one operand is a number's sign.
func signOrBinary(sign func(xsd.Value) xsd.Value, operation func(a, b xsd.Value) xsd.Value) strict {
	return func(c *call) *value {
		switch {
		case len(c.args) == 2:
			return c.computed(operation(c.args[0].parsed, c.args[1].parsed))
		case c.args[0].kind.in(number | duration):
			return c.computed(sign(c.args[0].parsed))
		default:
			return failure
		}
	}
}

func unchanged(v xsd.Value) xsd.Value { return v }

// rounding rounds to a whole number, or to the places that a second argument gives.
func rounding(mode xsd.Rounding) strict {
	return func(c *call) *value {
		places := 0
		if len(c.args) > 1 {
			if c.args[1].parsed.Kind() != xsd.Integer {
				return c.fail("the number of places must be an integer")
			}
			places = c.args[1].parsed.ClampedInt()
		}
		return c.pointless(xsd.Round(c.args[0].parsed, places, mode))
	}
}

func onDouble(operation func(float64) float64) strict {
	return func(c *call) *value { return c.computed(xsd.NewDouble(operation(c.args[0].parsed.Float64()))) }
}

func onDoubles(operation func(a, b float64) float64) strict {
	return onTwo(func(a, b xsd.Value) xsd.Value { return xsd.NewDouble(operation(a.Float64(), b.Float64())) })
}

func double(constant float64) strict {
	return func(c *call) *value { return c.computed(xsd.NewDouble(constant)) }
}

// exp10 and log10 are exact at the powers of ten, where package math can be off in the last digit.
func exp10(x float64) float64 {
	if x == math.Trunc(x) && math.Abs(x) <= 22 {
		return math.Pow10(int(x))
	}
	return math.Pow(10, x)
}

func log10(x float64) float64 {
	log := math.Log10(x)
	if nearest := math.Round(log); exp10(nearest) == x {
		return nearest
	}
	return log
}

// toNumber is a cast to xsd:double that gives NaN in place of an error.
func toNumber() strict {
	toDouble := cast(xsd.Lookup(xsd.Double.IRI()))
	return func(c *call) *value {
		if v := toDouble(c); v.kind != failed {
			return v
		}
		return c.computed(xsd.NewDouble(math.NaN()))
	}
}
