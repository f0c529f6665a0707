package lexical

import (
	"strings"
	"unicode/utf8"
	"unsafe"
)

// A Scanner is a position in a text of Turtle, SPARQL or HEX. Its scanning
// methods expect the first character of their token at At. They move past the
// token, or return a [*Fault] and stay where they were.
//
// Strings and IRIs are returned as term keys (see package termkey). A key is
// nearly what the input says, so most are slices of the input. The rest are put
// together in a scratch area, and stay valid until [Scanner.Release] is called.
type Scanner struct {
	Text string
	At   int
	Dialect

	scratch []byte
}

// A Dialect says where a language departs from Turtle, which is the zero Dialect.
type Dialect struct {
	// SurrogatePairs takes two \u escapes of UTF-16 surrogates for one character.
	SurrogatePairs bool
	// EscapesInNames allows \u escapes in names and language tags, as SPARQL 1.1 does.
	EscapesInNames bool
	// Datalog is for HEX. There \xFF is a byte, an escape can put any character
	// into an IRI, and a name may touch the :- or the % comment that follows it.
	Datalog bool
}

// Borrow views bytes as a string, for as long as they do not change.
func Borrow(bytes []byte) string { return unsafe.String(unsafe.SliceData(bytes), len(bytes)) }

// Peek returns the next byte, or 0 at the end.
func (s *Scanner) Peek() byte {
	if s.At < len(s.Text) {
		return s.Text[s.At]
	}
	return 0
}

// Rest returns the text from At on.
func (s *Scanner) Rest() string { return s.Text[s.At:] }

// AtEnd reports whether all of the text is scanned.
func (s *Scanner) AtEnd() bool { return s.At >= len(s.Text) }

// Take moves past text if it comes next.
func (s *Scanner) Take(text string) bool {
	found := strings.HasPrefix(s.Rest(), text)
	if found {
		s.At += len(text)
	}
	return found
}

// Mark returns how much of the scratch area is in use.
func (s *Scanner) Mark() int { return len(s.scratch) }

// Release gives up the keys that were put together since mark.
func (s *Scanner) Release(mark int) { s.scratch = s.scratch[:mark] }

// Join concatenates parts in the scratch area.
func (s *Scanner) Join(parts ...string) string {
	mark := s.Mark()
	for _, part := range parts {
		s.scratch = append(s.scratch, part...)
	}
	return s.since(mark)
}

func (s *Scanner) since(mark int) string { return Borrow(s.scratch[mark:]) }

// Char returns the character at an offset, which the dialect may let be a \u
// escape. At the end of the text r is negative and size is 0.
func (s *Scanner) Char(at int) (r rune, size int) {
	if at < len(s.Text) && s.Text[at] == '\\' && s.EscapesInNames {
		if r, size = CodePointEscape(s.Text[at:]); size > 0 {
			return r, size
		}
	}
	return decode(s.Text[at:])
}

// Name scans a run of allowed characters, less any dots at its end, and returns
// it without escapes.
func (s *Scanner) Name(allowed func(rune) bool) string {
	start := s.At
	for at := start; ; {
		r, size := s.Char(at)
		if r == notACharacter || !allowed(r) {
			return s.unescapedName(s.Text[start:s.At])
		}
		at += size
		if r != '.' {
			s.At = at
		}
	}
}

// unescapedName decodes the escapes of a name, which are known to be valid.
func (s *Scanner) unescapedName(name string) string {
	if !strings.Contains(name, `\`) {
		return name
	}
	return s.unescaped("", name, "")
}

// NameLength measures the prefix or label that text starts with. Dots may stand
// inside one, but not at its end.
func NameLength(text string, mayStart func(rune) bool) int {
	first, length := decode(text)
	if !mayStart(first) {
		return 0
	}
	for at := length; at < len(text); {
		c := text[at]
		switch {
		case classes[c]&inName != 0:
			at++
			length = at
		case c == '.':
			at++
		case c < utf8.RuneSelf:
			return length
		default:
			r, size := decode(text[at:])
			if !IsNameChar(r) {
				return length
			}
			at += size
			length = at
		}
	}
	return length
}

// notACharacter is what decode makes of the end of the text, or of bytes that are not UTF-8.
const notACharacter = -1

func decode(text string) (r rune, size int) {
	if r, size = utf8.DecodeRuneInString(text); r == utf8.RuneError && size <= 1 {
		return notACharacter, size
	}
	return r, size
}

// LineEnd returns the offset of the first line break from at on, or the end of text.
func LineEnd(text string, at int) int {
	for at < len(text) && text[at] != '\n' && text[at] != '\r' {
		at++
	}
	return at
}

// IsSpace reports whether c is white space.
func IsSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// ByteOrderMark is left between statements where files were concatenated.
const ByteOrderMark = "\uFEFF"

// The classes of ASCII characters that stand for themselves in a token.
const (
	inIRI = 1 << iota
	inString
	inName
)

var classes = func() (table [256]uint8) {
	for c := range rune(utf8.RuneSelf) {
		if IsIRIChar(c) {
			table[c] |= inIRI
		}
		if !strings.ContainsRune("\"'\\\r\n", c) {
			table[c] |= inString
		}
		if IsNameChar(c) {
			table[c] |= inName
		}
	}
	return table
}()

// skipClass returns the offset of the first byte from at on that is not in
// class. Most of a document passes through here, so it tests eight bytes for
// each branch.
func skipClass(text string, at int, class uint8) int {
	for ; at+8 <= len(text); at += 8 {
		b := text[at : at+8]
		if classes[b[0]]&classes[b[1]]&classes[b[2]]&classes[b[3]]&
			classes[b[4]]&classes[b[5]]&classes[b[6]]&classes[b[7]]&class == 0 {
			break
		}
	}
	for at < len(text) && classes[text[at]]&class != 0 {
		at++
	}
	return at
}
