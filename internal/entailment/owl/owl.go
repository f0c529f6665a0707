// Package owl reads an RDF graph as an OWL 2 ontology.
//
// Axioms and expressions are one type, [Expr], shaped like the functional-style
// syntax. The many assertions about named classes and properties stay triples.
// Reading is lenient: what is not declared gets its kind from how it is used
// (kinds.go), and what cannot be read is listed and left out (axioms.go).
package owl

import (
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An Op says what an [Expr] is. Its value is the keyword of the functional-style
// syntax, with % where that has Object or Data.
type Op string

// The leaves, which have a Term and no Args.
const (
	Class      Op = "Class" // or, with Data, a datatype
	Property   Op = "%Property"
	Individual Op = "NamedIndividual" // or, with Data, a literal
)

// The expressions. A restriction has the Args property and filler.
const (
	Inverse    Op = "%InverseOf"
	Chain      Op = "%PropertyChain"
	And        Op = "%IntersectionOf"
	Or         Op = "%UnionOf"
	Not        Op = "%ComplementOf"
	OneOf      Op = "%OneOf"
	Some       Op = "%SomeValuesFrom"
	All        Op = "%AllValuesFrom"
	HasValue   Op = "%HasValue"
	HasSelf    Op = "%HasSelf"
	Min        Op = "%MinCardinality"
	Max        Op = "%MaxCardinality"
	Exactly    Op = "%ExactCardinality"
	Restricted Op = "DatatypeRestriction" // a datatype, then each Facet
	Facet      Op = "Facet"               // its name is the Term, its value the one Arg
)

// The axioms.
const (
	SubClassOf           Op = "SubClassOf"
	EquivalentClasses    Op = "EquivalentClasses"
	DisjointClasses      Op = "DisjointClasses"
	SubPropertyOf        Op = "Sub%PropertyOf"
	EquivalentProperties Op = "Equivalent%Properties"
	DisjointProperties   Op = "Disjoint%Properties"
	InverseProperties    Op = "Inverse%Properties"
	Domain               Op = "%PropertyDomain"
	Range                Op = "%PropertyRange"
	Functional           Op = "Functional%Property"
	InverseFunctional    Op = "InverseFunctional%Property"
	Transitive           Op = "Transitive%Property"
	Symmetric            Op = "Symmetric%Property"
	Asymmetric           Op = "Asymmetric%Property"
	Reflexive            Op = "Reflexive%Property"
	Irreflexive          Op = "Irreflexive%Property"
	HasKey               Op = "HasKey"
	ClassAssertion       Op = "ClassAssertion"
	PropertyAssertion    Op = "%PropertyAssertion"
	NegativeAssertion    Op = "Negative%PropertyAssertion"
	SameIndividual       Op = "SameIndividual"
	DifferentIndividuals Op = "DifferentIndividuals"
)

// An Expr is an entity, an expression or an axiom.
type Expr struct {
	Op   Op
	Data bool     // it is about literals and not individuals
	Term rdf.Term // the name of a leaf; the node of an expression, if it has one
	Args []*Expr
	N    int // of a cardinality
	// Shared marks a class expression with several parents.
	Shared bool
}

// A Triple is a triple of the graph.
type Triple struct{ S, P, O rdf.Term }

// An Ontology is what a graph says under the Direct Semantics.
type Ontology struct {
	Axioms []*Expr
	// Assertions give an individual a named class, or a value of a property.
	Assertions []Triple
	Signature
	// Inert are the axioms about annotation properties, which entail nothing.
	Inert []Triple
	// Unread are the triples that look like axioms and are none.
	Unread []Fault

	described map[rdf.Term][]Triple // the triples with a reserved predicate, by subject
	read      map[reading]*Expr
}

// A Fault is a triple and what is wrong with it.
type Fault struct {
	Triple
	Reason string
}

// A Signature is the names of an ontology. That of a property maps to whether
// its values are literals.
type Signature struct {
	Classes, Datatypes, Individuals, Literals, Annotations map[rdf.Term]bool
	Properties                                             map[rdf.Term]bool
}

// Name returns a term of the OWL vocabulary.
func Name(local string) rdf.Term { return rdf.IRI(vocab.OWL + local) }

// Thing returns owl:Thing.
func Thing() rdf.Term { return rdf.IRI(vocab.OWL + "Thing") }

// Nothing returns owl:Nothing.
func Nothing() rdf.Term { return rdf.IRI(vocab.OWL + "Nothing") }

// Top returns the class of all individuals, or the datatype of all literals.
func Top(data bool) *Expr {
	if data {
		return &Expr{Op: Class, Data: true, Term: rdf.IRI(vocab.RDFS + "Literal")}
	}
	return &Expr{Op: Class, Term: Thing()}
}

// New returns an expression or axiom that is about literals if its first argument is.
func New(op Op, args ...*Expr) *Expr { return &Expr{Op: op, Data: args[0].Data, Args: args} }

// Leaf returns an entity or a literal.
func Leaf(op Op, name rdf.Term) *Expr {
	return &Expr{Op: op, Term: name, Data: name.Kind() == rdf.KindLiteral}
}

// Word returns the local name of a term of RDF, RDFS or OWL, and "" for any other.
func Word(t rdf.Term) string {
	if t.Kind() != rdf.KindIRI || !strings.HasPrefix(t.Value(), "http://www.w3.org/") {
		return ""
	}
	for _, namespace := range [...]string{vocab.RDF, vocab.RDFS, vocab.OWL} {
		if local, ok := strings.CutPrefix(t.Value(), namespace); ok {
			return local
		}
	}
	return ""
}

// Keyword returns what the functional-style syntax calls e.
func (e *Expr) Keyword() string {
	if e.Data {
		return strings.Replace(string(e.Op), "%", "Data", 1)
	}
	return strings.Replace(string(e.Op), "%", "Object", 1)
}

// IsLeaf reports whether e is an entity or a literal.
func (e *Expr) IsLeaf() bool { return len(e.Args) == 0 }

// Counts reports whether e is a cardinality restriction.
func (e *Expr) Counts() bool { return e.Op == Min || e.Op == Max || e.Op == Exactly }

// Spell returns e in functional-style syntax for a message, cut short if it is large.
func (e *Expr) Spell(term func(rdf.Term) string) string {
	budget := 24
	var spell func(e *Expr) string
	spell = func(e *Expr) string {
		if budget--; e.IsLeaf() {
			return term(e.Term)
		}
		var words []string
		if e.Counts() {
			words = append(words, strconv.Itoa(e.N))
		}
		for _, arg := range e.Args {
			if budget <= 0 {
				words = append(words, "...")
				break
			}
			words = append(words, spell(arg))
		}
		if e.Op == Facet {
			return term(e.Term) + " " + words[0]
		}
		return e.Keyword() + "(" + strings.Join(words, " ") + ")"
	}
	return spell(e)
}

// Walk calls visit once for each distinct part of the expressions.
func Walk(roots []*Expr, visit func(*Expr)) {
	seen := map[*Expr]bool{}
	var walk func(e *Expr)
	walk = func(e *Expr) {
		if e.Shared {
			if seen[e] {
				return
			}
			seen[e] = true
		}
		visit(e)
		for _, arg := range e.Args {
			walk(arg)
		}
	}
	for _, root := range roots {
		walk(root)
	}
}

// Axiom returns one of o's Assertions as an axiom.
func (o *Ontology) Axiom(t Triple) *Expr {
	if t.P.Value() == vocab.Type {
		return New(ClassAssertion, Leaf(Class, t.O), Leaf(Individual, t.S))
	}
	value := Leaf(Individual, t.O)
	return New(PropertyAssertion, &Expr{Op: Property, Term: t.P, Data: value.Data}, Leaf(Individual, t.S), value)
}
