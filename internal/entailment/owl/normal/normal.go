// Package normal puts an ontology into the form that the rules of
// entailment/rules/owl-el.hex read, and finds the axioms that those and the
// OWL 2 RL rules together cannot fully honour.
//
// Each class expression has a node. Where the expression is concluded, facts say
// what follows from its node; where it is a condition, they say what leads to its
// node. So only the direction that is used has to be within the profiles.
package normal

import (
	"fmt"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl/datarange"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Form is an ontology and some questions about it, as facts.
type Form struct {
	// Facts has the rows of each relation that the rule file lists.
	Facts map[string][][]rdf.Term
	// Gaps are the axioms and probes for which the rules are not complete.
	Gaps []*owl.Expr
	// HidesRelations says that the gaps may also cost property assertions or equalities.
	HidesRelations bool
	// NonSimple are the axioms that OWL 2 DL forbids, since they count or restrict
	// a property that a chain or transitivity leads to.
	NonSimple []*owl.Expr
	// Invents says that the ontology asserts the existence of unnamed individuals.
	Invents bool

	// These are for [Form.Classify].
	isClassifiable, typesMatter bool
}

// A Probe is a class expression that stands for one end of the triples with some
// predicate. Such a triple holds if the probe of its subject is subsumed by that
// of its object or, where the subject is an individual, has it as a member.
type Probe struct {
	Class           *owl.Expr
	Predicate, Term rdf.Term
}

// Probes are the questions about an ontology.
type Probes struct {
	Subjects, Objects []Probe
	// OfMembers are the probes of objects whose subjects are individuals.
	OfMembers []Probe
	// OnlyOfClasses says that no question at all is about individuals.
	OnlyOfClasses bool
}

type side struct {
	expr      *owl.Expr
	concluded bool
}

type builder struct {
	Form
	ontology *owl.Ontology
	current  *owl.Expr // the axiom or probe at hand
	isGap    map[*owl.Expr]bool

	stem     string
	count    int
	nodes    map[*owl.Expr]rdf.Term
	done     map[side]bool
	nominals map[rdf.Term]rdf.Term
	// dataRanges are those that are conditions, by their node.
	dataRanges map[rdf.Term]*owl.Expr
	literals   []rdf.Term // of the signature, once they are needed
	tester     *datarange.Tester
	roles
	uses
}

// New returns the normal form of an ontology and the probes. The nodes that it
// makes up are symbols that start with stem.
func New(o *owl.Ontology, probes Probes, stem string) *Form {
	b := &builder{
		Form: Form{Facts: map[string][][]rdf.Term{}}, ontology: o, stem: stem, isGap: map[*owl.Expr]bool{},
		nodes: map[*owl.Expr]rdf.Term{}, done: map[side]bool{}, nominals: map[rdf.Term]rdf.Term{}, roles: newRoles(),
		dataRanges: map[rdf.Term]*owl.Expr{}, tester: datarange.NewTester(),
	}
	for _, b.current = range o.Axioms {
		b.axiom(b.current)
	}
	b.Invents = len(b.existentials) > 0
	b.HidesRelations = b.mayHideRelations()
	for _, probe := range probes.OfMembers {
		b.current = probe.Class
		b.condition(probe.Class)
	}
	for _, probe := range probes.Objects {
		b.current = probe.Class
		b.fact("object", b.condition(probe.Class), probe.Predicate, probe.Term)
	}
	for _, probe := range probes.Subjects {
		b.subject(probe)
	}
	b.finish(len(probes.Subjects) > 0)
	b.considerClassifying(probes)
	return &b.Form
}

func (b *builder) subject(probe Probe) {
	b.current = probe.Class
	if probe.Predicate.Value() != vocab.RDFS+"range" {
		node := b.conclusion(probe.Class)
		b.fact("subject", node, node, probe.Predicate, probe.Term)
		return
	}
	// What any value of the property is takes no inverse to find out.
	node := b.fresh()
	value := b.existential(node, owl.Leaf(owl.Property, probe.Term), owl.Thing())
	b.fact("subject", value, node, probe.Predicate, probe.Term)
}

func (b *builder) fact(relation string, row ...rdf.Term) {
	b.Facts[relation] = append(b.Facts[relation], row)
}

// implicit adds a triple that lets the OWL 2 RL rules see what an axiom means.
func (b *builder) implicit(s rdf.Term, predicate string, o rdf.Term) {
	b.fact("implicit", s, rdf.IRI(predicate), o)
}

func (b *builder) gap(axiom *owl.Expr) {
	if !b.isGap[axiom] {
		b.isGap[axiom], b.Gaps = true, append(b.Gaps, axiom)
	}
}

// fresh returns a symbol, which no RDF data can hold.
func (b *builder) fresh() rdf.Term {
	b.count++
	return rdf.IRI(fmt.Sprint(b.stem, "node", b.count))
}

func (b *builder) axiom(a *owl.Expr) {
	switch a.Op {
	case owl.SubClassOf:
		b.fact("sub", b.condition(a.Args[0]), b.conclusion(a.Args[1]))
	case owl.EquivalentClasses:
		b.fact("sub", b.condition(a.Args[0]), b.conclusion(a.Args[1]))
		b.fact("sub", b.condition(a.Args[1]), b.conclusion(a.Args[0]))
	case owl.DisjointClasses:
		earlier := b.condition(a.Args[0]) // the union of the members so far
		for _, member := range a.Args[1:] {
			node, union := b.condition(member), b.fresh()
			b.fact("both", earlier, node, owl.Nothing())
			b.fact("sub", earlier, union)
			b.fact("sub", node, union)
			earlier = union
		}
	case owl.ClassAssertion:
		b.conclusion(a.Args[0])
	case owl.HasKey:
		b.condition(a.Args[0])
	case owl.SameIndividual, owl.DifferentIndividuals, owl.NegativeAssertion:
	default:
		b.propertyAxiom(a)
	}
}
