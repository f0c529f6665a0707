package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// dropEmpty drops the rules that need a fact of a predicate which can have
// none, and the negations of such predicates.
func dropEmpty(s *survey) *datalog.Program {
	fires, inhabited := productiveRules(s.Rules)
	negatesNothing := func(l datalog.Literal) bool {
		negation, ok := l.(datalog.Negation)
		return ok && !inhabited[negation.Atom.Predicate]
	}
	changes := edit{}
	for i, r := range s.Rules {
		if !fires[i] {
			changes.replace(i)
		} else if slices.ContainsFunc(r.Body, negatesNothing) {
			changes.replace(i, without(r, negatesNothing))
		}
	}
	return changes.apply(s.Program)
}

// productiveRules solves the rules as if no predicate had arguments and only
// positive atoms counted.
func productiveRules(rules []datalog.Rule) (fires []bool, inhabited map[string]bool) {
	fires, inhabited = make([]bool, len(rules)), map[string]bool{}
	missing := make([]int, len(rules))
	waiting := map[string][]int{}
	var ready []int
	for i, r := range rules {
		for _, l := range r.Body {
			if atom, ok := positiveAtom(l); ok {
				missing[i]++
				waiting[atom.Predicate] = append(waiting[atom.Predicate], i)
			}
		}
		if missing[i] == 0 {
			ready = append(ready, i)
		}
	}
	for next := 0; next < len(ready); next++ {
		fires[ready[next]] = true
		head := rules[ready[next]].Head.Predicate
		inhabited[head] = true
		for _, i := range waiting[head] {
			if missing[i]--; missing[i] == 0 {
				ready = append(ready, i)
			}
		}
		delete(waiting, head)
	}
	return fires, inhabited
}

// dropUnused drops the rules that no root depends on.
func dropUnused(s *survey) *datalog.Program { return keepReachable(s, s.roots()) }

func keepReachable(s *survey, pending []string) *datalog.Program {
	used := make([]bool, len(s.Rules))
	for next := 0; next < len(pending); next++ {
		for _, i := range s.usage(pending[next]).rules {
			if used[i] {
				break
			}
			used[i] = true
			for _, atom := range ruleReads(s.Rules[i]) {
				pending = append(pending, atom.Predicate)
			}
		}
	}
	changes := edit{}
	for i := range used {
		if !used[i] {
			changes.replace(i)
		}
	}
	return changes.apply(s.Program)
}
