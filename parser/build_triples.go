package parser

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// An expander spells out predicate lists, [ ] and collections as plain triples,
// in the order of the text. Templates may have calls and patterns may have
// paths; the expander refuses each in the other, so emit sees only what fits.
type expander struct {
	*builder
	inTemplate bool
	emit       func(span source.Span, subject ast.Expr, predicate ast.Path, object ast.Expr)
}

func (b *builder) addPatternTriples(run *ast.Triples, t *triples) {
	expander{b, false, func(span source.Span, subject ast.Expr, predicate ast.Path, object ast.Expr) {
		run.Triples = append(run.Triples, ast.Triple{Span: span, Subject: subject.(ast.Term), Predicate: predicate, Object: object.(ast.Term)})
	}}.triples(t)
}

func (e expander) triples(t *triples) {
	if t.Node == nil {
		e.properties(e.term(t.Term), &t.TermProperties)
		return
	}
	subject := e.node(t.Node)
	e.contents(subject, t.Node)
	switch standsAlone := t.Node.Properties != nil || len(t.Node.Items) > 0 || t.Node.Reified != nil; {
	case t.NodeProperties != nil:
		e.properties(subject, t.NodeProperties)
	case !standsAlone && (e.inTemplate || t.Node.Builtin == nil): // a call in a pattern has its error already
		e.problems.add(e.span(t.Tokens), "this subject has no predicate and no object").advise("add them, or remove it")
	}
}

func (e expander) properties(subject ast.Expr, list *propertyList) {
	for _, p := range list.Properties {
		predicate := e.predicate(p)
		for _, o := range p.Objects {
			e.object(subject, predicate, o)
		}
	}
}

func (e expander) object(subject ast.Expr, predicate ast.Path, o object) {
	var object ast.Expr
	if o.Call != nil {
		object = e.computed(e.call(o.Call))
	} else {
		object = e.node(o.Node)
	}
	e.link(subject, predicate, object)
	if o.Node != nil {
		e.contents(object, o.Node)
	}
	if len(o.Annotations) > 0 {
		e.annotate(subject, predicate, object, o.Annotations)
	}
}

func (e expander) link(subject ast.Expr, predicate ast.Path, object ast.Expr) {
	e.emit(subject.Source().To(object.Source()), subject, predicate, object)
}

func (e expander) predicate(p property) ast.Path {
	if p.Path == nil {
		return e.term(p.Variable)
	}
	if stretch := p.Path.Tokens; e.inTemplate && len(stretch) > 1 {
		e.problems.add(e.span(stretch), "a template cannot hold a property path").
			advise("write one predicate here, and follow the path in WHERE { ... }")
		return iriTerm(e.at(stretch), vocab.Type)
	}
	path := e.path(p.Path)
	if _, isPlain := path.(ast.Term); isPlain && len(p.Path.Tokens) > 1 && p.isAnnotated() {
		e.problems.add(e.span(p.Path.Tokens), "an annotated triple cannot have a path").advise("remove the brackets")
	}
	return path
}

func (p property) isAnnotated() bool {
	return slices.ContainsFunc(p.Objects, func(o object) bool { return len(o.Annotations) > 0 })
}

// node returns what stands for n in a triple. The triples inside n are left to contents.
func (e expander) node(n *graphNode) ast.Expr {
	switch {
	case len(n.Term) > 0:
		return e.term(n.Term)
	case n.Triple != nil:
		return e.tripleTerm(n.Triple, e.patternPart)
	case n.Reified != nil:
		return e.reified(n.Reified)
	case n.Builtin != nil:
		return e.computed(e.builtinCall(n.Builtin))
	case n.Blank || len(n.Items) > 0:
		return e.newBlankNode(e.at(n.Tokens))
	default:
		return iriTerm(e.at(n.Tokens), vocab.Nil)
	}
}

func (e expander) contents(node ast.Expr, n *graphNode) {
	if n.Properties != nil {
		e.properties(node, n.Properties)
	}
	for i := range n.Items {
		at := ast.At{Span: node.Source()}
		item := e.node(&n.Items[i])
		e.link(node, iriTerm(at, vocab.First), item)
		e.contents(item, &n.Items[i])
		rest := iriTerm(at, vocab.Nil)
		if i+1 < len(n.Items) {
			rest = e.newBlankNode(at)
		}
		e.link(node, iriTerm(at, vocab.Rest), rest)
		node = rest
	}
}

// computed admits a call as a subject or an object.
func (e expander) computed(call ast.Expr) ast.Expr {
	if e.inTemplate {
		if _, hasOwnError := call.(*ast.PatternAggregate); !hasOwnError {
			e.extension(call.Source(), "a call in a template", "compute the value with BIND in WHERE { ... }")
		}
		return call
	}
	e.problems.add(call.Source(), "an expression cannot stand among triple patterns").
		advise("to test it, put FILTER before it; to use its value, write BIND(... AS ?value)")
	return iriTerm(ast.At{Span: call.Source()}, vocab.Nil)
}
