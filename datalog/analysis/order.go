package analysis

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// WithWrittenOrder returns p with an order for each rule that needs one under
// ordered semantics. A helper is read as part of another rule, which cannot be
// done if helpers that involve negation form a cycle. Such rules take their
// turns as written, after those that have an order.
func WithWrittenOrder(p *datalog.Program) *datalog.Program {
	if !p.Settings.Ordered {
		return p
	}
	helpers, last := slices.Clone(p.Rules), 0
	for i, r := range helpers {
		if r.Order > 0 {
			helpers[i].Body, last = nil, max(last, r.Order)
		}
	}
	g := Dependencies(helpers)
	negates := make([]bool, len(g.components))
	numbered := *p
	numbered.Rules = slices.Clone(p.Rules)
	for c, component := range g.components {
		for _, name := range component.Predicates {
			own := g.predicates[g.number[name]]
			for i, read := range own.reads {
				kind := own.edges[i].kind
				negates[c] = negates[c] || kind == negatively || kind == positively && negates[g.predicates[read].component]
			}
		}
		for _, i := range component.Rules {
			if negates[c] && component.Recursive && len(helpers[i].Body) > 0 {
				numbered.Rules[i].Order = last + 1 + i
			}
		}
	}
	return &numbered
}

// TestsOwnConclusion reports whether some rule that was written as one, with
// the helpers that share its origin, negates an atom that can match its head.
// People write such rules for engines that loop, and mean ordered semantics.
func TestsOwnConclusion(p *datalog.Program) bool {
	for start, end := 0, 0; start < len(p.Rules); start = end {
		for end < len(p.Rules) && p.Rules[end].Origin == p.Rules[start].Origin {
			end++
		}
		if negatesOwnHead(p.Rules[start:end]) {
			return true
		}
	}
	return false
}

func negatesOwnHead(rules []datalog.Rule) bool {
	conclusion := rules[len(rules)-1].Head.Predicate
	negated := map[string]bool{} // the helpers that stand under a negation
	var heads []datalog.Atom
	for _, r := range rules {
		if r.Head.Predicate == conclusion {
			heads = append(heads, r.Head)
		}
	}
	for _, r := range slices.Backward(rules) {
		for _, l := range r.Body {
			kind := readingOf(l)
			if kind != negatively && (kind != positively || !negated[r.Head.Predicate]) {
				continue
			}
			for atom := range datalog.Reads(l) {
				if slices.ContainsFunc(heads, func(head datalog.Atom) bool { return mayMatch(head, atom) }) {
					return true
				}
				negated[atom.Predicate] = atom.Predicate != conclusion
			}
		}
	}
	return false
}

func mayMatch(a, b datalog.Atom) bool {
	return a.Predicate == b.Predicate && slices.EqualFunc(a.Args, b.Args, func(s, t datalog.Term) bool {
		return s.IsVariable() || t.IsVariable() || s == t
	})
}
