package why

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/explain/why/search"
)

// instanceOf returns the triple to explain for a goal with variables: its first
// true match, or else its first undefined one, with remarks on the others. If
// there is none, it returns the pattern.
func (x *explainer) instanceOf(goal Goal, pattern quad) (_ quad, remarks []string) {
	if !slices.Contains(pattern[:], search.Free) {
		return pattern, nil
	}
	for _, reading := range []search.Reading{search.Certain, search.Possible} {
		matches := slices.DeleteFunc(slices.Clone(x.Triples(pattern[:], reading)), func(fact *search.Fact) bool {
			return !x.isPrinted(fact.Args) || !x.fits(goal, quad(fact.Args))
		})
		if len(matches) == 0 {
			continue
		}
		others := matches[1:]
		for _, other := range others[:min(len(others), mostNearTriples)] {
			remarks = append(remarks, "The pattern also matches "+spellTriple(x.short, x.triple(quad(other.Args)))+".")
		}
		if more := len(others) - mostNearTriples; more > 0 {
			remarks = append(remarks, "It matches "+message.Count(more, "more triple")+".")
		}
		return quad(matches[0].Args), remarks
	}
	return pattern, nil
}

// fits reports whether a fact gives each variable of a goal one value, and a graph's variable a name.
func (x *explainer) fits(goal Goal, fact quad) bool {
	values := map[string]store.ID{}
	for column, t := range goal {
		if !t.IsVariable() {
			continue
		}
		if value, seen := values[t.Variable]; seen && value != fact[column] || datalog.IsSymbol(x.Terms.Term(fact[column])) {
			return false
		}
		values[t.Variable] = fact[column]
	}
	return true
}
