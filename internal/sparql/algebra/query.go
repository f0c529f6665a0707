package algebra

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// OfQuery returns the algebra of a query of any form (sections 18.2.4 and
// 18.2.5). A form other than SELECT projects every variable in scope.
func OfQuery(q *ast.Query) *Project {
	node := OfGroup(q.Where)
	anchorPaths(node, nil)
	g := &grouping{}
	if isGrouped(q) {
		g = newGrouping(q, node)
		node = g.group
	}

	var having []*ast.Filter
	for _, condition := range q.Having {
		having = append(having, &ast.Filter{At: ast.At{Span: condition.Source()}, Condition: g.rewrite(condition)})
	}
	node = filtered(node, having)
	if q.Values != nil {
		node = joined(node, &Values{q.Values})
	}
	for _, p := range q.Projection {
		if p.Expr != nil && !g.binds(p) {
			node = &Extend{p.Span, node, p.Variable, g.rewrite(p.Expr)}
			delete(g.ungrouped, p.Variable.Variable)
		}
	}

	project := &Project{Span: q.Span, Input: node, Distinct: q.Distinct || q.Reduced, Offset: q.Offset, Limit: q.Limit}
	for _, key := range q.OrderBy {
		project.OrderBy = append(project.OrderBy, ast.OrderKey{Expr: g.rewrite(key.Expr), Descending: key.Descending})
	}
	if g.group != nil {
		g.group.keepOrder()
	}
	if q.Form == ast.Select {
		project.Variables = q.Projected()
		return project
	}
	for _, name := range InScope(node).Sorted() {
		if !IsInternal(name) {
			project.Variables = append(project.Variables, ast.Term{Variable: name})
		}
	}
	return project
}

func isGrouped(q *ast.Query) bool {
	return len(q.GroupBy) > 0 || slices.ContainsFunc(q.Having, hasAggregate) ||
		slices.ContainsFunc(q.Projection, func(p ast.Projection) bool { return hasAggregate(p.Expr) }) ||
		slices.ContainsFunc(q.OrderBy, func(k ast.OrderKey) bool { return hasAggregate(k.Expr) })
}

func hasAggregate(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Aggregate:
		return true
	case *ast.Call:
		return e.Distinct || slices.ContainsFunc(e.Args, hasAggregate)
	}
	return false
}

// A grouping collects the aggregates of one query into its Group. The zero
// grouping is that of a query with no groups, and rewrites nothing.
type grouping struct {
	group     *Group
	ungrouped Variables           // in scope before grouping, and not a key
	known     map[string]ast.Term // by their text, so a repeated aggregate is computed once
}

func newGrouping(q *ast.Query, input Node) *grouping {
	g := &grouping{group: &Group{}, ungrouped: InScope(input), known: map[string]ast.Term{}}
	for i, key := range q.GroupBy {
		variable, isTerm := key.Expr.(ast.Term)
		if key.As != nil || !isTerm || !variable.IsVariable() {
			variable = internalVariable("key", i+1, key.Expr)
			if key.As != nil {
				variable = *key.As
			}
			input = &Extend{key.Expr.Source(), input, variable, key.Expr}
		}
		g.group.Keys = append(g.group.Keys, variable)
		delete(g.ungrouped, variable.Variable)
	}
	g.group.Input = input
	// (COUNT(?x) AS ?n) needs no variable between the aggregate and ?n, unless
	// an earlier clause could see ?n too soon.
	tooSoon := Mentioned(input).With(MentionedIn(q.Having...))
	for _, p := range q.Projection {
		aggregate, ok := p.Expr.(*ast.Aggregate)
		if ok && q.Values == nil && !tooSoon[p.Variable.Variable] && !g.known[ast.FormatExpr(aggregate)].IsVariable() {
			g.add(p.Variable, aggregate)
		}
		tooSoon = tooSoon.With(MentionedIn(p.Expr))
	}
	return g
}

// binds reports whether the Group itself binds a projection's variable.
func (g *grouping) binds(p ast.Projection) bool {
	aggregate, ok := p.Expr.(*ast.Aggregate)
	return ok && g.known[ast.FormatExpr(aggregate)].Variable == p.Variable.Variable
}

func (g *grouping) add(variable ast.Term, aggregate *ast.Aggregate) {
	g.known[ast.FormatExpr(aggregate)] = variable
	g.group.Aggregates = append(g.group.Aggregates, Aggregate{variable, aggregate})
}

// rewrite replaces each aggregate of e by a variable. A variable that is not a
// key stands for a sample of its values.
func (g *grouping) rewrite(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.Aggregate:
		return g.variableFor(e)
	case ast.Term:
		if g.ungrouped[e.Variable] {
			return g.variableFor(&ast.Aggregate{At: e.At, Function: "sample", Arg: e})
		}
	case *ast.Call:
		call := *e
		call.Args = make([]ast.Expr, len(e.Args))
		for i, arg := range e.Args {
			call.Args[i] = g.rewrite(arg)
		}
		return &call
	}
	return e
}

func (g *grouping) variableFor(aggregate *ast.Aggregate) ast.Term {
	variable, ok := g.known[ast.FormatExpr(aggregate)]
	if !ok {
		variable = internalVariable("aggregate", len(g.group.Aggregates)+1, aggregate)
		g.add(variable, aggregate)
	}
	return variable
}

// internalMark cannot be part of a variable that a user wrote.
const internalMark = "#"

func internalVariable(role string, number int, origin ast.Node) ast.Term {
	return ast.Term{At: ast.At{Span: origin.Source()}, Variable: fmt.Sprint(role, internalMark, number)}
}

// Internal returns a name that no variable of the user has.
func Internal(name string) string { return internalMark + name }

// IsInternal reports whether the algebra, not the user, named a variable.
func IsInternal(variable string) bool { return strings.Contains(variable, internalMark) }
