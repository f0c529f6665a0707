package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// spreadComments gives each rule the comment of its group, so that the comment
// outlives any one of them.
func spreadComments(p *datalog.Program) *datalog.Program {
	rules := slices.Clone(p.Rules)
	for i := 1; i < len(rules); i++ {
		if rules[i].Comment == "" {
			rules[i].Comment = rules[i-1].Comment
		}
	}
	return withRules(p, rules)
}

// gatherComments leaves a comment on the first of the rules that share it.
func gatherComments(p *datalog.Program) *datalog.Program {
	rules := slices.Clone(p.Rules)
	for i := len(rules) - 1; i > 0; i-- {
		if rules[i].Comment == rules[i-1].Comment {
			rules[i].Comment = ""
		}
	}
	return withRules(p, rules)
}
