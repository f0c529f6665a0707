package specialise

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
)

// ofRoots returns the instances of rules whose facts no pattern narrows.
func (in *instantiator) ofRoots(roots []rule) []datalog.Rule {
	var rules []datalog.Rule
	for _, r := range roots {
		switch {
		case in.depth != byClass && calls(r.Rule, values.OutsideDatatype) && in.isIdle(r):
		case in.depth != byClass:
			rules = append(rules, in.partial(r, append(properties(r), datalog.Var("G")))...)
		case calls(r.Rule, values.OutsideDatatype):
			rules = append(rules, in.ofDatatypes(r)...)
		default:
			rules = append(rules, in.full(r, true)...)
		}
	}
	return rules
}

// isIdle reports whether a constraint on the members of datatypes has none to check.
func (in *instantiator) isIdle(r rule) bool {
	trial := *in
	trial.depth = exhaustive
	return len(trial.ofDatatypes(r)) == 0
}

// ofDatatypes leaves out the many datatypes that no rule can put a literal in.
func (in *instantiator) ofDatatypes(r rule) []datalog.Rule {
	isDerived := func(a datalog.Atom) bool {
		return !has(a, vocab.Type) || slices.ContainsFunc(in.live[datalog.Triple], func(r rule) bool {
			r, ok := restricted(r, a)
			return ok && !respellsMembers(r.Rule) && in.hasMatch(r)
		})
	}
	budget := in.budget
	rules := slices.DeleteFunc(in.full(r, true), func(instance datalog.Rule) bool {
		return !slices.ContainsFunc(positiveAtoms(instance.Body), isDerived)
	})
	in.budget = budget - len(rules)
	return rules
}
