package parser

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/source"
)

func closerOf(opener token) string {
	return map[string]string{"{": "}", "(": ")", "[": "]", "<<": ">>", "<<(": ")>>", "{|": "|}"}[opener.text]
}

func (s *snag) unbalancedBracket() *source.Diagnostic {
	if len(s.open) == 0 {
		if s.found.isCloser() {
			return s.strayCloser()
		}
		return nil
	}
	innermost := s.open[len(s.open)-1]
	opener := s.tokens[innermost]
	closer := closerOf(opener)
	mismatched := s.found.isCloser() && !s.found.is(closer)
	switch {
	case s.isClosed(innermost) && mismatched:
		return s.strayCloser()
	case s.isClosed(innermost), s.found.kind != kindEnd && !mismatched && !s.allows(closer):
		return nil
	}
	if likelier, ok := s.outdentedBrace(innermost); ok {
		return s.span(likelier).Errorf(`a "}" is missing; by the indentation, this "{" is never closed`).
			WithHint(`add "}" where its group should end`)
	}
	d := s.span(opener).Errorf(`this "%s" is never closed`, opener.text)
	if s.found.kind == kindEnd {
		return d.WithHint(`add "%s" before the end of the %s`, closer, s.noun())
	}
	return d.WithHint(`add "%s" before %s on line %d`, closer, s.quote(s.found), s.span(s.found).Position().Line)
}

func (s *snag) strayCloser() *source.Diagnostic {
	return s.errorf("this %s closes nothing", s.quote(s.found)).WithHint("remove it, or add the bracket that opens it")
}

// isClosed reports whether an opening bracket has a partner anywhere after it.
// If scanning stopped early, it may have.
func (s *snag) isClosed(opener int) bool {
	open, closer, depth := s.tokens[opener].text, closerOf(s.tokens[opener]), 0
	for _, t := range s.tokens[opener:] {
		switch t.text {
		case open:
			depth++
		case closer:
			depth--
		}
		if depth == 0 {
			return true
		}
	}
	return s.invalid != nil
}

// outdentedBrace looks inside an unclosed brace for one that has taken its
// partner: one whose "}" starts a line, further left than the line of the "{".
func (s *snag) outdentedBrace(unclosed int) (token, bool) {
	if !s.tokens[unclosed].is("{") {
		return token{}, false
	}
	var open []token
	for i := unclosed + 1; i < s.at; i++ {
		switch t := s.tokens[i]; t.text {
		case "{":
			open = append(open, t)
		case "}":
			opener := open[len(open)-1]
			open = open[:len(open)-1]
			if s.onNewLine(i) && s.indentation(t) < s.indentation(opener) {
				return opener, true
			}
		}
	}
	return token{}, false
}

// onNewLine reports whether a token other than the first starts its line.
func (s *snag) onNewLine(at int) bool {
	return strings.ContainsAny(s.file.Text[s.tokens[at-1].end:s.tokens[at].start], "\r\n")
}

func (s *snag) indentation(t token) int {
	before := s.file.Text[:t.start]
	line := before[strings.LastIndexAny(before, "\r\n")+1:]
	return len(line) - len(strings.TrimLeft(line, " \t"))
}

// missingBrackets explains what must be bracketed and is not.
func (s *snag) missingBrackets() *source.Diagnostic {
	clause := s.clause()
	switch previous := s.previous; {
	case s.found.kind == kindEnd:
		return nil
	case previous.is("FILTER", "HAVING") && !s.found.is("{"):
		return s.errorf("the condition of %s needs brackets", previous.text).WithHint("write %s (...)", previous.text)
	case previous.is("BIND"):
		return s.errorf("BIND needs brackets").WithHint("write BIND (expression AS ?name)")
	case previous.is("IN"):
		return s.errorf("IN needs a list in brackets").WithHint("write it as in ?n IN (1, 2, 3)")
	case previous.is("OPTIONAL", "MINUS", "UNION", "EXISTS", "WHERE"):
		return s.errorf("%s needs a pattern in braces, not %s", previous.text, s.quote(s.found)).WithHint("write %s { ... }", previous.text)
	case previous.kind == kindFunction:
		return s.span(previous).Errorf("%s is a function, and has no arguments here", previous.text).
			WithHint("write %s(%s); for a variable, write ?%s", previous.text, builtins[previous.text].params, s.span(previous).Text())
	case s.found.kind != kindOperator && !s.found.is("AS", "IN"):
		return nil
	case previous.is(")", "}") && (clause == "FILTER" || clause == "HAVING"):
		return s.errorf("the condition of %s has ended before %s", clause, s.quote(s.found)).
			WithHint("put the whole condition in one pair of brackets: %s (...)", clause)
	case clause == "BY":
		return s.errorf("unexpected %s in a key to group or sort by", s.quote(s.found)).
			WithHint("put an expression in brackets, as in ORDER BY (?a + ?b) or GROUP BY (STR(?a) AS ?key)")
	}
	return nil
}

// clause returns the last keyword before the snag that stands within the same
// brackets, if it may still govern the place.
func (s *snag) clause() string {
	depth := 0
	for at := s.at - 1; at >= 0 && depth >= 0; at-- {
		switch t := s.tokens[at]; {
		case t.isCloser():
			depth++
		case t.isOpener():
			depth--
		case depth > 0, t.is("DISTINCT", "REDUCED", "ASC", "DESC", "NOT", "EXISTS"):
		case t.is(".") || t.is(keywords...):
			return t.text
		}
	}
	return ""
}
