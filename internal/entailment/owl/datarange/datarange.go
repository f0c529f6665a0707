// Package datarange decides which values the data ranges of OWL 2 have
// (https://www.w3.org/TR/owl2-syntax/#Datatype_Maps).
//
// A [Tester] answers for one literal. A [Numbering] answers for all values at
// once, by turning each range into intervals of integers.
package datarange

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/base/pattern"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Tester tests values against data ranges, and remembers what it has parsed.
type Tester struct {
	points   map[rdf.Term]point
	patterns map[string]*pattern.Pattern
	// undecided is set by a test that cannot tell.
	undecided bool
}

// NewTester returns a Tester.
func NewTester() *Tester {
	return &Tester{points: map[rdf.Term]point{}, patterns: map[string]*pattern.Pattern{}}
}

// Contains reports whether a data range has a literal's value, and whether that is certain.
func (t *Tester) Contains(dataRange *owl.Expr, literal rdf.Term) (isMember, isDecided bool) {
	t.undecided = false
	isMember = t.has(dataRange, t.point(literal))
	return isMember, !t.undecided
}

func (t *Tester) point(literal rdf.Term) point {
	p, known := t.points[literal]
	if !known {
		p = pointOf(literal)
		t.points[literal] = p
	}
	return p
}

func (t *Tester) has(e *owl.Expr, p point) bool {
	switch e.Op {
	case owl.And, owl.Restricted:
		return !slices.ContainsFunc(e.Args, func(arg *owl.Expr) bool { return !t.has(arg, p) })
	case owl.Or, owl.OneOf:
		return slices.ContainsFunc(e.Args, func(arg *owl.Expr) bool { return t.has(arg, p) })
	case owl.Not:
		t.undecided = t.undecided || p.isOpaque
		return !t.has(e.Args[0], p)
	case owl.Individual:
		return t.point(e.Term).key == p.key
	case owl.Facet:
		return t.meets(p, facetName(e), e.Args[0].Term)
	default:
		return isOfDatatype(p, e.Term.Value())
	}
}

func facetName(facet *owl.Expr) string { return strings.TrimPrefix(facet.Term.Value(), vocab.XSD) }

func isBound(facet string) bool  { return strings.HasSuffix(facet, "clusive") }
func isLength(facet string) bool { return strings.HasSuffix(facet, "ength") }

// noTime is the one duration that is both a dayTimeDuration and a yearMonthDuration.
var noTime = rdf.Literal("PT0S", duration)

func isOfDatatype(p point, datatype string) bool {
	if least, greatest := integerBounds(datatype); least != nil || greatest != nil {
		return p.family == vocab.Integer && (least == nil || least.Cmp(p.position) <= 0) && (greatest == nil || greatest.Cmp(p.position) >= 0)
	}
	switch {
	case p.isOpaque:
		return values.IsIn(p.key, datatype)
	case p.key == noTime && wider[datatype] == duration:
		return true
	default:
		return isWithin(p.family, datatype)
	}
}

func (t *Tester) meets(p point, facet string, limit rdf.Term) bool {
	relation := xsd.Indeterminate
	switch {
	case isBound(facet):
		relation = compare(p, t.point(limit))
	case isLength(facet) && p.isText() && t.point(limit).family == vocab.Integer:
		relation = xsd.Relation(p.position.Cmp(t.point(limit).position))
	case facet == "pattern" && p.key.IsBound():
		return t.matches(limit.Value(), p.text())
	}
	t.undecided = t.undecided || relation == xsd.Indeterminate
	return relation == xsd.Equal && !strings.HasSuffix(facet, "Exclusive") ||
		relation == xsd.Greater && strings.HasPrefix(facet, "min") || relation == xsd.Less && strings.HasPrefix(facet, "max")
}

// text returns the canonical form of a literal's value.
func (p point) text() string {
	if !p.isReal() || p.family == rational {
		return p.key.Value()
	}
	places, _ := p.position.FloatPrec()
	return p.position.FloatString(places)
}

// widestZone is how many seconds a time zone may be from UTC.
var widestZone = big.NewRat(14*60*60, 1)

// compare relates a value to the bound of a facet.
func compare(p, bound point) xsd.Relation {
	isNumber := bound.isReal() || bound.isFloating()
	switch {
	case p.isFloating() && isNumber:
		return relate(p.position, bound.rankAs(p.family))
	case p.isReal() && isNumber:
		return relate(p.position, bound.asReal())
	case isWithin(p.family, dateTime) && isWithin(bound.family, dateTime):
		// A time with no zone could be in any.
		distance := new(big.Rat).Sub(p.position, bound.position)
		if p.family != bound.family && distance.Abs(distance).Cmp(widestZone) <= 0 {
			return xsd.Unordered
		}
		return relate(p.position, bound.position)
	}
	v, limit := p.value(), bound.value()
	if !v.Kind().HasValue() || !limit.Kind().HasValue() {
		return xsd.Indeterminate
	}
	return xsd.Compare(v, limit)
}

func relate(a, b *big.Rat) xsd.Relation {
	if a == nil || b == nil { // NaN
		return xsd.Unordered
	}
	return xsd.Relation(a.Cmp(b))
}

func (p point) value() xsd.Value { return xsd.Parse(p.key.Value(), p.key.Datatype()) }

// rankAs returns the rank of the float or double nearest to a number.
func (p point) rankAs(family string) *big.Rat {
	if p.isFloating() {
		return rank(p.value().Float64(), family)
	}
	if family == float {
		f, _ := p.position.Float32()
		return rank(float64(f), family)
	}
	f, _ := p.position.Float64()
	return rank(f, family)
}

// asReal returns a number as a real. An infinity is one larger than any literal
// can be, and NaN is nil.
func (p point) asReal() *big.Rat {
	if p.isReal() {
		return p.position
	}
	f := p.value().Float64()
	if math.IsInf(f, 0) {
		huge := new(big.Int).Lsh(big.NewInt(int64(math.Copysign(1, f))), 4*xsd.MaxDigits)
		return new(big.Rat).SetInt(huge)
	}
	shortest, _ := new(big.Rat).SetString(p.key.Value()) // so that 0.1e0 bounds like 0.1
	return shortest
}

// matches applies a pattern of XML Schema, which is anchored at both ends.
func (t *Tester) matches(source, text string) bool {
	compiled, known := t.patterns[source]
	if !known {
		compiled, _ = pattern.Compile("^("+source+")$", "", pattern.XPath)
		t.patterns[source] = compiled
	}
	if compiled == nil {
		t.undecided = true
		return false
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Second/2)
	defer cancel()
	isMatch, err := compiled.Match(ctx, text)
	if err != nil { // it takes too long, and would again
		t.undecided, t.patterns[source] = true, nil
	}
	return isMatch
}
