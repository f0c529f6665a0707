package rdfxml

import (
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const addVersion = `add rdf:version="1.2" to the root element`

// classifyRDF12 takes one of the attributes that RDF 1.2 adds.
func (p *parser) classifyRDF12(t *tag, a *attribute) error {
	switch role := a.rdfName(); {
	case p.opts.OnlyRDF11():
		return p.invalid(a.String(), read.AllowRDF12, "%s is RDF 1.2, and --strict means RDF 1.1", a.name)
	case role == "annotation":
		t.annotation = a
	case role == "annotationNodeID":
		t.annotationNodeID = a
	case role == "version":
		t.isRDF12 = a.value != "1.1"
	case a.local != "dir": // its:version says nothing about the triples
	case a.value != "" && a.value != "ltr" && a.value != "rtl":
		return p.invalid(a.String(), "use ltr or rtl", "%q is not a base direction", a.value)
	default:
		t.direction = rdf.Direction(a.value)
	}
	return nil
}

// annotate links the reifier that a property element names, if any, to its triple.
func (p *parser) annotate(t *tag, subject, predicate, object rdf.Term) (err error) {
	var reifier rdf.Term
	switch {
	case t.annotation != nil && t.annotationNodeID != nil:
		return p.refuse("beside rdf:annotation", "remove one of the two", t.annotationNodeID)
	case t.annotation != nil:
		reifier, err = p.reference(t.base, t.annotation.value)
	case t.annotationNodeID != nil:
		reifier, err = p.labelled(t.annotationNodeID)
	default:
		return nil
	}
	if err != nil {
		return err
	}
	term, err := p.tripleTerm(subject, predicate, object)
	if err != nil {
		return err
	}
	return p.emit(reifier, rdf.IRI(vocab.Reifies), term)
}

// parseTypeTriplePropertyElt: <property parseType="Triple"> nodeElement </property>
func (p *parser) parseTypeTriple(t *tag) (rdf.Term, error) {
	if !t.isRDF12 {
		return p.tripleWithoutVersion(t)
	}
	var triples []rdf.Quad
	outer := p.quoted
	p.quoted = &triples
	defer func() { p.quoted = outer }()
	for {
		e, err := p.child()
		if err != nil {
			return rdf.Term{}, err
		}
		if e == nil {
			break
		}
		if _, err := p.node(e, t.scope); err != nil {
			return rdf.Term{}, err
		}
	}
	if len(triples) != 1 {
		return rdf.Term{}, p.invalid("", "put one node with one property inside it", "<%s> must hold exactly one triple, and holds %d", t.name, len(triples))
	}
	return p.tripleTerm(triples[0].Subject, triples[0].Predicate, triples[0].Object)
}

// tripleWithoutVersion reads the content as RDF 1.1 does, as a literal. RDF 1.2
// has the whole element ignored.
func (p *parser) tripleWithoutVersion(t *tag) (rdf.Term, error) {
	if p.opts.Strict && p.opts.RDF12 {
		p.warn(t.parseType.String(), addVersion, `this property is ignored, because rdf:parseType="Triple" needs a version`)
		_, err := p.xmlLiteral()
		return rdf.Term{}, err
	}
	p.warn(t.parseType.String(), addVersion, `without a version, the rdf:parseType "Triple" is read as Literal`)
	text, err := p.xmlLiteral()
	return rdf.Literal(text, vocab.RDF+"XMLLiteral"), err
}

func (p *parser) tripleTerm(subject, predicate, object rdf.Term) (rdf.Term, error) {
	term := rdf.TripleTerm(subject, predicate, object)
	if !term.IsBound() {
		return term, p.invalid("", read.NestLess, "%s", read.TooDeep)
	}
	return term, nil
}
