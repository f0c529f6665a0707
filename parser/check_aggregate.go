package parser

import (
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// A place is where an expression stands, as far as aggregates care.
type place uint8

const (
	afterGrouping place = iota // SELECT, HAVING and ORDER BY, which alone may have aggregates
	inFilter
	inBind
	inGroupBy
	inTemplate
	inAggregate
)

// refusal returns the name of a place without aggregates, and what to do instead.
func (p place) refusal() (name, hint string) {
	switch p {
	case inFilter:
		return "FILTER", "to filter groups, write HAVING (...) after WHERE { ... } and GROUP BY"
	case inBind:
		return "BIND", "write it in the SELECT clause, as in (COUNT(?item) AS ?n)"
	case inGroupBy:
		return "GROUP BY", "compute it in a nested SELECT, and group by its result"
	case inTemplate:
		return "a template", "give it a pattern, as in COUNT(?part : ?whole :has ?part), or compute it in a nested SELECT"
	default:
		return "another aggregate", "compute the inner one in a nested SELECT"
	}
}

func (c checker) expression(e ast.Expr, where place) {
	ast.Inspect(e, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Exists:
			c.dataset(n.Dataset)
		case *ast.Group:
			c.group(n)
			return false
		}
		args, ok := asAggregate(node)
		if ok && where != afterGrouping {
			name, hint := where.refusal()
			c.add(node.Source(), "an aggregate over groups cannot stand in %s", name).advise("%s", hint)
		}
		for _, arg := range args {
			c.expression(arg, inAggregate)
		}
		return !ok
	})
}

// asAggregate returns the arguments of a node that is surely an aggregate over groups.
func asAggregate(node ast.Node) (args []ast.Expr, ok bool) {
	switch n := node.(type) {
	case *ast.Aggregate:
		args = []ast.Expr{n.Arg}
		for _, key := range n.OrderBy {
			args = append(args, key.Expr)
		}
		return args, true
	case *ast.Call:
		if n.Distinct {
			return n.Args, true
		}
	}
	return nil, false
}

// mayBeCustomAggregate reports whether call could be to an aggregate that is
// not registered: one named by an IRI is written like a function.
func (c checker) mayBeCustomAggregate(call *ast.Call) bool {
	name := call.Function
	if c.opts.IsFunction != nil && c.opts.IsFunction(name) {
		return false
	}
	return iri.IsAbsolute(name) && name != vocab.Resource && !strings.HasPrefix(name, vocab.XSD) && !strings.HasPrefix(name, vocab.Fn)
}

// isGrouped reports whether q has GROUP BY, or an aggregate that makes one group of all rows.
func isGrouped(q *ast.Query) bool {
	grouped := len(q.GroupBy) > 0
	visit := func(node ast.Node) bool {
		_, isAggregate := asAggregate(node)
		_, isPattern := node.(*ast.Group)
		grouped = grouped || isAggregate
		return !grouped && !isPattern
	}
	for _, p := range q.Projection {
		ast.Inspect(p.Expr, visit)
	}
	for _, condition := range q.Having {
		ast.Inspect(condition, visit)
	}
	for _, key := range q.OrderBy {
		ast.Inspect(key.Expr, visit)
	}
	return grouped
}

func groupKeys(q *ast.Query) variables {
	keys := variables{}
	for _, key := range q.GroupBy {
		if key.As != nil {
			keys.add(*key.As)
		} else if variable, ok := key.Expr.(ast.Term); ok {
			keys.add(variable)
		}
	}
	return keys
}

// groupedProjection checks that each column has one value for a group (section 11.4).
func (c checker) groupedProjection(q *ast.Query) {
	if q.Star {
		c.add(q.Span.File.Span(q.Span.Start, q.Span.Start+len("SELECT")), "SELECT * cannot be used with GROUP BY or aggregates").
			advise("list the grouped variables and the aggregates, as in SELECT ?kind (COUNT(*) AS ?n)")
	}
	allowed := groupKeys(q)
	visit := func(node ast.Node) bool {
		switch n := node.(type) {
		case ast.Term:
			if n.IsVariable() && !allowed[n.Variable] {
				c.add(n.Span, "%s is neither grouped nor aggregated", spell(n)).
					advise("add it to GROUP BY, or pick one of its values with SAMPLE(%s)", spell(n))
				allowed.add(n)
			}
		case *ast.Call:
			return !n.Distinct && !c.mayBeCustomAggregate(n)
		}
		return false
	}
	for _, p := range q.Projection {
		if p.Expr == nil {
			visit(p.Variable)
		}
		ast.Inspect(p.Expr, visit)
		allowed.add(p.Variable)
	}
}
