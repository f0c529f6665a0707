package token

import (
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
)

// IRI scans <reference> and returns it with its brackets. It may be relative.
func (s *Scanner) IRI() (string, error) {
	start, escaped := s.At, false
	for at := start + 1; ; {
		at = skipClass(s.Text, at, inIRI)
		if at < len(s.Text) && s.Text[at] == '>' {
			s.At = at + 1
			if escaped {
				return s.unescaped("<", s.Text[start+1:at], ">"), nil
			}
			return s.Text[start:s.At], nil
		}
		r, size := decode(s.Text[at:])
		if r == '\\' {
			if r, size = s.codePoint(s.Text[at:]); size == 0 {
				return "", s.badEscape(at, `in an IRI, write a backslash as %5C`)
			}
			escaped = true
		}
		if !lexical.IsIRIChar(r) {
			return "", s.badIRI(at, size, r)
		}
		at += size
	}
}

// badIRI explains why the IRI at At cannot go on with r, which stands at the given offset.
func (s *Scanner) badIRI(at, size int, r rune) *Fault {
	if r == notACharacter && size > 0 {
		return s.notUTF8(at)
	}
	if strings.HasPrefix(s.Rest(), "<<") {
		return s.tripleTerm()
	}
	if s.BracketedLength() == 0 && (at-s.At < HintReach || size == 0) {
		return Faultf(s.At, at, "this IRI is not closed").WithHint(`end it with ">"`)
	}
	return Faultf(at, at+size, "an IRI cannot contain %s", describe(r)).
		WithHint("write it as %s", url.PathEscape(string(r)))
}

// HintReach is how many bytes past a token's start the search for its end may
// look, once the token has proved invalid.
const HintReach = 4 << 10

// BracketedLength measures the text from the < at At to its > on the same line,
// whether or not it is a valid IRI. It returns 0 if there is no such >.
func (s *Scanner) BracketedLength() int {
	inside := s.Text[s.At+1 : min(s.At+HintReach, len(s.Text))]
	if end := strings.IndexAny(inside, "<>\r\n"); end >= 0 && inside[end] == '>' {
		return end + len("<>")
	}
	return 0
}

// LocalName scans what follows the colon of a prefixed name, which may be
// nothing, and returns it without escapes.
func (s *Scanner) LocalName() (string, error) {
	start, escaped := s.At, false
	end := start
	if first, _ := decode(s.Rest()); !lexical.IsLabelStart(first) && !strings.ContainsRune(`:%\`, first) {
		return "", nil
	}
	for at := start; at < len(s.Text); {
		if run := skipClass(s.Text, at, inName); run > at {
			at, end = run, run
			continue
		}
		size, err := s.localCharacter(at)
		if err != nil {
			return "", err
		}
		if size == 0 {
			break
		}
		if s.Text[at] != '.' {
			end = at + size
		}
		escaped = escaped || s.Text[at] == '\\'
		at += size
	}
	s.At = end
	if escaped {
		return s.withoutBackslashes(s.Text[start:end]), nil
	}
	return s.Text[start:end], nil
}

// localCharacter measures the character or escape at an offset in a local name.
// The size is 0 if the name cannot go on.
func (s *Scanner) localCharacter(at int) (size int, err error) {
	switch rest := s.Text[at:]; {
	case rest[0] == '.' || rest[0] == ':':
		return 1, nil
	case rest[0] == '%':
		if len(rest) < len("%00") || !isHex(rest[1]) || !isHex(rest[2]) {
			return 0, Faultf(at, at+1, `in a prefixed name, "%%" must be followed by two hexadecimal digits`).
				WithHint("write a percent sign as %%25")
		}
		return len("%00"), nil
	case rest[0] == '\\':
		if len(rest) < 2 || !lexical.IsLocalEscape(rest[1]) {
			return 0, Faultf(at, at+2, "a prefixed name cannot contain this escape").
				WithHint("write the IRI in full, between < and >")
		}
		return 2, nil
	case rest[0] >= utf8.RuneSelf:
		if r, size := decode(rest); lexical.IsNameChar(r) {
			return size, nil
		}
	}
	return 0, nil
}

func (s *Scanner) withoutBackslashes(name string) string {
	mark := s.Mark()
	for part := range strings.SplitSeq(name, `\`) {
		s.scratch = append(s.scratch, part...)
	}
	return s.since(mark)
}

func isHex(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
