package owl

import (
	"fmt"
	"strconv"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// maxDepth bounds the nesting of an expression, and so ends a cyclic one.
const maxDepth = 500

// A reading is a node as a class or as a data range.
type reading struct {
	node rdf.Term
	data bool
}

// A parser reads one axiom or expression. After its first error it returns
// placeholders, so that callers check only once.
type parser struct {
	*Ontology
	depth int
	err   error
}

func (p *parser) fail(format string, args ...any) *Expr {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
	return Top(false)
}

// Expression reads the class expression that some further triples describe. Their
// nodes must be blank or symbols, and new. It adds nothing to the signature.
func (o *Ontology) Expression(root rdf.Term, triples []Triple) (*Expr, error) {
	for _, t := range triples {
		o.described[t.S] = append(o.described[t.S], t)
	}
	p := &parser{Ontology: o}
	e := p.class(root, false)
	for _, t := range triples {
		delete(o.described, t.S)
	}
	return e, p.err
}

// IsConstructor reports whether a predicate makes a class expression of its subject.
func IsConstructor(predicate rdf.Term) bool {
	switch Word(predicate) {
	case "intersectionOf", "unionOf", "complementOf", "oneOf", "onProperty", "onDatatype", "datatypeComplementOf":
		return true
	}
	return false
}

// isAnonymous also holds for the symbols that stand for a query's blank nodes.
func isAnonymous(t rdf.Term) bool {
	if t.Kind() != rdf.KindIRI {
		return t.Kind() == rdf.KindBlank
	}
	for _, c := range t.Value() {
		if c == ':' {
			return false
		}
	}
	return true
}

// value returns an object of a node for a reserved predicate, or the zero Term.
func (o *Ontology) value(node rdf.Term, word string) rdf.Term {
	for _, t := range o.described[node] {
		if Word(t.P) == word {
			return t.O
		}
	}
	return rdf.Term{}
}

// list reads a collection that is not empty.
func (p *parser) list(cell rdf.Term, read func(rdf.Term) *Expr) []*Expr {
	var items []*Expr
	for ; cell.Value() != vocab.RDF+"nil" && p.err == nil; cell = p.value(cell, "rest") {
		if item := p.value(cell, "first"); item.IsBound() && len(items) <= len(p.described) {
			items = append(items, read(item))
		} else {
			p.fail("a list does not end in rdf:nil")
		}
	}
	if len(items) == 0 {
		return []*Expr{p.fail("a list is empty")}
	}
	return items
}

// class reads a class expression or, with data, a data range.
func (p *parser) class(node rdf.Term, data bool) *Expr {
	switch {
	case node.Kind() == rdf.KindLiteral:
		return p.fail("a literal stands where a class should")
	case !data && p.isDataRange(node):
		return p.fail("a datatype stands where a class should")
	case isAnonymous(node):
		return p.anonymous(node, data)
	case data && p.Classes[node] && !p.isDataRange(node):
		return p.fail("a class stands where a datatype should")
	case data:
		return p.datatype(node)
	case Word(node) == "Resource":
		return Top(false)
	}
	return Leaf(Class, node)
}

// datatype returns a named datatype, or what the ontology defines it as.
func (p *parser) datatype(name rdf.Term) *Expr {
	if definition := p.value(name, "equivalentClass"); definition.IsBound() && Word(name) == "" {
		return p.nested(func() *Expr { return p.class(definition, true) })
	}
	for _, t := range p.described[name] {
		if IsConstructor(t.P) {
			return p.nested(func() *Expr { return p.construct(t, true) })
		}
	}
	return &Expr{Op: Class, Data: true, Term: name}
}

func (p *parser) nested(read func() *Expr) *Expr {
	if p.depth >= maxDepth || p.err != nil {
		return p.fail("an expression contains itself, or is nested more than %d deep", maxDepth)
	}
	p.depth++
	defer func() { p.depth-- }()
	return read()
}

func (p *parser) anonymous(node rdf.Term, data bool) *Expr {
	if e := p.read[reading{node, data}]; e != nil {
		e.Shared = true
		return e
	}
	var e *Expr
	for _, t := range p.described[node] {
		switch {
		case !IsConstructor(t.P):
		case e != nil:
			return p.fail("a blank node is two class expressions at once")
		default:
			e = p.nested(func() *Expr { return p.construct(t, data) })
		}
	}
	if e == nil {
		return p.fail("a blank node stands for a class and does not say which")
	}
	if p.err == nil {
		p.read[reading{node, data}] = e
	}
	return e
}

// construct reads the expression that a triple with a constructor starts.
func (p *parser) construct(t Triple, data bool) *Expr {
	class := func(node rdf.Term) *Expr { return p.class(node, data) }
	e := &Expr{Term: t.S, Data: data}
	switch Word(t.P) {
	case "intersectionOf":
		e.Op, e.Args = And, p.list(t.O, class)
	case "unionOf":
		e.Op, e.Args = Or, p.list(t.O, class)
	case "complementOf", "datatypeComplementOf":
		e.Op, e.Args = Not, []*Expr{class(t.O)}
	case "oneOf":
		e.Op, e.Args = OneOf, p.list(t.O, func(item rdf.Term) *Expr { return p.individual(item, data) })
	case "onDatatype":
		e.Op, e.Args = Restricted, append([]*Expr{class(t.O)}, p.list(p.value(t.S, "withRestrictions"), p.facet)...)
	default:
		if data {
			return p.fail("a restriction stands where a datatype should")
		}
		return p.restriction(t.S, p.property(t.O))
	}
	return e
}

func (p *parser) facet(node rdf.Term) *Expr {
	for _, t := range p.described[node] {
		if isFacet(t.P) {
			return &Expr{Op: Facet, Term: t.P, Args: []*Expr{p.individual(t.O, true)}}
		}
	}
	return p.fail("a datatype restriction has no facet")
}

func isFacet(predicate rdf.Term) bool {
	switch predicate.Value() {
	case vocab.XSD + "minInclusive", vocab.XSD + "minExclusive", vocab.XSD + "maxInclusive", vocab.XSD + "maxExclusive",
		vocab.XSD + "length", vocab.XSD + "minLength", vocab.XSD + "maxLength", vocab.XSD + "pattern", vocab.RDF + "langRange":
		return true
	}
	return false
}

func (p *parser) restriction(node rdf.Term, property *Expr) *Expr {
	data, read := property.Data, 0
	e := &Expr{Term: node, Data: data, Args: []*Expr{property}}
	for _, t := range p.described[node] {
		switch Word(t.P) {
		case "someValuesFrom":
			e.Op, e.Args = Some, append(e.Args, p.class(t.O, data))
		case "allValuesFrom":
			e.Op, e.Args = All, append(e.Args, p.class(t.O, data))
		case "hasValue":
			e.Op, e.Args = HasValue, append(e.Args, p.individual(t.O, data))
		case "hasSelf":
			if e.Op = HasSelf; data || t.O.Value() != "true" && t.O.Value() != "1" {
				p.fail("owl:hasSelf takes an object property and the value true")
			}
		case "minCardinality", "minQualifiedCardinality":
			p.count(e, Min, t.O)
		case "maxCardinality", "maxQualifiedCardinality":
			p.count(e, Max, t.O)
		case "cardinality", "qualifiedCardinality":
			p.count(e, Exactly, t.O)
		default:
			continue
		}
		read++
	}
	if read != 1 {
		return p.fail("a restriction must restrict its property in exactly one way")
	}
	return e
}

func (p *parser) count(e *Expr, op Op, number rdf.Term) {
	n, err := strconv.ParseInt(number.Value(), 10, 32)
	if err != nil || n < 0 {
		p.fail("a cardinality must be a whole number from 0 to 2147483647")
	}
	filler := Top(e.Data)
	for _, word := range []string{"onClass", "onDataRange"} {
		if node := p.value(e.Term, word); node.IsBound() {
			filler = p.class(node, e.Data)
		}
	}
	e.Op, e.N, e.Args = op, int(n), append(e.Args, filler)
}

// individual reads an individual or, with data, a literal.
func (p *parser) individual(t rdf.Term, data bool) *Expr {
	switch e := Leaf(Individual, t); {
	case !t.IsBound():
		return p.fail("a part of the axiom is missing")
	case e.Data && !data:
		return p.fail("a literal stands where an individual should")
	case data && !e.Data:
		return p.fail("an individual stands where a literal should")
	default:
		return e
	}
}

func (p *parser) property(node rdf.Term) *Expr {
	switch word := Word(node); {
	case isAnonymous(node):
		of := p.value(node, "inverseOf")
		if !of.IsBound() || isAnonymous(of) {
			return p.fail("a blank node stands for a property and is not the inverse of a named one")
		}
		return &Expr{Op: Inverse, Term: node, Args: []*Expr{p.objectProperty(of)}}
	case word == "topDataProperty", word == "bottomDataProperty":
		return &Expr{Op: Property, Term: node, Data: true}
	case word == "topObjectProperty", word == "bottomObjectProperty":
	case node.Kind() != rdf.KindIRI, word != "", p.Annotations[node]:
		return p.fail("only an object or datatype property can stand there")
	}
	return &Expr{Op: Property, Term: node, Data: p.Properties[node]}
}

func (p *parser) objectProperty(node rdf.Term) *Expr {
	e := p.property(node)
	if e.Data {
		return p.fail("a datatype property stands where an object property should")
	}
	return e
}
