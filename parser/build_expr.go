package parser

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

func (b *builder) expression(e *expression) ast.Expr {
	if len(e.Operations) == 0 {
		return b.unary(&e.First)
	}
	outer := b.arithmetic
	defer func() { b.arithmetic = outer }()
	for i := range e.Operations {
		if slices.Contains([]string{"+", "-", "*", "/"}, e.Operations[i].operator()) {
			b.arithmetic++
		}
	}
	if b.arithmetic > maxArithmetic {
		b.problems.add(b.span(e.Tokens), "this expression has more arithmetic operators than the limit of %d", maxArithmetic).
			advise("compute it in parts with BIND")
		return ast.Term{At: b.at(e.Tokens), Value: rdf.String("")}
	}
	c := chain{builder: b, rest: e.Operations, operand: b.unary(&e.First), last: b.span(e.First.Tokens)}
	return c.disjunction()
}

func (o *operation) operator() string {
	switch {
	case o.In:
		return "in"
	case len(o.Signed) > 0:
		return o.Signed[0].Value[:1]
	default:
		return o.Operator
	}
}

// A chain gives a flat run of operations its shape. It has a method for each
// level of precedence, which starts at the current operand.
type chain struct {
	*builder
	operand ast.Expr
	last    source.Span // of the operation taken last, from its operand on, brackets included
	rest    []operation
}

// take moves to the next operation if it has one of the operators.
func (c *chain) take(operators ...string) *operation {
	if len(c.rest) == 0 || !slices.Contains(operators, c.rest[0].operator()) {
		return nil
	}
	next := &c.rest[0]
	c.rest = c.rest[1:]
	switch {
	case next.Operand != nil:
		c.operand, c.last = c.unary(next.Operand), c.span(next.Operand.Tokens)
	case next.In:
		c.last = c.span(next.Tokens)
	default:
		number := c.token(next.Signed)
		number.start, number.value = number.start+1, number.value[1:]
		c.last = c.text.span(number)
		c.operand = ast.Term{At: ast.At{Span: c.last}, Value: c.constant(number)}
	}
	return next
}

func (c *chain) callFrom(first source.Span, function string, args ...ast.Expr) *ast.Call {
	return &ast.Call{At: ast.At{Span: first.To(c.last)}, Function: function, Args: args}
}

func (c *chain) disjunction() ast.Expr { return c.flat("||", c.conjunction) }
func (c *chain) conjunction() ast.Expr { return c.flat("&&", c.comparison) }
func (c *chain) sum() ast.Expr         { return c.leftToRight(c.product, "+", "-") }

func (c *chain) product() ast.Expr {
	return c.leftToRight(func() ast.Expr { return c.operand }, "*", "/")
}

func (c *chain) flat(operator string, part func() ast.Expr) ast.Expr {
	first := c.last
	parts := []ast.Expr{part()}
	for c.take(operator) != nil {
		parts = append(parts, part())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return c.callFrom(first, operator, parts...)
}

func (c *chain) leftToRight(part func() ast.Expr, operators ...string) ast.Expr {
	first := c.last
	left := part()
	for next := c.take(operators...); next != nil; next = c.take(operators...) {
		right := part()
		left = c.callFrom(first, next.operator(), left, right)
	}
	return left
}

func (c *chain) comparison() ast.Expr {
	first := c.last
	result := c.sum()
	switch next := c.take("=", "!=", "<", "<=", ">", ">=", "in"); {
	case next == nil:
		return result
	case next.In:
		result = c.callFrom(first, "in", append([]ast.Expr{result}, c.expressions(next.List)...)...)
		if next.Not {
			result = c.callFrom(first, "!", result)
		}
	default:
		right := c.sum()
		result = c.callFrom(first, next.Operator, result, right)
	}
	if len(c.rest) > 0 && c.rest[0].Operator != "&&" && c.rest[0].Operator != "||" {
		c.problems.add(c.span(c.rest[0].Tokens[:1]), "only && or || can follow a comparison").
			advise("join comparisons as in 1 < ?n && ?n < 9, or put the first one in brackets")
		c.rest = nil
	}
	return result
}

func (b *builder) expressions(list []expression) []ast.Expr {
	var exprs []ast.Expr
	for i := range list {
		exprs = append(exprs, b.expression(&list[i]))
	}
	return exprs
}

func (b *builder) unary(u *unary) ast.Expr {
	var e ast.Expr
	if u.Triple != nil {
		e = tripleCall(b.tripleValue(u.Triple))
	} else {
		e = b.condition(u.Term, nil, u.Compound)
	}
	apply := func(operator string, from int) {
		e = &ast.Call{At: b.at(u.Tokens[from:]), Function: operator, Args: []ast.Expr{e}}
	}
	nots := len(u.Nots)
	if nots > 0 && nots+len(u.Sign) > 1 {
		b.since12(b.span(u.Tokens[:2]), "an operator right after !")
	}
	if len(u.Sign) > 0 {
		apply(u.Sign[0].Value, nots)
	}
	if nots > 1 { // further pairs change nothing
		apply("!!", nots%2)
	}
	if nots%2 == 1 {
		apply("!", 0)
	}
	return e
}

func (b *builder) constraint(c *constraint) ast.Expr {
	switch {
	case c.Bracketed != nil:
		return b.expression(c.Bracketed)
	case c.Builtin != nil:
		return b.builtinCall(c.Builtin)
	default:
		return b.call(c.Call)
	}
}
