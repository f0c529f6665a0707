package write

import (
	"fmt"
	"iter"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const (
	xmlDeclaration  = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"
	xmlResultsStart = xmlDeclaration + `<sparql xmlns="http://www.w3.org/2005/sparql-results#">` + "\n"
)

func checkXMLRows(rows iter.Seq[[]rdf.Term]) error {
	for row := range rows {
		if what, found := beyondXML(row...); found {
			return cannotHold(format.XML, what, []format.Format{format.JSON, format.TSV, format.CSV, format.Table})
		}
	}
	return nil
}

// beyondXML describes the first character that XML 1.0 cannot carry, not even
// as a reference.
func beyondXML(terms ...rdf.Term) (what string, found bool) {
	for _, t := range terms {
		for _, r := range termkey.Of(t) {
			if r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF {
				return fmt.Sprintf("the character %U in %.80s", r, t), true
			}
		}
	}
	return "", false
}

// xmlRows writes SPARQL's XML results.
func xmlRows(out *output, columns []string, rows iter.Seq[[]rdf.Term]) {
	attributes := make([]string, len(columns))
	out.put(xmlResultsStart, "  <head>\n")
	for i, column := range columns {
		attributes[i] = string(appendAttribute(nil, "name", column))
		out.put("    <variable", attributes[i], "/>\n")
	}
	out.put("  </head>\n  <results>\n")
	runRows(out, rows, func(out *output, p *page[[]rdf.Term]) {
		cells := spellers(len(columns), appendXMLTerm)
		for _, row := range p.items {
			out.put("    <result>\n")
			for i, t := range row {
				if t.IsBound() {
					out.put("      <binding", attributes[i], ">")
					out.buf = append(append(out.buf, cells[i].of(t)...), "</binding>\n"...)
				}
			}
			out.put("    </result>\n")
		}
	})
	out.put("  </results>\n</sparql>\n")
}

func appendXMLTerm(t rdf.Term, buf []byte) []byte {
	if t.Kind() == rdf.KindTriple {
		subject, predicate, object := t.Triple()
		buf = appendXMLTerm(subject, append(buf, "<triple><subject>"...))
		buf = appendXMLTerm(predicate, append(buf, "</subject><predicate>"...))
		buf = appendXMLTerm(object, append(buf, "</predicate><object>"...))
		return append(buf, "</object></triple>"...)
	}
	return appendElement(buf, resultKind(t), "datatype", t)
}

// appendElement appends an element that holds the value of t, with its language
// or datatype in an attribute.
func appendElement(buf []byte, name, datatypeAttribute string, t rdf.Term) []byte {
	buf = append(append(buf, '<'), name...)
	if language := t.Language(); language != "" {
		buf = appendAttribute(buf, "xml:lang", language)
	} else if hasOwnDatatype(t) {
		buf = appendAttribute(buf, datatypeAttribute, t.Datatype())
	}
	if direction := t.Direction(); direction != "" {
		buf = append(buf, ` xmlns:its="`+vocab.ITS+`" its:version="2.0"`...)
		buf = appendAttribute(buf, "its:dir", string(direction))
	}
	buf = appendEscaped(append(buf, '>'), t.Value(), "&<>\r")
	return append(append(append(buf, "</"...), name...), '>')
}

func appendAttribute(buf []byte, name, value string) []byte {
	buf = append(append(append(buf, ' '), name...), `="`...)
	return append(appendEscaped(buf, value, "&<>\"\t\n\r"), '"')
}

// appendEscaped appends text with references in place of the special characters.
func appendEscaped(buf []byte, text, special string) []byte {
	for {
		at := strings.IndexAny(text, special)
		if at < 0 {
			return append(buf, text...)
		}
		buf = append(buf, text[:at]...)
		if named := strings.IndexByte(`&<>"`, text[at]); named >= 0 {
			buf = append(buf, [...]string{"&amp;", "&lt;", "&gt;", "&quot;"}[named]...)
		} else {
			buf = fmt.Appendf(buf, "&#x%X;", text[at])
		}
		text = text[at+1:]
	}
}
