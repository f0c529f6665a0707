package hex

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// scanShared scans a token that HEX spells as Turtle and SPARQL do.
func (s *scanner) scanShared(scan func(*lexical.Scanner) (string, error)) (string, error) {
	s.shared.Text, s.shared.At, s.shared.Datalog = s.file.Text, s.at, true
	text, err := scan(&s.shared)
	if err == nil {
		s.at = s.shared.At
	} else if fault, isFault := errors.AsType[*lexical.Fault](err); isFault {
		err = s.file.Span(fault.Start, fault.End).Errorf("%s", fault.Message).WithHint("%s", fault.Hint)
	}
	return text, err
}

// scanTripleTerm scans <<( s p o )>>, which stands inside depth others.
func (s *scanner) scanTripleTerm(depth int) (rdf.Term, error) {
	opening := s.file.Span(s.at, s.at+len("<<("))
	if depth == rdf.MaxNesting {
		return rdf.Term{}, opening.Errorf("triple terms are nested deeper than the limit of %d", rdf.MaxNesting).
			WithHint("state the inner triple in a fact of its own")
	}
	s.at += len("<<(")
	var parts [3]rdf.Term
	for i := range parts {
		var err error
		if parts[i], err = s.scanPart(depth + 1); err != nil {
			return rdf.Term{}, err
		}
	}
	if err := s.skipSpace(); err != nil {
		return rdf.Term{}, err
	}
	term := rdf.TripleTerm(parts[0], parts[1], parts[2])
	if !term.IsBound() || !strings.HasPrefix(s.rest(), ")>>") {
		return rdf.Term{}, opening.Errorf("this is not a valid triple term").
			WithHint("write a subject, a predicate and an object that are constants, as in <<( ex:s ex:p 1 )>>")
	}
	s.at += len(")>>")
	return term, nil
}

// scanPart scans one part of a triple term. It returns the zero Term for anything but a constant.
func (s *scanner) scanPart(depth int) (rdf.Term, error) {
	if err := s.skipSpace(); err != nil {
		return rdf.Term{}, err
	}
	if strings.HasPrefix(s.rest(), "<<(") {
		return s.scanTripleTerm(depth)
	}
	t := token{start: s.at}
	err := s.scanToken(&t, false)
	t.raw = s.file.Text[t.start:s.at]
	term, _ := t.term()
	return term.Value, err
}

// scanLiteral scans a string with its language tag or datatype.
func (s *scanner) scanLiteral() (rdf.Term, error) {
	text, err := s.scanQuoted()
	if err != nil {
		return rdf.Term{}, err
	}
	switch {
	case strings.HasPrefix(s.rest(), `@"`) && !strings.HasPrefix(s.rest(), `@""`):
		s.at++
		language, err := s.scanQuoted()
		return rdf.LangString(text, language), err
	case strings.HasPrefix(s.rest(), "@"):
		language, err := s.scanShared((*lexical.Scanner).Language)
		return rdf.LangString(text, language), err
	case strings.HasPrefix(s.rest(), "^^"):
		s.at += 2
		datatype, err := s.scanDatatype()
		return rdf.Literal(text, datatype.Value()), err
	default:
		return rdf.String(text), nil
	}
}

func (s *scanner) scanDatatype() (rdf.Term, error) {
	if strings.HasPrefix(s.rest(), "<") {
		return s.scanIRI()
	}
	if strings.HasPrefix(s.rest(), "'") {
		text, err := s.scanQuoted()
		return rdf.IRI(text), err
	}
	if prefix, ok := s.prefixAhead(); ok {
		return s.scanPrefixedName(prefix)
	}
	return rdf.Term{}, s.file.Span(s.at-2, s.at).Errorf("expected a datatype IRI after ^^").
		WithHint(`write it as in "2024-05-01"^^xsd:date`)
}

func (s *scanner) scanBlank() (rdf.Term, error) {
	start := s.at
	s.at += len("_:")
	label, err := s.scanLabel(blankLabelLength(s.rest()))
	if s.at == start+len("_:") && err == nil {
		err = s.file.Span(start, s.at).Errorf("this blank node has no label").WithHint("write it as in _:b1")
	}
	return rdf.Blank(label), err
}

func blankLabelLength(text string) int { return lexical.NameLength(text, lexical.IsLabelStart) }

// scanLabel scans what follows _: or ?: a string, or else length bytes.
func (s *scanner) scanLabel(length int) (string, error) {
	rest := s.rest()
	if strings.HasPrefix(rest, `"`) {
		return s.scanQuoted()
	}
	s.at += length
	return rest[:length], nil
}

// scanQuoted scans the text between two quotes of the same kind.
func (s *scanner) scanQuoted() (string, error) {
	key, err := s.scanShared(func(shared *lexical.Scanner) (string, error) { return shared.Quoted(shared.Rest()[:1]) })
	return termkey.Term(key).Value(), err
}

func (s *scanner) scanIRI() (rdf.Term, error) {
	start := s.at
	key, err := s.scanShared((*lexical.Scanner).IRI)
	if err != nil {
		return rdf.Term{}, err
	}
	ref := iri.Resolve(s.base, termkey.Term(key).Value())
	if !iri.IsAbsolute(ref) {
		return rdf.Term{}, s.file.Span(start, s.at).Errorf("this IRI is relative, and the program has no base").
			WithHint("write it in full, as in <http://example.org/name>")
	}
	return rdf.IRI(ref), nil
}

func (s *scanner) scanPrefixedName(prefix string) (rdf.Term, error) {
	start := s.at
	s.at += len(prefix) + 1
	local, err := s.scanShared((*lexical.Scanner).LocalName)
	if err != nil {
		return rdf.Term{}, err
	}
	namespace, declared := s.namespaces[prefix]
	if !declared {
		return rdf.Term{}, s.undeclared(prefix, s.file.Span(start, s.at))
	}
	return rdf.IRI(namespace + local), nil
}

func (s *scanner) undeclared(prefix string, at source.Span) error {
	d := at.Errorf("prefix %q is not declared", prefix+":")
	for _, known := range vocab.WellKnown() {
		if known.Name == prefix {
			return d.WithHint("add: #prefix %s: <%s>.", prefix, known.IRI)
		}
	}
	if nearest, ok := message.Nearest(prefix, slices.Sorted(maps.Keys(s.namespaces))); ok {
		return d.WithHint("did you mean %s:?", nearest)
	}
	return d.WithHint("add above it: #prefix %s: <http://example.org/>.", prefix)
}

func notUTF8(at source.Span) *source.Diagnostic {
	return at.Errorf("this byte is not UTF-8").WithHint("save the file as UTF-8")
}
