package parser

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/source"
)

// mistakes recognise what people typically get wrong, the surest first. Each
// returns nil if the snag is not of its sort.
var mistakes = []func(*snag) *source.Diagnostic{
	(*snag).noQuery,
	(*snag).foreignComment,
	(*snag).badDeclaration,
	(*snag).badIRI,
	(*snag).splitToken,
	(*snag).foreignOperator,
	(*snag).unknownWord,
	(*snag).unbalancedBracket,
	(*snag).badProjection,
	(*snag).missingBrackets,
	(*snag).misplacedClause,
	(*snag).misplacedPattern,
	(*snag).misplacedTerm,
	(*snag).surplusSeparator,
	(*snag).missingSeparator,
}

func (s *snag) noQuery() *source.Diagnostic {
	word := upperASCII(s.found.text)
	switch {
	case slices.Contains(operationKeywords, word) && len(s.open) == 0 && s.wantsQuery():
		return s.errorf("%s starts an update, and a query is wanted here", word).
			WithHint("to print the changed dataset, use: sparql2dl update; an INSERT is also a rule for --rules")
	case s.isUpdate && s.found.is("SELECT", "CONSTRUCT", "ASK", "DESCRIBE") && s.allows("LOAD"):
		return s.errorf("%s starts a query, and an update is wanted here", word).WithHint("use: sparql2dl query")
	case s.isUpdate && (s.found.is(operationKeywords...) || s.found.is("PREFIX", "BASE")) && s.isComplete():
		return s.errorf(`";" is missing before %s`, word).WithHint(`add it after %s: it separates operations`, s.quote(s.previous))
	case s.isUpdate:
		return nil
	case s.found.kind == kindEnd && len(s.open) == 0 && s.wantsQuery():
		d := s.errorf("there is no query here")
		if s.at == 0 {
			d.Excerpt = ""
		}
		return d.WithHint("write one, such as: SELECT * WHERE { ?s ?p ?o } LIMIT 10")
	case s.found.is("SELECT", "CONSTRUCT", "ASK", "DESCRIBE", "PREFIX", "BASE") && s.isComplete():
		return s.errorf("a second query starts here").WithHint("give each query a file of its own; several CONSTRUCT rules go in a --rules file")
	}
	return nil
}

func (s *snag) foreignComment() *source.Diagnostic {
	for _, t := range []token{s.found, s.previous} {
		for _, marker := range []string{"//", "/*", "--"} {
			if t.kind == kindOperator && strings.HasPrefix(s.file.Text[t.start:], marker) {
				return s.file.Span(t.start, t.start+len(marker)).Errorf("%s does not start a comment", marker).
					WithHint("a comment runs from # to the end of the line")
			}
		}
	}
	return nil
}

func (s *snag) badDeclaration() *source.Diagnostic {
	switch {
	case s.found.is(".", ";", ",") && (s.near(-3).is("PREFIX") || s.near(-2).is("BASE")) && s.wantsQuery():
		return s.errorf("a declaration does not end with %s", s.quote(s.found)).WithHint("remove it")
	case s.found.prefix != "" && s.found.value == "" && s.near(1).kind == kindIRI && s.wantsQuery():
		return s.errorf("this declaration lacks its keyword").WithHint("write PREFIX before it")
	case s.previous.is("PREFIX"):
		name := "ex"
		if s.found.kind == kindWord {
			name = shorten(s.found.text)
		}
		return s.errorf("PREFIX needs a name that ends with a colon").WithHint("write PREFIX %s: <...>, with no space before the colon", name)
	case s.near(-2).is("PREFIX") && !s.found.is("<"), s.previous.is("BASE") && !s.found.is("<"):
		return s.errorf("found %s where the declaration needs an IRI", s.quote(s.found)).
			WithHint("write one in angle brackets, such as <http://example.org/>")
	}
	return nil
}

// badIRI explains a "<" that starts no IRI, and an IRI that was meant as two comparisons.
func (s *snag) badIRI() *source.Diagnostic {
	if strings.HasPrefix(s.found.text, "<") && s.found.kind == kindIRI && strings.ContainsAny(s.found.text, "&,") && s.wantsOperator() {
		return s.errorf("%s reads as an IRI", s.quote(s.found)).WithHint("if < and > are comparisons, put spaces around them")
	}
	if !s.found.is("<") || !s.accepts(token{kind: kindIRI}) {
		return nil
	}
	rescan := lexical.Scanner{Text: s.file.Text, At: s.found.start}
	_, err := rescan.IRI()
	return s.placed(err)
}

