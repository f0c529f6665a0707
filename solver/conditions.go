package solver

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
)

// conditionPrefix starts the names of the solver's own predicates. No program can spell it.
const conditionPrefix = "#condition"

func isCondition(predicate string) bool { return strings.HasPrefix(predicate, conditionPrefix) }

// splitOffConditions gives a rule of its own to each part of a body that shares
// no variable with the head or with the rest:
//
//	p(X) :- q(X), r(Y, Z), s(Z).   becomes   p(X) :- q(X), c.   c :- r(Y, Z), s(Z).
//
// The part is then evaluated once, up to its first solution, and does not
// multiply the solutions of the rest.
func splitOffConditions(rules []datalog.Rule) []datalog.Rule {
	result := rules
	for i, r := range rules {
		if len(r.Body) < 2 || r.IsConstraint() {
			continue
		}
		conditions, rest := independentParts(r)
		if len(conditions) == 0 || len(conditions) == 1 && len(rest) == 0 {
			continue
		}
		if len(result) == len(rules) {
			result = slices.Clone(rules)
		}
		for _, body := range conditions {
			head := datalog.Atom{Predicate: conditionPrefix + strconv.Itoa(len(result))}
			result, rest = append(result, datalog.Rule{Head: head, Body: body, Origin: r.Origin}), append(rest, head)
		}
		result[i].Body = rest
	}
	return result
}

// independentParts groups the literals that variables connect. It returns the
// groups that have variables but none of the head's, and the other literals.
func independentParts(r datalog.Rule) (parts [][]datalog.Literal, rest []datalog.Literal) {
	head := len(r.Body) // the head is one more node
	groups := digraph.NewPartition[int](head + 1)
	firstUse := map[string]int{}
	for _, t := range r.Head.Args {
		firstUse[t.Variable] = head
	}
	for i, l := range r.Body {
		ground := true
		for t := range datalog.Terms(l) {
			if !t.IsNamed() {
				continue
			}
			ground = false
			if other, ok := firstUse[t.Variable]; ok {
				groups.Join(i, other)
			} else {
				firstUse[t.Variable] = i
			}
		}
		if ground {
			groups.Join(i, head)
		}
	}
	partOf := map[int]int{}
	for i, l := range r.Body {
		group := groups.Least(i)
		if group == groups.Least(head) {
			rest = append(rest, l)
			continue
		}
		if _, ok := partOf[group]; !ok {
			partOf[group], parts = len(parts), append(parts, nil)
		}
		parts[partOf[group]] = append(parts[partOf[group]], l)
	}
	return parts, rest
}
