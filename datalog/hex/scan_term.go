package hex

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// scanLiteral scans a string with its language tag or datatype.
func (s *scanner) scanLiteral() (rdf.Term, error) {
	text, err := s.scanQuoted()
	if err != nil {
		return rdf.Term{}, err
	}
	switch start := s.at; {
	case strings.HasPrefix(s.rest(), "@"):
		s.at++
		language, err := s.scanLabel(languageLength(s.rest()))
		if err == nil && language == "" {
			err = s.file.Span(start, s.at).Errorf("expected a language tag after @").WithHint(`write it as in "chat"@fr`)
		}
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

func blankLabelLength(text string) int {
	if !lexical.IsLabelStart(firstRune(text)) {
		return 0
	}
	return len(strings.TrimRight(text[:lengthWhile(text, isDottedChar)], "."))
}

// scanLabel scans what follows _:, @ or ?: a string, or else length bytes.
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
	start, quote := s.at, rune(s.rest()[0])
	text, err := s.scanEscaped(func(r rune) bool { return r != quote && r != '\\' && r != '\n' && r != '\r' })
	if err != nil {
		return "", err
	}
	if firstRune(s.rest()) != quote {
		return "", s.file.Span(start, s.at).Errorf("this quote is never closed").
			WithHint(`add %c before the end of the line; a line break inside quotes is written \n`, quote)
	}
	s.at++
	return text, nil
}

func (s *scanner) scanIRI() (rdf.Term, error) {
	start := s.at
	ref, err := s.scanEscaped(lexical.IsIRIChar)
	if err != nil {
		return rdf.Term{}, err
	}
	if !strings.HasPrefix(s.rest(), ">") {
		return rdf.Term{}, s.file.Span(start, s.at).Errorf("this IRI is never closed").
			WithHint("end it with >, and write a space in it as %%20")
	}
	s.at++
	if ref = iri.Resolve(s.base, ref); !iri.IsAbsolute(ref) {
		return rdf.Term{}, s.file.Span(start, s.at).Errorf("this IRI is relative, and the program has no base").
			WithHint("write it in full, as in <http://example.org/name>")
	}
	return rdf.IRI(ref), nil
}

// scanEscaped skips an opening mark, then decodes plain characters and escapes.
func (s *scanner) scanEscaped(isPlain func(rune) bool) (string, error) {
	s.at++
	var decoded []byte
	for {
		plain := s.rest()[:lengthWhile(s.rest(), isPlain)]
		s.at += len(plain)
		rest := s.rest()
		if r, size := utf8.DecodeRuneInString(rest); r == utf8.RuneError && size == 1 {
			return "", notUTF8(s.file.Span(s.at, s.at+1))
		}
		if !strings.HasPrefix(rest, `\`) {
			if decoded == nil {
				return plain, nil
			}
			return string(decoded) + plain, nil
		}
		decoded = append(decoded, plain...)
		if r, size := lexical.StringEscape(rest); size > 0 {
			decoded, s.at = utf8.AppendRune(decoded, r), s.at+size
		} else if b, ok := hexByte(rest, `\x`); ok {
			decoded, s.at = append(decoded, b), s.at+len(`\xFF`)
		} else {
			return "", s.file.Span(s.at, s.at+min(2, len(rest))).Errorf("this is not an escape").
				WithHint(`a backslash is written \\; the others are \" \' \n \r \t \b \f \uXXXX and \UXXXXXXXX`)
		}
	}
}

// hexByte decodes the two hexadecimal digits after the mark that text starts with.
func hexByte(text, mark string) (byte, bool) {
	digits, ok := strings.CutPrefix(text, mark)
	if !ok || len(digits) < 2 {
		return 0, false
	}
	b, err := strconv.ParseUint(digits[:2], 16, 8)
	return byte(b), err == nil
}

func (s *scanner) scanPrefixedName(prefix string) (rdf.Term, error) {
	start := s.at
	s.at += len(prefix) + 1
	local := s.rest()[:localLength(s.rest())]
	s.at += len(local)
	namespace, declared := s.namespaces[prefix]
	if !declared {
		return rdf.Term{}, s.undeclared(prefix, s.file.Span(start, s.at))
	}
	return rdf.IRI(namespace + strings.ReplaceAll(local, `\`, "")), nil
}

// localLength measures the local part of a prefixed name. It is Turtle's, but
// for the :- and the % comment that may follow a name without a space.
func localLength(text string) int {
	end := 0
	for at := 0; at < len(text); {
		rest := text[at:]
		r := firstRune(rest)
		_, isPercent := hexByte(rest, "%")
		switch {
		case r == '.' && at > 0:
			at++
			continue
		case lexical.IsLabelStart(r), at > 0 && lexical.IsNameChar(r):
			at += utf8.RuneLen(r)
		case r == '\\' && len(rest) > 1 && lexical.IsLocalEscape(rest[1]):
			at += 2
		case at == end && (isPercent || r == ':' && lexical.IsLabelStart(firstRune(rest[1:]))):
			at++
		default:
			return end
		}
		end = at
	}
	return end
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
