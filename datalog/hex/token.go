package hex

import (
	"unicode"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A kind is the class of a token.
type kind uint8

const (
	endOfText   kind = iota
	name             // edge, or 'any text'
	variable         // X, _
	iriRef           // <http://…> or ex:local
	constant         // a number, a literal, a blank node or a triple term
	column           // ?x
	directive        // #select
	prefixLabel      // the ex: of #prefix
	operator         // + <= && and the like
	punctuation      // brackets , . : :- & !
	stray            // anything else, which no statement accepts
)

// A token is one word of a statement, already decoded.
type token struct {
	kind  kind
	start int
	raw   string   // as written
	text  string   // of a name, column or prefixLabel: without quotes and marks
	value rdf.Term // of an iriRef or constant
}

func (t token) end() int { return t.start + len(t.raw) }

// endsOperand reports whether an operator may follow t.
func (t token) endsOperand() bool {
	switch t.kind {
	case name:
		return t.raw != "not"
	case variable, iriRef, constant:
		return true
	default:
		return t.isClosing()
	}
}

func (t token) isOpening() bool { return t.raw == "(" || t.raw == "[" || t.raw == "{" }
func (t token) isClosing() bool { return t.raw == ")" || t.raw == "]" || t.raw == "}" }

// isReserved reports whether word needs quotes to be a symbol.
func isReserved(word string) bool {
	return word == "not" || word == "null" || word == "true" || word == "false"
}

func isVariableStart(r rune) bool { return r == '_' || unicode.IsUpper(r) || unicode.IsTitle(r) }

func isWordStart(r rune) bool { return lexical.IsNameStart(r) || r == '_' || unicode.IsLetter(r) }

// isWordChar leaves out the hyphen of RDF's names, so that X-1 subtracts.
func isWordChar(r rune) bool {
	return r != '-' && lexical.IsNameChar(r) || r == '\'' || unicode.IsLetter(r)
}

func isDottedChar(r rune) bool { return lexical.IsNameChar(r) || r == '.' }

// lengthWhile measures the run of well-formed characters that text starts with.
func lengthWhile(text string, accept func(rune) bool) int {
	at := 0
	for at < len(text) {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size == 1 || !accept(r) {
			break
		}
		at += size
	}
	return at
}

// firstRune returns the character that text starts with, or 0 if there is no
// well-formed one.
func firstRune(text string) rune {
	r, size := utf8.DecodeRuneInString(text)
	if r == utf8.RuneError && size <= 1 {
		return 0
	}
	return r
}
