package lexical

import (
	"fmt"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A Fault is a syntax error between two offsets of a scanner's text. Its
// reader gives it a file, a line and a column.
type Fault struct {
	Start, End    int
	Message, Hint string
	CutOff        bool // the text ended inside the token
	Fatal         bool // there is no telling where the next statement starts
}

// Faultf returns a fault between two offsets.
func Faultf(start, end int, format string, args ...any) *Fault {
	return &Fault{Start: start, End: end, Message: fmt.Sprintf(format, args...)}
}

func (f *Fault) Error() string { return f.Message }

// WithHint sets what the user should change, and returns f.
func (f *Fault) WithHint(format string, args ...any) *Fault {
	f.Hint = fmt.Sprintf(format, args...)
	return f
}

// OrHint sets a hint unless f has a more telling one, and returns f.
func (f *Fault) OrHint(format string, args ...any) *Fault {
	if f.Hint != "" {
		return f
	}
	return f.WithHint(format, args...)
}

// AsFatal marks f as one that reading cannot go on after, and returns it.
func (f *Fault) AsFatal() *Fault {
	f.Fatal = true
	return f
}

// CheckUTF8 finds the first stray byte between At and end, in text that is passed on unscanned.
func (s *Scanner) CheckUTF8(end int) *Fault {
	for at := s.At; at < end; {
		r, size := decode(s.Text[at:])
		if r == notACharacter {
			return s.notUTF8(at)
		}
		at += size
	}
	return nil
}

func (s *Scanner) notUTF8(at int) *Fault {
	return Faultf(at, at+1, "byte 0x%02X is not valid UTF-8", s.Text[at]).
		WithHint("%s", EncodingHint(s.Text[at]))
}

// EncodingHint says what a byte that is not valid UTF-8 probably is, and how to
// settle that.
func EncodingHint(c byte) string {
	name, title := "latin1", "Latin-1"
	if c < 0xA0 { // control codes in Latin-1, but quotes and dashes on Windows
		name, title = "windows-1252", "Windows-1252"
	}
	if r := charmap.Windows1252.DecodeByte(c); r != utf8.RuneError {
		title += ", where this byte is \"" + string(r) + "\""
	}
	return "the file is probably in " + title + ": add --encoding " + name + " (or its real code page), or save it as UTF-8"
}

// Describe names a character so that it can be told from others that look alike.
func Describe(r rune) string {
	switch {
	case r == ' ':
		return "a space"
	case r == '\u00A0':
		return "a no-break space (U+00A0)"
	case r == '"':
		return "a quote"
	case unicode.IsPrint(r):
		return `"` + string(r) + `"`
	default:
		return fmt.Sprintf("the character %U", r)
	}
}
