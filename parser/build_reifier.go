package parser

import (
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// SPARQL 1.2 has one new kind of term, the triple term. Its other two forms
// abbreviate triples with rdf:reifies:
//
//	<< s p o ~ r >>          r, with   r rdf:reifies <<( s p o )>>
//	s p o ~ r {| q z |}      s p o .   r rdf:reifies <<( s p o )>> ; q z

// tripleTerm builds <<( … )>>. Its parts come from part, which knows what the place allows.
func (b *builder) tripleTerm(t *tripleTerm, part func(*graphNode) ast.Term) ast.Term {
	b.since12(b.span(t.Tokens[:1]), "a triple term")
	b.tripleDepth++
	defer func() { b.tripleDepth-- }()
	if b.tripleDepth > rdf.MaxNesting {
		b.problems.add(b.span(t.Tokens[:1]), "triple terms are nested deeper than the limit of %d", rdf.MaxNesting).
			advise("give the inner triple a reifier, and refer to that")
		return iriTerm(b.at(t.Tokens), vocab.Nil)
	}
	return newTripleTerm(b.at(t.Tokens), part(&t.Parts.Subject), b.term(t.Parts.Predicate), part(&t.Parts.Object))
}

// newTripleTerm returns a constant if the parts make one.
func newTripleTerm(at ast.At, subject, predicate, object ast.Term) ast.Term {
	if subject.Value.Kind() == rdf.KindIRI && object.Value.Kind() != rdf.KindBlank {
		if value := rdf.TripleTerm(subject.Value, predicate.Value, object.Value); value.IsBound() {
			return ast.Term{At: at, Value: value}
		}
	}
	return ast.Term{At: at, Triple: &ast.TripleTerm{Subject: subject, Predicate: predicate, Object: object}}
}

// patternPart builds a subject or an object of a triple term among triples.
func (b *builder) patternPart(n *graphNode) ast.Term {
	switch {
	case len(n.Term) > 0:
		return b.term(n.Term)
	case n.Triple != nil:
		return b.tripleTerm(n.Triple, b.patternPart)
	case n.Blank && n.Properties == nil:
		return b.newBlankNode(b.at(n.Tokens))
	}
	b.problems.add(b.span(n.Tokens), "only a term can stand between << and >>").
		advise("write a variable here, and describe it in a triple of its own")
	return iriTerm(b.at(n.Tokens), vocab.Nil)
}

// valuePart is patternPart for an expression and for VALUES.
func (b *builder) valuePart(n *graphNode) ast.Term {
	if n.Triple != nil {
		return b.tripleValue(n.Triple)
	}
	part := b.patternPart(n)
	if part.Value.Kind() == rdf.KindBlank {
		b.problems.add(part.Span, "a blank node cannot stand in an expression or in VALUES").advise("use a variable for it, here and in the pattern")
	}
	return part
}

// tripleValue builds a triple term in an expression or in VALUES.
func (b *builder) tripleValue(t *tripleTerm) ast.Term {
	subject := t.Parts.Subject.Tokens
	if first := b.token(subject); first.kind == kindLiteral || first.kind == kindSigned || first.is("<<(") {
		b.problems.add(b.span(subject), "this cannot be the subject of a triple term").advise("write an IRI, or in an expression a variable")
	}
	return b.tripleTerm(t, b.valuePart)
}

// tripleCall turns a triple term with variables into the call of TRIPLE that it abbreviates.
func tripleCall(t ast.Term) ast.Expr {
	if t.Triple == nil {
		return t
	}
	args := []ast.Expr{t.Triple.Subject, t.Triple.Predicate, tripleCall(t.Triple.Object)}
	return &ast.Call{At: t.At, Function: "triple", Args: args}
}

// reified emits the triple that << … >> abbreviates, and returns its reifier.
func (e expander) reified(r *reifiedTriple) ast.Term {
	e.since12(e.span(r.Tokens[:1]), "a reified triple")
	part := func(n *graphNode) ast.Term {
		if n.Reified != nil {
			return e.reified(n.Reified)
		}
		return e.patternPart(n)
	}
	at := e.at(r.Tokens)
	e.tripleDepth++
	triple := newTripleTerm(at, part(&r.Parts.Subject), e.term(r.Parts.Predicate), part(&r.Parts.Object))
	e.tripleDepth--
	return e.reify(r.Reifier, at, triple)
}

// reify emits that a reifier, which is a new blank node if it has no name, reifies a triple term.
func (e expander) reify(r *reifier, at ast.At, triple ast.Term) ast.Term {
	var node ast.Term
	if r == nil || len(r.Name) == 0 {
		node = e.newBlankNode(at)
	} else {
		node = e.term(r.Name)
	}
	e.emit(triple.Span.To(at.Span), node, iriTerm(at, vocab.Reifies), triple)
	return node
}

// annotate emits what the reifiers and the blocks after a triple say of it.
func (e expander) annotate(subject ast.Expr, predicate ast.Path, object ast.Expr, annotations []annotation) {
	first := e.span(annotations[0].Tokens[:1])
	e.since12(first, "an annotation")
	s, plainSubject := subject.(ast.Term)
	p, plainPredicate := predicate.(ast.Term)
	o, plainObject := object.(ast.Term)
	if !plainSubject || !plainPredicate || !plainObject {
		e.problems.add(first, "only a triple of three terms can be annotated").
			advise("write a path as one triple for each step, and compute a value with BIND (... AS ?value)")
		return
	}
	triple := newTripleTerm(ast.At{Span: s.Span.To(o.Span)}, s, p, o)
	var named *ast.Term // the reifier just before a block is its subject
	for _, a := range annotations {
		if a.Reifier != nil || named == nil {
			named = new(e.reify(a.Reifier, e.at(a.Tokens), triple))
		}
		if a.Block != nil {
			e.properties(*named, a.Block)
			named = nil
		}
	}
}
