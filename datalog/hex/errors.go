package hex

import (
	"slices"
	"strings"
	"unicode"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
)

// A mistake is the token at which the grammar gave up, with its surroundings.
type mistake struct {
	first, previous, token, next token
	open                         token // the innermost bracket around it, if any
	inHead                       bool
}

func (p *parser) mistakeAt(index int) mistake {
	m := mistake{first: p.tokens[0], token: p.tokens[index], inHead: p.tokens[0].kind != directive}
	if index+1 < len(p.tokens) {
		m.next = p.tokens[index+1]
	}
	open := []token{{}}
	for _, t := range p.tokens[:index] {
		switch m.previous = t; {
		case t.isOpening():
			open = append(open, t)
		case t.isClosing():
			open = open[:len(open)-1]
		case t.raw == ":-":
			m.inHead = false
		}
	}
	m.open = open[len(open)-1]
	return m
}

// unexpected words the error for a token that the grammar has no place for.
func (p *parser) unexpected(index int) error {
	if p.failure != nil && index == len(p.tokens)-1 {
		return p.failure
	}
	m := p.mistakeAt(index)
	at := p.span(m.token)
	if m.token.kind == stray && firstRune(m.token.raw) == 0 && m.token.raw != "\x00" {
		return notUTF8(at)
	}
	if message, hint := foreignSyntax(m); message != "" {
		return at.Errorf("%s", message).WithHint("%s", hint)
	}
	between := p.file.Text[min(m.previous.end(), m.token.start):m.token.start]
	lineEnded := m.token.kind == endOfText || strings.ContainsAny(between, "\r\n")
	afterPrevious := p.file.Span(m.previous.end(), m.previous.end())
	closing := map[string]string{"(": ")", "[": "]", "{": "}"}[m.open.raw]
	switch {
	case closing != "" && m.previous.endsOperand() && (m.token.kind == endOfText || m.token.raw == "." || m.token.raw == ":-" || m.token.isClosing()):
		return p.span(m.open).Errorf("this %s is never closed", m.open.raw).WithHint("add %s before %s", closing, describe(m.token))
	case closing == "" && m.previous.endsOperand() && lineEnded && m.token.kind != stray && !m.token.isClosing():
		return afterPrevious.Errorf("this statement does not end with a dot").WithHint("add . here, or , if the body goes on")
	case m.token.kind == endOfText:
		at = afterPrevious
	}
	if usage := directiveUsage(m.first.raw); usage != "" && index > 0 {
		return at.Errorf("unexpected %s in %s", describe(m.token), m.first.raw).WithHint("write it as in %s", usage)
	}
	expected, hint := expectation(m, closing)
	return at.Errorf("expected %s, found %s", expected, describe(m.token)).WithHint("%s", hint)
}

func describe(t token) string {
	const longest = 40
	if t.kind == endOfText {
		return "the end of the file"
	}
	if runes := []rune(t.raw); len(runes) > longest {
		return `"` + string(runes[:longest]) + `..."`
	}
	if strings.HasPrefix(t.raw, `"`) {
		return t.raw
	}
	return `"` + t.raw + `"`
}

// expectation says what could have stood in place of the token.
func expectation(m mistake, closing string) (expected, hint string) {
	const predicateHint = "a predicate starts with a lower-case letter, as in link(a, b)"
	switch {
	case m.token == m.first:
		return "a fact, a rule or a directive", predicateHint
	case m.previous.raw == "&":
		return "the name of an external atom", "write it as in &concat[A, B](C)"
	case m.previous.kind == variable && m.token.raw == "(":
		return "an operator after the variable " + m.previous.raw, predicateHint
	case m.open.raw == "{":
		return "a selection of one atom", "write {X : p(X, Y)} or {p(X, Y)}; join several atoms in a rule of their own"
	case m.previous.kind == operator || !m.previous.endsOperand() && closing != "":
		return "a term", "add a variable or a constant, or remove the " + describe(m.previous)
	case !m.previous.endsOperand():
		return "an atom or a comparison", "add one, or remove the " + describe(m.previous)
	case m.token.isClosing():
		return `"," or "."`, "remove this bracket: none is open"
	case closing != "":
		return `"," or "` + closing + `"`, "put a comma between arguments"
	case m.inHead:
		return `":-" or "."`, "a fact is written link(a, b). and a rule near(X, Y) :- link(X, Y)."
	default:
		return `"," or "."`, "put a comma between the conditions of a body, and a dot after the last"
	}
}

func directiveUsage(directive string) string {
	return map[string]string{
		"#prefix":    "#prefix ex: <http://example.org/>.",
		"#set":       "#set semantics = stable.",
		"#part":      "#part link(S, O) of triple(S, ex:link, O, default).",
		"#show":      "#show link/2.",
		"#select":    "#select ?a ?b from link(A, B) order by desc(A), B offset 5 limit 10.",
		"#ask":       "#ask link(a, _).",
		"#construct": "#construct result(S, P, O).",
	}[directive]
}

