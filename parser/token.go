package parser

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/sparql2dl/sparql2dl/source"
)

// A kind is a class of tokens.
type kind = lexer.TokenType

const (
	kindEnd      kind = lexer.EOF
	kindVariable kind = iota
	kindIRI           // in angle brackets, or a prefixed name
	kindBlank         // _:label
	kindLiteral       // a string with its tag or datatype, a boolean, or a number without a sign
	kindSigned        // a number with a sign
	kindFunction      // the keyword of a built-in function or an aggregate
	kindOperator      // a binary operator, though some serve in other places too
	kindSymbol        // any other keyword or punctuation, which the grammar knows by its text
	kindWord          // a word that means nothing
	kindUnclosed      // a string that never ends, which only an outline passes over
	kindInvalid       // text that is no token; scanning stops there
)

// A token is a word of the query, with its escapes decoded.
type token struct {
	kind       kind
	text       string // as written, but keywords are in upper case
	start, end int

	value    string // a variable's name, a label, a lexical form, or an IRI or its local part
	prefix   string // of a prefixed name, with the colon
	language string // with its base direction, if any
	datatype *token // an IRI
}

// is reports whether t is one of the given keywords or symbols.
func (t token) is(texts ...string) bool { return slices.Contains(texts, t.text) }

func (t token) isOpener() bool { return t.is("{", "(", "[", "<<", "<<(", "{|") }
func (t token) isCloser() bool { return t.is("}", ")", "]", ">>", ")>>", "|}") }

func (t token) isTerm() bool {
	return slices.Contains([]kind{kindVariable, kindIRI, kindBlank, kindLiteral, kindSigned}, t.kind)
}

// scanned is a query as tokens. The last is of kindEnd.
type scanned struct {
	file     *source.File
	isUpdate bool // only an update reserves the words INSERT, DATA, …
	tokens   []token
	invalid  *source.Diagnostic // about the token of kindInvalid, if there is one
}

func (s *scanned) span(t token) source.Span { return s.file.Span(t.start, t.end) }
