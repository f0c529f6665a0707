package analysis

import (
	"iter"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// Needs returns the variables that must be bound before l is evaluated, each
// once and in written order. global is the rule's [datalog.Rule.GlobalVariables].
// X = Y needs one of its variables and neither in particular, so Needs lists
// none: see [awaited].
func Needs(l datalog.Literal, global map[string]bool) []string {
	switch l := l.(type) {
	case datalog.Negation:
		return variables(datalog.Terms(l))
	case datalog.Comparison:
		if l.Differ {
			return variables(datalog.Terms(l))
		}
	case datalog.External:
		if !l.Negated {
			l.Outputs = nil
		}
		return slices.DeleteFunc(variables(datalog.Terms(l)), func(name string) bool { return !global[name] })
	}
	return nil
}

// Binds returns the variables that l binds where they are not bound already,
// each once and in written order.
func Binds(l datalog.Literal) []string {
	switch l := l.(type) {
	case datalog.Atom, datalog.Guard:
		return variables(datalog.Terms(l))
	case datalog.Comparison:
		if !l.Differ {
			return variables(datalog.Terms(l))
		}
	case datalog.External:
		if !l.Negated {
			return variables(slices.Values(l.Outputs))
		}
	}
	return nil
}

// awaited returns the unbound variables that l waits for, and how many of them
// it takes to make l ready.
func awaited(l datalog.Literal, global, bound map[string]bool) (names []string, missing int) {
	if c, ok := l.(datalog.Comparison); ok && !c.Differ {
		open := func(t datalog.Term) bool { return t.IsVariable() && !bound[t.Variable] }
		if open(c.Left) && open(c.Right) {
			return variables(datalog.Terms(l)), 1
		}
		return nil, 0
	}
	names = slices.DeleteFunc(Needs(l, global), func(name string) bool { return bound[name] })
	return names, len(names)
}

// Schedule returns the indexes of body's literals in an order in which each is
// ready, and the variables that are bound in the end. Those in given, which may
// be nil, are bound from the start. Literals that never get ready are left out.
func Schedule(body []datalog.Literal, global, given map[string]bool) (order []int, bound map[string]bool) {
	bound = make(map[string]bool, len(global))
	maps.Copy(bound, given)
	missing := make([]int, len(body))
	waiting := map[string][]int{}
	for i, l := range body {
		var names []string
		if names, missing[i] = awaited(l, global, bound); missing[i] == 0 {
			order = append(order, i)
		}
		for _, name := range names {
			waiting[name] = append(waiting[name], i)
		}
	}
	for next := 0; next < len(order); next++ {
		for _, name := range Binds(body[order[next]]) {
			if bound[name] {
				continue
			}
			bound[name] = true
			for _, i := range waiting[name] {
				if missing[i]--; missing[i] == 0 {
					order = append(order, i)
				}
			}
		}
	}
	return order, bound
}

// variables returns the named variables among terms, each once.
func variables(terms iter.Seq[datalog.Term]) []string {
	var names []string
	seen := map[string]bool{}
	for t := range terms {
		if t.IsNamed() && !seen[t.Variable] {
			seen[t.Variable] = true
			names = append(names, t.Variable)
		}
	}
	return names
}
