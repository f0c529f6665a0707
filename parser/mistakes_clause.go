package parser

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/source"
)

func (s *snag) badProjection() *source.Diagnostic {
	if s.found.is(")") && s.allows("AS") && !s.allows(")") {
		return s.errorf("this expression has no name").WithHint(`add AS ?name before the ")"`)
	}
	if s.clause() != "SELECT" {
		return nil
	}
	isEmpty := s.previous.is("SELECT", "DISTINCT", "REDUCED")
	switch found := s.found; {
	case isEmpty && found.is("WHERE", "FROM", "{"):
		return s.errorf("SELECT has nothing to select").WithHint("list variables before %s, or write SELECT *", s.quote(found))
	case found.is("DISTINCT", "REDUCED"):
		return s.errorf("%s applies to whole rows", found.text).WithHint("write it once, right after SELECT")
	case s.previous.is("*") && (found.kind == kindVariable || found.is("(")), found.is("*") && s.near(1).is("WHERE", "FROM", "{"):
		return s.errorf("SELECT * cannot have other columns").WithHint("list every variable that you want in place of *")
	case !s.wantsVariable():
		return nil
	case found.kind == kindFunction, found.kind == kindOperator, found.is("AS"), found.kind == kindLiteral,
		found.kind == kindIRI && s.near(1).is("("):
		return s.errorf("an expression in SELECT needs brackets and a name").WithHint("write (expression AS ?name), as in (COUNT(?item) AS ?n)")
	}
	return nil
}

func (s *snag) misplacedClause() *source.Diagnostic {
	found := s.found
	isModifier := found.is("GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET")
	switch {
	case s.previous.is("ASC", "DESC"):
		return s.span(s.previous).Errorf("%s takes its key after it, in brackets", s.previous.text).
			WithHint("write ORDER BY %s(?name)", s.previous.text)
	case found.is("PREFIX", "BASE", "VERSION"):
		return s.errorf("%s cannot stand inside a query", found.text).WithHint("move it to the top, before SELECT, CONSTRUCT, ASK or DESCRIBE")
	case isModifier && s.inside("{") && s.wantsSubjectOrDot():
		return s.errorf("%s cannot stand among the patterns", clauseName(found)).
			WithHint(`move it after the "}" that ends WHERE { ... }, or give it a nested SELECT of its own`)
	case (isModifier || found.is("FROM", "WHERE")) && (s.isComplete() || s.inside("{") && s.allows("}")):
		return s.errorf("%s is out of order, or comes twice", clauseName(found)).
			WithHint("the order is FROM, WHERE, GROUP BY, HAVING, ORDER BY, LIMIT and OFFSET, VALUES")
	case found.is("FILTER", "OPTIONAL", "MINUS", "BIND", "GRAPH", "SERVICE", "UNION") && s.isComplete():
		return s.errorf("%s stands outside the pattern", found.text).
			WithHint("move it inside WHERE { ... }; to filter groups, use HAVING (...)")
	case s.at == 0 && !s.isUpdate || s.wantsQuery():
		return s.errorf("a query cannot start with %s", s.quote(found)).
			WithHint("start with SELECT, CONSTRUCT, ASK or DESCRIBE, after any PREFIX lines; if this is data, pass it with --data")
	}
	return nil
}

func (s *snag) wantsSubjectOrDot() bool { return s.allows(".") || s.wantsSubject() }

func clauseName(keyword token) string {
	if keyword.is("GROUP", "ORDER") {
		return keyword.text + " BY"
	}
	return keyword.text
}

func (s *snag) misplacedPattern() *source.Diagnostic {
	switch found := s.found; {
	case !s.inside("{") || !s.wantsSubjectOrDot():
		return nil
	case found.is("{", "FILTER", "OPTIONAL", "MINUS", "BIND", "GRAPH", "SERVICE", "VALUES"):
		return s.errorf("a template holds only triples, not %s", s.quote(found)).
			WithHint(`move it into WHERE { ... }; if that is where it should be, a "}" is missing before it`)
	case found.is("UNION"):
		return s.errorf("UNION needs a pattern in braces on each side").WithHint("write { ... } UNION { ... }, with no dot in between")
	case found.is("SELECT"):
		return s.errorf("a nested SELECT needs braces of its own").WithHint("write { SELECT ... WHERE { ... } }")
	case found.is("CONSTRUCT"):
		return s.errorf("CONSTRUCT cannot stand in a pattern").WithHint("to query its result, write FROM { CONSTRUCT ... } before WHERE")
	}
	return nil
}

