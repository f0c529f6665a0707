package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// A headIndex finds the rules of one predicate whose heads overlap a pattern.
// It is a trie over the key columns, in which all variables share one branch.
type headIndex struct {
	columns []int
	root    headNode
	size    int
}

type headNode struct {
	branches map[datalog.Term]*headNode
	rules    []int
}

func (x *headIndex) add(head pattern, rule int) {
	node := &x.root
	for _, column := range x.columns {
		if node.branches == nil {
			node.branches = map[datalog.Term]*headNode{}
		}
		t := head.Args[column]
		if node.branches[t] == nil {
			node.branches[t] = &headNode{}
		}
		node = node.branches[t]
	}
	node.rules = append(node.rules, rule)
	x.size++
}

// overlapping returns, in ascending order, the rules whose heads do not
// contradict the constants of p.
func (x *headIndex) overlapping(p pattern) []int {
	rules := x.root.collect(nil, p.Args, x.columns)
	slices.Sort(rules)
	return rules
}

func (n *headNode) collect(rules []int, args []datalog.Term, columns []int) []int {
	switch {
	case n == nil:
		return rules
	case len(columns) == 0:
		return append(rules, n.rules...)
	case isConstant(args[columns[0]]):
		rules = n.branches[args[columns[0]]].collect(rules, args, columns[1:])
		return n.branches[datalog.Wildcard()].collect(rules, args, columns[1:])
	}
	for _, branch := range n.branches {
		rules = branch.collect(rules, args, columns[1:])
	}
	return rules
}
