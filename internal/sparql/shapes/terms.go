package shapes

import (
	regex "github.com/sparql2dl/sparql2dl/internal/base/pattern"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// The constraints here look at a value node alone, and not at its triples.

// hasDatatype also demands a well-formed literal, which is one that its own cast accepts.
func hasDatatype(at ast.At, v, datatype ast.Term) ast.Expr {
	iri := datatype.Value.Value()
	holds := ast.Expr(call(at, "sameterm", call(at, "datatype", v), datatype))
	_, isKnown := xsd.Valid(rdf.Literal("", iri))
	if _, _, hasCast := library().Arity(iri); isKnown && hasCast && iri != vocab.String {
		holds = and(at, holds, call(at, "isliteral", call(at, iri, v)))
	}
	return orFalse(holds)
}

var nodeKinds = map[rdf.Term][]string{
	sh("IRI"): {"isiri"}, sh("BlankNode"): {"isblank"}, sh("Literal"): {"isliteral"},
	sh("BlankNodeOrIRI"): {"isblank", "isiri"}, sh("BlankNodeOrLiteral"): {"isblank", "isliteral"}, sh("IRIOrLiteral"): {"isiri", "isliteral"},
}

func (c check) hasKind(s *statement, v ast.Term) ast.Expr {
	var kinds []ast.Expr
	for _, function := range nodeKinds[s.object] {
		kinds = append(kinds, call(s.at(), function, v))
	}
	if kinds == nil {
		c.wrongValue(s, "a kind of node, such as sh:IRI")
	}
	return or(s.at(), kinds...)
}

// ofText is a condition on the string of a node, which a blank node does not have.
func ofText(at ast.At, v ast.Term, condition ast.Expr) ast.Expr {
	return orFalse(and(at, not(call(at, "isblank", v)), condition))
}

func (c check) matches(s *statement, v ast.Term) ast.Expr {
	pattern, flags := c.text(s), ""
	if given := c.optional(c.shape, "flags"); given != nil {
		flags = c.text(given)
	}
	if _, err := regex.Compile(pattern, flags, regex.Extended); err != nil {
		c.fail(s, "sh:pattern is not a valid regular expression: %v", err)
	}
	at := s.at()
	return ofText(at, v, call(at, "regex", call(at, "str", v), constant(rdf.String(pattern)), constant(rdf.String(flags))))
}

func (c check) hasLanguage(s *statement, v ast.Term) ast.Expr {
	at := s.at()
	var matches []ast.Expr
	for _, member := range c.list(s) {
		matches = append(matches, orFalse(call(at, "langmatches", call(at, "lang", v), constant(rdf.String(c.text(member))))))
	}
	return or(at, matches...)
}

func (c check) isAmong(s *statement, v ast.Term) ast.Expr {
	var allowed []rdf.Term
	for _, member := range c.list(s) {
		if member.object.Kind() != rdf.KindBlank {
			allowed = append(allowed, member.object)
		}
	}
	if len(allowed) == 0 {
		return never
	}
	return exists(s.at(), table(s.at(), v, allowed...), always)
}
