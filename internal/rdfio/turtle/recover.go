package turtle

import (
	"cmp"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
)

func asFault(err error) (*lexical.Fault, bool) { return errors.AsType[*lexical.Fault](err) }

// recoverFrom reports a syntax error and moves to the next statement, if the
// sink wants that. Otherwise it returns the error that ends the reading.
func (p *parser) recoverFrom(err error) error {
	fault, isFault := asFault(err)
	if !isFault {
		return err
	}
	p.showLine()
	if err := p.failure(); err != nil {
		return err
	}
	diagnostic := p.cursor.Diagnose(p.Text, p.orOtherRules(fault))
	if p.sink.Invalid == nil || fault.Fatal {
		return diagnostic
	}
	if !p.skipStatement() {
		return cmp.Or(p.failure(), error(diagnostic))
	}
	p.sink.Invalid(diagnostic)
	return nil
}

// skipStatement moves past the dot that ends the current statement, past a
// graph block that it opens, or up to the brace that closes the block it is in.
// It reports false if a block or a long string swallows the rest of the document.
func (p *parser) skipStatement() bool {
	for depth := p.annotations; ; {
		switch c := p.next(); {
		case p.AtEnd():
			return depth == 0
		case c == '"' || c == '\'' && !p.afterLetter():
			if text, closed := p.skipString(); !closed && len(lexical.Delimiter(text)) > 1 {
				return false
			} else if !closed && depth == 0 && strings.HasSuffix(strings.TrimRight(text, " \t"), ".") {
				return true
			}
		case c == '}' && depth == 0 && p.inBlock:
			return true
		case c == '{':
			p.At++
			depth++
		case c == '}':
			p.At++
			if depth--; depth <= 0 && !strings.HasSuffix(p.Text[:p.At], "|}") {
				p.optionalDot()
				return true
			}
		case c == '#':
			p.At = lexical.LineEnd(p.Text, p.At)
		case p.skipWord() && depth == 0:
			return true
		}
	}
}

// afterLetter tells an apostrophe in a bad name from a quote.
func (p *parser) afterLetter() bool {
	before, _ := utf8.DecodeLastRuneInString(p.Text[:p.At])
	return unicode.IsLetter(before)
}

// skipString moves past a string, valid or not, and returns it as written.
func (p *parser) skipString() (text string, closed bool) {
	for {
		length, closed := lexical.QuotedLength(p.Rest())
		if closed || length < len(p.Rest()) || !p.extend() {
			p.At += length
			return p.Text[p.At-length : p.At], closed
		}
	}
}

// skipWord moves past an IRI or a name, valid or not, and reports whether a
// statement's dot ends it.
func (p *parser) skipWord() (endsStatement bool) {
	if p.Peek() == '<' {
		p.showLine()
		if length := p.BracketedLength(); length > 0 {
			p.At += length
			return false
		}
	}
	// A ' or a # inside a word is more likely part of a bad name than the start of a token.
	for p.At++; !p.AtEnd() && !lexical.IsSpace(p.Peek()) && !strings.ContainsRune(`"<{}`, rune(p.Peek())); p.At++ {
		if p.Peek() == '#' && p.Text[p.At-1] == '.' {
			break
		}
	}
	return p.Text[p.At-1] == '.'
}
