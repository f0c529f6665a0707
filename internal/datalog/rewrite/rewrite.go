// Package rewrite turns a Datalog program into one that gives the same answer
// and is cheaper to solve.
package rewrite

import (
	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/datalog/analysis"
)

// Optimize returns a program with the same answer as p, which must be safe.
func Optimize(p *datalog.Program) *datalog.Program {
	p = spreadComments(p)
	var rules []datalog.Rule
	seen := map[string]bool{}
	for _, r := range p.Rules {
		if r, ok := solveComparisons(r); ok && !seen[ruleKey(r)] {
			seen[ruleKey(r)] = true
			rules = append(rules, r)
		}
	}
	p = dropEmpty(withRules(p, rules))
	roots := observed(p, analysis.Dependencies(p.Rules))
	for _, part := range p.Parts {
		roots = append(roots, part.Atom.Predicate)
	}
	return gatherComments(dropUnused(p, roots))
}
