package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// A chain is a list of literals of one body, each joined to the one before. It
// passes values sideways: where the body holds, so does the chain, and so a
// read that shares its variables is asked about no other values. Its links are
// tables and computations.
type chain []datalog.Literal

// chainsFrom returns, for each of the links, a shortest chain that starts at a
// root and ends with it; nil if there is none. order lists those that have one,
// shortest first.
func chainsFrom(links []datalog.Literal, isRoot func(int) bool) (chains []chain, order []int) {
	chains = make([]chain, len(links))
	for i, l := range links {
		if (chain{}).supplies(l) && isRoot(i) {
			chains[i], order = chain{l}, append(order, i)
		}
	}
	for next := 0; next < len(order); next++ {
		from := chains[order[next]]
		for i, l := range links {
			if chains[i] == nil && from.leadsTo(l) {
				chains[i], order = append(slices.Clip(from), l), append(order, i)
			}
		}
	}
	return chains, order
}

func (c chain) leadsTo(l datalog.Literal) bool {
	for t := range datalog.Terms(l) {
		if c[len(c)-1:].binds(t) {
			return c.supplies(l)
		}
	}
	return false
}

// supplies reports whether c binds the inputs of l.
func (c chain) supplies(l datalog.Literal) bool {
	e, _ := l.(datalog.External)
	for t := range datalog.InputTerms(e.Inputs...) {
		if t.IsVariable() && !c.binds(t) {
			return false
		}
	}
	return true
}

func (c chain) binds(t datalog.Term) bool {
	return t.IsNamed() && slices.ContainsFunc(c, func(l datalog.Literal) bool { return slices.Contains(linkArgs(l), t) })
}

// linkArgs returns what a link binds.
func linkArgs(l datalog.Literal) []datalog.Term {
	if atom, ok := l.(datalog.Atom); ok {
		return atom.Args
	}
	return l.(datalog.External).Outputs
}

// isComputation reports whether l gives a value for an expression.
func isComputation(l datalog.Literal) bool {
	e, ok := l.(datalog.External)
	return ok && !e.Negated && (e.Name == datalog.Eval || e.Name == datalog.Assign) && !readsAny(l)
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
		bound = append(bound, linkArgs(l)...)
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
