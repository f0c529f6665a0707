package expr

import (
	"strings"

	iris "github.com/sparql2dl/sparql2dl/internal/base/iri"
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

func datatype(c *call) *value {
	switch v := c.args[0]; v.kind {
	case plain:
		return c.term(iri, vocab.String, "")
	case tagged:
		if _, direction := v.language(); direction != "" {
			return c.term(iri, vocab.DirLangString, "")
		}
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
	if v.kind == opaque && v.parsed.Kind() != xsd.AnyURI {
		return c.fail("binary data is not an IRI")
	}
	ref, ok := c.resolved()
	if !ok {
		return c.failAsIRI(ref)
	}
	return c.term(iri, ref, "")
}

func (c *call) failAsIRI(text string) *value {
	switch {
	case strings.Contains(text, " "):
		return c.fail("an IRI cannot contain a space; ENCODE_FOR_URI escapes it")
	case !iris.IsAbsolute(text):
		return c.fail("the IRI is relative, and there is no base")
	default:
		return c.fail("the text is not a valid IRI; ENCODE_FOR_URI escapes what an IRI cannot contain")
	}
}

func resolveURI(c *call) *value {
	ref, ok := c.resolved()
	if !ok {
		return c.failAsIRI(ref)
	}
	return c.fromText(ref, xsd.Lookup(xsd.AnyURI.IRI()))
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
	return c.fail("a literal without a language cannot have this datatype")
}

// isDatatype reports whether a literal without a language may have the given datatype.
func isDatatype(iri string) bool {
	return iri != vocab.LangString && iri != vocab.DirLangString && isValidIRI(iri)
}
