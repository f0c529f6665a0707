package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// unbound warns of a variable that has no value where it is used, and says
// where else it has one.
func (r *report) unbound(use ast.Term, consequence string) {
	name := use.Variable
	if algebra.IsInternal(name) || !r.isNews(subject{mistake: "unbound", name: name}) {
		return
	}
	binders := bindersOf(r.query)
	own := slices.DeleteFunc(slices.Clone(binders), func(v ast.Term) bool { return v.Variable != name })
	if len(own) > 0 {
		where, hint := r.whereBound(use, own)
		r.warn(use.Span, "?%s is %s, %s", name, where, consequence).advise("%s", hint)
		return
	}
	if standsForNoValue(name) {
		return
	}
	var names []string
	for _, v := range binders {
		names = append(names, v.Variable)
	}
	warning := r.warn(use.Span, "?%s is never bound, %s", name, consequence)
	warning.advise("give it a value in the WHERE clause, or remove it")
	if meant, ok := message.Nearest(name, names); ok {
		warning.advise("did you mean ?%s?", meant)
	}
}

// standsForNoValue recognises the way to write "unbound" in IF and BIND, which
// have no UNDEF.
func standsForNoValue(name string) bool {
	return slices.Contains([]string{"", "undef", "undefined", "unbound", "null", "nothing"}, strings.ToLower(strings.Trim(name, "_")))
}

// bindersOf returns every place in a query that gives a variable a value.
func bindersOf(query *ast.Query) (binders []ast.Term) {
	add := func(nodes ...ast.Node) {
		for _, n := range nodes {
			binders = append(binders, variablesIn(n)...)
		}
	}
	addAssigned := func(q *ast.Query) {
		for _, p := range q.Projection {
			if p.Expr != nil {
				add(p.Variable)
			}
		}
		for _, key := range q.GroupBy {
			if key.As != nil {
				add(*key.As)
			}
		}
	}
	addAssigned(query)
	ast.InspectQuery(query, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Triples:
			for _, t := range n.Triples {
				add(t.Subject, t.Predicate, t.Object)
			}
		case *ast.Values:
			binders = append(binders, n.Variables...)
		case *ast.Bind:
			add(n.Variable)
		case *ast.Graph:
			add(n.Name)
		case *ast.Subquery:
			addAssigned(n.Query)
		}
		return true
	})
	return binders
}

// whereBound explains why none of the binders reaches a use. It speaks of the
// one that the fewest braces separate from it.
func (r *report) whereBound(use ast.Term, binders []ast.Term) (where, hint string) {
	const mostCompared = 8
	useAt, binder := r.around(use), binders[0]
	var binderAt []ast.Node
	common := -1
	for _, candidate := range binders[:min(len(binders), mostCompared)] {
		at := r.around(candidate)
		if n := commonLength(useAt, at); n > common {
			binder, binderAt, common = candidate, at, n
		}
	}
	on := fmt.Sprintf("on line %d", line(binder.Span))
	if where, hint := hiddenBy(binderAt[common:], use.Variable); where != "" {
		return fmt.Sprintf("bound only inside %s %s", where, on), hint
	}
	query := r.query
	for _, node := range useAt[:common] {
		if sub, ok := node.(*ast.Subquery); ok {
			query = sub.Query
		}
	}
	isInner := func(node ast.Node) bool { return node != query.Where }
	switch apart := useAt[common:]; {
	case slices.ContainsFunc(apart, isSubquery):
		return "bound only outside this subquery, " + on, "a subquery is answered on its own: bind the variable inside it too"
	case slices.ContainsFunc(apart, isInner):
		return "bound only outside this group, " + on,
			"a group in { } sees only its own variables: move this out of the braces, or the pattern that binds it into them"
	case contains(query.Where.Span, use.Span) && contains(query.Where.Span, binder.Span):
		return "bound only later, " + on, "move this after the pattern that binds it"
	case query.Values != nil && contains(query.Values.Span, binder.Span):
		return "bound only afterwards, by the VALUES " + on, "move that VALUES to the start of the WHERE clause"
	case contains(query.Where.Span, binder.Span):
		return "lost in grouping", "add it to GROUP BY"
	}
	return "assigned only afterwards, " + on, "SELECT assigns from left to right, after WHERE, GROUP BY and HAVING: repeat the expression here"
}

func isSubquery(node ast.Node) bool {
	_, ok := node.(*ast.Subquery)
	return ok
}

// hiddenBy names the outermost of the nodes that keeps a variable to itself.
func hiddenBy(nodes []ast.Node, name string) (what, hint string) {
	for _, node := range nodes {
		switch n := node.(type) {
		case *ast.Subquery:
			if !slices.ContainsFunc(n.Query.Projected(), func(v ast.Term) bool { return v.Variable == name }) {
				return "the subquery", fmt.Sprintf("add ?%s to that subquery's SELECT", name)
			}
		case *ast.Minus:
			return "the MINUS", "MINUS only removes solutions; bind the variable in a pattern outside it"
		case *ast.Exists:
			return "the EXISTS or ASK", "that only tests; bind the variable in a pattern outside it"
		case *ast.PatternAggregate:
			return "the aggregate", "an aggregate gives only its result; bind the variable in a pattern outside it"
		}
	}
	return "", ""
}

// around returns the groups, subqueries and the like that hold a term, outermost first.
func (r *report) around(term ast.Term) (nodes []ast.Node) {
	ast.InspectQuery(r.query, func(node ast.Node) bool {
		switch node.(type) {
		case *ast.Group, *ast.Subquery, *ast.Minus, *ast.Exists, *ast.PatternAggregate:
			if !contains(node.Source(), term.Span) || slices.Contains(nodes, node) {
				return false
			}
			nodes = append(nodes, node)
		}
		return true
	})
	return nodes
}

func commonLength(a, b []ast.Node) int {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}
