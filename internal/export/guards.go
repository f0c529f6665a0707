package export

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// withoutGuards replaces each "possible p" with an atom. Where negation leaves
// p open, the atom reads an upper bound of p: a copy of its rules without the
// negations that are open.
func withoutGuards(rules []datalog.Rule) []datalog.Rule {
	bounds := upperBounds{graph: analysis.Dependencies(rules), copied: map[string]bool{}}
	result := make([]datalog.Rule, 0, len(rules))
	for _, r := range rules {
		r.Body = slices.Clone(r.Body)
		for i, l := range r.Body {
			if guard, ok := l.(datalog.Guard); ok {
				r.Body[i] = bounds.atom(guard.Atom)
			}
		}
		result = append(result, r)
	}
	for next := 0; next < len(bounds.wanted); next++ {
		predicate, comment := bounds.wanted[next], "all that may hold of "+bounds.wanted[next]
		component, _ := bounds.graph.ComponentOf(predicate)
		for _, r := range bounds.graph.Components()[component].Rules {
			if rules[r].Head.Predicate == predicate {
				result = append(result, datalog.Rule{
					Head: bounds.atom(rules[r].Head), Body: bounds.body(rules[r].Body), Comment: comment, Origin: rules[r].Origin,
				})
				comment = ""
			}
		}
	}
	return result
}

type upperBounds struct {
	graph  *analysis.Graph
	copied map[string]bool
	wanted []string
}

func (u *upperBounds) atom(a datalog.Atom) datalog.Atom {
	if !u.graph.MayVary(a.Predicate) {
		return a
	}
	if !u.copied[a.Predicate] {
		u.copied[a.Predicate] = true
		u.wanted = append(u.wanted, a.Predicate)
	}
	return datalog.Atom{Predicate: "possible " + a.Predicate, Args: a.Args}
}

func (u *upperBounds) body(body []datalog.Literal) []datalog.Literal {
	var kept []datalog.Literal
	for _, l := range body {
		switch l := l.(type) {
		case datalog.Atom:
			kept = append(kept, u.atom(l))
		case datalog.Guard:
			kept = append(kept, u.atom(l.Atom))
		case datalog.Negation:
			if l.OfTruth || !u.graph.MayVary(l.Atom.Predicate) {
				kept = append(kept, l)
			}
		default:
			kept = append(kept, l)
		}
	}
	return kept
}
