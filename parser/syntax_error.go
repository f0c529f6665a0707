package parser

import (
	"cmp"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/source"
)

// A snag is the place where the grammar stopped. What could have stood there is
// learnt from the grammar itself, by parsing again with other tokens in that
// place, so the advice cannot drift apart from the language.
type snag struct {
	*scanned
	at              int
	previous, found token
	open            []int   // the brackets that are open here, outermost first
	leadUp          []token // brings the grammar to the same state as the tokens before found
}

// explain words the error for the token at which the grammar stopped.
func explain(text *scanned, stop int) error {
	s := &snag{scanned: text, at: stop, found: text.tokens[stop]}
	if s.found.kind == kindInvalid {
		return flaw{ErrBadToken, text.invalid}
	}
	return flaw{ErrSyntax, s.diagnose()}
}

func (s *snag) diagnose() *source.Diagnostic {
	s.previous = s.near(-1)
	s.retrace()
	for _, recognise := range mistakes {
		if d := recognise(s); d != nil {
			return d
		}
	}
	return s.unexpected()
}

// near returns the token so many places after the one found.
func (s *snag) near(distance int) token {
	if at := s.at + distance; at >= 0 && at < len(s.tokens) {
		return s.tokens[at]
	}
	return token{kind: kindEnd}
}

// touches reports whether no space parts the found token from the one before.
func (s *snag) touches() bool { return s.at > 0 && s.previous.end == s.found.start }

// inside reports whether the innermost open bracket is the given one.
func (s *snag) inside(bracket string) bool {
	return len(s.open) > 0 && s.tokens[s.open[len(s.open)-1]].is(bracket)
}

func (s *snag) errorf(format string, args ...any) *source.Diagnostic {
	return s.span(s.found).Errorf(format, args...)
}

func (s *snag) noun() string {
	if s.isUpdate {
		return "request"
	}
	return "query"
}

// quote returns a token as a message shows it.
func (s *snag) quote(t token) string {
	switch written := shorten(s.span(t).Text()); {
	case t.kind == kindEnd:
		return "the end of the " + s.noun()
	case t.isTerm():
		return written
	default:
		return `"` + written + `"`
	}
}

// retrace finds the open brackets and a short lead-up. A separator leaves the
// grammar in the same state each time it comes within one pair of brackets, so
// what lies between two of them can go.
func (s *snag) retrace() {
	separators := []map[string]int{{}} // for each open bracket, their places in leadUp
	for i, t := range s.tokens[:s.at] {
		switch seen := separators[len(separators)-1]; {
		case t.isOpener():
			s.open, separators = append(s.open, i), append(separators, map[string]int{})
		case t.isCloser():
			s.open, separators = s.open[:len(s.open)-1], separators[:len(separators)-1]
		case t.is(":"): // may part an aggregate's variables from its pattern
			clear(seen)
		case t.is(".", ";", ",", "||", "&&", "PREFIX", "FROM", "UNION", "OPTIONAL", "FILTER", "BIND"):
			if earlier, ok := seen[t.text]; ok {
				s.leadUp = s.leadUp[:earlier]
				maps.DeleteFunc(seen, func(_ string, at int) bool { return at > earlier })
			}
			seen[t.text] = len(s.leadUp)
		}
		s.leadUp = append(s.leadUp, t)
	}
}

// progress returns how many of the tokens the grammar would take in place of
// the one found. After a very long lead-up it does not try, and returns 0.
func (s *snag) progress(instead ...token) int {
	const longestLeadUp = 1000
	if len(s.leadUp) > longestLeadUp {
		return 0
	}
	_, stop := s.try(slices.Concat(s.leadUp, instead, []token{{kind: kindEnd}}))
	return stop - len(s.leadUp)
}

// accepts reports whether the tokens could stand in place of the one found.
func (s *snag) accepts(instead ...token) bool { return s.progress(instead...) == len(instead) }

// allows is accepts for one keyword or symbol.
func (s *snag) allows(text string) bool { return s.accepts(symbol(text)) }

