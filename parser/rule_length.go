package parser

import (
	"fmt"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/source"
)

// A RuleError says why the end of a rule cannot be found.
type RuleError struct {
	Start, End    int // offsets in the text given to [RuleLength]
	Message, Hint string
}

func (e *RuleError) Error() string { return e.Message }

// RuleLength measures the rule that text starts with, for a reader that finds
// rules among triples. It follows only the order of the clauses and passes over
// what stands in brackets, so a rule that it measures may still fail to parse.
//
// If needsMore is set, it has looked at the end of text, and a longer text
// could give another result. The error is a [*RuleError].
func RuleLength(text string) (length int, needsMore bool, err error) {
	o := newOutline(text)
	if err := o.rule(); err != nil {
		return 0, o.sawEnd, err
	}
	return o.At, o.sawEnd, nil
}

// An outline takes tokens one at a time, since what follows a rule is not SPARQL.
type outline struct {
	*scanner
	sawEnd bool
}

func newOutline(text string) *outline {
	return &outline{scanner: newScanner(&source.File{Text: text}, true)}
}

// Rule ::= ( 'WITH' iri )? ( ( 'CONSTRUCT' | 'DELETE' | 'INSERT' ) {…}? )+ Dataset* 'WHERE'? {…} Modifier*
// | ( 'DELETE' | 'INSERT' ) 'DATA' {…}
func (o *outline) rule() *RuleError {
	if o.takeWord("WITH") {
		o.take()
	}
	for o.takeWord("CONSTRUCT", "DELETE", "INSERT") {
		if o.takeWord("DATA") {
			return o.pattern()
		}
		if o.peek().is("{") {
			if err := o.item(); err != nil {
				return err
			}
		}
	}
	for o.takeWord("FROM", "USING") {
		o.takeWord("NAMED")
		if err := o.item(); err != nil {
			return err
		}
	}
	o.takeWord("WHERE")
	if err := o.pattern(); err != nil {
		return err
	}
	return o.modifiers()
}

func (o *outline) pattern() *RuleError {
	next := o.peek()
	if next.is("{") {
		return o.item()
	}
	found := "the end of the file"
	if next.kind != kindEnd {
		found = `"` + shorten(o.Text[next.start:next.end]) + `"`
	}
	return &RuleError{next.start, next.end, "expected WHERE { … }, found " + found, "write a rule as: CONSTRUCT { triples } WHERE { pattern }"}
}

// Modifier ::= ( 'GROUP' 'BY' | 'HAVING' | 'ORDER' 'BY' ) Condition+ | ( 'LIMIT' | 'OFFSET' ) INTEGER | 'VALUES' Variables {…}
func (o *outline) modifiers() (err *RuleError) {
	for err == nil {
		switch {
		case o.takeWord("GROUP", "ORDER", "HAVING"):
			o.takeWord("BY")
			err = o.conditions()
		case o.takeWord("LIMIT", "OFFSET"):
			o.take()
		case o.takeWord("VALUES"):
			if err = o.item(); err == nil {
				err = o.item()
			}
		default:
			return nil
		}
	}
	return err
}

// Condition ::= Var | Name? (…) | 'NOT'? 'EXISTS' {…}
//
// The next statement may start with a name too, but then no bracket follows it.
// It may start with a list, but that has no variables and a predicate after it.
func (o *outline) conditions() *RuleError {
	for first := true; ; first = false {
		before := o.At
		switch t := o.take(); {
		case t.kind == kindVariable, t.is("NOT"):
		case t.is("("):
			o.At = before
			if err := o.item(); err != nil {
				return err
			}
			next := o.peek()
			if !first && (next.is("a") || next.kind == kindIRI) && !o.hasVariableSince(before) {
				o.At = before
				return nil
			}
		case t.is("EXISTS"), t.mayNameFunction() && o.peek().is("("):
			if err := o.item(); err != nil {
				return err
			}
		default:
			o.At = before
			return nil
		}
	}
}

func (t token) mayNameFunction() bool {
	return t.kind == kindIRI || t.kind == kindFunction || t.kind == kindWord || t.is("ASC", "DESC")
}

func (o *outline) hasVariableSince(start int) bool {
	end, found := o.At, false
	for o.At = start; o.At < end && !found; {
		found = o.take().kind == kindVariable
	}
	o.At = end
	return found
}

// item takes one token or, if that opens a bracket, all up to the one that closes it.
func (o *outline) item() *RuleError {
	opener := o.take()
	if !opener.is("{", "(") {
		return nil
	}
	closer := closerOf(opener)
	for depth := 1; depth > 0; {
		switch t := o.take(); {
		case t.isOpener() && strings.Contains(t.text, opener.text): // {| counts as {, and <<( as (
			depth++
		case t.isCloser() && strings.Contains(t.text, closer):
			depth--
		case t.kind == kindEnd:
			message := fmt.Sprintf(`this "%s" is never closed`, opener.text)
			return &RuleError{opener.start, opener.end, message, fmt.Sprintf(`add the missing "%s" to the rule`, closer)}
		case t.kind == kindUnclosed:
			return &RuleError{t.start, t.end, "this string is not closed", "end it with " + t.value}
		}
	}
	return nil
}

func (o *outline) takeWord(keywords ...string) bool {
	found := o.peek().is(keywords...)
	if found {
		o.take()
	}
	return found
}

func (o *outline) peek() token {
	at := o.At
	t := o.take()
	o.At = at
	return t
}

// take returns the next token. What is no token is left for the parser to explain.
func (o *outline) take() token {
	before := o.At
	o.skipSpace()
	o.noPrefixBefore = 0 // it is only good while moving forwards
	start := o.At
	var t token
	switch {
	case start == len(o.Text):
		o.At, o.sawEnd = before, true
		return token{kind: kindEnd, start: start, end: start}
	case o.Text[start] == '"' || o.Text[start] == '\'':
		t = o.skipString()
	default:
		var err *source.Diagnostic
		if t, err = o.token(); err != nil {
			t, o.At = token{kind: kindInvalid}, start+1
		}
	}
	t.start, t.end = start, o.At
	o.sawEnd = o.sawEnd || o.At == len(o.Text)
	return t
}

// skipString passes over a string whatever its escapes. If it is not closed,
// the token's value is the quote that it lacks.
func (o *outline) skipString() token {
	quote := lexical.Delimiter(o.Rest())
	length, closed := lexical.QuotedLength(o.Rest())
	if o.At += length; !closed {
		return token{kind: kindUnclosed, value: quote}
	}
	return token{kind: kindLiteral}
}
