package owl

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/rdf"
)

// Read returns the ontology that the triples spell. Its Axioms do not depend on
// their order.
func Read(ctx context.Context, triples iter.Seq[Triple]) (*Ontology, error) {
	o := &Ontology{Signature: newSignature(), described: map[rdf.Term][]Triple{}, read: map[reading]*Expr{}}
	var schema, assertions []Triple
	for t := range triples {
		switch word := Word(t.P); {
		case isAnnotationWord(word):
		case word == "" && !isFacet(t.P), word == "type" && t.O.Kind() == rdf.KindIRI && Word(t.O) == "":
			assertions = append(assertions, t)
		default:
			schema = append(schema, t)
		}
	}
	slices.SortFunc(schema, Triple.Compare)
	for _, t := range schema {
		o.described[t.S] = append(o.described[t.S], t)
		o.declare(t)
	}
	for p := range o.Properties { // a name that is declared both ways is taken as the more telling
		delete(o.Annotations, p)
	}
	o.guessKinds(schema, assertions)
	for _, t := range schema {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		o.readAxioms(t)
	}
	Walk(o.Axioms, o.add)
	o.Assertions = slices.DeleteFunc(assertions, func(t Triple) bool { return !o.readAssertion(t) })
	slices.SortFunc(o.Unread, func(a, b Fault) int { return a.Compare(b.Triple) })
	return o, context.Cause(ctx)
}

// Compare orders triples in the same way on every run.
func (t Triple) Compare(other Triple) int {
	switch {
	case t.S != other.S:
		return compare(t.S, other.S)
	case t.P != other.P:
		return compare(t.P, other.P)
	default:
		return compare(t.O, other.O)
	}
}

// readAssertion adds a triple's names to the signature, unless it is an annotation.
func (o *Ontology) readAssertion(t Triple) bool {
	if Word(t.P) == "type" {
		o.Classes[t.O], o.Individuals[t.S] = true, true
		return true
	}
	data, isProperty := o.Properties[t.P]
	switch {
	case !isProperty || o.isBookkeeping(t.S):
		return false
	case data != (t.O.Kind() == rdf.KindLiteral):
		o.Unread = append(o.Unread, Fault{t, "the values of a property must be all literals or all individuals"})
	}
	o.Individuals[t.S] = true
	o.addValue(t.O)
	return true
}

func (o *Ontology) readAxioms(t Triple) {
	switch Word(t.P) {
	case "domain", "range", "subPropertyOf", "equivalentProperty":
		if o.isAnnotation(t.S) || o.isAnnotation(t.O) {
			o.Inert = append(o.Inert, t)
			return
		}
	}
	p := &parser{Ontology: o}
	if axioms := p.axioms(t); p.err != nil {
		o.Unread = append(o.Unread, Fault{t, p.err.Error()})
	} else {
		o.Axioms = append(o.Axioms, axioms...)
	}
}

