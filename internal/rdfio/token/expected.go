package token

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
)

// Expected says that what comes next is not what should. It has a hint if it
// knows what comes next for a common mistake.
func (s *Scanner) Expected(what string) *lexical.Fault {
	r, size := s.Char(s.At)
	word := s.word()
	if fault := s.CheckUTF8(s.At + len(word)); fault != nil {
		return fault
	}
	found := func(thing string, length int) *lexical.Fault {
		return lexical.Faultf(s.At, s.At+length, "expected %s, found %s", what, thing)
	}
	switch {
	case size == 0:
		return found("the end of the file", 0)
	case r == '\n' || r == '\r':
		return found("the end of the line", 0)
	case strings.ContainsRune("“”„‘’«»", r):
		return found("a curly quote", size).WithHint(`write strings between straight quotes: "like this"`)
	case !unicode.IsPrint(r):
		return found(lexical.Describe(r), size).WithHint("remove it, or replace it with an ordinary space")
	case (r == '?' || r == '$') && len(word) > 1:
		return found("the variable "+word, len(word)).
			WithHint("data has no variables: write an IRI or a blank node, or put the pattern in a CONSTRUCT rule")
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
		if i >= longest || r < utf8.RuneSelf && lexical.IsSpace(byte(r)) {
			return rest[:i]
		}
	}
	return rest
}

// BadLabel says that the word at At is not a valid blank node.
func (s *Scanner) BadLabel() *lexical.Fault {
	return lexical.Faultf(s.At, s.At+len(s.word()), "this is not a valid blank node label").
		WithHint(`after _: write letters, digits and "_"; "-" and "." may stand in between`)
}

// MisplacedTripleTerm says that the triple term at At is not an object.
func (s *Scanner) MisplacedTripleTerm() *lexical.Fault {
	return lexical.Faultf(s.At, s.At+len("<<("), "a triple term can only be an object").
		WithHint("to say something about a triple, describe a reifier: in Turtle, write << s p o >> without the round brackets")
}
