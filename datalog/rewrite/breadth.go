package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// A breadth is a guess, from the rules alone, at how many facts something has.
type breadth uint8

const (
	anchored breadth = iota // tied to a constant or to a few facts
	narrow                  // a class, a list of facts, or what passes a filter
	broad                   // as large as the data
	vast                    // a closure, which may be the square of that
)

// fewFacts is the most facts that anchor a predicate.
const fewFacts = 64

// An estimate is what is guessed of a predicate.
type estimate struct {
	breadth breadth
	costly  bool // it is vast or a cross product, or reads something that is
}

type estimates map[string]estimate

func estimateAll(s *survey) estimates {
	e := estimates{}
	for _, c := range s.graph().Components() {
		var guess estimate
		if len(c.Rules) > fewFacts {
			guess.breadth = narrow
		}
		for _, i := range c.Rules {
			guess.breadth = max(guess.breadth, e.ofBody(s.Rules[i].Body))
			guess.costly = guess.costly || e.isCrossProduct(s.Rules[i].Body)
			for _, atom := range ruleReads(s.Rules[i]) {
				guess.costly = guess.costly || e[atom.Predicate].costly
			}
		}
		if c.Recursive {
			guess = ofRecursion(s, c, guess)
		}
		for _, predicate := range c.Predicates {
			e[predicate] = guess
		}
	}
	return e
}

// ofRecursion takes recursion over single values to be no larger than the data.
func ofRecursion(s *survey, c analysis.Component, guess estimate) estimate {
	if slices.ContainsFunc(c.Rules, func(i int) bool { return len(s.Rules[i].Head.Args) > 1 }) {
		return estimate{vast, true}
	}
	return estimate{narrow, guess.costly}
}

// isCrossProduct reports whether body has two large tables that no chain joins.
func (e estimates) isCrossProduct(body []datalog.Literal) bool {
	if len(body) < 2 || len(body) > maxSearchedBody {
		return false
	}
	isLarge := func(l datalog.Literal) bool { return e.unfiltered(l) > anchored && len(occurrences(l)) > 0 }
	tables := slices.DeleteFunc(slices.Clone(body), func(l datalog.Literal) bool { return !isTable(l) })
	first := slices.IndexFunc(tables, isLarge)
	chains, _ := chainsFrom(tables, func(i int) bool { return i == first })
	for i, l := range tables {
		if chains[i] == nil && isLarge(l) {
			return true
		}
	}
	return false
}

// ofBody takes a join to be as broad as its narrowest table.
func (e estimates) ofBody(body []datalog.Literal) breadth {
	least, found := vast, false
	for _, l := range body {
		if isTable(l) {
			least, found = min(least, e.ofLink(l, body)), true
		}
	}
	if !found {
		return anchored
	}
	return least
}

// ofLink guesses at the matches of one link of a chain, under the filters of its body.
func (e estimates) ofLink(l datalog.Literal, body []datalog.Literal) breadth {
	b := e.unfiltered(l)
	for _, filter := range body {
		if b == vast || !selects(filter, linkArgs(l)) {
			continue
		}
		if call, _ := filter.(datalog.External).Inputs[0].(datalog.Call); call.Function == "=" || call.Function == "in" {
			return anchored
		}
		if b == broad {
			b = narrow
		}
	}
	return b
}

func (e estimates) unfiltered(l datalog.Literal) breadth {
	args := linkArgs(l)
	atom, isAtom := l.(datalog.Atom)
	switch {
	case isAtom && slices.ContainsFunc(args, isAnchor):
		return anchored
	case isAtom:
		return e[atom.Predicate].breadth
	case isComputation(l):
		return anchored
	case len(args) <= datalog.ObjectColumn:
		return narrow
	case isConstant(args[datalog.ObjectColumn]) && isType(args[datalog.PredicateColumn]) && !isConstant(args[datalog.SubjectColumn]):
		return narrow
	case isConstant(args[datalog.ObjectColumn]) || isConstant(args[datalog.SubjectColumn]):
		return anchored
	}
	return broad
}

func isAnchor(t datalog.Term) bool { return isConstant(t) && t != datalog.Null() }

// selects reports whether l tests one of the variables against a constant.
func selects(l datalog.Literal, variables []datalog.Term) bool {
	return isTest(l) && mentionsOnly(l, variables) && len(occurrences(l)) == 1 &&
		slices.ContainsFunc(slices.Collect(datalog.Terms(l)), isAnchor)
}