// axioms returns those whose main triple is t.
func (p *parser) axioms(t Triple) []*Expr {
	class := func(node rdf.Term) *Expr { return p.class(node, false) }
	individual := func(node rdf.Term) *Expr { return p.individual(node, false) }
	pair := func(op Op, read func(rdf.Term) *Expr) []*Expr { return p.one(op, read(t.S), read(t.O)) }
	switch Word(t.P) {
	case "type":
		return p.typeAxioms(t)
	case "subClassOf":
		return pair(SubClassOf, class)
	case "equivalentClass":
		if p.isDataRange(t.S) || p.isDataRange(t.O) { // a definition, which stands in wherever it is used
			p.Datatypes[t.S] = true
			return nil
		}
		return pair(EquivalentClasses, class)
	case "disjointWith":
		return pair(DisjointClasses, class)
	case "disjointUnionOf":
		union := &Expr{Op: Or, Term: t.S, Args: p.list(t.O, class)}
		return append(p.one(EquivalentClasses, class(t.S), union), p.one(DisjointClasses, union.Args...)...)
	case "subPropertyOf":
		return pair(SubPropertyOf, p.property)
	case "equivalentProperty":
		return pair(EquivalentProperties, p.property)
	case "propertyDisjointWith":
		return pair(DisjointProperties, p.property)
	case "inverseOf":
		if isAnonymous(t.S) {
			return nil
		}
		return pair(InverseProperties, p.objectProperty)
	case "propertyChainAxiom":
		chain := New(Chain, p.list(t.O, p.objectProperty)...)
		if len(chain.Args) == 1 {
			chain = chain.Args[0]
		}
		return p.one(SubPropertyOf, chain, p.objectProperty(t.S))
	case "domain":
		return []*Expr{New(Domain, p.property(t.S), class(t.O))}
	case "range":
		property := p.property(t.S)
		return []*Expr{New(Range, property, p.class(t.O, property.Data))}
	case "hasKey":
		return []*Expr{{Op: HasKey, Args: append([]*Expr{class(t.S)}, p.list(t.O, p.property)...)}}
	case "sameAs":
		return pair(SameIndividual, individual)
	case "differentFrom":
		return pair(DifferentIndividuals, individual)
	case "assertionProperty":
		property := p.property(t.O)
		target := cmp.Or(p.value(t.S, "targetIndividual"), p.value(t.S, "targetValue"))
		return []*Expr{New(NegativeAssertion, property, individual(p.value(t.S, "sourceIndividual")), p.individual(target, property.Data))}
	case "onProperties":
		p.fail("OWL 2 has no data range over several properties")
	}
	if IsConstructor(t.P) && !isAnonymous(t.S) && !p.isDataRange(t.S) { // as in OWL 1
		return p.one(EquivalentClasses, class(t.S), p.construct(t, false))
	}
	return nil
}

// one returns an axiom about things of one kind, or none if there is only one thing.
func (p *parser) one(op Op, args ...*Expr) []*Expr {
	axiom := &Expr{Op: op, Args: args}
	if op == SubPropertyOf || op == EquivalentProperties || op == DisjointProperties {
		axiom.Data = args[0].Data
		if slices.ContainsFunc(args, func(e *Expr) bool { return e.Data != axiom.Data }) {
			p.fail("it ties an object property to a datatype property")
		}
	}
	if len(args) < 2 {
		return nil
	}
	return []*Expr{axiom}
}

// Characteristic returns the axiom that makes a property a member of a class
// such as owl:TransitiveProperty.
func Characteristic(class rdf.Term) (Op, bool) {
	for _, op := range [...]Op{Functional, InverseFunctional, Transitive, Symmetric, Asymmetric, Reflexive, Irreflexive} {
		if word, name := Word(class), string(op); word == name[:len(name)-len(Property)]+"Property" {
			return op, true
		}
	}
	return "", false
}

func (p *parser) typeAxioms(t Triple) []*Expr {
	members := cmp.Or(p.value(t.S, "members"), p.value(t.S, "distinctMembers"))
	switch word := Word(t.O); word {
	case "AllDisjointClasses":
		return p.one(DisjointClasses, p.list(members, func(node rdf.Term) *Expr { return p.class(node, false) })...)
	case "AllDisjointProperties":
		return p.one(DisjointProperties, p.list(members, p.property)...)
	case "AllDifferent":
		return p.one(DifferentIndividuals, p.list(members, func(node rdf.Term) *Expr { return p.individual(node, false) })...)
	case "FunctionalProperty":
		return []*Expr{New(Functional, p.property(t.S))}
	case "", "Thing", "Nothing":
		return p.one(ClassAssertion, p.class(t.O, false), p.individual(t.S, false))
	}
	if op, ok := Characteristic(t.O); ok {
		return []*Expr{New(op, p.objectProperty(t.S))}
	}
	return nil
}
