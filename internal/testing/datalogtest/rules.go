package datalogtest

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// A body is a rule in the making. Each literal uses only what earlier ones
// bind, which makes it safe; the order is shuffled in the end.
type body struct {
	*generator
	layer     int // of the head
	reach     int // the highest layer that positive atoms may read
	literals  []datalog.Literal
	variables []variable // the bound ones that the head may use
	fresh     int        // how many variables have been named
}

type variable struct {
	datalog.Term
	sort sort
}

func (g *generator) newBody(layer, reach int) *body {
	return &body{generator: g, layer: layer, reach: reach}
}

// pick returns a predicate from a range of layers. It favours the higher ones.
func (g *generator) pick(lowest, highest int) predicate {
	candidates := slices.DeleteFunc(slices.Clone(g.predicates), func(p predicate) bool { return p.layer < lowest || p.layer > highest })
	if i := slices.IndexFunc(candidates, func(p predicate) bool { return p.name == datalog.Triple }); i >= 0 && g.chance(35) {
		return candidates[i]
	}
	i := g.IntN(len(candidates))
	if g.chance(30) {
		i = max(i, g.IntN(len(candidates)))
	}
	return candidates[i]
}

func (g *generator) addRule(p predicate, reach int) {
	b := g.newBody(p.layer, reach)
	b.fill()
	g.add(b.atom(p, b.known), b.literals...)
}

func (g *generator) addConstraint() {
	top := g.predicates[len(g.predicates)-1].layer
	b := g.newBody(top+1, top)
	// A constraint on anything much would nearly always be broken.
	p := g.pick(1, top)
	b.literals = append(b.literals, b.atom(p, g.constant))
	b.fill()
	g.add(datalog.Atom{}, b.literals...)
}

func (b *body) fill() {
	switch {
	case b.may(Guards, 20):
		b.addExists()
	case b.chance(8):
		b.addRing()
	default:
		for range oneOf(b.generator, 1, 1, 1, 2, 2, 3) {
			b.addAtom(b.pick(0, b.reach))
		}
	}
	for range oneOf(b.generator, 0, 1, 1, 1, 2) {
		b.addCondition()
	}
	b.Shuffle(len(b.literals), func(i, j int) { b.literals[i], b.literals[j] = b.literals[j], b.literals[i] })
}

// atom returns an atom of p. Its arguments come from term, except that a
// triple mostly has a constant predicate, class and graph.
func (b *body) atom(p predicate, term func(sort) datalog.Term) datalog.Atom {
	a := atom(p.name)
	for i, s := range p.columns {
		isClass := p.name == datalog.Triple && i == 2 && a.Args[1] == rdfType()
		if (s != node || isClass) && b.chance(70) {
			a.Args = append(a.Args, b.constant(s))
		} else {
			a.Args = append(a.Args, term(s))
		}
	}
	return a
}

func (b *body) addAtom(p predicate) datalog.Atom {
	earlier := len(b.variables)
	a := b.atom(p, func(s sort) datalog.Term {
		switch {
		case b.may(Wildcards, 12):
			return datalog.Wildcard()
		case b.chance(6), earlier > 0 && b.chance(70/len(p.columns)):
			return b.known(s)
		}
		return b.bind(s)
	})
	b.literals = append(b.literals, a)
	return a
}

func (b *body) name() datalog.Term {
	b.fresh++
	return datalog.Var(fmt.Sprint("V", b.fresh))
}

// bind returns a new variable, which the caller's literal must bind.
func (b *body) bind(s sort) datalog.Term {
	v := variable{b.name(), s}
	b.variables = append(b.variables, v)
	return v.Term
}

// known returns a bound variable, or now and then a constant.
func (b *body) known(s sort) datalog.Term {
	candidates := b.variables
	if b.chance(85) {
		candidates = slices.DeleteFunc(slices.Clone(candidates), func(v variable) bool { return v.sort != s })
	}
	if len(candidates) == 0 || b.chance(10) {
		return b.constant(s)
	}
	return oneOf(b.generator, candidates...).Term
}

// knownOrAny is known, or now and then the wildcard.
func (b *body) knownOrAny(s sort) datalog.Term {
	if b.may(Wildcards, 15) {
		return datalog.Wildcard()
	}
	return b.known(s)
}

// result returns the output of a computation. Only a rule that is not recursive
// may put a new value in its head.
func (b *body) result() datalog.Term {
	if b.reach < b.layer && b.chance(85) {
		return b.bind(node)
	}
	return b.knownOrAny(node)
}

// negatable returns the highest layer that "not" may read.
func (b *body) negatable() int {
	if b.has(NegationInRecursion) {
		return b.layer
	}
	return b.layer - 1
}
