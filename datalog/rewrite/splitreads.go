package rewrite

import (
	"cmp"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// add makes r read versions and adds it to the result.
func (s *splitter) add(r datalog.Rule, from int) {
	excluded := map[datalog.Term][]datalog.Term{}
	for _, l := range r.Body {
		if variable, graph, ok := asExclusion(l); ok {
			excluded[variable] = append(excluded[variable], graph)
		}
	}
	ensured := map[[2]datalog.Term]bool{}
	r.Body = slices.Clone(r.Body)
	for i, l := range r.Body {
		_, positive := l.(datalog.Atom)
		r.Body[i] = datalog.MapReads(l, func(a datalog.Atom) datalog.Atom {
			v := s.version(s.withinBudget(s.readPattern(a, excluded)))
			for _, e := range v.excluded {
				pair := [2]datalog.Term{a.Args[e.column], e.graph}
				ensured[pair] = ensured[pair] || positive
			}
			return v.atom(a)
		})
	}
	r = without(r, func(l datalog.Literal) bool {
		variable, graph, ok := asExclusion(l)
		return ok && ensured[[2]datalog.Term{variable, graph}]
	})
	s.rules = append(s.rules, placedRule{r, from})
}

// readPattern returns the pattern that a reads, given the values that each
// variable of its rule is said to differ from.
func (s *splitter) readPattern(a datalog.Atom, excluded map[datalog.Term][]datalog.Term) pattern {
	p := s.keys.pattern(a)
	for i, t := range a.Args {
		if graphs := excluded[t]; len(graphs) > 0 && s.keys.isGraph(a, i) {
			graphs = slices.SortedFunc(slices.Values(graphs), func(a, b datalog.Term) int {
				return cmp.Compare(a.Value.String(), b.Value.String())
			})
			for _, graph := range slices.Compact(graphs) {
				p.excluded = append(p.excluded, exclusion{i, graph})
			}
		}
	}
	return p
}

// Limits on specialisation. Beyond them a read gets a wider version than it asks for.
const (
	maxExclusionSets = 256
	// A predicate's versions may have so many rules, and so many for each of its own.
	freeCopies, copiesPerRule = 1000, 4
)

// withinBudget returns p, or a wider pattern if there are too many like it.
// Graphs are given up last, since they keep strata apart.
func (s *splitter) withinBudget(p pattern) pattern {
	if key := p.exclusionKey(); s.exclusionSets[key] || len(s.exclusionSets) < maxExclusionSets {
		s.exclusionSets[key] = true
	} else {
		p.excluded = nil
	}
	heads := s.heads[p.Predicate]
	if heads == nil {
		return p
	}
	spent, budget := s.copies[p.Predicate], freeCopies+copiesPerRule*heads.size
	if spent < budget {
		return p
	}
	if _, known := s.byPattern[p.key()]; known {
		return p
	}
	for i := range p.Args {
		if !s.keys.isGraph(p.Atom, i) {
			p.Args[i] = datalog.Wildcard()
		}
	}
	if _, known := s.byPattern[p.key()]; known || spent < 2*budget {
		return p
	}
	return everything(p.Atom)
}
