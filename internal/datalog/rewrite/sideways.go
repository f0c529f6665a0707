package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
)

// A chain is a list of tables of one body, each joined to the one before. It
// passes values sideways: where the body holds, so does the chain, and so a
// read that shares its variables is asked about no other values.
type chain []datalog.Literal

// chainsFrom returns, for each of the tables, a shortest chain that starts at a
// root and ends with it; nil if there is none. order lists those that have one,
// shortest first.
func chainsFrom(tables []datalog.Literal, isRoot func(int) bool) (chains []chain, order []int) {
	chains = make([]chain, len(tables))
	for i, l := range tables {
		if isRoot(i) {
			chains[i], order = chain{l}, append(order, i)
		}
	}
	for next := 0; next < len(order); next++ {
		from := chains[order[next]]
		for i, l := range tables {
			if args, _ := asTable(l); chains[i] == nil && slices.ContainsFunc(args, from[len(from)-1:].binds) {
				chains[i], order = append(slices.Clip(from), l), append(order, i)
			}
		}
	}
	return chains, order
}

func (c chain) binds(t datalog.Term) bool {
	return t.IsNamed() && slices.ContainsFunc(c, func(l datalog.Literal) bool {
		args, _ := asTable(l)
		return slices.Contains(args, t)
	})
}

// boundColumns returns the columns of a that hold a constant or a variable of the chain.
func (c chain) boundColumns(a datalog.Atom) []int {
	var columns []int
	for i, t := range a.Args {
		if isConstant(t) || c.binds(t) {
			columns = append(columns, i)
		}
	}
	return columns
}

// filtered returns the chain and the filters of body that test only its variables.
func (c chain) filtered(body []datalog.Literal) []datalog.Literal {
	var bound []datalog.Term
	for _, l := range c {
		args, _ := asTable(l)
		bound = append(bound, args...)
	}
	literals := slices.Clone(c)
	for _, l := range body {
		if len(c) > 0 && isFilter(l) && mentionsOnly(l, bound) {
			literals = append(literals, l)
		}
	}
	return literals
}

// tablesOf returns the tables of a body, in an order that does not depend on how it is written.
func tablesOf(body []datalog.Literal) []datalog.Literal {
	return inCanonicalOrder(slices.DeleteFunc(slices.Clone(body), func(l datalog.Literal) bool { return !isTable(l) }))
}
