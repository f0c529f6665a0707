package parser

import (
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/source"
)

func (s *scanner) number() (token, bool) {
	size, datatype := lexical.Number(s.rest())
	if size == 0 {
		return token{}, false
	}
	t := token{kind: kindLiteral, value: s.rest()[:size], datatype: &token{value: datatype}}
	if t.value[0] == '+' || t.value[0] == '-' {
		t.kind = kindSigned
	}
	s.at += size
	return t, true
}

// RDFLiteral ::= String ( LANGTAG | '^^' iri )?
func (s *scanner) literal() (t token, err *source.Diagnostic) {
	t.kind = kindLiteral
	if t.value, err = s.quoted(); err != nil {
		return t, err
	}
	end := s.at
	switch s.skipSpace(); {
	case s.accept("@"):
		if t.language, err = s.languageTag(); err == nil {
			t.direction, err = s.direction()
		}
	case s.accept("^^"):
		t.datatype, err = s.datatype()
	default:
		s.at = end
	}
	return t, err
}

// quoted scans a string in any of its four kinds of quotes.
func (s *scanner) quoted() (string, *source.Diagnostic) {
	start := s.at
	quote := s.rest()[:1]
	stops := quote + "\\\r\n"
	if long := strings.Repeat(quote, 3); strings.HasPrefix(s.rest(), long) {
		quote, stops = long, quote+`\`
	}
	s.at += len(quote)
	var decoded strings.Builder
	for {
		plain := strings.IndexAny(s.rest(), stops)
		if plain < 0 {
			return "", s.unclosedString(start, quote)
		}
		decoded.WriteString(s.rest()[:plain])
		s.at += plain
		switch c := s.text[s.at]; {
		case s.accept(quote):
			return decoded.String(), nil
		case c == '\\':
			r, size := lexical.StringEscape(s.rest())
			if size == 0 {
				return "", s.badEscape()
			}
			decoded.WriteRune(r)
			s.at += size
		case c == quote[0]:
			decoded.WriteByte(c)
			s.at++
		default:
			return "", s.unclosedString(start, quote)
		}
	}
}

func (s *scanner) unclosedString(start int, quote string) *source.Diagnostic {
	err := s.errorAt(start, start+len(quote), "this string is never closed")
	switch {
	case len(quote) > 1:
		return err.WithHint("end it with %s", quote)
	case strings.ContainsAny(firstLine(s.text[start:]), "“”‘’"):
		return err.WithHint("end it with a straight %s, not a typographic quote", quote)
	default:
		return err.WithHint("end it with %s on the same line; text of several lines goes between %s", quote, strings.Repeat(quote, 3))
	}
}

func (s *scanner) badEscape() *source.Diagnostic {
	after := firstLine(s.rest()[1:])
	r, size := utf8.DecodeRuneInString(after)
	escape := `\` + after[:size]
	here := s.file.Span(s.at, s.at+len(escape))
	if r == 'u' || r == 'U' {
		return here.Errorf("this %s escape names no character", escape).
			WithHint(`write \uXXXX or \UXXXXXXXX in hexadecimal, not a surrogate; a backslash itself is \\`)
	}
	return here.Errorf("%s is not an escape that a string can hold", escape).
		WithHint(`for a backslash, in a regular expression too, write two: \%s`, escape)
}

// LANGTAG ::= '@' [a-zA-Z]+ ('-' [a-zA-Z0-9]+)*
func (s *scanner) languageTag() (string, *source.Diagnostic) {
	start := s.at
	if s.name(isLetter) == "" {
		return "", s.errorAt(start-1, start, `"@" is not followed by a language tag`).WithHint("write one such as @en or @pt-BR")
	}
	for end := s.at; s.accept("-"); end = s.at {
		if s.name(isLetterOrDigit) == "" {
			s.at = end
			break
		}
	}
	return unescape(s.text[start:s.at]), nil
}

// LANG_DIR ::= LANGTAG ('--' [a-zA-Z]+)?
func (s *scanner) direction() (string, *source.Diagnostic) {
	start := s.at
	if r, _ := s.char(start + len("--")); !isLetter(r) || !s.accept("--") {
		return "", nil
	}
	direction := s.name(isLetter)
	if direction != "ltr" && direction != "rtl" {
		return "", s.errorAt(start, s.at, "%s is not a base direction", shorten(direction)).WithHint("write --ltr or --rtl, in lower case")
	}
	return direction, nil
}

func isLetter(r rune) bool        { return r < utf8.RuneSelf && lexical.IsNameStart(r) }
func isLetterOrDigit(r rune) bool { return isLetter(r) || lexical.IsDigit(r) }

// datatype scans the IRI after ^^.
func (s *scanner) datatype() (*token, *source.Diagnostic) {
	marker := s.file.Span(s.at-len("^^"), s.at)
	s.skipSpace()
	if r, _ := s.char(s.at); r == '<' || r == ':' || lexical.IsNameStart(r) {
		if t, err := s.token(); err != nil || t.kind == kindIRI {
			return &t, err
		}
	}
	return nil, marker.Errorf(`"^^" is not followed by the IRI of a datatype`).
		WithHint("write one such as xsd:date; for a datatype that varies, use STRDT(text, datatype)")
}
