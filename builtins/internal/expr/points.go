package expr

import (
	"math"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// The lines of the operators < and =, after those that the solver knows.
const (
	// unorderedLine has all that can be equal but not less, at one point.
	unorderedLine = native.TextLine + 1 + iota
	firstFamilyLine
)

// The grades: classes of values among which points compare exactly as the values do.
const (
	stringGrade = 1 + iota
	doubleGrade // doubles, and the exact numbers that no other shares a double with
	floatGrade
	firstMomentGrade // then two for each kind: with a zone and without
)

// Numbers of up to exactDigits digits all have different doubles.
const (
	exactDigits = 15
	exactBelow  = 1e15
)

// Point returns where the value lies for the operators <, <= and =.
func (e *Expression) Point() native.Point {
	v := e.root.eval()
	switch {
	case v.kind == failed:
		return native.Point{}
	case v.kind.in(plain | token):
		return native.Point{Line: native.TextLine, Text: v.lastingText(), Grade: stringGrade}
	case v.kind == tagged:
		return native.Point{Line: native.TextLine, Text: v.lastingText()}
	case !v.kind.in(valued):
		e.machine.reject("it has no order", v) // stops for a value past a limit
		return native.Point{Line: unorderedLine}
	}
	kind, key := v.parsed.Kind(), v.parsed.RoughOrder()
	p := native.Point{Line: lineOf(kind), Key: key}
	p.Near = native.Keys{Least: key, Greatest: key}
	p.Rounded = p.Near
	switch {
	case v.kind == moment:
		p.Grade = e.momentGrade(v)
	case v.kind != number:
	case math.IsNaN(v.parsed.Float64()):
		return native.Point{}
	default:
		nearest, far := float32(v.parsed.Float64()), float32(math.Inf(1))
		p.Rounded = keysBetween(float64(math.Nextafter32(nearest, -far)), float64(math.Nextafter32(nearest, far)))
		p.Rounds, p.Grade = kind == xsd.Float, e.numberGrade(v)
	}
	return p
}

func lineOf(kind xsd.Kind) native.Line { return firstFamilyLine + native.Line(kind.Family()) }

func keysBetween(least, greatest float64) native.Keys {
	return native.Keys{Least: xsd.NewDouble(least).RoughOrder(), Greatest: xsd.NewDouble(greatest).RoughOrder()}
}

// Shifted returns the point of the values whose difference from e's may come out
// as sign times the distance. It fails unless e is a number and the distance is
// one too, or e is a moment and the distance has no months.
func (e *Expression) Shifted(sign float64, distance *Expression) (p native.Point, ok bool) {
	from, by := e.root.eval(), distance.root.eval()
	isZero := func(field xsd.Field) bool { return by.parsed.Field(field).Float64() == 0 }
	switch {
	case from.kind == failed || by.kind == failed:
		return native.Point{}, true
	case from.kind == number && by.kind == number:
	case from.kind == moment && by.kind == duration && isZero(xsd.Year) && isZero(xsd.Month):
	default:
		return p, false
	}
	x, d := from.parsed.Float64(), sign*by.parsed.Float64()
	size := math.Abs(x) + math.Abs(d)
	if !(size < math.MaxFloat32/4) { // NaN, or near an overflow
		return p, false
	}
	// The operands are rounded, and so is their difference: a few units of the last place in all.
	doubleError, floatError := size*0x1p-49+0x1p-1000, size*0x1p-20+0x1p-120
	p = native.Point{Line: lineOf(from.parsed.Kind()), Rounds: from.parsed.Kind() == xsd.Float || by.parsed.Kind() == xsd.Float}
	p.Near, p.Rounded = keysBetween(x+d-doubleError, x+d+doubleError), keysBetween(x+d-floatError, x+d+floatError)
	return p, true
}

// lastingText returns v's text, which for a computed value lasts only until the next row.
func (v *value) lastingText() string {
	if v.id == store.Null {
		return strings.Clone(v.text)
	}
	return v.text
}

func (e *Expression) numberGrade(v *value) uint8 {
	switch kind := v.parsed.Kind(); {
	case kind == xsd.Float:
		return floatGrade
	case kind == xsd.Double, kind == xsd.Integer && math.Abs(v.parsed.Float64()) < exactBelow:
		return doubleGrade
	}
	e.key = v.appendText(e.key[:0])
	if len(e.key) <= exactDigits {
		return doubleGrade
	}
	return 0
}

// momentGrade grades the moments whose seconds, to the millisecond, have at most exactDigits digits.
func (e *Expression) momentGrade(v *value) uint8 {
	const fractionDigits, mostSeconds = 3, exactBelow / 1000
	e.key = v.appendText(e.key[:0])
	_, fraction, _ := strings.Cut(string(e.key), ".")
	digits := len(fraction) - len(strings.TrimLeft(fraction, "0123456789"))
	if digits > fractionDigits || math.Abs(v.parsed.Float64()) >= mostSeconds {
		return 0
	}
	kind := v.parsed.Kind()
	grade := firstMomentGrade + 2*uint8(kind-xsd.DateTime)
	// A date with a zone and one without may be neither less nor equal nor greater.
	if kind != xsd.DateTime && v.parsed.Zone().Kind().HasValue() {
		grade++
	}
	return grade
}
