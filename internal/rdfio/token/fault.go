package token

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
)

// A Fault is a syntax error between two offsets of a scanner's text. A
// [Cursor] turns it into a diagnostic.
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

// Expected says that what comes next is not what should. It has a hint if it
// knows what comes next for a common mistake.
func (s *Scanner) Expected(what string) *Fault {
	r, size := decode(s.Rest())
	word := s.word()
	if fault := s.checkEncoding(s.At, s.At+len(word)); fault != nil {
		return fault
	}
	found := func(thing string, length int) *Fault {
		return Faultf(s.At, s.At+length, "expected %s, found %s", what, thing)
	}
	switch {
	case size == 0:
		return found("the end of the file", 0)
	case r == '\n' || r == '\r':
		return found("the end of the line", 0)
	case strings.ContainsRune("“”„‘’«»", r):
		return found("a curly quote", size).WithHint(`write strings between straight quotes: "like this"`)
	case !unicode.IsPrint(r):
		return found(describe(r), size).WithHint("remove it, or replace it with an ordinary space")
	case (r == '?' || r == '$') && len(word) > 1:
		return found("the variable "+word, len(word)).
			WithHint("data has no variables: write an IRI or a blank node, or put the pattern in a CONSTRUCT rule")
	case strings.HasPrefix(word, "<<"), strings.HasPrefix(word, "{|"):
		return s.tripleTerm()
	case r == '"' || r == '\'':
		return found("a string", len(word))
	default:
		return found(`"`+word+`"`, len(word))
	}
}

// word returns the text from At to the next white space, or the start of it if that is long.
func (s *Scanner) word() string {
	const longest = 60
	rest := s.Rest()
	for i, r := range rest {
		if i >= longest || r < utf8.RuneSelf && IsSpace(byte(r)) {
			return rest[:i]
		}
	}
	return rest
}

// BadLabel says that the word at At is not a valid blank node.
func (s *Scanner) BadLabel() *Fault {
	return Faultf(s.At, s.At+len(s.word()), "this is not a valid blank node label").
		WithHint(`after _: write letters, digits and "_"; "-" and "." may stand in between`)
}

func (s *Scanner) tripleTerm() *Fault {
	return Faultf(s.At, s.At+len("<<"), "triple terms and annotations (RDF-star, RDF 1.2) are not supported").
		WithHint("describe the statement with rdf:subject, rdf:predicate and rdf:object, or put it in a named graph")
}

// checkEncoding returns a fault at the first byte in a range that is not UTF-8.
func (s *Scanner) checkEncoding(start, end int) *Fault {
	for at := start; at < end; {
		r, size := decode(s.Text[at:])
		if r == notACharacter {
			return s.notUTF8(at)
		}
		at += size
	}
	return nil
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
		WithHint("%s", input.EncodingHint(s.Text[at]))
}

// describe names a character so that it can be told from others that look alike.
func describe(r rune) string {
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
