package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// dropSubsumed drops a rule that is a copy of another, or that only adds
// conditions to a rule of one atom.
func dropSubsumed(s *survey) *datalog.Program {
	changes := edit{}
	for i, r := range s.Rules {
		if rules := s.usage(r.Head.Predicate).rules; rules[0] == i && len(rules) > 1 && !r.IsConstraint() && !s.stepwise(r.Head.Predicate) {
			for _, k := range subsumedRules(s, rules) {
				changes.replace(k)
			}
		}
	}
	return changes.apply(s.Program)
}

// subsumedRules returns those of one predicate's rules that the others make needless.
func subsumedRules(s *survey, rules []int) []int {
	var needless, joins []int
	seen, copied := map[string]bool{}, map[string]bool{}
	for _, i := range rules {
		r := s.Rules[i]
		if len(r.Body) == 0 {
			continue // the solver drops repeated facts faster
		}
		key := ruleKey(r)
		switch atom, ok := r.Body[0].(datalog.Atom); {
		case seen[key]:
			needless = append(needless, i)
		case len(r.Body) > 1:
			joins = append(joins, i)
		case ok:
			copied[atom.Predicate] = true
		}
		seen[key] = true
	}
	for _, i := range joins {
		if slices.ContainsFunc(s.Rules[i].Body, func(l datalog.Literal) bool {
			atom, ok := l.(datalog.Atom)
			return ok && copied[atom.Predicate] && seen[ruleKey(datalog.Rule{Head: s.Rules[i].Head, Body: []datalog.Literal{l}})]
		}) {
			needless = append(needless, i)
		}
	}
	return needless
}
