package rewrite

import "github.com/sparql2dl/sparql2dl/datalog"

// withRules returns p with other rules.
func withRules(p *datalog.Program, rules []datalog.Rule) *datalog.Program {
	out := *p
	out.Rules = rules
	return &out
}

// An edit collects changes to a program: for some of its rules, by index, the
// rules that take their place.
type edit map[int][]datalog.Rule

func (e edit) replace(index int, rules ...datalog.Rule) { e[index] = rules }

// replaceSolved solves the comparisons of r, and drops the rule if one is false.
func (e edit) replaceSolved(index int, r datalog.Rule) {
	if r, ok := solveComparisons(r); ok {
		e.replace(index, r)
	} else {
		e.replace(index)
	}
}

// current returns the one rule that now stands for rule i of p, if any does.
func (e edit) current(p *datalog.Program, i int) (datalog.Rule, bool) {
	rules, changed := e[i]
	if !changed {
		return p.Rules[i], true
	}
	if len(rules) == 0 {
		return datalog.Rule{}, false
	}
	return rules[0], true
}

func (e edit) apply(p *datalog.Program) *datalog.Program {
	if len(e) == 0 {
		return p
	}
	rules := make([]datalog.Rule, 0, len(p.Rules))
	for i, r := range p.Rules {
		if replacements, replaced := e[i]; replaced {
			rules = append(rules, replacements...)
		} else {
			rules = append(rules, r)
		}
	}
	return withRules(p, rules)
}
