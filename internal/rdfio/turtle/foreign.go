package turtle

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
)

// Notation3 and Jena's rule files start as Turtle does, so only a syntax error
// shows that a file is one of them. These patterns are matched from the start
// of the line with the error.
var (
	n3Rule = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:[^{}]*\{)?[^{}]*(?:\{[^{}]*\}[^{}]*)*\}\s*(?:=>|<=|log:implies)|^\s*(?:=>|<=|@forAll|@forSome|@keywords)`)
	})
	jenaRule = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^[^{}]*?(?:\([^(){}]*\?\w[^{}]*?\)[\s,]*(?:->|<-)\s*[\w(\[]|(?m:^)\s*(?:\[\s*[\w-]*:?\s*)?->\s*[\w(]|@include\s*<)`)
	})
)

// orOtherRules returns a fault that names the other rule language in which the
// text at fault is written, or else fault.
func (p *parser) orOtherRules(fault *lexical.Fault) *lexical.Fault {
	from := max(fault.Start-lexical.HintReach, 0)
	from += strings.LastIndexAny(p.Text[from:fault.Start], "\r\n") + 1
	ahead := p.Text[from:min(fault.Start+lexical.HintReach, len(p.Text))]
	mentions := func(marks ...string) bool { // much faster than the patterns, where many statements are bad
		return slices.ContainsFunc(marks, func(mark string) bool { return strings.Contains(ahead, mark) })
	}
	switch {
	case mentions("=>", "<=", "log:implies", "@for", "@keywords") && n3Rule().MatchString(ahead):
		return lexical.Faultf(fault.Start, fault.End, "this is a Notation3 (N3) rule, which cannot be run").
			WithHint("write { body } => { head } as CONSTRUCT { head } WHERE { body }, and built-ins as FILTER or BIND")
	case mentions("->", "<-", "@include") && jenaRule().MatchString(ahead):
		return lexical.Faultf(fault.Start, fault.End, "this is a file of Jena rules, which cannot be run").
			WithHint("write [name: (?a ex:p ?b) -> (?b ex:q ?a)] as CONSTRUCT { ?b ex:q ?a } WHERE { ?a ex:p ?b }")
	default:
		return fault
	}
}
