package expr

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A kind is a sort of value. Each is a bit, so that a set of them says what a parameter accepts.
type kind uint16

const (
	failed kind = 0 // an error, or unbound

	blank kind = 1 << iota
	iri
	plain   // an xsd:string
	tagged  // a string with a language
	token   // of a type derived from xsd:string
	opaque  // an xsd:anyURI, or binary data
	unknown // of an unknown datatype, ill-typed, or past a limit
	boolean
	number
	moment
	duration
	triple
	orFailed // no value is of this kind: it marks a parameter that accepts failed too

	text     = plain | tagged
	valued   = boolean | number | moment | duration
	literal  = text | token | opaque | unknown | valued
	anyTerm  = blank | iri | literal | triple
	anything = anyTerm | orFailed
)

func (k kind) in(set kind) bool { return k&set != 0 }

// A value is a term taken apart. The zero value is the error.
type value struct {
	kind kind
	id   store.ID // null if the term was computed
	// text is a label, an IRI, a lexical form or a triple term's key. A computed
	// value of a valued kind leaves it empty, and is spelled only when needed.
	text   string
	tag    string // the language and direction if tagged; of other literals but plain ones, the datatype
	parsed xsd.Value
}

// These values are shared, and never changed.
var (
	failure = &value{}
	yes     = &value{kind: boolean, tag: vocab.Boolean, parsed: xsd.NewBoolean(true)}
	no      = &value{kind: boolean, tag: vocab.Boolean, parsed: xsd.NewBoolean(false)}
)

func truthOf(b bool) *value {
	if b {
		return yes
	}
	return no
}

func (v *value) setTerm(t rdf.Term) *value {
	*v = value{text: t.Value()}
	switch t.Kind() {
	case rdf.KindUnbound:
	case rdf.KindBlank:
		v.kind = blank
	case rdf.KindIRI:
		v.kind = iri
	case rdf.KindTriple:
		v.kind, v.text = triple, termkey.Of(t)
	default:
		if t.Language() == "" {
			return v.setLiteral(v.text, t.Datatype())
		}
		v.kind, v.tag = tagged, termkey.Of(t)[len(v.text)+len(`""@`):]
	}
	return v
}

func (v *value) setLiteral(lexical, datatype string) *value {
	if datatype == vocab.String {
		*v = value{kind: plain, text: lexical}
		return v
	}
	parsed := xsd.Parse(lexical, datatype)
	*v = value{kind: kindOf(parsed.Kind()), text: lexical, tag: datatype, parsed: parsed}
	return v
}

func kindOf(k xsd.Kind) kind {
	switch {
	case k.IsNumeric():
		return number
	case k.IsMoment():
		return moment
	case k.IsDuration():
		return duration
	case k == xsd.Boolean:
		return boolean
	case k == xsd.String:
		return token
	case k > xsd.String:
		return opaque
	default:
		return unknown
	}
}

func (v *value) isUnspelled() bool { return v.text == "" && v.kind.in(valued) }

// appendText appends what STR gives.
func (v *value) appendText(buf []byte) []byte {
	if v.isUnspelled() {
		return v.parsed.Append(buf)
	}
	return append(buf, v.text...)
}

// appendKey appends v as package termkey spells a term.
func (v *value) appendKey(buf []byte) []byte {
	switch v.kind {
	case failed:
		return buf
	case triple:
		return append(buf, v.text...)
	case blank:
		return append(append(buf, "_:"...), v.text...)
	case iri:
		return append(append(append(buf, '<'), v.text...), '>')
	}
	buf = slices.Grow(buf, len(v.text)+len(v.tag)+len(`""^^<>`))
	buf = append(v.appendText(append(buf, '"')), '"')
	switch v.kind {
	case plain:
		return buf
	case tagged:
		return append(append(buf, '@'), v.tag...)
	default:
		return append(append(append(buf, "^^<"...), v.tag...), '>')
	}
}
