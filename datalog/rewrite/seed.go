package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// seed returns the predicate that holds the values of a binding.
func (t *target) seed(b binding) string {
	r := b.seedRule()
	if len(r.Body) == 1 && areDistinctVariables(r.Head.Args) {
		if atom, ok := r.Body[0].(datalog.Atom); ok && t.isSeed[atom.Predicate] && slices.Equal(atom.Args, r.Head.Args) {
			return atom.Predicate
		}
	}
	key := b.seedKey()
	if t.seeds[key] == "" {
		r.Head.Predicate = t.newSeed(b.Predicate, t.stratumFor(b), b.breadth)
		r.Origin, r.Comment = b.rule.Origin, t.Rules[t.definitions[0]].Comment
		t.seeds[key] = r.Head.Predicate
		t.add(placedRule{r, t.definitions[0]}, t.current+1)
	}
	return t.seeds[key]
}

func (t *target) newSeed(predicate string, stratum int, b breadth) string {
	name := t.newPredicate("asked_"+predicate, stratum, estimate{breadth: b})
	t.isSeed[name] = true
	return name
}

// stratumFor returns the stratum of a new predicate that depends on a binding.
func (t *target) stratumFor(b binding) int {
	if b.stratum != noStratum {
		return b.stratum
	}
	return t.newStratum()
}
