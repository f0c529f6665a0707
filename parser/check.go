package parser

import (
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A checker applies the rules of SPARQL 1.1 that a grammar cannot state: the
// notes of section 19.8, and sections 11.4, 18.2.1 and 19.6.
type checker struct {
	*problems
	opts Options
	// owners holds, for each blank node, the start of its basic graph pattern.
	owners map[rdf.Term]*ast.Triples
}

// unit checks a query whose blank node labels are its own: the whole text, an
// update operation, or a CONSTRUCT in a FROM clause.
func (c checker) unit(q *ast.Query) {
	c.owners = map[rdf.Term]*ast.Triples{}
	c.query(q)
}

func (c checker) query(q *ast.Query) {
	for _, p := range q.Projection {
		c.expression(p.Expr, afterGrouping)
	}
	c.template(q.Template)
	c.dataset(q.Dataset)
	c.group(q.Where)
	for _, key := range q.GroupBy {
		c.expression(key.Expr, inGroupBy)
	}
	for _, condition := range q.Having {
		c.expression(condition, afterGrouping)
	}
	for _, key := range q.OrderBy {
		c.expression(key.Expr, afterGrouping)
	}
	if q.Values != nil {
		c.values(q.Values)
	}
	c.assignments(q)
	if q.Form == ast.Select && isGrouped(q) {
		c.groupedProjection(q)
	}
}

func (c checker) template(template []ast.TemplateTriple) {
	checked := map[ast.Expr]bool{} // a predicate list repeats its subject
	for _, t := range template {
		for _, part := range [...]ast.Expr{t.Subject, t.Object} {
			if _, plain := part.(ast.Term); !plain && !checked[part] {
				checked[part] = true
				c.expression(part, inTemplate)
			}
		}
	}
}

func (c checker) dataset(dataset []ast.From) {
	for _, from := range dataset {
		if from.Construct != nil {
			c.unit(from.Construct)
		}
	}
}

func (c checker) group(g *ast.Group) {
	var basic *ast.Triples
	for _, element := range g.Elements {
		switch e := element.(type) {
		case *ast.Triples:
			if basic == nil {
				basic = e
			}
			c.labels(e, basic)
		case *ast.Filter: // does not end a basic graph pattern
			c.expression(e.Condition, inFilter)
		default:
			basic = nil
			ast.Inspect(e, c.clause)
		}
	}
	c.binds(g)
}

// clause visits an element of a group, and reports whether it is a mere
// wrapper around further groups.
func (c checker) clause(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.Group:
		c.group(n)
	case *ast.Subquery:
		c.query(n.Query)
	case *ast.Bind:
		c.expression(n.Expr, inBind)
	case *ast.Values:
		c.values(n)
	default:
		return true
	}
	return false
}

func (c checker) labels(run, basic *ast.Triples) {
	ast.Inspect(run, func(node ast.Node) bool {
		term, ok := node.(ast.Term)
		if !ok || term.Value.Kind() != rdf.KindBlank {
			return true
		}
		if owner, seen := c.owners[term.Value]; seen && owner != basic {
			c.add(term.Span, "the blank node %s is already used in another part of the pattern", shorten(term.Value.String())).
				advise("a label does not reach past braces, BIND or VALUES; to mean the same node, use a variable in both places")
		}
		c.owners[term.Value] = basic
		return true
	})
}

func (c checker) values(v *ast.Values) {
	listed := variables{}
	for _, variable := range v.Variables {
		if listed[variable.Variable] {
			c.add(variable.Span, "VALUES lists %s twice", spell(variable)).advise("remove one of its columns, or rename it")
		}
		listed.add(variable)
	}
}

// binds checks that each BIND of a group introduces a new variable, and that no
// LATERAL assigns one that it is given.
func (c checker) binds(g *ast.Group) {
	inScope, gathered := variables{}, 0
	gather := func(upTo int) {
		inScope.add(ast.InScope(&ast.Group{Elements: g.Elements[gathered:upTo]})...)
		gathered = upTo
	}
	for i, element := range g.Elements {
		switch e := element.(type) {
		case *ast.Bind:
			gather(i)
			if inScope[e.Variable.Variable] {
				c.add(e.Variable.Span, "BIND cannot assign %s, which is already in use before it", spell(e.Variable)).
					advise("choose a new name, or compare the values with FILTER")
			}
		case *ast.Lateral:
			gather(i)
			c.lateral(e.Group, inScope)
		}
	}
}

func (c checker) lateral(g *ast.Group, given variables) {
	assign := func(assigned ...ast.Term) {
		for _, v := range assigned {
			if given[v.Variable] {
				c.add(v.Span, "%s has its value from before LATERAL, so it cannot be assigned here", spell(v)).
					advise("choose a new name, and compare the values with FILTER")
			}
		}
	}
	ast.Inspect(g, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Bind:
			assign(n.Variable)
		case *ast.Values:
			assign(n.Variables...)
		case *ast.Subquery:
			passed := variables{}
			for _, v := range n.Query.Projected() {
				passed[v.Variable] = given[v.Variable]
			}
			for _, p := range n.Query.Projection {
				if p.Expr != nil {
					assign(p.Variable)
				}
			}
			c.lateral(n.Query.Where, passed)
		case *ast.Filter, *ast.Triples:
		default:
			return true
		}
		return false
	})
}

// assignments checks that each AS in GROUP BY and SELECT introduces a new variable.
func (c checker) assignments(q *ast.Query) {
	var inPattern variables
	listed := variables{}
	assign := func(v ast.Term) {
		if inPattern == nil {
			inPattern = variables{}
			inPattern.add(ast.InScope(q.Where)...)
		}
		if inPattern[v.Variable] || listed[v.Variable] {
			c.add(v.Span, "AS cannot assign %s, which is already in use", spell(v)).advise("choose a new name")
		}
	}
	for _, key := range q.GroupBy {
		if key.As != nil {
			assign(*key.As)
			listed.add(*key.As)
		}
	}
	if isGrouped(q) && !c.opts.isOnly11() { // since 1.2, grouping leaves only the keys in scope
		inPattern = groupKeys(q)
	}
	if q.Values != nil { // joined after grouping, and before SELECT's expressions
		listed.add(q.Values.Variables...)
	}
	for _, p := range q.Projection {
		if p.Expr != nil {
			assign(p.Variable)
		}
		listed.add(p.Variable)
	}
}

// variables is a set of variable names.
type variables map[string]bool

func (s variables) add(terms ...ast.Term) {
	for _, t := range terms {
		s[t.Variable] = true
	}
}

func spell(variable ast.Term) string { return shorten(variable.Span.Text()) }
