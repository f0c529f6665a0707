package shapes

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// The functions here make the nodes of syntax trees.

var (
	this   = ast.Term{Variable: "this"}
	always = constant(rdf.Literal("true", vocab.Boolean))
	never  = constant(rdf.Literal("false", vocab.Boolean))
)

// saying returns the place of a node that stands for a statement. Its text is
// what the printed program and proofs quote for it.
func (s *statement) saying(text string) ast.At {
	file := &source.File{Name: s.document.name, Text: text, LinesBefore: max(s.line-1, 0)}
	return ast.At{Span: file.Span(0, len(text))}
}

// at is saying with the statement's own predicate and object.
func (s *statement) at() ast.At { return s.saying(s.spell(s.predicate) + " " + s.spell(s.object)) }

// spellTerm is spell for a term of a tree.
func (s *statement) spellTerm(t ast.Term) string {
	switch {
	case t.Variable == this.Variable:
		return "$this"
	case t.IsVariable():
		return "?" + t.Variable
	}
	return s.spell(t.Value)
}

// template returns a template triple in which each term has its own text.
func (s *statement) template(subject, predicate, object ast.Term) ast.TemplateTriple {
	words := []string{s.spellTerm(subject), s.spellTerm(predicate), s.spellTerm(object)}
	whole, start := s.saying(strings.Join(words, " ")).Span, 0
	for i, term := range []*ast.Term{&subject, &predicate, &object} {
		term.Span = whole.File.Span(start, start+len(words[i]))
		start = term.Span.End + len(" ")
	}
	return ast.TemplateTriple{Span: whole, Subject: subject, Predicate: predicate, Object: object}
}

func constant(t rdf.Term) ast.Term { return ast.Term{Value: t} }

func integer(n int) ast.Term { return constant(rdf.Literal(strconv.Itoa(n), vocab.Integer)) }

func group(at ast.At, elements ...ast.Pattern) *ast.Group {
	return &ast.Group{At: at, Elements: elements}
}

// triple returns a triple pattern in a group of its own, since the triples of one
// group share their source text.
func triple(at ast.At, subject ast.Term, path ast.Path, object ast.Term) *ast.Group {
	pattern := ast.Triple{Span: at.Span, Subject: subject, Predicate: path, Object: object}
	return group(at, &ast.Triples{At: at, Triples: []ast.Triple{pattern}})
}

func include(at ast.At, relation *ast.Relation, terms ...ast.Term) *ast.Include {
	return &ast.Include{At: at, Relation: relation, Terms: terms}
}

// table binds a variable to each of some terms.
func table(at ast.At, variable ast.Term, terms ...rdf.Term) *ast.Values {
	values := &ast.Values{At: at, Variables: []ast.Term{variable}}
	for _, t := range terms {
		values.Rows = append(values.Rows, []rdf.Term{t})
	}
	return values
}

// lateral matches patterns once for each solution of what precedes them, with
// that solution's variables pre-bound.
func lateral(at ast.At, patterns ...ast.Pattern) *ast.Lateral {
	return &ast.Lateral{At: at, Group: group(at, patterns...)}
}

// where returns the solutions of a pattern for which a condition is true.
func where(at ast.At, pattern ast.Pattern, condition ast.Expr) *ast.Group {
	if isConstant(condition, always) {
		return group(at, pattern)
	}
	return group(at, pattern, &ast.Filter{At: at, Condition: condition})
}

func subquery(query *ast.Query) *ast.Group {
	at := ast.At{Span: query.Span}
	return group(at, &ast.Subquery{At: at, Query: query})
}

// exists tells whether a pattern has a solution for which a condition is true.
func exists(at ast.At, pattern ast.Pattern, condition ast.Expr) ast.Expr {
	if isConstant(condition, never) {
		return never
	}
	return &ast.Exists{At: at, Group: where(at, pattern, condition)}
}

func call(at ast.At, function string, args ...ast.Expr) *ast.Call {
	return &ast.Call{At: at, Function: function, Args: args}
}

// orFalse takes an error for false, so that the result can be negated.
func orFalse(e ast.Expr) ast.Expr { return call(ast.At{Span: e.Source()}, "coalesce", e, never) }

func isConstant(e ast.Expr, value ast.Term) bool {
	t, ok := e.(ast.Term)
	return ok && t.Value == value.Value
}

func not(e ast.Expr) ast.Expr {
	switch {
	case isConstant(e, always):
		return never
	case isConstant(e, never):
		return always
	}
	if negation, ok := e.(*ast.Call); ok && negation.Function == "!" {
		return negation.Args[0]
	}
	return call(ast.At{Span: e.Source()}, "!", e)
}

func and(at ast.At, operands ...ast.Expr) ast.Expr { return connect(at, "&&", always, never, operands) }

func or(at ast.At, operands ...ast.Expr) ast.Expr { return connect(at, "||", never, always, operands) }

func connect(at ast.At, operator string, neutral, decisive ast.Term, operands []ast.Expr) ast.Expr {
	if slices.ContainsFunc(operands, func(e ast.Expr) bool { return isConstant(e, decisive) }) {
		return decisive
	}
	operands = slices.DeleteFunc(slices.Clone(operands), func(e ast.Expr) bool { return isConstant(e, neutral) })
	switch len(operands) {
	case 0:
		return neutral
	case 1:
		return operands[0]
	}
	return call(at, operator, operands...)
}
