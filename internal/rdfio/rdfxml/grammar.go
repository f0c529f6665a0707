package rdfxml

import (
	"encoding/xml"
	"strconv"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// nodeElement: <Class (ID | nodeID | about)? propertyAttr*> propertyElt* </Class>
func (p *parser) node(e *element, outer scope) (rdf.Term, error) {
	if e.isSyntax() || e.rdfName() == "li" {
		return rdf.Term{}, p.invalid(e.String(), "use rdf:Description, or the name of a class", "%s cannot stand for a node", e.name)
	}
	t, err := p.classify(e, outer)
	if err != nil {
		return rdf.Term{}, err
	}
	subject, err := p.subject(t)
	if err == nil && t.rdfName() != "Description" {
		var class rdf.Term
		if class, err = p.named(t.name, t.base); err == nil {
			err = p.emit(subject, rdf.IRI(vocab.Type), class)
		}
	}
	if err == nil {
		err = p.propertyAttributes(subject, t)
	}
	if err == nil {
		err = p.properties(subject, t.scope)
	}
	return subject, err
}

func (p *parser) subject(t *tag) (rdf.Term, error) {
	const oneName = "keep one of rdf:about, rdf:ID and rdf:nodeID"
	err := p.refuse("on a node", "nodes and properties alternate; a node is named by rdf:about", t.resource, t.datatype, t.parseType, t.annotation, t.annotationNodeID)
	if err == nil && t.about != nil {
		err = p.refuse("beside rdf:about", oneName, t.id, t.nodeID)
	}
	if err == nil && t.id != nil {
		err = p.refuse("beside rdf:ID", oneName, t.nodeID)
	}
	switch {
	case err != nil:
		return rdf.Term{}, err
	case t.id != nil:
		return p.identified(t)
	default:
		return p.resourceOf(t.about, t)
	}
}

// resourceOf returns the node that an IRI attribute or else rdf:nodeID names, or
// a new one.
func (p *parser) resourceOf(reference *attribute, t *tag) (rdf.Term, error) {
	switch {
	case reference != nil:
		return p.reference(t.base, reference.value)
	case t.nodeID != nil:
		return p.labelled(t.nodeID)
	default:
		return p.newBlank(), nil
	}
}

// propertyAttr: property="text" | rdf:type="IRI"
func (p *parser) propertyAttributes(subject rdf.Term, t *tag) error {
	for _, a := range t.properties {
		object := t.literal(a.value)
		predicate, err := p.named(a.name, t.base)
		if err == nil && a.rdfName() == "type" {
			object, err = p.reference(t.base, a.value)
		}
		if err == nil {
			err = p.emit(subject, predicate, object)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// propertyEltList: propertyElt*
func (p *parser) properties(subject rdf.Term, outer scope) error {
	for members := 0; ; {
		e, err := p.child()
		if err != nil || e == nil {
			return err
		}
		if e.isSyntax() || e.rdfName() == "Description" {
			return p.invalid(e.String(), "nodes and properties alternate: a property belongs here", "%s cannot be a property", e.name)
		}
		if e.rdfName() == "li" {
			members++
			e.local = "_" + strconv.Itoa(members)
		}
		if err := p.property(subject, e, outer); err != nil {
			return err
		}
	}
}

// propertyElt: <property ID? …> … </property>, where an ID reifies the triple
func (p *parser) property(subject rdf.Term, e *element, outer scope) error {
	t, err := p.classify(e, outer)
	if err != nil {
		return err
	}
	predicate, err := p.named(t.name, t.base)
	if err != nil {
		return err
	}
	statement, err := p.identified(t)
	if err != nil {
		return err
	}
	object, err := p.object(t)
	if err != nil || !object.IsBound() {
		return err
	}
	if err := p.emit(subject, predicate, object); err != nil {
		return err
	}
	if err := p.annotate(t, subject, predicate, object); err != nil || !statement.IsBound() {
		return err
	}
	names := [...]string{"type", "subject", "predicate", "object"}
	for i, value := range [...]rdf.Term{rdf.IRI(vocab.RDF + "Statement"), subject, predicate, object} {
		if err := p.emit(statement, rdf.IRI(vocab.RDF+names[i]), value); err != nil {
			return err
		}
	}
	return nil
}

// object reads the rest of a property element. Its attributes choose the
// production. The zero Term means that the element is ignored.
func (p *parser) object(t *tag) (rdf.Term, error) {
	if err := p.refuse("on a property", "nodes and properties alternate; a property points to a node by rdf:resource", t.about); err != nil {
		return rdf.Term{}, err
	}
	switch {
	case t.parseType != nil:
		return p.parseTypeObject(t)
	case t.resource != nil || t.nodeID != nil || len(t.properties) > 0:
		return p.emptyObject(t)
	default:
		return p.contentObject(t)
	}
}

// parseTypeResourcePropertyElt | parseTypeCollectionPropertyElt | parseTypeLiteralPropertyElt
func (p *parser) parseTypeObject(t *tag) (rdf.Term, error) {
	if err := p.refuse("beside rdf:parseType", "remove one of the two", t.resource, t.nodeID, t.datatype, t.firstProperty()); err != nil {
		return rdf.Term{}, err
	}
	switch t.parseType.value {
	case "Resource":
		object := p.newBlank()
		return object, p.properties(object, t.scope)
	case "Collection":
		return p.collection(t.scope)
	case "Triple":
		return p.parseTypeTriple(t)
	case "Literal":
	default:
		p.warn(t.parseType.String(), "the others are Resource, Collection and Triple", "the rdf:parseType %q is read as Literal", t.parseType.value)
	}
	text, err := p.xmlLiteral()
	return rdf.Literal(text, vocab.RDF+"XMLLiteral"), err
}

func (p *parser) collection(outer scope) (rdf.Term, error) {
	var head, last rdf.Term
	link := func(next rdf.Term) (err error) {
		if last.IsBound() {
			err = p.emit(last, rdf.IRI(vocab.Rest), next)
		} else {
			head = next
		}
		last = next
		return err
	}
	for {
		e, err := p.child()
		if err == nil && e == nil {
			err = link(rdf.IRI(vocab.Nil))
			return head, err
		}
		var member rdf.Term
		if err == nil {
			member, err = p.node(e, outer)
		}
		if err == nil {
			err = link(p.newBlank())
		}
		if err == nil {
			err = p.emit(last, rdf.IRI(vocab.First), member)
		}
		if err != nil {
			return rdf.Term{}, err
		}
	}
}

// emptyPropertyElt: <property (resource | nodeID)? propertyAttr*/>
func (p *parser) emptyObject(t *tag) (rdf.Term, error) {
	err := p.refuse("on a property whose value is a node", "remove it, or the other attributes", t.datatype)
	if err == nil && t.resource != nil {
		err = p.refuse("beside rdf:resource", "remove one of the two", t.nodeID)
	}
	if err != nil {
		return rdf.Term{}, err
	}
	object, err := p.resourceOf(t.resource, t)
	if err == nil {
		err = p.propertyAttributes(object, t)
	}
	if err != nil {
		return rdf.Term{}, err
	}
	text, e, err := p.text()
	if err == nil && (e != nil || !isSpace(text) || p.opts.Strict && len(text) > 0) {
		err = p.invalid("", "remove the content, or the attributes", "<%s> has its value in attributes, so it must be empty", t.name)
	}
	return object, err
}

// literalPropertyElt: <property datatype?> text </property>
// resourcePropertyElt: <property> nodeElement </property>
func (p *parser) contentObject(t *tag) (rdf.Term, error) {
	const markup = `if it holds markup, add rdf:parseType="Literal"`
	var datatype string
	if t.datatype != nil {
		var err error
		if datatype, err = p.resolve(t.base, t.datatype.value); err != nil {
			return rdf.Term{}, err
		}
	}
	text, e, err := p.text()
	switch {
	case err != nil:
		return rdf.Term{}, err
	case e == nil && datatype != "":
		literal := rdf.Literal(string(text), datatype)
		if message, hint := p.opts.Refuses(literal); message != "" {
			return rdf.Term{}, p.invalid("", hint, "%s", message)
		}
		return literal, nil
	case e == nil:
		return t.literal(string(text)), nil
	case !isSpace(text) || datatype != "":
		return rdf.Term{}, p.invalid("", markup, "<%s> holds text, so it cannot hold an element", t.name)
	}
	object, err := p.node(e, t.scope)
	if err != nil {
		return rdf.Term{}, err
	}
	if e, err = p.child(); err == nil && e != nil {
		err = p.invalid("", `repeat the property for each, or add rdf:parseType="Collection"`, "<%s> can hold only one node", t.name)
	}
	return object, err
}

// text reads up to the end of the current element, or up to its first child.
func (p *parser) text() (text []byte, child *element, err error) {
	for len(text) <= read.MaxTokenSize {
		token, err := p.next()
		if err != nil {
			return nil, nil, err
		}
		switch token := token.(type) {
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			return text, nil, nil
		case *element:
			return text, token, nil
		}
	}
	return nil, nil, p.literalTooLong()
}

func (p *parser) literalTooLong() error {
	return p.errorf("", "this literal is longer than the limit of %d MiB", read.MaxTokenSize>>20).WithHint("check that its element is closed")
}
