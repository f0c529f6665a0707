package token

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/source"
)

// ExcerptReach is more bytes than an excerpt shows on either side of a fault.
const ExcerptReach = 200

// A Cursor knows the line and column of an offset in a text. Readers do not
// count lines as they scan: they move a cursor when they need a place.
type Cursor struct {
	Name           string
	Offset         int
	Lines, Columns int // before Offset
}

// MoveTo moves the cursor forward to an offset, which must not be inside a CRLF.
func (c *Cursor) MoveTo(text string, offset int) {
	if offset <= c.Offset {
		return
	}
	passed := text[c.Offset:offset]
	if breaks := LineBreaks(passed); breaks > 0 {
		c.Lines, c.Columns = c.Lines+breaks, 0
		passed = passed[strings.LastIndexAny(passed, "\r\n")+1:]
	}
	c.Offset, c.Columns = offset, c.Columns+utf8.RuneCountInString(passed)
}

// LineBreaks counts the LFs, CRLFs and lone CRs in text.
func LineBreaks(text string) int {
	breaks := strings.Count(text, "\n")
	if strings.Contains(text, "\r") {
		breaks += strings.Count(text, "\r") - strings.Count(text, "\r\n")
	}
	return breaks
}

// Diagnose moves to a fault in text, and returns it with its place and excerpt.
func (c *Cursor) Diagnose(text string, fault *lexical.Fault) *source.Diagnostic {
	c.MoveTo(text, fault.Start)
	from := max(fault.Start-ExcerptReach, 0)
	from += strings.LastIndexAny(text[from:fault.Start], "\r\n") + 1
	to := lexical.LineEnd(text[:min(fault.Start+ExcerptReach, len(text))], fault.Start)
	return &source.Diagnostic{
		Position: source.Position{File: c.Name, Line: c.Lines + 1, Column: c.Columns + 1},
		Message:  fault.Message,
		Excerpt:  message.Excerpt(text[from:to], fault.Start-from, fault.End-from),
		Hint:     fault.Hint,
	}
}

// File returns a copy of text, which stands at the cursor.
func (c *Cursor) File(text string) *source.File {
	return &source.File{Name: c.Name, Text: strings.Clone(text), LinesBefore: c.Lines, ColumnsBefore: c.Columns}
}

// ViewDatatype is the key of g:query, the datatype of a view's definition.
const ViewDatatype = "<" + vocab.ViewQuery + ">"

// View returns the query in a string that starts at the cursor. It is given the
// string's key and the number of line breaks that it is written with. Where
// escapes add more, the query's lines are not the document's, so they are
// counted on their own and the name says where to look.
func (c *Cursor) View(quoted string, writtenBreaks int) *source.File {
	query := termkey.Term(quoted).Value()
	if LineBreaks(query) == writtenBreaks {
		return c.File(query)
	}
	return &source.File{Name: fmt.Sprintf("%s (view on line %d)", c.Name, c.Lines+1), Text: strings.Clone(query)}
}
