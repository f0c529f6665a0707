package datalogtest

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// stratify groups the rules whose heads depend on each other, and puts each
// group after those that it reads.
func stratify(p *datalog.Program) (strata [][]datalog.Rule, constraints []datalog.Rule) {
	reach := reachable(p.Rules)
	for _, r := range p.Rules {
		if p.Settings.Stable {
			r.Body = withPlainNot(r.Body)
		}
		i := slices.IndexFunc(strata, func(rules []datalog.Rule) bool {
			return reach[r.Head.Predicate][rules[0].Head.Predicate] && reach[rules[0].Head.Predicate][r.Head.Predicate]
		})
		switch {
		case r.IsConstraint():
			constraints = append(constraints, r)
		case i < 0:
			strata = append(strata, []datalog.Rule{r})
		default:
			strata[i] = append(strata[i], r)
		}
	}
	// A predicate reaches more than any lower one that it reads.
	slices.SortStableFunc(strata, func(a, b []datalog.Rule) int {
		return len(reach[a[0].Head.Predicate]) - len(reach[b[0].Head.Predicate])
	})
	return strata, constraints
}

// reachable returns for each head the predicates that it depends on, and itself.
func reachable(rules []datalog.Rule) map[string]map[string]bool {
	reads := map[string][]string{}
	for _, r := range rules {
		for _, l := range r.Body {
			for atom := range datalog.Reads(l) {
				reads[r.Head.Predicate] = append(reads[r.Head.Predicate], atom.Predicate)
			}
		}
	}
	reach := map[string]map[string]bool{}
	for _, r := range rules {
		if reach[r.Head.Predicate] != nil {
			continue
		}
		seen := map[string]bool{}
		for queue := []string{r.Head.Predicate}; len(queue) > 0; queue = queue[1:] {
			if !seen[queue[0]] {
				seen[queue[0]], queue = true, append(queue, reads[queue[0]]...)
			}
		}
		reach[r.Head.Predicate] = seen
	}
	return reach
}

func withPlainNot(body []datalog.Literal) []datalog.Literal {
	body = slices.Clone(body)
	for i, l := range body {
		if negation, ok := l.(datalog.Negation); ok {
			body[i] = datalog.Negation{Atom: negation.Atom}
		}
	}
	return body
}

// readsItself reports whether the rules read one of their own heads at all, and
// whether they do so under "not".
func readsItself(rules []datalog.Rule) (recursive, throughNegation bool) {
	for _, r := range rules {
		for _, l := range r.Body {
			for atom := range datalog.Reads(l) {
				if slices.ContainsFunc(rules, func(r datalog.Rule) bool { return r.Head.Predicate == atom.Predicate }) {
					_, negated := l.(datalog.Negation)
					recursive, throughNegation = true, throughNegation || negated
				}
			}
		}
	}
	return recursive, throughNegation
}
