// Package rdfxml reads RDF/XML as a stream.
//
// Three layers stand on encoding/xml. A window feeds it and knows the place of
// each token; a scanner adds namespaces, matching tags and the entities of the
// internal DTD subset; the parser descends the grammar of RDF 1.1 XML Syntax,
// section 7.2, and what RDF 1.2 adds to it. Nothing outside the document is ever loaded.
package rdfxml

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// Read reads a document that is already in UTF-8, as package input gives it,
// whatever its XML declaration says. If sink.Invalid is set, a fault in the RDF
// skips the rest of its top-level description; one in the XML still ends reading.
func Read(ctx context.Context, r io.Reader, opts read.Options, sink read.Sink) error {
	p := &parser{
		opts: opts, sink: sink,
		identifiers: map[rdf.Term]bool{}, renamed: map[string]rdf.Term{}, prefixes: map[string]bool{}, warned: map[string]bool{},
	}
	p.scanner = newScanner(ctx, r, opts.Name, p.reportPrefix)
	err := p.document()
	if fault, ok := errors.AsType[grammarError](err); ok {
		return fault.Diagnostic
	}
	return err
}

type parser struct {
	*scanner
	opts read.Options
	sink read.Sink

	quoted      *[]rdf.Quad // collects the triples inside rdf:parseType="Triple", which are not stated
	blanks      int
	renamed     map[string]rdf.Term // by rdf:nodeID
	identifiers map[rdf.Term]bool   // made by rdf:ID
	prefixes    map[string]bool     // reported
	warned      map[string]bool     // by the message's pattern
}

// A grammarError is well-formed XML that is not RDF, so reading can go on after it.
type grammarError struct {
	*source.Diagnostic
}

func (p *parser) invalid(at, hint, message string, args ...any) error {
	return grammarError{p.errorf(at, message, args...).WithHint("%s", hint)}
}

// tolerate is invalid for a common fault whose meaning is clear. Unless reading
// is strict, it gives one warning for each kind.
func (p *parser) tolerate(at, hint, message string, args ...any) error {
	if p.opts.Strict {
		return p.invalid(at, hint, message, args...)
	}
	p.warn(at, hint, message, args...)
	return nil
}

func (p *parser) warn(at, hint, message string, args ...any) {
	if p.sink.Warning != nil && !p.warned[message] {
		p.warned[message] = true
		p.sink.Warning(p.errorf(at, message, args...).WithHint("%s", hint).AsWarning())
	}
}

func (p *parser) reportPrefix(prefix rdf.Prefix) {
	if p.sink.Prefix != nil && !p.prefixes[prefix.Name] && iri.IsAbsolute(prefix.IRI) {
		p.prefixes[prefix.Name] = true
		p.sink.Prefix(prefix)
	}
}

func (p *parser) emit(subject, predicate, object rdf.Term) error {
	if p.quoted != nil {
		*p.quoted = append(*p.quoted, rdf.Quad{Subject: subject, Predicate: predicate, Object: object})
		return nil
	}
	if p.sink.Line != nil {
		p.sink.Line(p.line())
	}
	return p.sink.Quad(rdf.Quad{Subject: subject, Predicate: predicate, Object: object})
}

// doc: RDF | nodeElement
func (p *parser) document() error {
	e, err := p.child()
	if err != nil {
		return err
	}
	if e == nil {
		return p.errorf("", "the document has no root element").WithHint("if the file is empty or cut off, copy it again")
	}
	if outer := (scope{base: p.opts.Base}); e.rdfName() == "RDF" {
		err = p.root(e, outer)
	} else {
		_, err = p.node(e, outer)
	}
	if err != nil {
		return err
	}
	if e, err = p.child(); err == nil && e != nil {
		return p.errorf("", "a second root element follows the first").WithHint("XML documents cannot be joined: give each in a file of its own")
	}
	return err
}

// RDF: <rdf:RDF> nodeElement* </rdf:RDF>
func (p *parser) root(e *element, outer scope) error {
	t, err := p.classify(e, outer)
	if err == nil && p.opts.Strict {
		err = p.refuse("on rdf:RDF", "remove it", t.id, t.about, t.nodeID, t.resource, t.datatype, t.parseType, t.annotation, t.annotationNodeID, t.firstProperty())
	}
	for err == nil {
		if e, err = p.child(); err == nil && e == nil {
			return nil
		} else if err == nil {
			_, err = p.node(e, t.scope)
		}
		if fault, ok := errors.AsType[grammarError](err); ok && p.sink.Invalid != nil {
			p.sink.Invalid(fault.Diagnostic)
			for err = nil; err == nil && len(p.open) > 1; {
				_, err = p.next()
			}
		}
	}
	return err
}

// child returns the next element inside the current one, or nil at its end.
func (p *parser) child() (*element, error) {
	for {
		token, err := p.next()
		if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case nil, xml.EndElement:
			return nil, nil
		case *element:
			return token, nil
		case xml.Directive:
			if len(p.open) == 0 && strings.HasPrefix(string(token), "DOCTYPE") && p.entities.declare(string(token)) {
				p.warn("<!ATTLIST", "write the attributes on the elements", "the DTD's default values for attributes are not applied")
			}
		case xml.CharData:
			if !isSpace(token) {
				return nil, p.invalid("", "nodes and properties alternate, and only a property holds text", "text cannot stand here")
			}
		}
	}
}

func isSpace(text []byte) bool { return len(bytes.TrimLeft(text, space)) == 0 }