func symbol(text string) token {
	t := token{kind: kindSymbol, text: text}
	switch {
	case t.is("=", "*", "/"):
		t.kind = kindOperator
	case classify(text) == kindFunction:
		t.kind = kindFunction
	}
	return t
}

func (s *snag) wantsVariable() bool  { return s.accepts(token{kind: kindVariable}) }
func (s *snag) wantsOperator() bool  { return s.allows("=") && s.allows("IN") }
func (s *snag) wantsPredicate() bool { return s.allows("a") }
func (s *snag) wantsSubject() bool   { return s.accepts(token{kind: kindBlank}, symbol("a")) }
func (s *snag) wantsNode() bool      { return s.accepts(token{kind: kindBlank}) }
func (s *snag) wantsQuery() bool     { return s.allows("DESCRIBE") }

func (s *snag) wantsExpression() bool {
	return s.accepts(token{kind: kindVariable}, symbol("="))
}

// unexpected is the error for a mistake that has no explanation of its own.
func (s *snag) unexpected() *source.Diagnostic {
	d := s.errorf("unexpected %s", s.quote(s.found))
	if s.found.kind == kindEnd {
		d = s.span(s.previous).Errorf("the %s ends too early, after %s", s.noun(), s.quote(s.previous))
	}
	choices := cmp.Or(either(s.expected()), "something else")
	if s.found.kind == kindEnd {
		return d.WithHint("go on with %s", choices)
	}
	return d.WithHint("here the %s needs %s", s.noun(), choices)
}

// expected lists, in the user's words, what could stand in place of the token found.
func (s *snag) expected() []string {
	choices, covered := s.expectedPhrases()
	if s.accepts(symbol(";"), symbol("SEPARATOR")) { // the grammar allows these in any call
		covered = append(covered, ";", "ORDER")
	}
	for _, keyword := range slices.Concat(keywords, updateKeywords) {
		switch {
		case !s.allows(keyword), slices.Contains(covered, keyword):
		case keyword == "GROUP" || keyword == "ORDER":
			choices = append(choices, keyword+" BY")
		default:
			choices = append(choices, keyword)
		}
	}
	for _, mark := range []string{"*", "(", "{", ",", ";", ".", ")", "]", "}", ">>", ")>>", "|}"} {
		if s.allows(mark) && !slices.Contains(covered, mark) {
			choices = append(choices, `"`+mark+`"`)
		}
	}
	if s.isComplete() {
		choices = append(choices, "nothing more")
	}
	return choices
}

// expectedPhrases names the larger things that could start here, and the
// keywords and symbols that those names cover.
func (s *snag) expectedPhrases() (phrases, covered []string) {
	covered = []string{"(", "*", "NOT", "EXISTS", "ASK", "IN"}
	switch {
	case s.wantsOperator():
		return []string{"an operator"}, covered
	case s.wantsExpression():
		return []string{"an expression"}, covered
	case s.wantsSubject():
		return []string{"a triple"}, covered
	case s.wantsNode():
		return []string{"an object (a variable, an IRI, a literal or a blank node)"}, covered
	case s.wantsPredicate() && s.wantsVariable():
		return []string{`a predicate (an IRI, a variable or "a")`}, covered
	case s.wantsPredicate():
		return []string{"the next step of the path"}, covered
	}
	if s.wantsVariable() {
		phrases = append(phrases, "a variable")
	}
	if s.allows("STR") {
		return append(phrases, "a function call", "an expression in brackets"), covered
	}
	if s.accepts(token{kind: kindIRI}) {
		phrases = append(phrases, "an IRI")
	}
	if s.previous.is("LIMIT", "OFFSET") {
		phrases = append(phrases, "a whole number")
	} else if s.accepts(token{kind: kindLiteral}) {
		phrases = append(phrases, "a literal")
	}
	return phrases, nil
}

// isComplete reports whether the tokens before the one found are a whole query.
func (s *snag) isComplete() bool {
	if len(s.open) > 0 {
		return false
	}
	fits, _ := s.try(append(slices.Clip(s.leadUp), token{kind: kindEnd}))
	return fits
}
