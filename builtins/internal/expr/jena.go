package expr

import (
	"crypto/sha1"
	"encoding/hex"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
)

// The namespace of Jena's functions, and the one that older queries have.
const (
	jenaNamespace       = "http://jena.apache.org/ARQ/function#"
	formerJenaNamespace = "http://jena.hpl.hp.com/ARQ/function#"
)

// jenaFunctions lists the common functions of Apache Jena's own library.
func jenaFunctions() []function {
	const spec = "https://jena.apache.org/documentation/query/library-function.html"
	return []function{
		{"afn:localname", just(iri), strict(localName), spec},
		{"afn:namespace", just(iri), strict(namespace), spec},
		{"afn:bnode", just(blank), strict(str), spec},
		{"afn:substr afn:substring", upTo(2, text, number, number), strict(javaSubstring), spec},
		{"afn:strjoin", many(1, iri|literal), strict(joinAfterSeparator), spec},
		{"afn:sprintf", many(1, text, iri|literal), strict(sprintf), spec},
		{"afn:sha1sum", just(iri | literal), strict(sha1sum), spec},
		{"afn:min", just(number, number), either(xsd.Less), spec},
		{"afn:max", just(number, number), either(xsd.Greater), spec},
		{"afn:pi", just(), double(math.Pi), spec},
		{"afn:e", just(), double(math.E), spec},
		{"afn:sqrt", just(number), onDouble(math.Sqrt), spec},
		{"afn:now", just(), now(xsd.DateTime), spec},
		{"afn:adjust-to-timezone", upTo(1, moment, duration|plain), strict(adjustZone), spec},
	}
}

func localName(c *call) *value {
	iri := c.args[0].text
	return c.plain(iri[localNameStart(iri):])
}

func namespace(c *call) *value {
	iri := c.args[0].text
	return c.plain(iri[:localNameStart(iri)])
}

// localNameStart finds the longest XML name at the end of an IRI, so the local
// name of ".../item/17" is empty. The name does not start inside a %-escape,
// and leaves a mail address its first character.
func localNameStart(iri string) int {
	run := strings.TrimRightFunc(iri, func(r rune) bool { return lexical.IsNameChar(r) || r == '.' })
	start := len(run)
	switch {
	case strings.HasSuffix(run, "%"):
		start = min(start+2, len(iri))
	case run == "mailto:":
		_, size := utf8.DecodeRuneInString(iri[start:])
		start += size
	}
	offset := strings.IndexFunc(iri[start:], func(r rune) bool { return lexical.IsNameStart(r) || r == '_' })
	if offset < 0 {
		return len(iri)
	}
	return start + offset
}

// javaSubstring counts from 0, and takes an end in place of a length.
func javaSubstring(c *call) *value {
	text := c.args[0].text
	length := utf8.RuneCountInString(text)
	bounds := [2]int{0, length}
	for i, v := range c.args[1:] {
		if v.parsed.Kind() != xsd.Integer {
			return c.fail("a position must be an integer")
		}
		bounds[i] = v.parsed.ClampedInt()
	}
	start, end := bounds[0], bounds[1]
	if start < 0 || start > end || end > length {
		return c.fail("the positions do not lie within the string")
	}
	return c.plain(prefix(skip(text, float64(start)), float64(end-start)))
}

func joinAfterSeparator(c *call) *value {
	separator := c.args[0]
	if separator.isUnspelled() {
		return c.plain(c.join(c.args[1:], string(separator.appendText(nil))))
	}
	return c.plain(c.join(c.args[1:], separator.text))
}

func sha1sum(c *call) *value {
	sum := sha1.Sum([]byte(c.textOf(c.args[0])))
	return c.plain(c.keep(hex.AppendEncode(c.buf[:0], sum[:])))
}

// either gives the second of two numbers if it has the given relation to the first, and else the first.
func either(relation xsd.Relation) strict {
	return func(c *call) *value {
		if xsd.Compare(c.args[1].parsed, c.args[0].parsed) == relation {
			return c.args[1]
		}
		return c.args[0]
	}
}
