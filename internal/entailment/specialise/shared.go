package specialise

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// Where all classes are derived together, a rule about restrictions has a copy
// for each property, and each copy would go through all the memberships. So the
// copies share that step:
//
//	in_class_1(X, P, C) :- triple(R, owl:allValuesFrom, C), triple(R, owl:onProperty, P), triple(X, rdf:type, R).
//	triple(Y, rdf:type, C) :- in_class_1(X, :hasPart, C), triple(X, :hasPart, Y).

// mostCopiesApart is how many copies of a rule may each read the memberships.
const mostCopiesApart = 4

// shareMemberships gives the live rules with many copies a shared step, and returns the rules for those steps.
func (in *instantiator) shareMemberships() (steps []datalog.Rule) {
	for i, r := range in.live[datalog.Triple] {
		given := variablesOf(r.schema...)
		at := slices.IndexFunc(r.Body, func(l datalog.Literal) bool {
			a, ok := l.(datalog.Atom)
			return ok && hasVariableClass(a) && slices.Contains(given, a.Args[datalog.ObjectColumn])
		})
		copiedBy := commonTerms(genericColumns{}.propertyVariables(r.Rule), given)
		if at < 0 || len(copiedBy) == 0 {
			continue
		}
		if _, areFew := in.distinctMatches(r, copiedBy, mostCopiesApart); areFew {
			continue
		}
		step := rule{Rule: datalog.Rule{Body: []datalog.Literal{r.Body[at]}, Origin: r.Origin}, schema: r.schema}.whole()
		rest := slices.Delete(slices.Clone(r.Body), at, at+1)
		needed := variablesOf(append([]datalog.Literal{r.Head}, rest...)...)
		step.Head = atom(fmt.Sprint("in_class_", len(steps)+1), commonTerms(variablesOf(step.Body...), needed)...)
		in.live[datalog.Triple][i].shared = append([]datalog.Literal{step.Head}, rest...)
		steps = append(steps, step)
	}
	return steps
}

// copied returns the rule that [instantiator.partial] makes copies of.
func (r rule) copied() datalog.Rule {
	if r.shared == nil {
		return r.whole()
	}
	r.Body = r.shared
	return r.Rule
}
