package algebra

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// keepOrder makes each GROUP_CONCAT that has no ORDER BY of its own follow the
// order of a subquery that feeds it. The standard leaves the order open, but
// whoever sorts that subquery means this.
func (g *Group) keepOrder() {
	isUnordered := func(a Aggregate) bool { return a.Function == "group_concat" && len(a.OrderBy) == 0 }
	if !slices.ContainsFunc(g.Aggregates, isUnordered) {
		return
	}
	var keys []ast.OrderKey
	for _, rank := range ranksOf(g.Input, new(int)) {
		keys = append(keys, ast.OrderKey{Expr: rank})
	}
	for i, a := range g.Aggregates {
		if isUnordered(a) && len(keys) > 0 {
			ordered := *a.Aggregate
			ordered.OrderBy = keys
			g.Aggregates[i].Aggregate = &ordered
		}
	}
}

// ranksOf makes each sorted subquery whose rows reach n number them, and returns
// the variables for those numbers, in written order.
func ranksOf(n Node, count *int) []ast.Term {
	var ranks []ast.Term
	switch n := n.(type) {
	case *Project:
		if len(n.OrderBy) > 0 {
			*count++
			n.Rank = internalVariable("rank", *count, n.OrderBy[0].Expr)
			return []ast.Term{n.Rank}
		}
		if !n.Distinct {
			ranks = ranksOf(n.Input, count)
			n.Variables = slices.Concat(n.Variables, ranks)
		}
	case *Minus:
		return ranksOf(n.Left, count)
	case *Group:
	default:
		for _, input := range n.inputs() {
			ranks = append(ranks, ranksOf(input, count)...)
		}
	}
	return ranks
}
