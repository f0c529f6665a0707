// Package token adds to the scanner of package lexical what only the readers of
// data need: the checks of a strict reading, the keys of whole terms, and the
// place of a fault in a document that is not all in memory.
package token

import (
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Scanner scans the terms that N-Triples, N-Quads, Turtle and TriG spell alike.
type Scanner struct {
	lexical.Scanner
	Options read.Options
}

// NewScanner returns a scanner with no text yet.
func NewScanner(options read.Options) Scanner {
	return Scanner{lexical.Scanner{Dialect: lexical.Dialect{SurrogatePairs: !options.Strict}}, options}
}

// Tagged scans the @tag after a string, and returns the key of the literal.
func (s *Scanner) Tagged(quoted string) (string, error) {
	start := s.At
	tag, err := s.Language()
	if err != nil {
		return "", err
	}
	if next, _ := s.Char(s.At); lexical.IsNameChar(next) && next < utf8.RuneSelf {
		end := s.At + lexical.NameLength(s.Rest(), lexical.IsNameChar)
		s.At = start
		return "", lexical.Faultf(start, end, "this is not a valid language tag").WithHint("write it like @en or @en-GB")
	}
	key := s.Join(quoted, "@", tag)
	return key, s.checkLiteral(start, key)
}

// Typed returns the key of a literal, given the keys of its string and of the
// datatype that has just been scanned.
func (s *Scanner) Typed(quoted, datatype string) (string, error) {
	if datatype == "<"+vocab.String+">" {
		return quoted, nil
	}
	key := s.Join(quoted, "^^", datatype)
	return key, s.checkLiteral(s.At-1, key)
}

func (s *Scanner) checkLiteral(start int, key string) error {
	if !s.Options.Strict {
		return nil
	}
	if message, hint := s.Options.Refuses(termkey.Term(key)); message != "" {
		return lexical.Faultf(start, s.At, "%s", message).WithHint("%s", hint)
	}
	return nil
}

// TakeRDF12 moves past a mark that only RDF 1.2 has, which must come next.
func (s *Scanner) TakeRDF12(mark string) error {
	if s.Options.OnlyRDF11() {
		return lexical.Faultf(s.At, s.At+len(mark), "%s is RDF 1.2, and --strict means RDF 1.1", mark).WithHint("%s", read.AllowRDF12)
	}
	s.At += len(mark)
	return nil
}

// TripleTerm returns the key of a triple term, given those of its parts.
func (s *Scanner) TripleTerm(subject, predicate, object string) (string, error) {
	term := rdf.TripleTerm(termkey.Term(subject), termkey.Term(predicate), termkey.Term(object))
	if !term.IsBound() {
		return "", s.TooDeep()
	}
	return termkey.Of(term), nil
}

// TooDeep says that the triple terms at At are nested beyond the limit.
func (s *Scanner) TooDeep() *lexical.Fault {
	return lexical.Faultf(s.At, s.At+1, "%s", read.TooDeep).WithHint("%s", read.NestLess)
}

// BlankLabel scans _:label and returns the label.
func (s *Scanner) BlankLabel() (string, error) {
	if !strings.HasPrefix(s.Rest(), "_:") {
		return "", s.Expected("a blank node such as _:b1")
	}
	start := s.At + len("_:")
	end := start + lexical.NameLength(s.Text[start:], lexical.IsLabelStart)
	if end == start {
		return "", s.BadLabel()
	}
	s.At = end
	return s.Text[start:end], nil
}

// Comment scans to the end of the line or of the text.
func (s *Scanner) Comment() error {
	end := lexical.LineEnd(s.Text, s.At)
	if s.Options.Strict {
		if fault := s.CheckUTF8(end); fault != nil {
			return fault
		}
	}
	s.At = end
	return nil
}
