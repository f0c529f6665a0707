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
	"strconv"

	"github.com/sparql2dl/sparql2dl/internal/builtins/pattern"
	"github.com/sparql2dl/sparql2dl/internal/owl"
	"github.com/sparql2dl/sparql2dl/internal/vocab"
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
	patterns   map[string]*pattern.Pattern
	roles
	uses
}

// New returns the normal form of an ontology and the probes. The nodes that it
// makes up are symbols that start with stem.
func New(o *owl.Ontology, probes Probes, stem string) *Form {
	b := &builder{
		Form: Form{Facts: map[string][][]rdf.Term{}}, ontology: o, stem: stem, isGap: map[*owl.Expr]bool{},
		nodes: map[*owl.Expr]rdf.Term{}, done: map[side]bool{}, nominals: map[rdf.Term]rdf.Term{}, roles: newRoles(),
		dataRanges: map[rdf.Term]*owl.Expr{}, patterns: map[string]*pattern.Pattern{},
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
		b.hasKeys = true
	case owl.SameIndividual, owl.DifferentIndividuals, owl.NegativeAssertion:
	default:
		b.propertyAxiom(a)
	}
}

// node returns the node of an expression, and whether this side of it is new.
func (b *builder) node(e *owl.Expr, concluded bool) (rdf.Term, bool) {
	if e.IsLeaf() {
		return e.Term, false
	}
	if !e.Term.IsBound() && !b.nodes[e].IsBound() {
		b.nodes[e] = b.fresh()
	}
	isNew := !b.done[side{e, concluded}]
	if b.done[side{e, concluded}] = true; e.Term.IsBound() {
		return e.Term, isNew
	}
	return b.nodes[e], isNew
}

// isCompoundRange reports whether e is a data range that is more than a name.
func isCompoundRange(e *owl.Expr) bool {
	return e.Data && !e.IsLeaf() && e.Args[0].Op != owl.Property
}

// conclusion returns a node whose members are in e.
func (b *builder) conclusion(e *owl.Expr) rdf.Term {
	node, isNew := b.node(e, true)
	if !isNew {
		return node
	}
	switch {
	case isCompoundRange(e):
		b.gap(b.current)
		b.fixesValues = true
	case e.Op == owl.And, e.Op == owl.Or && len(e.Args) == 1:
		for _, arg := range e.Args {
			b.subsume(node, b.conclusion(arg))
		}
	case e.Op == owl.Or:
		b.gap(b.current)
		for _, arg := range e.Args {
			b.conclusion(arg)
		}
	case e.Op == owl.Not:
		b.fact("both", node, b.condition(e.Args[0]), owl.Nothing())
	case e.Op == owl.OneOf:
		b.enumeration(node, e)
	default:
		b.concludeRestriction(node, e)
	}
	return node
}

// subsume tells both sets of rules of a subsumption that the RL rules may not see.
func (b *builder) subsume(below, above rdf.Term) {
	b.fact("sub", below, above)
	b.implicit(below, vocab.RDFS+"subClassOf", above)
}

// enumeration lets the RL rules equate the members of {o} with o: they all have
// o as their value of an inverse functional property.
func (b *builder) enumeration(node rdf.Term, e *owl.Expr) {
	if b.enumerations = append(b.enumerations, b.current); len(e.Args) > 1 {
		b.gap(b.current)
		return
	}
	only, identity := e.Args[0].Term, rdf.IRI("identity")
	b.subsume(node, b.nominal(only))
	b.implicit(b.nominal(only), vocab.OWL+"onProperty", identity)
	b.implicit(b.nominal(only), vocab.OWL+"hasValue", only)
	b.implicit(identity, vocab.Type, owl.Name("InverseFunctionalProperty"))
}

func (b *builder) concludeRestriction(node rdf.Term, e *owl.Expr) {
	property := e.Args[0]
	if e.Counts() || e.Op == owl.HasSelf {
		b.use(&b.simple, property)
	}
	switch e.Op {
	case owl.HasSelf:
		b.loop(node, property)
	case owl.HasValue:
		b.values = append(b.values, value{use{b.role(property), b.current}, node, e.Args[1].Term})
	case owl.All:
		b.conclusion(e.Args[1])
		b.use(&b.restrictions, property)
	}
	if e.Op == owl.Some || (e.Op == owl.Min || e.Op == owl.Exactly) && e.N > 0 {
		if b.existential(node, property, b.conclusion(e.Args[1])); e.Data && e.N > 1 { // a datatype may be too small
			b.gap(b.current)
		}
	}
	if e.Op == owl.Max || e.Op == owl.Exactly {
		b.atMost(node, e)
	}
}