func (s *snag) misplacedTerm() *source.Diagnostic {
	switch found := s.found; {
	case found.is("<<") && (s.wantsExpression() || s.allows("UNDEF")):
		return s.errorf("<< ... >> stands for a reifier, and only among triples").WithHint("for the triple as a value, write <<( ... )>>")
	case (found.kind == kindBlank || found.is("[")) && s.wantsExpression():
		return s.errorf("a blank node cannot stand in an expression").WithHint("use a variable for it, here and in the pattern")
	case (found.kind == kindBlank || found.kind == kindVariable) && s.allows("UNDEF"):
		return s.errorf("VALUES holds only IRIs and literals, not %s", s.quote(found)).WithHint("write a constant or UNDEF; to copy a variable, use BIND")
	case found.kind == kindVariable && s.wantsPredicate(),
		s.previous.kind == kindVariable && found.is("/", "|", "*", "+") && !s.inside("(") && s.wantsNode():
		return s.errorf("a property path cannot hold a variable").WithHint("write the steps as separate triples, or name the predicate")
	case found.isTerm() && s.wantsPredicate() && s.wantsVariable():
		return s.errorf("%s cannot be a predicate", s.quote(found)).WithHint(`a predicate is an IRI, a variable or "a"; is one missing before it?`)
	case found.kind == kindOperator && s.inside("(") && s.wantsNode():
		return s.errorf("these brackets make a list, which cannot hold %s", s.quote(found)).
			WithHint("compute the value with BIND (... AS ?value) in WHERE { ... }")
	case found.kind == kindOperator && s.inside("{") && (s.wantsPredicate() || s.allows(",")):
		return s.errorf("%s cannot stand in a triple", s.quote(found)).
			WithHint("compare values with FILTER (...), and compute them with BIND (... AS ?value)")
	}
	return nil
}

func (s *snag) surplusSeparator() *source.Diagnostic {
	switch found := s.found; {
	case found.is(".", "}") && s.near(-3).is(".") && s.near(-2).kind == kindIRI && s.wantsNode():
		return s.span(s.near(-2)).To(s.span(s.previous)).Errorf("this triple has only two of its three parts").
			WithHint(`add the missing one; to go on with the subject before it, end that triple with ";" in place of "."`)
	case found.isTerm() && s.near(-3).is(";") && !s.onNewLine(s.at) && s.allows(".") && s.near(1).is(".", ";", "}"):
		return s.span(s.near(-3)).Errorf(`after ";" comes a predicate for the same subject, but a whole triple follows`).
			WithHint(`write "." in its place`)
	case s.previous.is(",") && (found.isCloser() || found.is(".", ";")):
		return s.span(s.previous).Errorf(`nothing follows this ","`).WithHint("remove it")
	case found.is(",") && s.accepts(s.near(1)) && !s.near(1).isCloser() && !s.wantsPredicate() && (s.inside("(") || !s.wantsNode()):
		return s.errorf("the items here are not separated by commas").WithHint("leave a space in its place")
	case found.is(".", ";") && s.isComplete():
		return s.errorf("a query does not end with %s", s.quote(found)).WithHint("remove it")
	case found.is(".", ";") && s.wantsSubject() && !s.inside("("):
		return s.errorf("this %s has no triple before it", s.quote(found)).WithHint("remove it")
	}
	return nil
}

// missingSeparator tries each separator, and suggests the one that gets furthest.
func (s *snag) missingSeparator() *source.Diagnostic {
	const reach = 6
	following := s.tokens[s.at:min(s.at+reach, len(s.tokens)-1)]
	best, furthest := "", 1
	for _, separator := range []string{".", ";", ",", ":"} {
		if separator == ":" && !s.followsAggregatedVariables(s.at) {
			continue
		}
		if progress := s.progress(slices.Concat([]token{symbol(separator)}, following)...); progress > furthest {
			best, furthest = separator, progress
		}
	}
	if best == "" {
		return nil
	}
	reason := map[string]string{
		".": "triples are separated by dots",
		";": "it starts another predicate for the same subject",
		",": "it separates the items of a list",
		":": "it parts the aggregate's variables from its pattern",
	}[best]
	if s.found.is("SEPARATOR") {
		reason = "it parts the value from SEPARATOR"
	}
	return s.errorf(`"%s" is missing before %s`, best, s.quote(s.found)).WithHint(`add "%s" after %s: %s`, best, s.quote(s.previous), reason)
}
