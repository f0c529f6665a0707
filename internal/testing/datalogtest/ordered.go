package datalogtest

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// An instance is a rule with values for its variables, and a body that is not false.
type instance struct {
	rule    datalog.Rule
	binding *binding
	head    string   // as spelled
	needs   []string // the undefined facts that its body looks at
}

// inOrder is the definition of ordered semantics, for one stratum. Its helpers
// must not form a cycle that involves negation.
func (lower partial) inOrder(rules []datalog.Rule) partial {
	for {
		s := newStratum(rules, lower.certain, lower.possible)
		certain, possible := s.wellFounded()
		undefined := possible.minus(certain)
		if len(undefined) == 0 {
			return partial{certain, certain}
		}
		group := firstGroup(instancesOf(rules, view{possible, certain, s.ceiling, certain}, undefined))

		// What holds with the undefined facts read as absent.
		helpers := slices.DeleteFunc(slices.Clone(rules), func(r datalog.Rule) bool { return r.Order > 0 })
		absent := certain
		for range len(helpers) {
			absent = certain.union(view{absent, absent, s.ceiling, certain}.consequences(helpers))
		}
		ready := slices.DeleteFunc(slices.Clone(group), func(i instance) bool {
			holds := false
			view{absent, absent, s.ceiling, certain}.satisfy(i.rule.Body, i.rule.GlobalVariables(), i.binding, func(*binding) { holds = true })
			return i.rule.Order == 0 || !holds
		})
		rules = slices.Clone(rules)
		if len(ready) == 0 {
			rules = ruleOut(rules, group)
		}
		for _, i := range ready {
			if !slices.ContainsFunc(ready, func(other instance) bool { return other.rule.Order < i.rule.Order }) {
				rules = append(rules, datalog.Rule{Head: i.conclusion()})
			}
		}
	}
}

func (i instance) conclusion() datalog.Atom {
	fact := datalog.Atom{Predicate: i.rule.Head.Predicate}
	for _, value := range i.binding.row(i.rule.Head.Args) {
		fact.Args = append(fact.Args, datalog.Const(value))
	}
	return fact
}

// instancesOf returns those with an undefined head.
func instancesOf(rules []datalog.Rule, notFalse view, undefined facts) (all []instance) {
	for _, r := range rules {
		notFalse.satisfy(r.Body, r.GlobalVariables(), nil, func(b *binding) {
			head := b.row(r.Head.Args)
			if !undefined.has(r.Head.Predicate, head) {
				return
			}
			i := instance{rule: r, binding: b, head: r.Head.Predicate + spell(head)}
			for _, l := range r.Body {
				atom, isAtom := l.(datalog.Atom)
				if negation, ok := l.(datalog.Negation); ok {
					atom = negation.Atom
				} else if !isAtom || len(b.matches(atom.Args, notFalse.complete[atom.Predicate])) > 0 {
					continue
				}
				for _, row := range undefined[atom.Predicate] {
					if _, ok := b.match(atom.Args, row); ok {
						i.needs = append(i.needs, atom.Predicate+spell(row))
					}
				}
			}
			all = append(all, i)
		})
	}
	return all
}

// firstGroup returns the instances for a strongly connected group of facts that
// depends on no other. The fact that reaches fewest is in one.
func firstGroup(all []instance) []instance {
	var fewest []string
	for _, start := range all {
		reached := []string{start.head}
		for next := 0; next < len(reached); next++ {
			for _, i := range all {
				for _, need := range i.needs {
					if i.head == reached[next] && !slices.Contains(reached, need) {
						reached = append(reached, need)
					}
				}
			}
		}
		if fewest == nil || len(reached) < len(fewest) {
			fewest = reached
		}
	}
	return slices.DeleteFunc(all, func(i instance) bool { return !slices.Contains(fewest, i.head) })
}

// ruleOut keeps the rules with an order from deriving the facts of a group.
func ruleOut(rules []datalog.Rule, group []instance) []datalog.Rule {
	const ruledOut = "ruled out "
	for at, r := range rules {
		if r.Order > 0 {
			check := datalog.Negation{Atom: datalog.Atom{Predicate: ruledOut + r.Head.Predicate, Args: r.Head.Args}}
			rules[at].Body = append(slices.Clip(r.Body), check)
		}
	}
	for _, i := range group {
		fact := i.conclusion()
		fact.Predicate = ruledOut + fact.Predicate
		rules = append(rules, datalog.Rule{Head: fact})
	}
	return rules
}
