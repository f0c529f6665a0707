package datalogtest

import (
	"fmt"
	"math/rand/v2"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Features say what a random program may use. Any program may have recursion,
// arities 0 to 4, cyclic bodies, repeated variables and constants anywhere.
type Features uint

// The features, which combine with |.
const (
	Negation            Features = 1 << iota // "not", stratified
	NegationInRecursion                      // "not" anywhere
	NotTrue                                  // "not true"
	Constraints
	Wildcards
	Nulls
	Comparisons // = and !=
	Externals   // those of LookupExternal that take no selection
	Selections  // count and count_distinct
	Guards      // as in the translation of EXISTS
	Triples     // triple/4, with constant and variable predicates, classes and graphs
	Output      // #select or #ask on a late predicate, in place of showing all
	Stable      // Settings.Stable

	// All is every feature but Stable, which changes what a program means.
	All = Stable - 1
	// Stratified is All without recursion through negation.
	Stratified = All &^ NegationInRecursion
)

// Some returns about two thirds of the features, chosen by seed. A fault in a
// rare combination shows sooner if not every program draws on all of them.
func (f Features) Some(seed uint64) Features {
	random := rand.New(rand.NewPCG(seed, 0))
	return f & Features(random.Uint64()|random.Uint64()&random.Uint64())
}

// Random returns a small, safe program with a finite model. No recursion
// passes through a selection or "not true". With Stable it has few enough
// answer sets for [Naive]. It depends only on its arguments.
func Random(seed uint64, features Features) *datalog.Program {
	random := rand.New(rand.NewPCG(seed, uint64(features)))
	for {
		g := &generator{Rand: random, features: features}
		if p := g.program(); !p.Settings.Stable || isQuick(p) {
			return p
		}
	}
}

func (g *generator) program() *datalog.Program {
	g.chooseValues()
	g.choosePredicates()
	for _, p := range g.predicates {
		g.define(p)
	}
	if g.may(Constraints, 60) {
		g.addConstraint()
	}
	g.Shuffle(len(g.rules), func(i, j int) { g.rules[i], g.rules[j] = g.rules[j], g.rules[i] })
	return &datalog.Program{
		Prefixes: []rdf.Prefix{{Name: "", IRI: Namespace}, {Name: "rdf", IRI: vocab.RDF}},
		Settings: datalog.Settings{Stable: g.has(Stable)},
		Rules:    g.rules,
		Output:   g.output(),
	}
}

type generator struct {
	*rand.Rand
	features   Features
	values     map[sort][]datalog.Term
	predicates []predicate // in ascending order of layer
	rules      []datalog.Rule
	helpers    int // how many guarded predicates there are
}

// A predicate reads only its own layer and those below. Layer 0 holds facts.
type predicate struct {
	name    string
	columns []sort
	layer   int
}

// A sort is a kind of value. Variables mostly keep to one, or few joins would match.
type sort uint8

const (
	node sort = iota
	property
	graph
)

func (g *generator) has(f Features) bool              { return g.features&f != 0 }
func (g *generator) chance(percent int) bool          { return g.IntN(100) < percent }
func (g *generator) may(f Features, percent int) bool { return g.has(f) && g.chance(percent) }

func oneOf[T any](g *generator, items ...T) T { return items[g.IntN(len(items))] }

func (g *generator) chooseValues() {
	named := func(local string) datalog.Term { return datalog.Const(iri(local)) }
	nodes := []datalog.Term{named("a"), datalog.Int(1), datalog.Int(2), named("b")}
	if !g.has(Triples) && g.chance(50) {
		nodes = nodes[:3]
	}
	if g.has(Nulls) {
		nodes = append(nodes, datalog.Null())
	}
	g.values = map[sort][]datalog.Term{
		node:     nodes,
		property: {named("p"), named("q"), rdfType()},
		graph:    {datalog.DefaultGraph(), datalog.DefaultGraph(), datalog.DefaultGraph(), named("g")},
	}
}

func (g *generator) constant(s sort) datalog.Term {
	if g.may(Triples, 4) {
		s = oneOf(g, node, property, graph)
	}
	return oneOf(g, g.values[s]...)
}

func (g *generator) choosePredicates() {
	add := func(prefix string, arity, layer int) {
		g.predicates = append(g.predicates, predicate{fmt.Sprint(prefix, len(g.predicates)), make([]sort, arity), layer})
	}
	add("e", 2, 0)
	for range 1 + g.IntN(2) {
		add("e", oneOf(g, 1, 1, 2, 3, 4), 0)
	}
	layer := 1
	if g.has(Triples) {
		g.predicates = append(g.predicates, predicate{datalog.Triple, []sort{node, property, node, graph}, layer})
	}
	for range 3 + g.IntN(3) {
		if g.predicates[len(g.predicates)-1].layer == layer && g.chance(45) {
			layer++
		}
		arity := oneOf(g, 0, 1, 1, 1, 2, 2, 2, 2, 3, 4)
		add("p", arity, layer)
	}
}

func (g *generator) define(p predicate) {
	switch {
	case p.layer == 0:
		g.addFacts(p, oneOf(g, 1, 2)+len(p.columns)*(2+g.IntN(2)))
	case p.name == datalog.Triple:
		g.addTriples(p)
	default:
		if g.chance(15) {
			g.addFacts(p, 1+g.IntN(2))
		}
		g.addRule(p, p.layer-1)
		for range g.IntN(3) {
			g.addRule(p, p.layer)
		}
		if g.chance(20) {
			g.addClosure(p)
		}
	}
	if p.layer > 0 && g.may(NegationInRecursion, 40) {
		g.addDilemma(p)
	}
}

func (g *generator) addFacts(p predicate, n int) {
	for range n {
		fact := datalog.Atom{Predicate: p.name}
		for _, s := range p.columns {
			fact.Args = append(fact.Args, g.constant(s))
		}
		g.rules = append(g.rules, datalog.Rule{Head: fact})
	}
}

func (g *generator) output() datalog.Output {
	if !g.has(Output) {
		return datalog.Output{}
	}
	p := g.predicates[len(g.predicates)-1-g.IntN(2)]
	out := datalog.Output{Form: datalog.Ask, Atom: datalog.Atom{Predicate: p.name}}
	for i := range p.columns {
		out.Atom.Args = append(out.Atom.Args, datalog.Var(fmt.Sprint("C", i)))
	}
	if len(p.columns) > 0 && g.chance(85) {
		out.Form, out.Distinct = datalog.Select, g.chance(40)
		for i := range 1 + g.IntN(len(p.columns)) {
			out.Columns = append(out.Columns, fmt.Sprint("c", i))
		}
	}
	return out
}
