package entailment

import (
	"reflect"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// Declared returns the name of the regime that a program says it has, or "".
func Declared(p *datalog.Program) string {
	for _, r := range p.Rules {
		if r.Head.Predicate == marker && len(r.Head.Args) == 1 {
			return r.Head.Args[0].Value.Value()
		}
	}
	return ""
}

// Recognise undoes [Regime.Apply] as far as the rule files go: it returns the
// regime, and the program's other rules. The regime is nil if the program has
// none, or if its rules have been edited; they are then rules like any other.
// A program from an earlier release keeps the rules that it was printed with.
func Recognise(p *datalog.Program) (*Regime, []datalog.Rule) {
	name := Declared(p)
	for number := edition; number > 0; number-- {
		regime, err := load(name, number)
		if regime == nil || err != nil {
			break
		}
		if own, isIntact := regime.Beside(p); isIntact {
			return regime, own
		}
	}
	return nil, nil
}

// Beside returns the rules of a program that are not the regime's, and whether
// the program has the regime as [Regime.Apply] left it.
func (r *Regime) Beside(p *datalog.Program) (own []datalog.Rule, isIntact bool) {
	missing := r.Rules
	for _, rule := range p.Rules {
		if len(missing) > 0 && isSameRule(rule, missing[0]) {
			missing = missing[1:]
		} else {
			own = append(own, rule)
		}
	}
	return own, len(missing) == 0 && !r.isTamperedWith(own)
}

func isSameRule(a, b datalog.Rule) bool {
	return reflect.DeepEqual(a.Head, b.Head) && reflect.DeepEqual(a.Body, b.Body)
}

// isTamperedWith reports whether rules that someone added to a printed program
// reach into the regime's own predicates, other than as translated rules do.
func (r *Regime) isTamperedWith(rules []datalog.Rule) bool {
	inner := map[string]bool{}
	for _, rule := range r.Rules {
		inner[rule.Head.Predicate] = !rule.IsConstraint()
	}
	for _, rule := range rules {
		if inner[rule.Head.Predicate] && rule.Head.Predicate != datalog.Triple {
			return true
		}
		for _, l := range rule.Body {
			for read := range datalog.Reads(l) {
				if inner[read.Predicate] && read.Predicate != Entailed {
					return true
				}
			}
		}
	}
	return false
}
