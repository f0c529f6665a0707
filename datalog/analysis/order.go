package analysis

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/source"
)

// WithWrittenOrder returns p with an order for each rule that needs one under
// ordered semantics. A helper is read as part of another rule, which cannot be
// done if helpers that involve negation or a selection form a cycle. Such rules take their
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
				negates[c] = negates[c] || kind == negatively || kind == asSelection && g.predicates[read].component == c ||
					kind == positively && negates[g.predicates[read].component]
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

// TestsOwnConclusion returns the place of a rule that recurs through negation
// all by itself, or with the helpers that share its origin. People write such
// rules for engines that loop, and mean ordered semantics.
func TestsOwnConclusion(p *datalog.Program) (origin source.Span, found bool) {
	var origins []source.Span
	rulesAt := map[source.Span][]datalog.Rule{}
	for _, c := range Dependencies(p.Rules).components {
		if !c.ThroughNegation {
			continue
		}
		for _, i := range c.Rules {
			r := p.Rules[i]
			if rulesAt[r.Origin] == nil {
				origins = append(origins, r.Origin)
			}
			rulesAt[r.Origin] = append(rulesAt[r.Origin], r)
		}
	}
	for _, origin := range origins {
		own := Dependencies(readingOwnHeads(rulesAt[origin])).components
		if origin.File != nil && slices.ContainsFunc(own, func(c Component) bool { return c.ThroughNegation }) {
			return origin, true
		}
	}
	return source.Span{}, false
}

// readingOwnHeads returns the rules with only those literals that can match one of their heads.
func readingOwnHeads(rules []datalog.Rule) []datalog.Rule {
	isForeign := func(l datalog.Literal) bool {
		for atom := range datalog.Reads(l) {
			if slices.ContainsFunc(rules, func(r datalog.Rule) bool { return mayMatch(r.Head, atom) }) {
				return false
			}
		}
		return true
	}
	narrowed := slices.Clone(rules)
	for i, r := range narrowed {
		narrowed[i].Body = slices.DeleteFunc(slices.Clone(r.Body), isForeign)
	}
	return narrowed
}

func mayMatch(a, b datalog.Atom) bool {
	return a.Predicate == b.Predicate && slices.EqualFunc(a.Args, b.Args, func(s, t datalog.Term) bool {
		return s.IsVariable() || t.IsVariable() || s == t
	})
}
