package lexical

import (
	"net/url"
	"strings"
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
			r, size = s.escape(s.Text[at:])
			if size == 0 || size == len(`\n`) && !s.Datalog {
				return "", s.badEscape(at, `in an IRI, write a backslash as %5C`)
			}
			escaped = true
		}
		if !IsIRIChar(r) && (!s.Datalog || size == 0 || s.Text[at] != '\\') {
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
	if s.BracketedLength() == 0 && (at-s.At < HintReach || size == 0) {
		return Faultf(s.At, at, "this IRI is not closed").WithHint(`end it with ">"`)
	}
	return Faultf(at, at+size, "an IRI cannot contain %s", Describe(r)).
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
//
//	PN_LOCAL ::= (PN_CHARS_U | ':' | [0-9] | PLX) ((PN_CHARS | '.' | ':' | PLX)* (PN_CHARS | ':' | PLX))?
func (s *Scanner) LocalName() (string, error) {
	start, end, escaped := s.At, s.At, false
	if first, _ := s.Char(start); !IsLabelStart(first) && first != ':' && first != '%' && first != '\\' {
		return "", nil
	}
	for at := start; at < len(s.Text); {
		if run := skipClass(s.Text, at, inName); run > at {
			at, end = run, run
			continue
		}
		r, size := s.Char(at)
		if !IsNameChar(r) && r != '.' {
			var err error
			if size, err = s.localPunctuation(at, at > end); err != nil {
				return "", err
			}
			if size == 0 {
				break
			}
		}
		escaped = escaped || s.Text[at] == '\\'
		at += size
		if r != '.' {
			end = at
		}
	}
	s.At = end
	if escaped {
		return s.unescaped("", s.Text[start:end], ""), nil
	}
	return s.Text[start:end], nil
}

// localPunctuation measures the colon, %00 or backslash escape at an offset in a
// local name. The size is 0 if the name cannot go on.
func (s *Scanner) localPunctuation(at int, afterDot bool) (size int, err error) {
	r, size := s.Char(at)
	switch rest := s.Text[at:]; {
	case r == ':':
		if next, _ := decode(rest[size:]); s.Datalog && (afterDot || !IsLabelStart(next)) {
			return 0, nil
		}
		return size, nil
	case rest[0] == '%':
		isEscape := len(rest) >= len("%00") && isHex(rest[1]) && isHex(rest[2])
		if s.Datalog && (afterDot || !isEscape) {
			return 0, nil
		}
		if !isEscape {
			return 0, Faultf(at, at+1, `in a prefixed name, "%%" must be followed by two hexadecimal digits`).
				WithHint("write a percent sign as %%25")
		}
		return len("%00"), nil
	case r == '\\':
		if len(rest) < 2 || !IsLocalEscape(rest[1]) {
			return 0, Faultf(at, min(at+2, len(s.Text)), "a prefixed name cannot contain this escape").
				WithHint("write the IRI in full, between < and >")
		}
		return 2, nil
	}
	return 0, nil
}

func isHex(c byte) bool { return IsDigit(rune(c)) || 'a' <= c|0x20 && c|0x20 <= 'f' }
