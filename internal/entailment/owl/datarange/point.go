package datarange

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const (
	anyLiteral   = vocab.RDFS + "Literal"
	plainLiteral = vocab.RDF + "PlainLiteral"
	realNumber   = vocab.OWL + "real"
	rational     = vocab.OWL + "rational"
	float        = vocab.XSD + "float"
	dateTime     = vocab.XSD + "dateTime"
	zoned        = vocab.XSD + "dateTimeStamp"
	anyURI       = vocab.XSD + "anyURI"
	duration     = vocab.XSD + "duration"
	token        = vocab.XSD + "token"
)

// wider has the next wider datatype of each one that is not directly below
// rdfs:Literal. The kinds of integer are missing: they are bounds.
var wider = map[string]string{
	vocab.Integer: vocab.Decimal, vocab.Decimal: rational, rational: realNumber,
	zoned:                          dateTime,
	vocab.XSD + "language":         vocab.XSD + "NCName",
	vocab.XSD + "NCName":           vocab.XSD + "Name",
	vocab.XSD + "Name":             vocab.XSD + "NMTOKEN",
	vocab.XSD + "NMTOKEN":          token,
	token:                          vocab.XSD + "normalizedString",
	vocab.XSD + "normalizedString": vocab.String,
	vocab.String:                   plainLiteral, vocab.LangString: plainLiteral,
	vocab.XSD + "dayTimeDuration": duration, vocab.XSD + "yearMonthDuration": duration,
}

func isWithin(narrow, wide string) bool {
	for ; narrow != ""; narrow = wider[narrow] {
		if narrow == wide {
			return true
		}
	}
	return wide == anyLiteral
}

// A point is a value, as far as a data range can tell it from others.
type point struct {
	// family is the narrowest datatype that has it.
	family string
	// position is what facets compare: a real number itself, a float's rank among
	// all floats, a dateTime's seconds, or a text's length. It is nil for any other value.
	position *big.Rat
	// key is the literal that stands for the value. It is unbound if the point
	// stands for the values that no literal names.
	key rdf.Term
	// isOpaque marks a literal whose value is not known.
	isOpaque bool
}

func (p point) isReal() bool     { return isWithin(p.family, realNumber) }
func (p point) isFloating() bool { return p.family == float || p.family == vocab.Double }
func (p point) isText() bool     { return isWithin(p.family, plainLiteral) || p.family == anyURI }

func pointOf(literal rdf.Term) point {
	if number, ok := parseRational(literal); ok {
		return realPoint(number)
	}
	key, isKnown := values.Key(literal)
	if !isKnown {
		return point{family: anyLiteral, key: literal, isOpaque: true}
	}
	p := point{family: key.Datatype(), key: key}
	switch v := xsd.Parse(key.Value(), key.Datatype()); {
	case v.Kind().IsFloating():
		p.position = rank(v.Float64(), p.family)
	case v.Kind().IsNumeric():
		return realPoint(v.Rat())
	case v.Kind() == xsd.DateTime:
		p.position = v.Rat()
	case p.isText():
		p.position = big.NewRat(int64(utf8.RuneCountInString(key.Value())), 1)
	}
	for narrowed := true; narrowed; {
		narrowed = false
		for _, family := range narrower[p.family] {
			if !narrowed && values.IsIn(key, family) {
				p.family, narrowed = family, true
			}
		}
	}
	return p
}

// narrower is [wider] the other way round, each list sorted.
var narrower = func() map[string][]string {
	below := map[string][]string{}
	for _, family := range slices.Sorted(maps.Keys(wider)) {
		below[wider[family]] = append(below[wider[family]], family)
	}
	return below
}()

// parseRational reads an owl:rational, which is written as a fraction.
func parseRational(literal rdf.Term) (*big.Rat, bool) {
	if literal.Datatype() != rational {
		return nil, false
	}
	above, below, _ := strings.Cut(literal.Value(), "/")
	numerator, denominator := xsd.Parse(above, vocab.Integer), xsd.Parse(below, vocab.XSD+"positiveInteger")
	if numerator.Kind() != xsd.Integer || denominator.Kind() != xsd.Integer {
		return nil, false
	}
	return new(big.Rat).Quo(numerator.Rat(), denominator.Rat()), true
}

func realPoint(number *big.Rat) point {
	p := point{family: rational, position: number, key: rdf.Literal(number.String(), rational)}
	if _, terminates := number.FloatPrec(); terminates {
		p.family = vocab.Decimal
	}
	if number.IsInt() {
		p.family = vocab.Integer
	}
	return p
}

// rank numbers the floats, or the doubles, in their order with no gaps. Both
// zeros have the rank 0, and NaN has none.
func rank(f float64, family string) *big.Rat {
	if math.IsNaN(f) {
		return nil
	}
	bits := int64(math.Float64bits(math.Abs(f)))
	if family == float {
		bits = int64(math.Float32bits(float32(math.Abs(f))))
	}
	if f < 0 {
		bits = -bits
	}
	return big.NewRat(bits, 1)
}

// integerBounds returns the least and the greatest value of a kind of integer,
// with nil where there is none.
func integerBounds(datatype string) (least, greatest *big.Rat) {
	local, _ := strings.CutPrefix(datatype, vocab.XSD)
	bounds := kindsOfInteger[local]
	return bounds[0], bounds[1]
}

var kindsOfInteger = func() map[string][2]*big.Rat {
	between := func(least, greatest string) (bounds [2]*big.Rat) {
		bounds[0], _ = new(big.Rat).SetString(least) // nil for ""
		bounds[1], _ = new(big.Rat).SetString(greatest)
		return bounds
	}
	return map[string][2]*big.Rat{
		"long": between("-9223372036854775808", "9223372036854775807"), "unsignedLong": between("0", "18446744073709551615"),
		"int": between("-2147483648", "2147483647"), "unsignedInt": between("0", "4294967295"),
		"short": between("-32768", "32767"), "unsignedShort": between("0", "65535"),
		"byte": between("-128", "127"), "unsignedByte": between("0", "255"),
		"positiveInteger": between("1", ""), "nonNegativeInteger": between("0", ""),
		"negativeInteger": between("", "-1"), "nonPositiveInteger": between("", "0"),
	}
}()
