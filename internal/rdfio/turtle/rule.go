package turtle

import (
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/token"
)

// rule hands the CONSTRUCT at At to the sink, unparsed.
func (p *parser) rule() error {
	if p.Options.Strict {
		return lexical.Faultf(p.At, p.At+len("CONSTRUCT"), "a rule among the triples is not standard").
			WithHint("leave out --strict, or take the rule out of this file").AsFatal()
	}
	for {
		outline := outline{text: p.Text, end: p.At}
		fault := outline.rule()
		if outline.sawEnd && p.extend() {
			continue
		}
		if fault == nil {
			fault = p.CheckUTF8(outline.end)
		}
		if fault != nil {
			return fault.AsFatal()
		}
		p.cursor.MoveTo(p.Text, p.At)
		if p.sink.Rule != nil {
			file := p.cursor.File(p.Text[p.At:outline.end])
			p.sink.Rule(read.Rule{File: file, Base: p.scope.base, Prefixes: p.scope.snapshot(), Graph: p.graph})
		}
		p.At = outline.end
		p.optionalDot()
		return nil
	}
}

// An outline finds where a rule ends. It knows SPARQL's tokens and the order of
// a query's clauses, and passes over whatever stands in brackets.
type outline struct {
	text   string
	end    int  // of the last token taken
	sawEnd bool // more text could change the result
}

// rule ::= 'CONSTRUCT' {…}? ('FROM' 'NAMED'? (iri | {…}))* 'WHERE'? {…} modifier*
func (o *outline) rule() *lexical.Fault {
	o.take()
	if o.peek() == "{" {
		if fault := o.item(); fault != nil {
			return fault
		}
	}
	for o.accept("FROM") {
		o.accept("NAMED")
		if fault := o.item(); fault != nil {
			return fault
		}
	}
	o.accept("WHERE")
	if o.peek() != "{" {
		scanner := token.Scanner{Scanner: lexical.Scanner{Text: o.text, At: o.nextStart()}}
		return scanner.Expected("WHERE { … }").OrHint("write a rule as: CONSTRUCT { triples } WHERE { pattern }")
	}
	if fault := o.item(); fault != nil {
		return fault
	}
	return o.modifiers()
}

// modifier ::= ('GROUP' 'BY' | 'HAVING' | 'ORDER' 'BY') condition+ | ('LIMIT' | 'OFFSET') INTEGER | 'VALUES' variables {…}
func (o *outline) modifiers() (fault *lexical.Fault) {
	for fault == nil {
		switch {
		case o.accept("GROUP"), o.accept("ORDER"), o.accept("HAVING"):
			o.accept("BY")
			fault = o.conditions()
		case o.accept("LIMIT"), o.accept("OFFSET"):
			o.take()
		case o.accept("VALUES"):
			if fault = o.item(); fault == nil {
				fault = o.item()
			}
		default:
			return nil
		}
	}
	return fault
}

// condition ::= VARIABLE | name? (…) | 'NOT'? 'EXISTS' {…}
//
// The next statement may start with a name too, but then no bracket follows it.
// It may start with a list, but that has no variables and a predicate after it.
func (o *outline) conditions() *lexical.Fault {
	for first := true; ; first = false {
		before := o.end
		switch word := o.take(); {
		case isVariable(word), strings.EqualFold(word, "NOT"):
		case word == "(":
			o.end = before
			if fault := o.item(); fault != nil {
				return fault
			}
			if !first && !hasVariable(o.text[before:o.end]) && o.beforePredicate() {
				o.end = before
				return nil
			}
		case strings.EqualFold(word, "EXISTS"), isFunction(word) && o.peek() == "(":
			if fault := o.item(); fault != nil {
				return fault
			}
		default:
			o.end = before
			return nil
		}
	}
}

func isVariable(word string) bool { return len(word) > 1 && (word[0] == '?' || word[0] == '$') }

func isFunction(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	isName := word != "" && (first == '<' || first == ':' || lexical.IsNameStart(first))
	return isName && !strings.EqualFold(word, "HAVING") && !strings.EqualFold(word, "VALUES")
}

func hasVariable(text string) bool {
	o := outline{text: text}
	for word := o.take(); word != ""; word = o.take() {
		if isVariable(word) {
			return true
		}
	}
	return false
}

func (o *outline) beforePredicate() bool {
	word := o.peek()
	return word == "a" || strings.HasPrefix(word, "<") || strings.Contains(word, ":")
}

// item takes one token or, if that opens a bracket, all up to the one that closes it.
func (o *outline) item() *lexical.Fault {
	opening := o.take()
	start, closing := o.end-len(opening), "}"
	if opening == "(" {
		closing = ")"
	} else if opening != "{" {
		return nil
	}
	for depth := 1; depth > 0; {
		switch word := o.take(); {
		case word == opening:
			depth++
		case word == closing:
			depth--
		case word == "":
			return lexical.Faultf(start, start+1, `this "%s" is never closed`, opening).WithHint(`add the missing "%s" to the rule`, closing)
		case word[0] == '"' || word[0] == '\'':
			if _, closed := lexical.QuotedLength(word); !closed {
				return lexical.Faultf(o.end-len(word), o.end, "this string is not closed").WithHint("end it with %s", lexical.Delimiter(word))
			}
		}
	}
	return nil
}

func (o *outline) accept(keyword string) bool {
	found := strings.EqualFold(o.peek(), keyword)
	if found {
		o.take()
	}
	return found
}

func (o *outline) peek() string {
	end := o.end
	word := o.take()
	o.end = end
	return word
}

// take returns the next token, or "" at the end of the text.
func (o *outline) take() string {
	start := o.nextStart()
	end := start + tokenLength(o.text[start:])
	o.sawEnd = o.sawEnd || end == len(o.text)
	if end > start {
		o.end = end
	}
	return o.text[start:end]
}

func (o *outline) nextStart() int {
	at := o.end
	for at < len(o.text) && (lexical.IsSpace(o.text[at]) || o.text[at] == '#') {
		if o.text[at] == '#' {
			at = lexical.LineEnd(o.text, at)
		} else {
			at++
		}
	}
	return at
}

// tokenLength measures the SPARQL token that text starts with. As in SPARQL, <
// opens an IRI if it can, and is less-than otherwise.
func tokenLength(text string) int {
	if text == "" {
		return 0
	}
	switch text[0] {
	case '"', '\'':
		length, _ := lexical.QuotedLength(text)
		return length
	case '<':
		end := strings.IndexFunc(text[1:], func(r rune) bool { return r != '\\' && !lexical.IsIRIChar(r) })
		if end >= 0 && text[1+end] == '>' {
			return end + len("<>")
		}
		return 1
	case '?', '$':
		return len(text) - len(strings.TrimLeftFunc(text[1:], lexical.IsNameChar))
	case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		return len(text) - len(strings.TrimLeftFunc(text, lexical.IsDigit))
	}
	scanner := lexical.Scanner{Text: text, At: lexical.NameLength(text, lexical.IsNameStart)}
	if scanner.Take(":") {
		_, _ = scanner.LocalName() // the query's parser will say what is wrong with a bad one
	}
	return max(scanner.At, 1)
}
