package expr

import (
	"strings"

	iris "github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
)

func is(kinds kind) strict {
	return func(c *call) *value { return truthOf(c.args[0].kind.in(kinds)) }
}

func isNumeric(c *call) *value {
	v := c.args[0]
	return truthOf(v.kind == number || v.parsed.Kind() == xsd.TooLarge && xsd.Lookup(v.tag).Kind.IsNumeric())
}

func str(c *call) *value {
	c.result = value{kind: plain, text: c.textOf(c.args[0])} // not a longer string, so no limit applies
	return &c.result
}

func lang(c *call) *value {
	if c.args[0].kind != tagged {
		return c.plain("")
	}
	return c.plain(c.args[0].tag)
}

func datatype(c *call) *value {
	switch v := c.args[0]; v.kind {
	case plain:
		return c.term(iri, vocab.String, "")
	case tagged:
		return c.term(iri, vocab.LangString, "")
	default:
		return c.term(iri, v.tag, "")
	}
}

func makeIRI(c *call) *value {
	v := c.args[0]
	if v.kind == iri && iris.IsAbsolute(v.text) {
		return v
	}
	if ref, ok := c.resolved(); ok && (v.kind != opaque || v.parsed.Kind() == xsd.AnyURI) {
		return c.term(iri, ref, "")
	}
	return failure
}

func resolveURI(c *call) *value {
	if ref, ok := c.resolved(); ok {
		return c.fromText(ref, xsd.Lookup(xsd.AnyURI.IRI()))
	}
	return failure
}

// resolved returns the first argument, resolved against the second if there is
// one, and whether that is a valid absolute IRI.
func (c *call) resolved() (string, bool) {
	ref := c.args[0].text
	if len(c.args) > 1 && iris.IsAbsolute(c.args[1].text) {
		ref = iris.Resolve(c.args[1].text, ref)
	}
	return ref, isValidIRI(ref)
}

func strDatatype(c *call) *value {
	if datatype := c.args[1].text; isDatatype(datatype) {
		return c.result.setLiteral(c.args[0].text, datatype)
	}
	return failure
}

// isDatatype reports whether a literal without a language may have the given datatype.
func isDatatype(iri string) bool {
	return iri != vocab.LangString && iri != vocab.RDF+"dirLangString" && isValidIRI(iri)
}

func strLang(c *call) *value {
	if !lexical.IsLanguageTag(c.args[1].text) {
		return failure
	}
	return c.term(tagged, c.args[0].text, strings.ToLower(c.args[1].text))
}

// langMatches is the basic filtering of RFC 4647.
func langMatches(c *call) *value {
	tag, wanted := c.args[0].text, c.args[1].text
	if wanted == "*" {
		return truthOf(tag != "")
	}
	if len(tag) > len(wanted) && tag[len(wanted)] == '-' {
		tag = tag[:len(wanted)]
	}
	return truthOf(strings.EqualFold(tag, wanted))
}
