package turtle

import (
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
)

const (
	rdfType    = "<" + vocab.Type + ">"
	rdfFirst   = "<" + vocab.First + ">"
	rdfRest    = "<" + vocab.Rest + ">"
	rdfReifies = "<" + vocab.Reifies + ">"
	xsdString  = "<" + vocab.String + ">"
	rdfNil     = "<" + vocab.Nil + ">"
)

// A shape is how a node was written, which decides what may follow it.
type shape uint8

const (
	plainNode     shape = iota // may name a graph
	describedNode              // [ with properties ] or << a triple >> may be a statement by itself
	listNode
)

// triples ::= node properties | '[' properties ']' properties?
//
// Only after the node does it show whether it is a subject or names a graph.
func (p *parser) triples() error {
	subject, shape, err := p.node("a subject")
	if err != nil {
		return err
	}
	c := p.next()
	if c == '{' && shape == plainNode {
		return p.openBlock(subject)
	}
	if shape != describedNode || c != '.' && c != '}' {
		if err := p.properties(subject); err != nil {
			return err
		}
	}
	switch c := p.next(); {
	case c == '.':
		p.At++
	case c != '}' || !p.inBlock:
		return p.unfinished('.')
	}
	return nil
}

// properties ::= verb objects (';' (verb objects)?)*
func (p *parser) properties(subject string) error {
	for mark := p.Mark(); ; p.release(mark) {
		predicate, err := p.verb()
		if err != nil {
			return err
		}
		if err := p.objects(subject, predicate); err != nil {
			return err
		}
		if p.Peek() != ';' {
			return nil
		}
		for p.next() == ';' {
			p.At++
		}
		if c := p.Peek(); c == '.' || c == ']' || c == '}' || c == '|' || p.AtEnd() {
			return nil
		}
	}
}

// verb ::= iri | 'a'
func (p *parser) verb() (string, error) {
	if p.next() == 'a' && p.keyword() == "a" {
		p.At++
		return rdfType, nil
	}
	return p.iri("a predicate")
}

// objects ::= object annotation (',' object annotation)*
func (p *parser) objects(subject, predicate string) error {
	for mark := p.Mark(); ; p.release(mark) {
		p.holdsQuery = p.sink.HoldsQuery != nil && p.sink.HoldsQuery(termkey.Term(predicate))
		object, err := p.objectOf(subject, predicate)
		if err != nil {
			return err
		}
		if c := p.next(); c == '~' || c == '{' {
			if err := p.annotation(subject, predicate, object); err != nil {
				return err
			}
		}
		if p.Peek() != ',' {
			return nil
		}
		p.At++
	}
}

// objectOf parses an object, and states the triple.
func (p *parser) objectOf(subject, predicate string) (string, error) {
	object, err := p.object()
	if err != nil {
		return "", err
	}
	return object, p.emit(subject, predicate, object)
}

// node ::= iri | BLANK_LABEL | '[' properties? ']' | '(' object* ')' | reifiedTriple
func (p *parser) node(role string) (key string, _ shape, err error) {
	c := p.next()
	if c == '_' {
		key, err = p.labelledBlank()
		return key, plainNode, err
	}
	if c == '<' && p.atReifiedTriple() {
		key, err = p.reifiedTriple()
		return key, describedNode, err
	}
	if c != '[' && c != '(' {
		key, err = p.iri(role)
		return key, plainNode, err
	}
	if err := p.enter(); err != nil {
		return "", plainNode, err
	}
	defer p.leave()
	p.At++
	if c == '[' {
		return p.bracketed()
	}
	key, err = p.list()
	return key, listNode, err
}

// enter counts the bracket at At, so that the stack stays bounded.
func (p *parser) enter() error {
	p.depth++
	if p.depth > read.MaxDepth {
		return lexical.Faultf(p.At, p.At+1, "brackets are nested deeper than the limit of %d", read.MaxDepth).
			WithHint("give the inner blank nodes labels such as _:b1, and statements of their own").AsFatal()
	}
	return nil
}

func (p *parser) leave() { p.depth-- }

func (p *parser) bracketed() (string, shape, error) {
	node, shape := p.newBlank(), plainNode
	if p.next() != ']' {
		shape = describedNode
		if err := p.properties(node); err != nil {
			return "", shape, err
		}
		if p.next() != ']' {
			return "", shape, p.unfinished(']')
		}
	}
	p.At++
	return node, shape, nil
}

func (p *parser) list() (head string, err error) {
	if p.next() == ')' {
		p.At++
		return rdfNil, nil
	}
	head = p.newBlank()
	for cell, mark := head, p.Mark(); ; {
		if _, err := p.objectOf(cell, rdfFirst); err != nil {
			return "", err
		}
		switch p.next() {
		case ')':
			p.At++
			return head, p.emit(cell, rdfRest, rdfNil)
		case ',', ';':
			return "", p.expected(`an item of the list or ")"`).OrHint("separate the items of a list by spaces only")
		}
		rest := p.newBlank()
		if err := p.emit(cell, rdfRest, rest); err != nil {
			return "", err
		}
		p.release(mark) // a list may be long: keep only its current cell
		cell = p.Join(rest)
	}
}
