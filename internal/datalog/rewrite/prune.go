package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/datalog/analysis"
)

// dropEmpty drops the rules that need a fact of a predicate which can have
// none, and the negations of such predicates.
func dropEmpty(p *datalog.Program) *datalog.Program {
	fires, inhabited := productiveRules(p.Rules)
	rules := make([]datalog.Rule, 0, len(p.Rules))
	for i, r := range p.Rules {
		if fires[i] {
			rules = append(rules, without(r, func(l datalog.Literal) bool {
				negation, ok := l.(datalog.Negation)
				return ok && !inhabited[negation.Atom.Predicate]
			}))
		}
	}
	return withRules(p, rules)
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

// dropUnused keeps the constraints, the rules of the roots, and what they read.
func dropUnused(p *datalog.Program, roots []string) *datalog.Program {
	reads := map[string][]string{}
	for _, r := range p.Rules {
		for _, atom := range ruleReads(r) {
			reads[r.Head.Predicate] = append(reads[r.Head.Predicate], atom.Predicate)
		}
	}
	used := map[string]bool{}
	pending := append([]string{constraints}, roots...)
	for next := 0; next < len(pending); next++ {
		if name := pending[next]; !used[name] {
			used[name] = true
			pending = append(pending, reads[name]...)
		}
	}
	return withRules(p, slices.DeleteFunc(slices.Clone(p.Rules), func(r datalog.Rule) bool { return !used[r.Head.Predicate] }))
}

// constraints stands for the predicate in the head of a constraint.
const constraints = ""

// observed lists the predicates that bear on the answer though no rule may read
// them: those printed and, under stable semantics, the negative cycles, which
// can rule out answer sets.
func observed(p *datalog.Program, graph *analysis.Graph) []string {
	names := slices.Clone(p.Output.Shown)
	if p.Output.Form != datalog.ShowAll {
		names = []string{p.Output.Atom.Predicate}
	}
	showsAll := len(names) == 0
	for _, c := range graph.Components() {
		if showsAll || p.Settings.Stable && c.ThroughNegation {
			names = append(names, c.Predicates...)
		}
	}
	return names
}

// withRules returns p with other rules.
func withRules(p *datalog.Program, rules []datalog.Rule) *datalog.Program {
	out := *p
	out.Rules = rules
	return &out
}

// keepParts returns p with the records of only those parts that it still
// defines and that are whole.
func keepParts(p *datalog.Program, whole func(predicate string) bool) *datalog.Program {
	defined := map[string]bool{}
	for _, r := range p.Rules {
		defined[r.Head.Predicate] = true
	}
	out := *p
	out.Parts = nil
	for _, part := range p.Parts {
		if defined[part.Atom.Predicate] && whole(part.Atom.Predicate) {
			out.Parts = append(out.Parts, part)
		}
	}
	return &out
}
