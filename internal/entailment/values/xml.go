package values

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const xmlLiteral = vocab.RDF + "XMLLiteral"

// xmlKey is [Key] for an rdf:XMLLiteral, whose value is a tree. The key has its
// attributes in order, and one way to write an empty element, a quote or a
// character. Text that is not well-balanced XML has no key.
func xmlKey(text string) (rdf.Term, bool) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	var key strings.Builder
	var open []xml.Name
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return rdf.Literal(key.String(), xmlLiteral), errors.Is(err, io.EOF) && len(open) == 0
		}
		switch token := token.(type) {
		case xml.StartElement:
			open = append(open, token.Name)
			writeStartTag(&key, token)
		case xml.EndElement:
			if len(open) == 0 || open[len(open)-1] != token.Name {
				return rdf.Term{}, false
			}
			open = open[:len(open)-1]
			key.WriteString("</" + qualified(token.Name) + ">")
		case xml.CharData:
			key.WriteString(escapeXML.Replace(string(token)))
		case xml.Comment:
			key.WriteString("<!--" + string(token) + "-->")
		case xml.ProcInst:
			key.WriteString("<?" + token.Target + " " + string(token.Inst) + "?>")
		default:
			return rdf.Term{}, false
		}
	}
}

var escapeXML = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\r", "&#xD;")

func writeStartTag(key *strings.Builder, tag xml.StartElement) {
	slices.SortFunc(tag.Attr, func(a, b xml.Attr) int { return cmp.Compare(qualified(a.Name), qualified(b.Name)) })
	key.WriteString("<" + qualified(tag.Name))
	for _, attribute := range tag.Attr {
		key.WriteString(" " + qualified(attribute.Name) + `="` + escapeXML.Replace(attribute.Value) + `"`)
	}
	key.WriteString(">")
}

func qualified(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}
