package lexical

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Delimiter returns the one or three quotes that open the string at the start of text.
func Delimiter(text string) string {
	if len(text) >= 3 && text[1] == text[0] && text[2] == text[0] {
		return text[:3]
	}
	return text[:1]
}

// Quoted scans a string that is opened and closed by delimiter, and returns the
// key of its xsd:string.
func (s *Scanner) Quoted(delimiter string) (string, error) {
	start, escaped := s.At+len(delimiter), false
	for at := start; ; {
		at = skipClass(s.Text, at, inString)
		if strings.HasPrefix(s.Text[at:], delimiter) {
			s.At = at + len(delimiter)
			if delimiter == `"` && !escaped {
				return s.Text[start-1 : s.At], nil
			}
			return s.unescaped(`"`, s.Text[start:at], `"`), nil
		}
		r, size := decode(s.Text[at:])
		switch {
		case size == 0, len(delimiter) == 1 && (r == '\n' || r == '\r'):
			return "", s.unclosedString(delimiter, at)
		case r == notACharacter:
			return "", s.notUTF8(at)
		case r == '\\':
			if _, size = s.escape(s.Text[at:]); size == 0 {
				return "", s.badEscape(at, `write a backslash as \\, in a regular expression too`)
			}
			escaped = true
		}
		at += size
	}
}

// QuotedLength measures the string that text starts with, whether or not what
// it holds is valid. One that is not closed ends with its line or, if it has
// three quotes, with the text.
func QuotedLength(text string) (length int, closed bool) {
	delimiter := Delimiter(text)
	for at := len(delimiter); at < len(text); at++ {
		switch c := text[at]; {
		case c == delimiter[0] && strings.HasPrefix(text[at:], delimiter):
			return at + len(delimiter), true
		case c == '\\' && at+1 < len(text) && !IsSpace(text[at+1]):
			at++
		case len(delimiter) == 1 && (c == '\n' || c == '\r'):
			return at, false
		}
	}
	return len(text), false
}

func (s *Scanner) unclosedString(delimiter string, end int) *Fault {
	fault := Faultf(s.At, end, "this string is not closed")
	fault.CutOff = end == len(s.Text)
	switch {
	case len(delimiter) > 1:
		return fault.WithHint("end it with %s", delimiter)
	case strings.ContainsAny(s.Text[s.At:end], "”’"):
		return fault.WithHint("end it with a straight quote, %s, and not a curly one", delimiter)
	default:
		return fault.WithHint(`end it with %s on the same line; write a line break as \n`, delimiter)
	}
}

// Language scans @tag, and returns what follows the @ in lower case.
//
//	LANG_DIR ::= '@' [a-zA-Z]+ ('-' [a-zA-Z0-9]+)* ('--' ('ltr' | 'rtl'))?
func (s *Scanner) Language() (string, error) {
	start := s.At
	s.At++
	valid := s.Name(isLetter) != ""
	for end := s.At; valid && s.Take("-"); end = s.At {
		if s.Name(isLetterOrDigit) == "" {
			s.At = end
			break
		}
	}
	if !valid {
		s.At = start
		return "", Faultf(start, start+1, `"@" is not followed by a language tag`).WithHint("write one such as @en or @pt-BR")
	}
	if end := s.At; s.Take("--") {
		switch direction := s.Name(isLetter); direction {
		case "ltr", "rtl":
		case "": // two minus signs
			s.At = end
		default:
			fault := Faultf(end, s.At, "this is not a base direction").WithHint("write --ltr or --rtl, in lower case")
			s.At = start
			return "", fault
		}
	}
	return s.lowerCase(s.unescapedName(s.Text[start+1 : s.At])), nil
}

func (s *Scanner) lowerCase(tag string) string {
	if !strings.ContainsFunc(tag, func(r rune) bool { return 'A' <= r && r <= 'Z' }) {
		return tag
	}
	mark := s.Mark()
	for i := range len(tag) {
		s.scratch = append(s.scratch, tag[i]|0x20) // digits and "-" have that bit already
	}
	return s.since(mark)
}

// unescaped decodes text, whose escapes are known to be valid, between two brackets.
func (s *Scanner) unescaped(opening, text, closing string) string {
	mark := s.Mark()
	s.scratch = append(s.scratch, opening...)
	for at := strings.IndexByte(text, '\\'); at >= 0; at = strings.IndexByte(text, '\\') {
		s.scratch = append(s.scratch, text[:at]...)
		r, size := s.escape(text[at:])
		switch {
		case size == 0: // punctuation in a local name
			s.scratch, size = append(s.scratch, text[at+1]), 2
		case text[at+1] == 'x':
			s.scratch = append(s.scratch, byte(r))
		default:
			s.scratch = utf8.AppendRune(s.scratch, r)
		}
		text = text[at+size:]
	}
	s.scratch = append(append(s.scratch, text...), closing...)
	return s.since(mark)
}

// escape decodes the string escape that text starts with. The size is 0 if there is none.
func (s *Scanner) escape(text string) (r rune, size int) {
	const byteSize = len(`\xFF`)
	switch {
	case strings.HasPrefix(text, `\u`):
		return s.codePoint(text)
	case s.Datalog && len(text) >= byteSize && text[1] == 'x' && isHex(text[2]) && isHex(text[3]):
		value, _ := strconv.ParseUint(text[2:byteSize], 16, 8)
		return rune(value), byteSize
	default:
		return StringEscape(text)
	}
}

// codePoint decodes \u or \U. The dialect may allow the pair of UTF-16
// surrogates that some programs write for one character.
func (s *Scanner) codePoint(text string) (r rune, size int) {
	const half = len(`\uD83D`)
	if r, size = CodePointEscape(text); size > 0 || !s.SurrogatePairs || len(text) < 2*half {
		return r, size
	}
	if r = utf16.DecodeRune(codeUnit(text[:half]), codeUnit(text[half:2*half])); r == utf8.RuneError {
		return 0, 0
	}
	return r, 2 * half
}

// codeUnit returns the number in \uXXXX, or 0.
func codeUnit(escape string) rune {
	digits, isEscape := strings.CutPrefix(escape, `\u`)
	unit, err := strconv.ParseUint(digits, 16, 16)
	if !isEscape || err != nil {
		return 0
	}
	return rune(unit)
}

func (s *Scanner) badEscape(at int, backslashHint string) *Fault {
	const length = len(`\uXXXX`)
	rest := s.Text[at:]
	switch {
	case len(rest) >= length && utf16.IsSurrogate(codeUnit(rest[:length])):
		return Faultf(at, at+length, "%s is half of a UTF-16 surrogate pair, not a character", rest[:length]).
			WithHint(`write the character itself, or \U and its eight hexadecimal digits`)
	case strings.HasPrefix(rest, `\u`), strings.HasPrefix(rest, `\U`):
		return Faultf(at, at+2, "this escape names no character").
			WithHint(`\u takes four hexadecimal digits and \U eight; %s`, backslashHint)
	default:
		return Faultf(at, min(at+2, len(s.Text)), "this is not a valid escape").WithHint("%s", backslashHint)
	}
}
