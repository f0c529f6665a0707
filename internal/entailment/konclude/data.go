package konclude

import (
	"fmt"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// literal spells a value. One of a datatype that Konclude does not know becomes
// an xsd:anyURI, which is at least equal to itself and to no number or string.
// So does a string with a language, which it would take for an xsd:string.
func (d *document) literal(t rdf.Term) string {
	key, hasValue := values.Key(t)
	if hasValue {
		t = key
	}
	text, datatype := t.Value(), t.Datatype()
	if isOpaque := !hasValue || !isKnown(datatype); isOpaque || datatype == vocab.String && !d.readsStrings {
		if d.names[entity{name: t}] == "" {
			d.names[entity{name: t}] = fmt.Sprint("v", len(d.names))
		}
		if text = d.names[entity{name: t}]; isOpaque {
			datatype = vocab.XSD + "anyURI"
		}
	}
	return `"` + strings.ReplaceAll(strings.ReplaceAll(text, `\`, `\\`), `"`, `\"`) + `"^^<` + datatype + ">"
}

// integerBounds returns the least and the greatest value of a kind of integer,
// with "" where there is none.
func integerBounds(iri string) (least, greatest string) {
	local, _ := strings.CutPrefix(iri, vocab.XSD)
	switch local {
	case "long":
		return "-9223372036854775808", "9223372036854775807"
	case "int":
		return "-2147483648", "2147483647"
	case "short":
		return "-32768", "32767"
	case "byte":
		return "-128", "127"
	case "unsignedLong":
		return "0", "18446744073709551615"
	case "unsignedInt":
		return "0", "4294967295"
	case "unsignedShort":
		return "0", "65535"
	case "unsignedByte":
		return "0", "255"
	case "nonNegativeInteger":
		return "0", ""
	case "positiveInteger":
		return "1", ""
	case "nonPositiveInteger":
		return "", "0"
	case "negativeInteger":
		return "", "-1"
	}
	return "", ""
}

// datatype spells out the bounds of a kind of integer, since Konclude has 700 for a byte.
func datatype(iri string) string {
	facet := func(name, bound string) string {
		if bound == "" {
			return ""
		}
		return fmt.Sprintf(` <%s%s> "%s"^^<%s>`, vocab.XSD, name, bound, vocab.Integer)
	}
	least, greatest := integerBounds(iri)
	if least == greatest {
		return "<" + iri + ">"
	}
	return fmt.Sprintf("%s(<%s>%s%s)", owl.Restricted, vocab.Integer, facet("minInclusive", least), facet("maxInclusive", greatest))
}

// isKnown reports whether Konclude reasons about a datatype.
func isKnown(iri string) bool {
	switch iri {
	case vocab.RDFS + "Literal", vocab.OWL + "real", vocab.OWL + "rational", vocab.String, vocab.Integer,
		vocab.XSD + "boolean", vocab.XSD + "decimal", vocab.XSD + "float", vocab.XSD + "double", vocab.XSD + "dateTime":
		return true
	}
	least, greatest := integerBounds(iri)
	return least != greatest
}

// Unknown returns a datatype or facet in e that Konclude does not reason about, or "".
func Unknown(e *owl.Expr) (name string) {
	owl.Walk([]*owl.Expr{e}, func(part *owl.Expr) {
		switch iri := part.Term.Value(); {
		case part.Op == owl.Class && part.Data && !isKnown(iri),
			part.Op == owl.Facet && (iri == vocab.XSD+"pattern" || iri == vocab.RDF+"langRange"):
			name = iri
		}
	})
	return name
}
