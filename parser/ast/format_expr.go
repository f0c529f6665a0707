package ast

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An exprLevel is how tightly an expression binds.
type exprLevel uint8

const (
	levelOr exprLevel = iota
	levelAnd
	levelComparison
	levelSum
	levelProduct
	levelUnary
	levelPrimary
)

func levelOfCall(c *Call) exprLevel {
	switch c.Function {
	case "||":
		return levelOr
	case "&&":
		return levelAnd
	case "=", "!=", "<", "<=", ">", ">=", "in":
		return levelComparison
	case "*", "/":
		return levelProduct
	case "+", "-", "!", "!!":
		if len(c.Args) == 1 {
			return levelUnary
		}
		return levelSum
	default:
		return levelPrimary
	}
}

// bracketed prints (e) or (e AS ?v).
func (p *printer) bracketed(e Expr, as *Term) {
	p.print("(")
	p.expr(e, levelOr)
	if as != nil {
		p.print(" AS ?", as.Variable)
	}
	p.print(")")
}

// expr prints e, in brackets if it binds less tightly than its place needs.
func (p *printer) expr(e Expr, needed exprLevel) {
	switch n := e.(type) {
	case Term:
		p.term(n)
	case *Call:
		p.call(n, needed)
	case *Exists:
		p.exists(n)
	case *Aggregate:
		p.aggregate(n)
	case *PatternAggregate:
		p.openCall(n.Function, false)
		printEach(p, n.Variables, ", ", p.term)
		p.print(" : ")
		p.group(n.Group)
		p.print(")")
	}
}

func (p *printer) call(c *Call, needed exprLevel) {
	if exists, ok := negatedExists(c); ok {
		p.print("NOT ")
		p.exists(exists)
		return
	}
	level := levelOfCall(c)
	if level < needed {
		p.print("(")
		defer p.print(")")
	}
	switch {
	case level == levelPrimary:
		p.openCall(c.Function, c.Distinct)
		p.finishList(c.Args)
	case level == levelUnary:
		if p.print(c.Function); c.Function[0] != '!' {
			p.print(" ") // or the sign would join a number
		}
		p.expr(c.Args[0], levelPrimary)
	case c.Function == "in":
		p.expr(c.Args[0], level+1)
		p.print(" IN (")
		p.finishList(c.Args[1:])
	case level >= levelSum:
		p.expr(c.Args[0], level)
		p.print(" ", c.Function, " ")
		p.expr(c.Args[1], level+1)
	default:
		printEach(p, c.Args, " "+c.Function+" ", func(arg Expr) { p.expr(arg, level+1) })
	}
}

func negatedExists(c *Call) (*Exists, bool) {
	if c.Function != "!" {
		return nil, false
	}
	exists, ok := c.Args[0].(*Exists)
	return exists, ok && len(exists.Dataset) == 0
}

func (p *printer) openCall(function string, distinct bool) {
	if iri.IsAbsolute(function) {
		p.print(rdf.IRI(function).String(), "(")
	} else {
		p.print(strings.ToUpper(function), "(")
	}
	if distinct {
		p.print("DISTINCT ")
	}
}

func (p *printer) finishList(items []Expr) {
	printEach(p, items, ", ", func(item Expr) { p.expr(item, levelOr) })
	p.print(")")
}

func (p *printer) exists(e *Exists) {
	if len(e.Dataset) == 0 {
		p.print("EXISTS ")
	} else {
		p.print("ASK")
		p.dataset("FROM ", e.Dataset)
		p.line("WHERE ")
	}
	p.group(e.Group)
}

func (p *printer) aggregate(a *Aggregate) {
	p.openCall(a.Function, a.Distinct)
	if a.Arg == nil {
		p.print("*")
	} else {
		p.expr(a.Arg, levelOr)
	}
	if len(a.OrderBy) > 0 {
		p.print(" ORDER BY ")
		printEach(p, a.OrderBy, " ", p.orderKey)
	}
	if a.Function == "group_concat" && a.Separator != " " {
		p.print("; SEPARATOR = ", rdf.String(a.Separator).String())
	}
	p.print(")")
}