func (b *builder) atMost(node rdf.Term, e *owl.Expr) {
	b.use(&b.restrictions, e.Args[0])
	b.merges = b.merges || e.N > 0
	filler, limit := b.condition(e.Args[1]), rdf.Literal(strconv.Itoa(e.N), vocab.Integer)
	switch isQualified := filler != owl.Top(e.Data).Term; {
	case e.N > 1, isQualified && e.Data:
		b.gap(b.current)
	case isQualified:
		b.implicit(node, vocab.OWL+"maxQualifiedCardinality", limit)
	default:
		b.implicit(node, vocab.OWL+"maxCardinality", limit)
	}
}

// existential says that each member of node has a value in filler, and returns
// the witness, which stands for those values.
func (b *builder) existential(node rdf.Term, property *owl.Expr, filler rdf.Term) rdf.Term {
	b.existentials = append(b.existentials, value{use{b.role(property), b.current}, node, filler})
	return b.witness(node, b.role(property), filler)
}

func (b *builder) witness(node rdf.Term, r role, filler rdf.Term) rdf.Term {
	witness := b.fresh()
	b.fact("some", node, b.roleNode(r), witness)
	b.fact("sub", witness, filler)
	b.fact("sub", witness, owl.Top(r.data).Term)
	return witness
}

func (b *builder) loop(node rdf.Term, property *owl.Expr) {
	b.fact("loops", node, b.role(property).name)
	b.use(&b.loops, property)
}

// condition returns a node that has the members of e.
func (b *builder) condition(e *owl.Expr) rdf.Term {
	node, isNew := b.node(e, false)
	if isRange := e.Data && (e.IsLeaf() || isCompoundRange(e)); isRange {
		b.listValues(node, e)
		return node
	}
	if !isNew {
		return node
	}
	switch {
	case e.Op == owl.And:
		all := b.condition(e.Args[0])
		for _, arg := range e.Args[1:] {
			joined := b.fresh()
			b.fact("both", all, b.condition(arg), joined)
			all = joined
		}
		b.fact("sub", all, node)
	case e.Op == owl.Or:
		for _, arg := range e.Args {
			b.subsume(b.condition(arg), node)
		}
	case e.Op == owl.OneOf:
		for _, arg := range e.Args {
			b.fact("sub", b.nominal(arg.Term), node)
		}
	case e.Op == owl.Not:
		b.gap(b.current)
		b.conclusion(e.Args[0])
	default:
		b.testRestriction(node, e)
	}
	return node
}

func (b *builder) testRestriction(node rdf.Term, e *owl.Expr) {
	property := e.Args[0]
	if e.Counts() || e.Op == owl.HasSelf {
		b.use(&b.simple, property)
	}
	switch {
	case e.Op == owl.HasSelf:
		b.fact("looped", b.role(property).name, node)
	case e.Op == owl.HasValue:
		b.test(property, b.nominal(e.Args[1].Term), node)
	case e.Op == owl.Min && e.N == 0:
		b.subsume(owl.Thing(), node)
	case e.Op == owl.Some, e.Op == owl.Min && e.N == 1:
		filler := b.condition(e.Args[1])
		if b.test(property, filler, node); e.Op == owl.Min {
			b.implicit(node, vocab.OWL+"someValuesFrom", filler)
		}
	default:
		b.gap(b.current)
		b.merges = b.merges || e.Op != owl.All
		b.conclusion(e.Args[1])
	}
}

// test says that what has a value in filler is a member of node.
func (b *builder) test(property *owl.Expr, filler, node rdf.Term) {
	r := b.role(property)
	b.fact("exists", b.roleNode(r), filler, node)
	if filler != owl.Top(r.data).Term {
		b.tests = append(b.tests, value{use{r, b.current}, node, filler})
	}
}
