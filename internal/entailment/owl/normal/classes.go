package normal

import (
	"strconv"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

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
	switch e.Op {
	case owl.And:
		all := b.condition(e.Args[0])
		for _, arg := range e.Args[1:] {
			joined := b.fresh()
			b.fact("both", all, b.condition(arg), joined)
			all = joined
		}
		b.fact("sub", all, node)
	case owl.Or:
		for _, arg := range e.Args {
			b.subsume(b.condition(arg), node)
		}
	case owl.OneOf:
		for _, arg := range e.Args {
			b.fact("sub", b.nominal(arg.Term), node)
		}
	case owl.Not:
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
