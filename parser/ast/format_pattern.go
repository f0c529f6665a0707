package ast

import (
	"strconv"

	"github.com/sparql2dl/sparql2dl/rdf"
)

func (p *printer) group(g *Group) {
	if len(g.Elements) == 0 {
		p.print("{ }")
		return
	}
	p.block(func() {
		for _, element := range g.Elements {
			p.element(element)
		}
	})
}

func (p *printer) element(element Pattern) {
	switch e := element.(type) {
	case *Triples:
		for _, t := range e.Triples {
			p.triple(t.Subject, t.Predicate, t.Object)
		}
	case *Group:
		p.line()
		p.group(e)
	case *Union:
		p.line()
		printEach(p, e.Branches, " UNION ", p.group)
	case *Optional:
		p.line("OPTIONAL ")
		p.group(e.Group)
	case *Lateral:
		p.line("LATERAL ")
		p.group(e.Group)
	case *Minus:
		p.line("MINUS ")
		p.group(e.Group)
	case *Graph:
		p.namedGroup("GRAPH ", e.Name, e.Group)
	case *Service:
		keyword := "SERVICE "
		if e.Silent {
			keyword += "SILENT "
		}
		p.namedGroup(keyword, e.Endpoint, e.Group)
	case *Filter:
		p.line("FILTER ")
		p.bracketed(e.Condition, nil)
	case *Bind:
		p.line("BIND ")
		p.bracketed(e.Expr, &e.Variable)
	case *Values:
		p.line()
		p.values(e)
	case *Include: // only to be read by people
		p.line("INCLUDE ", e.Relation.Name, "(")
		printEach(p, e.Terms, ", ", p.term)
		p.print(")")
	case *Subquery:
		p.clauses(e.Query)
	}
}

func (p *printer) namedGroup(keyword string, name Term, g *Group) {
	p.line(keyword)
	p.term(name)
	p.print(" ")
	p.group(g)
}

func (p *printer) triple(subject Expr, predicate Path, object Expr) {
	p.line()
	p.expr(subject, levelOr)
	p.print(" ")
	p.path(predicate, levelAlternative)
	p.print(" ")
	p.expr(object, levelOr)
	p.print(" .")
}

func (p *printer) values(v *Values) {
	p.print("VALUES (")
	printEach(p, v.Variables, " ", p.term)
	p.print(") ")
	p.block(func() {
		for _, row := range v.Rows {
			p.line("(")
			printEach(p, row, " ", p.constant)
			p.print(")")
		}
	})
}

// A pathLevel is how tightly a path binds.
type pathLevel uint8

const (
	levelAlternative pathLevel = iota
	levelSequence
	levelInverse
	levelRepeat
	levelStep
)

func levelOfPath(path Path) pathLevel {
	switch path.(type) {
	case *Alternative:
		return levelAlternative
	case *Sequence:
		return levelSequence
	case *Inverse:
		return levelInverse
	case *Repeat, *Counted:
		return levelRepeat
	default:
		return levelStep
	}
}

// path prints a path, in brackets if it binds less tightly than its place needs.
func (p *printer) path(path Path, needed pathLevel) {
	level := levelOfPath(path)
	if level < needed {
		p.print("(")
		defer p.print(")")
	}
	part := func(inner Path) { p.path(inner, level+1) }
	switch n := path.(type) {
	case Term:
		p.term(n)
	case *Alternative:
		printEach(p, n.Choices, "|", part)
	case *Sequence:
		printEach(p, n.Steps, "/", part)
	case *Inverse:
		p.print("^")
		part(n.Path)
	case *Repeat:
		part(n.Path)
		p.print(n.modifier())
	case *Counted:
		part(n.Path)
		p.print("{", strconv.Itoa(n.Min), ",")
		if n.Max != NoLimit {
			p.print(strconv.Itoa(n.Max))
		}
		p.print("}")
	case *NegatedSet:
		p.print("!(")
		printEach(p, n.Forward, "|", p.constant)
		if len(n.Forward) > 0 && len(n.Backward) > 0 {
			p.print("|")
		}
		printEach(p, n.Backward, "|", func(t rdf.Term) { p.print("^", t.String()) })
		p.print(")")
	}
}

func (r *Repeat) modifier() string {
	switch {
	case r.Zero && r.Many:
		return "*"
	case r.Many:
		return "+"
	default:
		return "?"
	}
}
