package write

import (
	"fmt"
	"iter"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// jsonRows writes SPARQL's JSON results, one solution per line.
func jsonRows(out *output, columns []string, rows iter.Seq[[]rdf.Term]) {
	keys := make([]string, len(columns))
	out.put("{\n  \"head\": {\"vars\": [")
	for i, column := range columns {
		keys[i] = string(appendJSONString(nil, column))
		if i > 0 {
			out.put(", ")
		}
		out.put(keys[i])
	}
	out.put("]},\n  \"results\": {\"bindings\": [")
	afterRows := ""
	runRows(out, rows, func(out *output, p *page[[]rdf.Term]) {
		cells := spellers(len(columns), appendJSONTerm)
		beforeRow := ",\n    {"
		if p.isFirst {
			beforeRow, afterRows = "\n    {", "\n  "
		}
		for _, row := range p.items {
			out.put(beforeRow)
			beforeRow = ",\n    {"
			comma := ""
			for i, t := range row {
				if t.IsBound() {
					out.put(comma, keys[i], ": ")
					out.buf, comma = append(out.buf, cells[i].of(t)...), ", "
				}
			}
			out.put("}")
		}
	})
	out.put(afterRows, "]}\n}\n")
}

func appendJSONTerm(t rdf.Term, buf []byte) []byte {
	buf = append(append(buf, `{"type": "`...), resultKind(t)...)
	if t.Kind() == rdf.KindTriple {
		subject, predicate, object := t.Triple()
		buf = appendJSONTerm(subject, append(buf, `", "value": {"subject": `...))
		buf = appendJSONTerm(predicate, append(buf, `, "predicate": `...))
		buf = appendJSONTerm(object, append(buf, `, "object": `...))
		return append(buf, "}}"...)
	}
	buf = appendJSONString(append(buf, `", "value": `...), t.Value())
	if language := t.Language(); language != "" {
		buf = appendJSONString(append(buf, `, "xml:lang": `...), language)
	} else if hasOwnDatatype(t) {
		buf = appendJSONString(append(buf, `, "datatype": `...), t.Datatype())
	}
	if direction := t.Direction(); direction != "" {
		buf = appendJSONString(append(buf, `, "its:dir": `...), string(direction))
	}
	return append(buf, '}')
}

// resultKind returns what the JSON and XML results call the kind of t.
func resultKind(t rdf.Term) string {
	switch t.Kind() {
	case rdf.KindIRI:
		return "uri"
	case rdf.KindBlank:
		return "bnode"
	case rdf.KindTriple:
		return "triple"
	default:
		return "literal"
	}
}

// hasOwnDatatype reports whether t is a literal whose datatype must be written.
func hasOwnDatatype(t rdf.Term) bool {
	return t.Kind() == rdf.KindLiteral && t.Language() == "" && t.Datatype() != vocab.String
}

func appendJSONString(buf []byte, text string) []byte {
	buf = append(buf, '"')
	for i := range len(text) {
		switch c := text[i]; {
		case c == '"' || c == '\\':
			buf = append(buf, '\\', c)
		case c >= ' ':
			buf = append(buf, c)
		case c == '\n':
			buf = append(buf, `\n`...)
		case c == '\t':
			buf = append(buf, `\t`...)
		default:
			buf = fmt.Appendf(buf, `\u%04X`, c)
		}
	}
	return append(buf, '"')
}
