package expr

import (
	"encoding/base64"
	"encoding/hex"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
)

// cast is the constructor function of a datatype.
func cast(to *xsd.Datatype) strict {
	return func(c *call) *value {
		v := c.args[0]
		switch from := v.parsed.Kind(); {
		case from == xsd.Invalid || from == xsd.TooLarge:
			return c.reject("", v)
		case v.kind.in(plain | token), v.kind == opaque && from == to.Kind, v.kind == iri && to.Kind == xsd.AnyURI:
			return c.fromText(v.text, to)
		case to.Kind == xsd.String && v.kind.in(valued):
			return c.fromText(c.keep(v.parsed.AppendPlain(c.buf)), to)
		case to.Kind == xsd.String:
			return c.fromText(v.text, to)
		case v.kind.in(valued):
			return c.typed(to.Cast(v.parsed), to)
		case from == xsd.HexBinary && to.Kind == xsd.Base64Binary:
			data, _ := hex.DecodeString(v.text) // it was checked when it was parsed
			return c.fromText(base64.StdEncoding.EncodeToString(data), to)
		case from == xsd.Base64Binary && to.Kind == xsd.HexBinary:
			data, _ := base64.StdEncoding.DecodeString(strings.ReplaceAll(v.text, " ", ""))
			return c.fromText(strings.ToUpper(hex.EncodeToString(data)), to)
		default:
			return c.fail("such a value cannot be cast to this datatype")
		}
	}
}

func (c *call) fromText(text string, to *xsd.Datatype) *value {
	if to.IRI == xsd.String.IRI() {
		return c.plain(text)
	}
	text = to.Normalize(text)
	parsed := to.Parse(text)
	if parsed.Kind() == xsd.Invalid {
		return c.fail("the text is not valid for this datatype")
	}
	if to.Kind.HasValue() {
		return c.typed(parsed, to)
	}
	if len(text) > MaxString {
		return c.stop(ErrStringLimit)
	}
	c.result = value{kind: kindOf(to.Kind), text: text, tag: to.IRI, parsed: parsed}
	return &c.result
}

func (c *call) typed(v xsd.Value, as *xsd.Datatype) *value {
	result := c.computed(v)
	if result == failure {
		return c.fail("this datatype has no such value")
	}
	result.tag = as.IRI
	return result
}
