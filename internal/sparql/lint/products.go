package lint

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// checkProducts warns where a group pairs every match of one part with every
// match of another, because nothing in the query ties the two.
//
// Sharing a triple, a filter or a computation ties variables, anywhere in the query. A
// part does not count if it looks meant: it is in braces of its own, it has one
// row or a few (VALUES, a total, LIMIT), or it hangs on a constant subject.
func checkProducts(r *report) {
	p := products{report: r, leader: map[string]string{}}
	ast.InspectQuery(r.query, p.tieClause)
	p.tieOutputs(r.query)
	p.few = map[string]bool{}
	for _, name := range p.anchored {
		p.few[p.find(name)] = true
	}
	var groups []*ast.Group
	ast.InspectQuery(r.query, func(node ast.Node) bool {
		if group, ok := node.(*ast.Group); ok {
			groups = append(groups, group)
		}
		return true
	})
	for _, group := range slices.Backward(groups) { // inner groups first
		p.checkGroup(group)
	}
}

// products is a union-find over the names of variables and blank nodes.
type products struct {
	*report
	leader   map[string]string
	anchored []string        // the objects of triples with a constant subject, and the like
	few      map[string]bool // their leaders
}

func (p *products) find(name string) string {
	for p.leader[name] != "" {
		if next := p.leader[p.leader[name]]; next != "" {
			p.leader[name] = next
		}
		name = p.leader[name]
	}
	return name
}

func (p *products) tie(names []string) {
	for _, name := range names {
		if a, b := p.find(names[0]), p.find(name); a != b {
			p.leader[b] = a
			if p.few[b] {
				p.few[a] = true
			}
		}
	}
}

func namesIn(nodes ...ast.Node) (names []string) {
	for _, node := range nodes {
		ast.Inspect(node, func(n ast.Node) bool {
			if t, ok := n.(ast.Term); ok && t.IsVariable() {
				names = append(names, "?"+t.Variable)
			} else if ok && t.Value.Kind() == rdf.KindBlank {
				names = append(names, t.Value.String())
			}
			return true
		})
	}
	return names
}

func (p *products) tieClause(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.Triples:
		for _, t := range n.Triples {
			names := namesIn(t.Subject, t.Predicate, t.Object)
			if p.tie(names); len(namesIn(t.Subject)) == 0 {
				p.anchored = append(p.anchored, names...)
			}
		}
	case *ast.Values:
		p.tie(namesIn(n))
	case *ast.Filter:
		p.tieConjuncts(n.Condition)
	case *ast.Bind:
		p.tie(namesIn(n))
	case *ast.Subquery:
		p.tieOutputs(n.Query)
	}
	return true
}

// tieOutputs ties what SELECT or a template computes with, as BIND would. Totals
// do not count, for a cross product is what makes them wrong.
func (p *products) tieOutputs(q *ast.Query) {
	var computed []ast.Expr
	for _, column := range q.Projection {
		computed = append(computed, column.Expr)
	}
	for _, t := range q.Template {
		computed = append(computed, t.Subject, t.Object)
	}
	for _, e := range computed {
		if call, ok := e.(*ast.Call); ok && !hasAggregate(call) {
			p.tie(namesIn(call))
		}
	}
}

func hasAggregate(e ast.Expr) bool {
	_, isAggregate := e.(*ast.Aggregate)
	call, isCall := e.(*ast.Call)
	return isAggregate || isCall && slices.ContainsFunc(call.Args, hasAggregate)
}

func (p *products) tieConjuncts(condition ast.Expr) {
	call, ok := condition.(*ast.Call)
	if !ok || call.Function != "&&" {
		p.tie(namesIn(condition))
		return
	}
	for _, arg := range call.Args {
		p.tieConjuncts(arg)
	}
}

// A factor is a part of a group that may have many matches.
type factor struct {
	at    source.Span
	names []string
}

func (p *products) checkGroup(group *ast.Group) {
	var factors []factor
	for _, element := range group.Elements {
		factors = append(factors, factorsOf(element)...)
	}
	for _, f := range factors {
		p.tie(f.names)
	}
	factors = slices.DeleteFunc(factors, func(f factor) bool { return len(f.names) == 0 || p.few[p.find(f.names[0])] })
	for _, f := range factors {
		if first := factors[0]; p.find(f.names[0]) != p.find(first.names[0]) && p.isNews(subject{at: f.at}) {
			p.warn(f.at, "cross product: nothing ties this to the pattern on line %d, so each match of one is paired with every match of the other", line(first.at)).
				advise("check the names of the variables; if that is meant, put this part in { } of its own")
			p.tie([]string{first.names[0], f.names[0]})
		}
	}
}

func factorsOf(element ast.Pattern) (factors []factor) {
	switch e := element.(type) {
	case *ast.Triples:
		for _, t := range e.Triples {
			factors = append(factors, factor{t.Span, namesIn(t.Subject, t.Predicate, t.Object)})
		}
	case *ast.Optional, *ast.Lateral, *ast.Union, *ast.Graph, *ast.Service:
		if hasTriples(e) {
			factors = append(factors, factor{e.Source(), namesIn(e)})
		}
	case *ast.Group:
		if len(e.Elements) != 1 {
			break
		}
		if sub, ok := e.Elements[0].(*ast.Subquery); ok && hasManyRows(sub.Query) {
			factors = append(factors, factor{sub.Span, selectedNames(sub.Query)})
		}
	}
	return factors
}

func hasTriples(pattern ast.Pattern) (found bool) {
	ast.Inspect(pattern, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Triples:
			found = true
		case *ast.Subquery:
			found = found || hasManyRows(n.Query)
			return false
		case *ast.Filter, *ast.Bind:
			return false
		}
		return !found
	})
	return found
}

func hasManyRows(q *ast.Query) bool {
	isTotal := len(q.GroupBy) == 0 && !q.Star && !slices.ContainsFunc(q.Projection, func(p ast.Projection) bool { return p.Expr == nil })
	return !isTotal && q.Limit == ast.NoLimit && hasTriples(q.Where)
}

func selectedNames(q *ast.Query) (names []string) {
	for _, v := range q.Projected() {
		names = append(names, namesIn(v)...)
	}
	return names
}
