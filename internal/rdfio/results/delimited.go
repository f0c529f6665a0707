package results

import (
	"bufio"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/token"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// records calls parse with each record, less its line break: a line, or with
// quoted set as many lines as it takes to close the quotes. An empty line is a
// record too, since it may be a row in which nothing is bound.
func records(in *bufio.Reader, b *builder, quoted bool, parse func(s *token.Scanner, heading bool) error) error {
	for lines := 0; ; {
		record := nextRecord(in, quoted)
		if record == "" && lines == 0 {
			return b.errorAt(1, 1, "the document is empty").WithHint("the first line must list the variables")
		}
		if record == "" {
			return nil
		}
		s := new(token.NewScanner(read.Options{}))
		s.Text = strings.TrimSuffix(strings.TrimSuffix(record, "\n"), "\r")
		if !utf8.ValidString(record) {
			return b.errorAt(lines+1, 0, "this line is not valid UTF-8")
		}
		if err := parse(s, lines == 0); err != nil {
			fault, ok := errors.AsType[*lexical.Fault](err)
			if !ok {
				fault = lexical.Faultf(s.At, s.At, "%v", err)
			}
			return (&token.Cursor{Name: b.Name, Lines: lines}).Diagnose(s.Text, fault)
		}
		lines += strings.Count(s.Text, "\n") + 1
	}
}

// nextRecord returns "" at the end. Read reports a failure of the input.
func nextRecord(in *bufio.Reader, quoted bool) string {
	var record strings.Builder
	for quotes := 0; ; {
		line, err := in.ReadString('\n')
		record.WriteString(line)
		if quotes += strings.Count(line, `"`); err != nil || !quoted || quotes%2 == 0 {
			return record.String()
		}
	}
}

// heading reads the names of the columns.
func (b *builder) heading(s *token.Scanner, separator string, name func() (string, error)) error {
	for !s.AtEnd() {
		if len(b.set.Columns) > 0 && !s.Take(separator) {
			return s.Expected("the next variable or the end of the line")
		}
		start := s.At
		text, err := name()
		if err != nil {
			return err
		}
		if err := b.addColumn(text); err != nil {
			return lexical.Faultf(start, s.At, "%v", err)
		}
	}
	return nil
}

// row reads one value for each column.
func (b *builder) row(s *token.Scanner, separator string, value func(*token.Scanner) (rdf.Term, error)) (err error) {
	row := b.addRow()
	for i := range row {
		if i > 0 && !s.Take(separator) {
			if s.AtEnd() {
				return lexical.Faultf(s.At, s.At, "the row ends before the value of ?%s", b.set.Columns[i]).
					WithHint("an unbound value needs its separator too")
			}
			return s.Expected("the end of the value")
		}
		if row[i], err = value(s); err != nil {
			return err
		}
	}
	if !s.AtEnd() {
		return lexical.Faultf(s.At, len(s.Text), "the row goes on after its last column")
	}
	return nil
}

// upTo scans to the next separator or to the end.
func upTo(s *token.Scanner, separator string) string {
	text, _, _ := strings.Cut(s.Rest(), separator)
	s.At += len(text)
	return text
}

func readTSV(in *bufio.Reader, b *builder) error {
	return records(in, b, false, func(s *token.Scanner, heading bool) error {
		switch {
		case b.set.Boolean != nil && !s.AtEnd():
			return s.Expected("nothing after the answer of ASK")
		case b.set.Boolean != nil:
			return nil
		case !heading:
			return b.row(s, "\t", b.tsvValue)
		case s.Text == "true" || s.Text == "false":
			b.set.Boolean = new(s.Text == "true")
			return nil
		}
		return b.heading(s, "\t", func() (string, error) {
			if !s.Take("?") && !s.Take("$") {
				return "", s.Expected("a variable such as ?name")
			}
			return upTo(s, "\t"), nil
		})
	})
}

func (b *builder) tsvValue(s *token.Scanner) (rdf.Term, error) { return b.tsvTerm(s, 0) }

// tsvTerm reads a term that stands inside depth triple terms.
func (b *builder) tsvTerm(s *token.Scanner, depth int) (rdf.Term, error) {
	if strings.HasPrefix(s.Rest(), "<<(") {
		return b.tsvTriple(s, depth)
	}
	switch s.Peek() {
	case '<':
		reference, err := b.tsvIRI(s)
		return rdf.IRI(reference), err
	case '_':
		label, err := s.BlankLabel()
		return b.blank(label), err
	case '"', '\'':
		return b.tsvLiteral(s)
	}
	start := s.At
	text := upTo(s, "\t")
	if end := strings.IndexAny(text, " )"); end >= 0 && depth > 0 {
		text, s.At = text[:end], start+end
	}
	switch size, datatype := lexical.Number(text); {
	case text == "":
		return rdf.Term{}, nil
	case size == len(text):
		return rdf.Literal(text, datatype), nil
	case text == "true" || text == "false":
		return rdf.Literal(text, vocab.XSD+"boolean"), nil
	default:
		return rdf.Term{}, lexical.Faultf(start, s.At, "this is not an RDF term").
			WithHint(`write an IRI as <...>, and text as "..."`)
	}
}

func (b *builder) tsvTriple(s *token.Scanner, depth int) (_ rdf.Term, err error) {
	if depth == rdf.MaxNesting {
		return rdf.Term{}, s.TooDeep()
	}
	skipSpaces := func() { s.At = len(s.Text) - len(strings.TrimLeft(s.Rest(), " ")) }
	s.Take("<<(")
	var triple [3]rdf.Term
	for i := range triple {
		skipSpaces()
		if triple[i], err = b.tsvTerm(s, depth+1); err != nil {
			return rdf.Term{}, err
		}
	}
	skipSpaces()
	if !s.Take(")>>") {
		return rdf.Term{}, s.Expected(`")>>"`)
	}
	return tripleTerm(triple)
}

func (b *builder) tsvIRI(s *token.Scanner) (string, error) {
	if s.Peek() != '<' {
		return "", s.Expected("an IRI in < and >")
	}
	key, err := s.IRI()
	if err != nil {
		return "", err
	}
	return b.resolve(termkey.Term(key).Value()), nil
}

func (b *builder) tsvLiteral(s *token.Scanner) (rdf.Term, error) {
	key, err := s.Quoted(lexical.Delimiter(s.Rest()))
	if err != nil {
		return rdf.Term{}, err
	}
	text := termkey.Term(key).Value()
	switch {
	case s.Peek() == '@':
		tag, err := s.Language()
		return rdf.LangString(text, tag), err
	case s.Take("^^"):
		datatype, err := b.tsvIRI(s)
		return rdf.Literal(text, datatype), err
	default:
		return rdf.String(text), nil
	}
}

func readCSV(in *bufio.Reader, b *builder) error {
	return records(in, b, true, func(s *token.Scanner, heading bool) error {
		if heading {
			return b.heading(s, ",", func() (string, error) { return csvField(s) })
		}
		return b.row(s, ",", b.csvValue)
	})
}

func (b *builder) csvValue(s *token.Scanner) (rdf.Term, error) {
	text, err := csvField(s)
	if text == "" {
		return rdf.Term{}, err
	}
	if label, ok := strings.CutPrefix(text, "_:"); ok {
		return b.blank(label), nil
	}
	return rdf.String(text), nil
}

// csvField scans a field of RFC 4180. encoding/csv will not do: it drops empty
// lines, and changes CRLF inside quotes.
func csvField(s *token.Scanner) (string, error) {
	start := s.At
	if !s.Take(`"`) {
		text := upTo(s, ",")
		if at := strings.IndexByte(text, '"'); at >= 0 {
			return "", lexical.Faultf(start+at, start+at+1, "a quote in a value that is not quoted").
				WithHint("put the value in quotes, and write this one twice")
		}
		return text, nil
	}
	for {
		if upTo(s, `"`); !s.Take(`"`) {
			return "", lexical.Faultf(start, start+1, "this quote is never closed")
		}
		if !s.Take(`"`) {
			return strings.ReplaceAll(s.Text[start+1:s.At-1], `""`, `"`), nil
		}
	}
}
