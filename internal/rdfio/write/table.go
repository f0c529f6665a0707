package write

import (
	"iter"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const (
	// maxColumnWidth keeps one long value from pushing every row apart. A longer
	// one is printed whole, and shifts only the rest of its own row.
	maxColumnWidth = 80
	columnGap      = 2
)

type tableColumn struct {
	width   int
	hasText bool // else it holds only numbers, which line up on the right
}

type tableWriter struct {
	out     *output
	columns []tableColumn
	names   *lexical.Abbreviator
	widths  runewidth.Condition
}

// table writes aligned columns for a person at a terminal.
func table(out *output, columns []string, rows iter.Seq[[]rdf.Term], prefixes []rdf.Prefix) {
	w := &tableWriter{
		out:     out,
		columns: make([]tableColumn, len(columns)),
		names:   lexical.NewAbbreviator(prefixes),
		widths:  runewidth.Condition{StrictEmojiNeutral: true}, // the same in every locale
	}
	header := make([]string, len(columns))
	for i, column := range columns {
		header[i] = "?" + message.Printable(column)
		w.columns[i].width = w.width(header[i])
	}
	count := w.measure(rows)
	if len(columns) > 0 {
		w.line(func(i int) string { return header[i] })
		w.line(func(i int) string { return strings.Repeat("-", w.columns[i].width) })
		for row := range rows {
			if w.line(func(i int) string { return w.cell(row[i]) }); !out.ok() {
				return
			}
		}
	}
	if count == 1 {
		out.put("(1 row)\n")
	} else {
		out.put("(", strconv.Itoa(count), " rows)\n")
	}
}

// measure sizes the columns, and counts the rows.
func (w *tableWriter) measure(rows iter.Seq[[]rdf.Term]) (count int) {
	for row := range rows {
		count++
		for i, t := range row {
			column, text := &w.columns[i], w.cell(t)
			if width := w.width(text); width <= maxColumnWidth {
				column.width = max(column.width, width)
			}
			number, _ := lexical.Number(text)
			column.hasText = column.hasText || number < len(text)
		}
	}
	return count
}

func (w *tableWriter) line(cell func(column int) string) {
	owed := 0 // spaces, held back so that no line ends in them
	for i, column := range w.columns {
		text := cell(i)
		spare := max(column.width-w.width(text), 0)
		if !column.hasText {
			owed, spare = owed+spare, 0
		}
		if text != "" {
			w.out.pad(owed)
			w.out.put(text)
			owed = 0
		}
		owed += spare + columnGap
	}
	w.out.put("\n")
}

func (w *tableWriter) cell(t rdf.Term) string {
	text := t.Value()
	if !datalog.IsSymbol(t) {
		text = w.names.Term(t)
	}
	if isPlainASCII(text) {
		return text
	}
	return message.Printable(text)
}

func (w *tableWriter) width(text string) int {
	if isPlainASCII(text) {
		return len(text)
	}
	return w.widths.StringWidth(text)
}

func isPlainASCII(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}
