package xsd

import (
	"math"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
)

// A Datatype is a primitive type, or one derived from it by a restriction.
type Datatype struct {
	IRI  string
	Kind Kind
	// allows narrows the primitive type. It is nil if nothing does.
	allows func(lexical string, v Value) bool
}

// datatypes starts with the primitive types, each at the index of its kind.
var datatypes = [...]Datatype{
	String:            {vocab.String, String, textual(isXMLText)},
	AnyURI:            {vocab.XSD + "anyURI", AnyURI, textual(isXMLText)},
	HexBinary:         {vocab.XSD + "hexBinary", HexBinary, textual(isHex)},
	Base64Binary:      {vocab.XSD + "base64Binary", Base64Binary, textual(isBase64)},
	Boolean:           {vocab.Boolean, Boolean, nil},
	Integer:           {vocab.Integer, Integer, nil},
	Decimal:           {vocab.Decimal, Decimal, nil},
	Float:             {vocab.XSD + "float", Float, nil},
	Double:            {vocab.Double, Double, nil},
	DateTime:          {vocab.XSD + "dateTime", DateTime, nil},
	Date:              {vocab.XSD + "date", Date, nil},
	GYearMonth:        {vocab.XSD + "gYearMonth", GYearMonth, nil},
	GYear:             {vocab.XSD + "gYear", GYear, nil},
	Time:              {vocab.XSD + "time", Time, nil},
	GMonthDay:         {vocab.XSD + "gMonthDay", GMonthDay, nil},
	GMonth:            {vocab.XSD + "gMonth", GMonth, nil},
	GDay:              {vocab.XSD + "gDay", GDay, nil},
	Duration:          {vocab.XSD + "duration", Duration, nil},
	YearMonthDuration: {vocab.XSD + "yearMonthDuration", YearMonthDuration, nil},
	DayTimeDuration:   {vocab.XSD + "dayTimeDuration", DayTimeDuration, nil},

	{vocab.XSD + "dateTimeStamp", DateTime, func(_ string, v Value) bool { return v.extra != noZone }},

	{vocab.XSD + "long", Integer, between(math.MinInt64, math.MaxInt64)},
	{vocab.XSD + "int", Integer, between(math.MinInt32, math.MaxInt32)},
	{vocab.XSD + "short", Integer, between(math.MinInt16, math.MaxInt16)},
	{vocab.XSD + "byte", Integer, between(math.MinInt8, math.MaxInt8)},
	{vocab.XSD + "unsignedLong", Integer, isUnsignedLong},
	{vocab.XSD + "unsignedInt", Integer, between(0, math.MaxUint32)},
	{vocab.XSD + "unsignedShort", Integer, between(0, math.MaxUint16)},
	{vocab.XSD + "unsignedByte", Integer, between(0, math.MaxUint8)},
	{vocab.XSD + "positiveInteger", Integer, signed(1, 1)},
	{vocab.XSD + "nonNegativeInteger", Integer, signed(0, 1)},
	{vocab.XSD + "nonPositiveInteger", Integer, signed(-1, 0)},
	{vocab.XSD + "negativeInteger", Integer, signed(-1, -1)},

	{vocab.XSD + "normalizedString", String, textual(isNormalized)},
	{vocab.XSD + "token", String, textual(isToken)},
	{vocab.XSD + "language", String, textual(isLanguage)},
	{vocab.XSD + "NMTOKEN", String, textual(isNameToken)},
	{vocab.XSD + "Name", String, textual(isName)},
	{vocab.XSD + "NCName", String, textual(isLocalName)},
}

var datatypeNamed = func() map[string]*Datatype {
	named := make(map[string]*Datatype, len(datatypes))
	for i := range datatypes[String:] {
		t := &datatypes[String:][i]
		named[t.IRI[len(vocab.XSD):]] = t
	}
	return named
}()

// Datatypes returns every datatype that this package knows.
func Datatypes() []Datatype { return append([]Datatype(nil), datatypes[String:]...) }

