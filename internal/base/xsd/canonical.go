package xsd

import (
	"math"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Append appends the canonical lexical form of v, which must have
// [Kind.HasValue]. A whole decimal ends in ".0", so that Turtle can write it bare.
func (v Value) Append(buf []byte) []byte {
	switch {
	case v.kind.IsFloating():
		return appendScientific(buf, v.Float64(), v.kind.bitSize())
	case v.kind == Decimal && v.amount.isWhole():
		return append(v.amount.appendTo(buf), ".0"...)
	case v.kind.IsNumeric():
		return v.amount.appendTo(buf)
	case v.kind.IsMoment():
		return v.appendMoment(buf)
	case v.kind.IsDuration():
		return v.appendDuration(buf)
	default:
		return strconv.AppendBool(buf, v.Truth())
	}
}

// AppendPlain appends what a cast to xsd:string gives. Unlike the canonical
// form it has no ".0", and no exponent between a millionth and a million.
func (v Value) AppendPlain(buf []byte) []byte {
	if v.kind == Decimal {
		return v.amount.appendTo(buf)
	}
	if v.kind.IsFloating() {
		if size := math.Abs(v.Float64()); size == 0 || floating(v.kind, 1e-6).Float64() <= size && size < 1e6 {
			return strconv.AppendFloat(buf, v.Float64(), 'f', -1, v.kind.bitSize())
		}
	}
	return v.Append(buf)
}

// Term returns v, which must have [Kind.HasValue], as a literal in canonical form.
func (v Value) Term() rdf.Term { return rdf.Literal(string(v.Append(nil)), v.kind.IRI()) }

// Valid reports whether t is a literal of a datatype known here, and if so
// whether its lexical form is one of that datatype's.
func Valid(t rdf.Term) (valid, known bool) {
	if datatype := t.Datatype(); datatype == vocab.LangString || datatype == vocab.DirLangString {
		return t.Language() != "", true
	}
	kind := Parse(t.Value(), t.Datatype()).kind
	return kind > Invalid, kind != Unknown
}

// Key returns a literal that stands for t's value: two valid literals have the
// same key exactly when they denote the same value. It reports false if t is
// not a valid literal of a known datatype, or is past a limit.
//
// This is the identity that entailment needs, and is stricter than =. The
// integer 1 and the decimal 1.0 are one value; the float 1 and the double 1
// are two more. 0 and -0 differ, and so does one instant in two zones.
func Key(t rdf.Term) (rdf.Term, bool) {
	if t.Language() != "" {
		return t, true
	}
	text := t.Value()
	v := Parse(text, t.Datatype())
	switch {
	case v.kind < String:
		return rdf.Term{}, false
	case v.kind == HexBinary:
		text = strings.ToUpper(text)
	case v.kind == Base64Binary:
		text = strings.ReplaceAll(text, " ", "")
	case v.kind == Decimal && v.amount.isWhole():
		v.kind = Integer
	case v.kind.IsDuration():
		v.kind = Duration
	}
	if v.kind.HasValue() {
		return v.Term(), true
	}
	return rdf.Literal(text, v.kind.IRI()), true
}
