// Package layout arranges rules that are already spelled into lines that
// people can read. HEX, clingo and Prolog differ in their terms, but agree on
// "head :- body." and on % comments, so all three are laid out here.
package layout

import (
	"strings"
	"unicode/utf8"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
)

// Gap is a space at which a line may be broken. Spelled text holds no other
// line break.
const Gap = "\n"

const (
	lineWidth  = 100
	shortFact  = 32 // facts up to this wide share a line
	maxPadding = 12 // the most spaces spent on aligning a :-
	indent     = "    "
)

// A Rule is a spelled rule, fact or constraint.
type Rule struct {
	Comment   string // any text; it opens a new group
	Predicate string // of the head; only facts that agree in it share a line
	Head      string
	Body      []string
}

// String returns r on one line, without its comment.
func (r Rule) String() string {
	if len(r.Body) == 0 {
		return Flat(r.Head) + "."
	}
	return Flat(r.neck(0)+" "+strings.Join(r.Body, ", ")) + "."
}

// neck returns the head and the :- with extra spaces between them.
func (r Rule) neck(padding int) string {
	if r.Head == "" {
		return ":-"
	}
	return r.Head + strings.Repeat(" ", padding) + " :-"
}

// Flat returns spelled text on one line.
func Flat(text string) string { return strings.ReplaceAll(text, Gap, " ") }

func width(text string) int { return utf8.RuneCountInString(text) }

// A Page collects lines. The zero Page is empty.
type Page struct {
	text      strings.Builder
	column    int
	wantBlank bool
}

// String returns the lines so far.
func (p *Page) String() string { return p.text.String() }

// Paragraph puts a blank line before whatever comes next, unless that is first.
func (p *Page) Paragraph() { p.wantBlank = p.text.Len() > 0 }

// Line adds spelled text, if there is any, broken at its gaps if it is long.
func (p *Page) Line(text string) {
	p.fill(text, indent)
	p.endLine()
}

// Comment opens a paragraph with text, whatever it holds, as comment lines.
func (p *Page) Comment(text string) {
	p.Paragraph()
	for _, line := range strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		p.Line(strings.TrimRight("% "+message.Printable(line), " "))
	}
}

// Rules adds rules in their order.
func (p *Page) Rules(rules []Rule) {
	for len(rules) > 0 {
		if rules[0].Comment != "" {
			p.Comment(rules[0].Comment)
		}
		switch first := rules[0]; {
		case len(first.Body) == 0:
			rules = rules[p.facts(rules):]
		case first.width() > lineWidth:
			p.wrapped(first)
			rules = rules[1:]
		default:
			rules = rules[p.aligned(rules):]
		}
	}
}

// width returns the width of a rule with a body, on one line.
func (r Rule) width() int {
	total := width(r.neck(0))
	for _, literal := range r.Body {
		total += width(literal) + len(", ")
	}
	return total
}

// facts adds the first fact and the short ones like it that follow, and
// returns how many that is.
func (p *Page) facts(rules []Rule) int {
	isShort := func(r Rule) bool { return len(r.Body) == 0 && width(r.Head) < shortFact }
	first, count := rules[0], 1
	p.fill(first.Head+".", indent)
	for _, r := range rules[1:] {
		if !isShort(first) || !isShort(r) || r.Comment != "" || r.Predicate != first.Predicate {
			break
		}
		p.word(r.String(), "")
		count++
	}
	p.endLine()
	return count
}

// aligned adds as many rules as can have their :- in one column, each on one
// line, and returns how many that is.
func (p *Page) aligned(rules []Rule) int {
	narrowest, widest, longestBody, count := lineWidth, 0, 0, 0
	for i, r := range rules {
		head := width(r.Head)
		narrowest, longestBody = min(narrowest, head), max(longestBody, r.width()-head)
		column := max(widest, head)
		isAlike := len(r.Body) > 0 && r.Comment == "" && narrowest > 0
		if i > 0 && (!isAlike || column-narrowest > maxPadding || column+longestBody > lineWidth) {
			break
		}
		widest = column
		count++
	}
	for _, r := range rules[:count] {
		p.Line(Flat(r.neck(widest-width(r.Head))+" "+strings.Join(r.Body, ", ")) + ".")
	}
	return count
}

// wrapped adds a long rule with its body below its head. A literal is broken
// only if it is too long for a line of its own.
func (p *Page) wrapped(r Rule) {
	p.fill(r.neck(0), indent+indent)
	p.endLine()
	for i, literal := range r.Body {
		if i < len(r.Body)-1 {
			literal += ","
		} else {
			literal += "."
		}
		if len(indent)+width(literal) > lineWidth {
			p.endLine()
			p.fill(indent+literal, indent+indent)
			p.endLine()
		} else if p.column == 0 {
			p.write(indent + Flat(literal))
		} else {
			p.word(Flat(literal), indent)
		}
	}
	p.endLine()
}

// fill adds text, going on after margin on a new line wherever it must.
func (p *Page) fill(text, margin string) {
	for word := range strings.SplitSeq(text, Gap) {
		p.word(word, margin)
	}
}

func (p *Page) word(word, margin string) {
	switch {
	case word == "":
	case p.column == 0:
		p.write(word)
	case p.column+1+width(word) > lineWidth:
		p.endLine()
		p.write(margin + word)
	default:
		p.write(" " + word)
	}
}

func (p *Page) write(text string) {
	if p.wantBlank {
		p.text.WriteByte('\n')
		p.wantBlank = false
	}
	p.text.WriteString(text)
	p.column += width(text)
}

func (p *Page) endLine() {
	if p.column > 0 {
		p.text.WriteByte('\n')
		p.column = 0
	}
}
