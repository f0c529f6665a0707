package specialise

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
)

// The kinds of rule that need a treatment of their own, told by their shape.

// isReflexivity reports whether r makes a term the same as itself.
func isReflexivity(r datalog.Rule) bool {
	return has(r.Head, sameAs) && r.Head.Args[datalog.SubjectColumn] == r.Head.Args[datalog.ObjectColumn]
}

// isEquality reports whether representatives do the work of r: it finds equal
// names, or copies triples between them.
func isEquality(r datalog.Rule) bool {
	return has(r.Head, sameAs) || r.Head.Predicate == agree || replacesNames(r)
}

// replacesNames reports whether r copies triples from one name to an equal one.
func replacesNames(r datalog.Rule) bool {
	return isTriple(r.Head) && !has(r.Head, sameAs) && indexOfSameAs(r.Body) >= 0
}

// forbidsEqualNames reports whether a constraint takes two names from its other
// atoms, and fails if they are the same.
func forbidsEqualNames(body []datalog.Literal, schema []datalog.Atom) bool {
	at := indexOfSameAs(body)
	if at < 0 {
		return false
	}
	others := append(positiveAtoms(slices.Delete(slices.Clone(body), at, at+1)), schema...)
	return slices.Contains(variablesOf(others...), body[at].(datalog.Atom).Args[datalog.SubjectColumn])
}

func indexOfSameAs(body []datalog.Literal) int {
	return slices.IndexFunc(body, func(l datalog.Literal) bool {
		a, ok := l.(datalog.Atom)
		return ok && has(a, sameAs)
	})
}

// ordersRestrictions reports whether r puts one class below another because of
// the hierarchy of their parts.
func ordersRestrictions(r datalog.Rule) bool {
	return has(r.Head, subClassOf) && slices.ContainsFunc(positiveAtoms(r.Body), func(a datalog.Atom) bool {
		return has(a, subClassOf) || has(a, subPropertyOf)
	})
}

// typesEveryTerm reports whether r gives a class to a term of any triple at all.
func typesEveryTerm(r datalog.Rule) bool {
	reads := positiveAtoms(r.Body)
	return has(r.Head, vocab.Type) && len(reads) == 1 && isTriple(reads[0]) && reads[0].Args[datalog.PredicateColumn].IsVariable()
}

// respellsMembers reports whether r only gives the members of a class their other spellings.
func respellsMembers(r datalog.Rule) bool {
	return reads(r, entailment.EqualValue) && reads(r, datalog.Triple)
}

// calls reports whether r has the external atom with the given name.
func calls(r datalog.Rule, name string) bool {
	return slices.ContainsFunc(r.Body, func(l datalog.Literal) bool {
		call, ok := l.(datalog.External)
		return ok && call.Name == name
	})
}

// reads reports whether the body of r has an atom of the predicate.
func reads(r datalog.Rule, predicate string) bool {
	return slices.ContainsFunc(positiveAtoms(r.Body), func(a datalog.Atom) bool { return a.Predicate == predicate })
}