// foreignSyntax recognises what other Datalogs, Prolog and word processors
// write. It returns no message for anything else.
func foreignSyntax(m mistake) (message, hint string) {
	raw, outside := m.token.raw, m.open.raw == ""
	switch {
	case m.token.kind == directive && directiveUsage(raw) == "":
		return foreignDirective(raw)
	case m.inHead && outside && m.token != m.first && slices.Contains([]string{"|", ";", "v", "||"}, raw):
		return "disjunctive heads are not supported", "write a :- not b. b :- not a. and add #set semantics = stable."
	case m.inHead && outside && (raw == "{" || m.next.raw == "{" && m.token.kind == constant):
		return "choice rules are not supported", "write on(X) :- item(X), not off(X). off(X) :- item(X), not on(X). and add #set semantics = stable."
	case m.inHead && outside && raw == "," && m.token != m.first:
		return "a rule has one head", "write a rule for each head, and end each fact with a dot"
	case m.inHead && outside && raw == "<":
		return "a head is an atom", "write :- between the head and the body"
	case raw == "-" && m.token == m.first:
		return "classical negation is not supported", classicalNegationHint
	case raw == "[" && !m.previous.endsOperand():
		return "lists are not supported", "write a fact for each item"
	case raw == "{" && outside && m.first.kind != directive:
		return foreignDirective("#count")
	case m.token.kind == column && m.first.raw != "#select":
		return "a variable is not written with ?", "start it with an upper-case letter, as in X"
	case raw == "is" && !m.inHead:
		return `"is" is not an operator`, "write =, as in Y = X + 1"
	case m.token.kind == stray:
		return foreignMark(raw)
	}
	return "", ""
}

const classicalNegationHint = `use a predicate of its own, such as not_p, or "not p(X)" in a body`

func foreignDirective(word string) (problem, hint string) {
	switch word {
	case "#count", "#sum", "#min", "#max", "#avg":
		return "an aggregate is written as an external atom", "write &" + word[1:] + "[{X : p(X, Y)}](N), with one atom after the colon"
	case "#const":
		return "#const is not supported", "write a fact such as size(10). and read it with size(N)"
	}
	directives := []string{"#prefix", "#set", "#part", "#show", "#select", "#ask", "#construct"}
	problem = "there is no directive " + word
	if nearest, ok := message.Nearest(word, directives); ok {
		return problem, "did you mean " + nearest + "?"
	}
	return problem, "the directives are " + strings.Join(directives, ", ") + "; a comment starts with %"
}

func foreignMark(mark string) (message, hint string) {
	message = `unexpected "` + mark + `"`
	switch mark {
	case `\+`, "~":
		return message, `negation is written "not", as in not p(X)`
	case `\=`:
		return message, "write != for different terms"
	case "=<":
		return message, "write <="
	case ";", "|":
		return message, `write a comma for "and", and a rule for each alternative for "or"`
	case "..":
		return "intervals are not supported", "count with rules: n(1). n(X + 1) :- n(X), X < 10."
	case "?-", "?":
		return message, "ask with a directive, such as #show p/2. or #ask p(a, _)."
	case "#", "//", "/*":
		return message, "a comment starts with %, or stands between %* and *%"
	case "**", "^", `\`:
		return message, "the arithmetic operators are + - * /"
	case "“", "”", "„", "‘", "’":
		return "curly quotes cannot enclose text", `write a straight " in their place`
	}
	if r := firstRune(mark); unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) {
		return "an invisible character, such as a no-break space, stands here", "replace it with an ordinary space"
	}
	return message, `remove it, or put the text in "quotes"`
}

// notACondition words the error for an expression that stands alone in a body.
func (p *parser) notACondition(e *exprNode, call datalog.Call) error {
	d := p.exprSpan(e).Errorf("expected an atom or a comparison")
	switch {
	case call.Function == "!":
		return d.WithHint(`negation is written "not", as in not p(X)`)
	case call.Function == "-" && len(call.Args) == 1:
		return d.WithHint("classical negation is not supported: %s", classicalNegationHint)
	case call.Function == "&&":
		return d.WithHint("put a comma between conditions, or write &test[A && B]")
	case call.Function == "||":
		return d.WithHint("write a rule for each alternative, or &test[A || B]")
	default:
		return d.WithHint("a predicate starts with a lower-case letter; an expression is tested with &test[...]")
	}
}

// orOtherLanguage returns a better error than err if the statement that failed
// is the start of a SPARQL query or of RDF data.
func (p *parser) orOtherLanguage(err error) error {
	rest := p.file.Text[p.tokens[0].start:]
	for strings.HasPrefix(rest, "#") && directiveUsage(rest[:1+lengthWhile(rest[1:], isWordChar)]) == "" {
		rest = strings.TrimLeft(rest[len(firstLine(rest)):], " \t\r\n")
	}
	word := rest[:lengthWhile(rest, func(r rune) bool { return r == '@' || isWordChar(r) })]
	after := strings.TrimLeft(rest[len(word):], " \t")
	if len(p.program.Rules) > 0 || strings.HasPrefix(rest[len(word):], "(") || strings.HasPrefix(after, ":-") {
		return err
	}
	start := len(p.file.Text) - len(rest)
	at := p.file.Span(start, start+len(word))
	switch keyword := strings.ToLower(word); {
	case slices.Contains([]string{"prefix", "base", "select", "ask", "construct", "describe"}, keyword):
		return at.Errorf("this looks like SPARQL, not a HEX program").
			WithHint(`answer a query with "sparql2dl query"; in HEX, a directive starts with #, as in #prefix`)
	case keyword == "@prefix", keyword == "@base", strings.HasPrefix(rest, "<http"):
		return at.Errorf("this looks like RDF data, not a HEX program").
			WithHint(`a program reads data with triple(S, P, O, default) :- &rdf["data.ttl"](S, P, O).`)
	}
	return err
}
