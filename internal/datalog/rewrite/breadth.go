package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/datalog/analysis"
)

// A breadth is a guess, from the rules alone, at how many facts something has.
type breadth uint8

const (
	anchored breadth = iota // tied to a constant or to a few facts
	narrow                  // the members of a class, or a list of facts
	broad                   // as large as the data
	vast                    // a closure, which may be the square of that
)

// fewFacts is the most facts that anchor a predicate.
const fewFacts = 64

// An estimate is what is guessed of a predicate.
type estimate struct {
	breadth breadth
	costly  bool // it is vast, or reads something that is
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

// ofBody takes a join to be as broad as its narrowest table.
func (e estimates) ofBody(body []datalog.Literal) breadth {
	least, any := vast, false
	for _, l := range body {
		if isTable(l) {
			least, any = min(least, e.ofTable(l, body)), true
		}
	}
	if !any {
		return anchored
	}
	return least
}

// ofTable guesses at the matches of an atom or source in a body.
func (e estimates) ofTable(l datalog.Literal, body []datalog.Literal) breadth {
	args, _ := asTable(l)
	if slices.ContainsFunc(body, func(filter datalog.Literal) bool { return pinsValue(filter, args) }) {
		return anchored
	}
	if atom, ok := l.(datalog.Atom); ok {
		if slices.ContainsFunc(args, isAnchor) {
			return anchored
		}
		return e[atom.Predicate].breadth
	}
	switch {
	case len(args) <= objectColumn:
		return narrow
	case isConstant(args[objectColumn]) && isType(args[predicateColumn]) && !isConstant(args[subjectColumn]):
		return narrow
	case isConstant(args[objectColumn]) || isConstant(args[subjectColumn]):
		return anchored
	}
	return broad
}

func isAnchor(t datalog.Term) bool { return isConstant(t) && t != datalog.Null() }

// pinsValue reports whether l tests that a value made of args equals a constant.
func pinsValue(l datalog.Literal, args []datalog.Term) bool {
	if !isTest(l) {
		return false
	}
	call, _ := l.(datalog.External).Inputs[0].(datalog.Call)
	return (call.Function == "=" || call.Function == "in") && len(occurrences(l)) == 1 && mentionsOnly(l, args)
}