// splitToken explains a name or a string that ends sooner than it was meant to.
func (s *snag) splitToken() *source.Diagnostic {
	next := s.near(1)
	switch previous := s.previous; {
	case s.found.is("?") && s.wantsVariable():
		return s.errorf("a variable needs a name right after its ?").WithHint("write it with no space, as in ?name")
	case previous.is("?") && s.found.kind == kindWord:
		return s.span(previous).To(s.span(s.found)).Errorf("a variable has no space after its ?").WithHint("write ?%s", shorten(s.found.text))
	case !s.touches():
		return nil
	case previous.kind == kindVariable && s.found.is("-") && next.start == s.found.end:
		return s.errorf(`a variable's name cannot hold "-"`).WithHint(`write "_" in its place`)
	case previous.prefix != "" && s.found.is("/", "+", "*", "=", "!", "?"):
		return s.errorf("a prefixed name cannot hold a bare %s", s.quote(s.found)).
			WithHint(`write \%s, or the full IRI in angle brackets`, s.found.text)
	case previous.kind == kindLiteral && previous.datatype == nil && (s.found.kind == kindWord || s.invalid != nil):
		return s.span(previous).Errorf("this string runs straight into %s", s.quote(s.found)).
			WithHint(`look for a missing closing quote; a quote inside a string is written \%c`, previous.text[0])
	case previous.kind == kindLiteral && s.found.kind == kindSigned:
		return s.span(previous).To(s.span(s.found)).Errorf("two numbers run together here").
			WithHint(`a date is written "2031-05-17"^^xsd:date; a sum goes in BIND(... AS ?value)`)
	}
	return nil
}

func (s *snag) foreignOperator() *source.Diagnostic {
	at, written := s.span(s.found), upperASCII(s.found.text)
	switch {
	case s.previous.is("NOT") && !s.accepts(symbol("IN")):
		return s.span(s.previous).Errorf("NOT can stand only in NOT EXISTS and NOT IN").
			WithHint("negate a condition with !, as in FILTER (!BOUND(?name))")
	case s.previous.kind == kindOperator && s.found.kind == kindOperator && s.touches():
		at, written = s.span(s.previous).To(at), s.previous.text+written
	case !s.wantsOperator():
		return nil
	}
	advice := map[string]string{
		"==": "write =", "!==": "write !=", "<>": "write !=", "=<": "write <=", "=>": "write >=",
		"AND": "write &&", "OR": "write ||", "|": "write ||",
		"LIKE":    "use CONTAINS(text, part) or REGEX(text, pattern)",
		"IS":      "test for a missing value with BOUND(?name) or !BOUND(?name)",
		"BETWEEN": "write two comparisons, as in 1 <= ?n && ?n <= 9",
	}[written]
	if advice == "" {
		return nil
	}
	return at.Errorf("%s is not an operator in SPARQL", written).WithHint("%s", advice)
}

func (s *snag) unknownWord() *source.Diagnostic {
	if s.found.kind != kindWord {
		return nil
	}
	word, isCalled := shorten(s.found.text), s.near(1).is("(")
	if word == "A" && s.wantsPredicate() {
		return s.errorf(`"a", for rdf:type, is the one keyword that must be in lower case`).WithHint("write a")
	}
	if nearest, ok := s.intendedKeyword(word); ok {
		return s.errorf(`"%s" is not a keyword`, word).WithHint("did you mean %s?", nearest)
	}
	if isCalled && (s.allows("STR") || !s.wantsPredicate() && s.wantsVariable()) {
		return s.errorf(`there is no function "%s"`, word).WithHint("%s", adviceOnFunction(word))
	}
	if !s.wantsVariable() {
		return nil
	}
	d := s.errorf(`"%s" is a bare word`, word).WithHint("for a variable, write ?%s", word)
	if s.wantsPredicate() || s.wantsNode() || s.wantsExpression() {
		d.Hint += "; for an IRI, give it a prefix, as in :" + word
	}
	if s.accepts(token{kind: kindLiteral}) {
		d.Hint += `; for text, write "` + word + `"`
	}
	return d
}

// intendedKeyword returns the keyword that word was likely meant to be. Where a
// variable could stand too, the keyword must also fit the token after it.
func (s *snag) intendedKeyword(word string) (string, bool) {
	if upperASCII(word) == "BINDINGS" { // its name in drafts of SPARQL 1.1
		return "VALUES", s.allows("VALUES")
	}
	var after []token
	if s.wantsVariable() {
		after = append(after, s.near(1))
	}
	return message.Nearest(word, slices.DeleteFunc(slices.Concat(keywords, updateKeywords), func(keyword string) bool {
		return !s.accepts(append([]token{symbol(keyword)}, after...)...)
	}))
}

func adviceOnFunction(word string) string {
	fromOtherLanguages := map[string]string{
		"LOWER": "LCASE", "TOLOWER": "LCASE", "UPPER": "UCASE", "TOUPPER": "UCASE", "LEN": "STRLEN", "LENGTH": "STRLEN",
		"SUBSTRING": "SUBSTR", "STARTSWITH": "STRSTARTS", "ENDSWITH": "STRENDS", "STRING": "STR", "LANGUAGE": "LANG",
		"AVERAGE": "AVG", "MEAN": "AVG", "CEILING": "CEIL", "RANDOM": "RAND", "IFNULL": "COALESCE", "ISBOUND": "BOUND",
	}
	name, ok := fromOtherLanguages[upperASCII(word)]
	if !ok {
		name, ok = message.Nearest(word, builtinNames())
	}
	if !ok {
		return "a function that SPARQL lacks is named by an IRI, as in fn:upper-case(?text) or xsd:integer(?text)"
	}
	return "did you mean " + name + "(" + builtins[name].params + ")?"
}
