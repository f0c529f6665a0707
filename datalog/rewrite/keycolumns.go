package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// A column is one argument position of a predicate.
type column struct {
	predicate string
	index     int
}

// keyColumns are the columns of other predicates that carry what triple/4 is
// split by: rules copy their values from or to a graph, a predicate or a class.
type keyColumns struct {
	any, graph map[column]bool
}

func findKeyColumns(rules []datalog.Rule) keyColumns {
	links := map[column][]column{}
	var changing []column
	for _, r := range rules {
		for _, atom := range ruleReads(r) {
			linkColumns(links, r.Head, atom)
			changing = append(changing, changedByRecursion(r.Head, atom)...)
		}
	}
	// A constant in a column that recursion changes would only unroll one step.
	for _, c := range changing {
		delete(links, c)
	}
	graph := column{datalog.Triple, datalog.GraphColumn}
	return keyColumns{
		any:   linkedColumns(links, graph, column{datalog.Triple, datalog.PredicateColumn}, column{datalog.Triple, datalog.ObjectColumn}),
		graph: linkedColumns(links, graph),
	}
}

// linkColumns links the columns in which a head and an atom of its body share a variable.
func linkColumns(links map[column][]column, head, read datalog.Atom) {
	for j, t := range read.Args {
		if i := slices.Index(head.Args, t); i >= 0 && t.IsNamed() && mayBeKey(read, j) {
			for ; i < len(head.Args); i++ {
				if a, b := (column{head.Predicate, i}), (column{read.Predicate, j}); head.Args[i] == t && mayBeKey(head, i) {
					links[a], links[b] = append(links[a], b), append(links[b], a)
				}
			}
		}
	}
}

func mayBeKey(a datalog.Atom, index int) bool {
	if !isTriple(a) {
		return true
	}
	if index == datalog.ObjectColumn {
		return isType(a.Args[datalog.PredicateColumn]) || a.Args[datalog.PredicateColumn].IsNamed()
	}
	return index != datalog.SubjectColumn
}

func changedByRecursion(head, read datalog.Atom) []column {
	if head.Predicate != read.Predicate || isTriple(head) {
		return nil
	}
	var changed []column
	for i, t := range head.Args {
		if t != read.Args[i] && t.IsVariable() && read.Args[i].IsVariable() {
			changed = append(changed, column{head.Predicate, i})
		}
	}
	return changed
}

// linkedColumns returns the columns that links lead to from the given ones,
// passing through no other column of triple/4.
func linkedColumns(links map[column][]column, pending ...column) map[column]bool {
	found := map[column]bool{}
	for next := 0; next < len(pending); next++ {
		for _, c := range links[pending[next]] {
			if !found[c] && links[c] != nil && c.predicate != datalog.Triple {
				found[c] = true
				pending = append(pending, c)
			}
		}
	}
	return found
}

// of lists the key columns of a's predicate.
func (k keyColumns) of(a datalog.Atom) []int {
	if isTriple(a) {
		return []int{datalog.GraphColumn, datalog.PredicateColumn, datalog.ObjectColumn}
	}
	var columns []int
	for i := range a.Args {
		if k.any[column{a.Predicate, i}] {
			columns = append(columns, i)
		}
	}
	return columns
}

func (k keyColumns) isGraph(a datalog.Atom, index int) bool {
	return isTriple(a) && index == datalog.GraphColumn || k.graph[column{a.Predicate, index}]
}

// pattern returns the constants that a has in key columns.
func (k keyColumns) pattern(a datalog.Atom) pattern {
	p := everything(a)
	for _, i := range k.of(a) {
		if isConstant(a.Args[i]) {
			p.Args[i] = a.Args[i]
		}
	}
	if isTriple(a) && !isType(a.Args[datalog.PredicateColumn]) {
		p.Args[datalog.ObjectColumn] = datalog.Wildcard()
	}
	return p
}
