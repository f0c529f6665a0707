package why

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/explain/why/search"
)

// admitDefaults lets the search use the rules that ordered semantics applied
// before their negations failed. It reports whether there may be any.
func (x *explainer) admitDefaults() bool {
	if x.WellFounded == nil || x.stopped() {
		return false
	}
	before, err := x.WellFounded(x.ctx)
	x.fail(err)
	if err != nil {
		return false
	}
	mayFollow := map[*datalog.Literal]bool{}
	rules := indexRules(x.Program)
	x.defaults = &search.Defaults{Before: before, MayFollow: func(r *search.Rule, position int) bool {
		negation := &r.Body[position]
		if _, known := mayFollow[negation]; !known {
			mayFollow[negation] = rules.mayDependOn((*negation).(datalog.Negation).Atom, r.Head)
		}
		return mayFollow[negation]
	}}
	x.startSearch()
	return true
}

// mayDependOn reports whether the facts of one atom can depend on those of another.
func (rules ruleIndex) mayDependOn(atom, other datalog.Atom) bool {
	return slices.ContainsFunc(rules.patternsBelow(asPattern(atom)).found, func(pattern datalog.Atom) bool {
		return pattern.Predicate == other.Predicate &&
			slices.EqualFunc(pattern.Args, other.Args, func(a, b datalog.Term) bool { return a.IsVariable() || b.IsVariable() || a == b })
	})
}

// laterMatch returns what came to match a negation after its rule was applied, if anything did.
func (x *explainer) laterMatch(in *search.Instance, position int) []finding {
	if x.defaults == nil {
		return nil
	}
	if witness := x.Witness(in, position, search.Certain); witness != nil {
		return x.findingsOf(witness)
	}
	return nil
}
