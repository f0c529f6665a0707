// Package source ties what was parsed to the text it came from, and words
// errors and warnings around that text.
package source

import (
	"fmt"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
)

// A File is a text that was parsed: a whole file, or a rule cut out of one.
type File struct {
	Name string
	Text string
	// LinesBefore and ColumnsBefore place the start of Text in a larger file.
	LinesBefore, ColumnsBefore int

	indexOnce  sync.Once
	lineStarts []int
}

// Span returns the part of f between two byte offsets.
func (f *File) Span(start, end int) Span { return Span{f, start, end} }

// line returns the zero-based line that holds offset, and where it starts.
func (f *File) line(offset int) (number, start int) {
	f.indexOnce.Do(func() {
		f.lineStarts = []int{0}
		for i := range len(f.Text) {
			if c := f.Text[i]; c == '\n' || c == '\r' && !strings.HasPrefix(f.Text[i+1:], "\n") {
				f.lineStarts = append(f.lineStarts, i+1)
			}
		}
	})
	number = sort.SearchInts(f.lineStarts, offset+1) - 1
	return number, f.lineStarts[number]
}

// A Span is a range of bytes in a File. The zero Span is nowhere.
type Span struct {
	File       *File
	Start, End int
}

// Text returns the text that s covers.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.File, s.Start, max(s.End, last.End)} }

// Position returns where s starts.
func (s Span) Position() Position {
	if s.File == nil {
		return Position{}
	}
	line, start := s.File.line(s.Start)
	column := utf8.RuneCountInString(s.File.Text[start:s.Start]) + 1
	if line == 0 {
		column += s.File.ColumnsBefore
	}
	return Position{s.File.Name, s.File.LinesBefore + line + 1, column}
}

// Errorf returns a diagnostic that points at s.
func (s Span) Errorf(format string, args ...any) *Diagnostic {
	d := &Diagnostic{Position: s.Position(), Message: fmt.Sprintf(format, args...), format: format}
	if s.File != nil {
		_, start := s.File.line(s.Start)
		line := s.File.Text[start:]
		if end := strings.IndexAny(line, "\r\n"); end >= 0 {
			line = line[:end]
		}
		d.Excerpt = message.Excerpt(line, s.Start-start, s.End-start)
	}
	return d
}

// A Position is a place in a file. Lines and columns count from 1, columns in
// characters; 0 means unknown.
type Position struct {
	File         string
	Line, Column int
}

// String returns file:line:column, less what is unknown.
func (p Position) String() string {
	switch file := message.Printable(p.File); {
	case p.Line == 0:
		return file
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", file, p.Line)
	default:
		return fmt.Sprintf("%s:%d:%d", file, p.Line, p.Column)
	}
}
