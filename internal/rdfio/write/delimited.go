package write

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// tsv writes terms as Turtle spells them, with no prefixes and with bare numbers.
func tsv(out *output, columns []string, rows iter.Seq[[]rdf.Term], safe bool) {
	if len(columns) > 0 {
		out.put("?", strings.Join(columns, "\t?"))
	}
	out.put("\n")
	spell := func(t rdf.Term, buf []byte) []byte {
		switch {
		case t.Kind() != rdf.KindLiteral:
		case lexical.IsBare(t):
			return append(buf, t.Value()...)
		case safe && isFormula(t): // a spreadsheet takes the quotes off
			return append(append(buf, `"'`...), t.Append(nil)[1:]...)
		}
		return t.Append(buf)
	}
	runRows(out, rows, func(out *output, p *page[[]rdf.Term]) {
		cells := spellers(len(columns), spell)
		for _, row := range p.items {
			out.buf = append(appendCells(out.buf, cells, row, '\t'), '\n')
		}
	})
}

// csv writes values without their types, quoted as in RFC 4180.
func csv(out *output, columns []string, rows iter.Seq[[]rdf.Term], safe bool) {
	out.put(strings.Join(columns, ","), "\r\n")
	needQuotes := "\",\r\n"
	if safe {
		needQuotes += ";\t" // which separate cells in some locales
	}
	spell := func(t rdf.Term, buf []byte) []byte {
		text := CSVText(t)
		if safe && t.Kind() != rdf.KindBlank && isFormula(t) {
			text = "'" + text
		}
		if strings.ContainsAny(text, needQuotes) {
			text = csvQuoted(text)
		}
		return append(buf, text...)
	}
	runRows(out, rows, func(out *output, p *page[[]rdf.Term]) {
		cells := spellers(len(columns), spell)
		for _, row := range p.items {
			start := len(out.buf)
			out.buf = appendCells(out.buf, cells, row, ',')
			if len(out.buf) == start && len(row) == 1 {
				out.put(`""`) // readers of CSV skip an empty line
			}
			out.put("\r\n")
		}
	})
}

// CSVText spells a term as CSV does. Only inside a triple term has a literal quotes of its own.
func CSVText(t rdf.Term) string {
	switch t.Kind() {
	case rdf.KindBlank:
		return t.String()
	case rdf.KindTriple:
		subject, predicate, object := t.Triple()
		last := CSVText(object)
		if object.Kind() == rdf.KindLiteral {
			last = csvQuoted(last)
		}
		return "<<( " + CSVText(subject) + " " + CSVText(predicate) + " " + last + " )>>"
	default:
		return t.Value()
	}
}

func csvQuoted(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

func appendCells(buf []byte, cells []speller, row []rdf.Term, separator byte) []byte {
	for i, t := range row {
		if i > 0 {
			buf = append(buf, separator)
		}
		buf = append(buf, cells[i].of(t)...)
	}
	return buf
}

// isFormula reports whether a spreadsheet might run the value of t. A number
// with a sign is only a number.
func isFormula(t rdf.Term) bool {
	text := strings.TrimLeft(t.Value(), " ")
	first, _ := utf8.DecodeRuneInString(text)
	number, _ := lexical.Number(text)
	return strings.ContainsRune("=+-@\t\r\n＝＋－＠", first) && number < len(text)
}