// IRI returns the datatype of the values of kind k.
func (k Kind) IRI() string { return datatypes[k].IRI }

// Lookup returns the datatype with the given IRI, or nil.
func Lookup(iri string) *Datatype {
	if name, ok := strings.CutPrefix(iri, vocab.XSD); ok {
		return datatypeNamed[name]
	}
	return nil
}

func textual(allows func(string) bool) func(string, Value) bool {
	return func(lexical string, _ Value) bool { return allows(lexical) }
}

func between(least, most int64) func(string, Value) bool {
	return func(_ string, v Value) bool {
		return v.amount.compare(whole(least)) >= 0 && v.amount.compare(whole(most)) <= 0
	}
}

func signed(least, most int) func(string, Value) bool {
	return func(_ string, v Value) bool { return least <= v.amount.sign() && v.amount.sign() <= most }
}

func isUnsignedLong(_ string, v Value) bool {
	return v.amount.sign() >= 0 && (v.amount.big == nil || v.amount.big.Coeff.IsUint64())
}

// Parse returns the value of a literal. As in RDF, white space around the
// lexical form makes it invalid.
func Parse(lexical, datatype string) Value {
	if t := Lookup(datatype); t != nil {
		return t.Parse(lexical)
	}
	return Value{}
}

// Parse returns the value that lexical has in t.
func (t *Datatype) Parse(lexical string) Value {
	v := parsePrimitive(lexical, t.Kind)
	if v.kind == TooLarge && t.Kind == Integer {
		// Any integer of that sign beyond the bounded types is judged alike.
		huge := Value{kind: Integer, amount: powerOfTen(2 * smallDigits).negatedIf(lexical[0] == '-')}
		if t.restrict(lexical, huge).kind == Invalid {
			return invalid()
		}
	}
	return t.restrict(lexical, v)
}

func (t *Datatype) restrict(lexical string, v Value) Value {
	if v.kind == t.Kind && t.allows != nil && !t.allows(lexical, v) {
		return invalid()
	}
	return v
}

func parsePrimitive(lexical string, kind Kind) Value {
	switch {
	case kind.IsFloating():
		return parseFloating(lexical, kind)
	case kind.IsNumeric():
		return parseExact(lexical, kind)
	case kind.IsMoment():
		return parseMoment(lexical, kind)
	case kind.IsDuration():
		return parseDuration(lexical, kind)
	case kind == Boolean:
		return parseBoolean(lexical)
	default:
		return Value{kind: kind}
	}
}

// Cast returns v, which must have [Kind.HasValue], as a value of t, by XPath's
// table of casts.
func (t *Datatype) Cast(v Value) Value { return t.restrict("", convert(v, t.Kind)) }

func convert(v Value, to Kind) Value {
	switch from := v.kind; {
	case from == to:
		return v
	case from.IsNumeric() || from == Boolean:
		return convertNumber(v, to)
	case to.IsMoment() && (from == DateTime || from == Date && to != Time):
		return v.civil().value(to)
	case from.IsDuration() && to == YearMonthDuration:
		return Value{kind: to, extra: v.extra}
	case from.IsDuration() && to == DayTimeDuration:
		return Value{kind: to, amount: v.amount}
	case from.IsDuration() && to == Duration:
		v.kind = to
		return v
	default:
		return failure(v)
	}
}

func convertNumber(v Value, to Kind) Value {
	switch {
	case to == Boolean:
		return NewBoolean(v.Truth())
	case to.IsFloating():
		return floating(to, v.as(to))
	case !to.IsNumeric() || v.kind.IsFloating() && !isFinite(v.Float64()):
		return invalid()
	case v.kind.IsFloating() && to == Integer:
		return exact(to, decimalOf(math.Trunc(v.Float64()), 0, 64))
	case v.kind.IsFloating():
		return exact(to, decimalOf(v.Float64(), -1, v.kind.bitSize()))
	case to == Integer:
		return exact(to, v.amount.rounded(0, TowardZero))
	default:
		return exact(to, v.amount)
	}
}
