package datalogtest

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// This file has the shapes of rule that matter and that chance seldom builds.

func rdfType() datalog.Term { return datalog.Const(rdf.IRI(vocab.Type)) }

func atom(predicate string, args ...datalog.Term) datalog.Atom {
	return datalog.Atom{Predicate: predicate, Args: args}
}

func (g *generator) add(head datalog.Atom, body ...datalog.Literal) {
	g.rules = append(g.rules, datalog.Rule{Head: head, Body: body})
}

func (g *generator) addTriples(triple predicate) {
	if g.may(Externals, 60) {
		s, p, o, name := datalog.Var("S"), datalog.Var("P"), datalog.Var("O"), datalog.Var("G")
		read := func(outputs ...datalog.Term) datalog.External {
			file := datalog.Const(rdf.String("data.trig"))
			return datalog.External{Name: datalog.ReadRDF, Inputs: []datalog.Input{file}, Outputs: outputs}
		}
		g.add(atom(triple.name, s, p, o, datalog.DefaultGraph()), read(s, p, o))
		if g.chance(60) {
			g.add(atom(triple.name, s, p, o, name), read(s, p, o, name))
		}
		g.addFacts(triple, g.IntN(6))
	} else {
		g.addFacts(triple, 10+g.IntN(8))
	}
	for range 1 + g.IntN(4) {
		g.addRule(triple, triple.layer)
	}
}

// addClosure makes a binary predicate left-, right- or doubly recursive.
func (g *generator) addClosure(p predicate) {
	if len(p.columns) != 2 {
		return
	}
	x, y, z, edge := datalog.Var("X"), datalog.Var("Y"), datalog.Var("Z"), g.predicates[0].name
	steps := oneOf(g, [2]string{p.name, edge}, [2]string{edge, p.name}, [2]string{p.name, p.name})
	g.add(atom(p.name, x, z), atom(steps[0], x, y), atom(steps[1], y, z))
}

// addDilemma makes some facts of p depend on their own absence: as positions of
// a game, or as one of two choices that exclude each other.
func (g *generator) addDilemma(p predicate) {
	x, y := datalog.Var("X"), datalog.Var("Y")
	over := func(p predicate) func(datalog.Term) datalog.Atom {
		var rest []datalog.Term
		for _, s := range p.columns {
			rest = append(rest, g.constant(s))
		}
		return func(first datalog.Term) datalog.Atom {
			args := slices.Clone(rest)
			if len(args) > 0 {
				args[0] = first
			}
			return atom(p.name, args...)
		}
	}
	one, edge := over(p), g.predicates[0].name
	if g.chance(25) && (!g.has(Stable) || g.chance(30)) { // most games have no answer set
		g.add(one(x), atom(edge, x, y), datalog.Negation{Atom: one(y)})
		return
	}
	// The choice is made for few values, or there would be too many answer sets to list.
	other, within := over(g.pick(p.layer, p.layer)), atom(edge, x, g.constant(node))
	g.add(one(x), within, datalog.Negation{Atom: other(x)})
	g.add(other(x), within, datalog.Negation{Atom: one(x)})
}

// addExists adds "outer, exists" or "outer, not exists" to b, where the new
// predicate exists learns from a guard on outer what it will be asked about.
func (b *body) addExists() {
	negated := b.may(Negation|NegationInRecursion, 50)
	reach := b.reach
	if negated {
		reach = min(reach, b.negatable())
	}
	outer := b.addAtom(b.pick(0, reach))
	inner := b.newBody(b.layer, reach)
	inner.fresh = b.fresh
	for _, v := range b.variables {
		if slices.Contains(outer.Args, v.Term) {
			inner.variables = append(inner.variables, v)
		}
	}
	b.helpers++
	exists := atom(fmt.Sprint("exists", b.helpers))
	for _, v := range inner.variables {
		exists.Args = append(exists.Args, v.Term)
	}
	inner.literals = append(inner.literals, datalog.Guard{Atom: outer})
	inner.addAtom(b.pick(0, reach))
	if b.chance(60) {
		inner.addCondition()
	}
	b.add(exists, inner.literals...)
	if negated {
		b.literals = append(b.literals, datalog.Negation{Atom: exists})
	} else {
		b.literals = append(b.literals, exists)
	}
}

// addRing adds a cycle of three or four edges to b.
func (b *body) addRing() {
	corners := make([]datalog.Term, 3+b.IntN(2))
	for i := range corners {
		corners[i] = b.bind(node)
	}
	for i, from := range corners {
		p := b.pick(0, b.reach)
		if len(p.columns) != 2 {
			p = b.predicates[0]
		}
		b.literals = append(b.literals, atom(p.name, from, corners[(i+1)%len(corners)]))
	}
}
