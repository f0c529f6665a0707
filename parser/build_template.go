package parser

import (
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// template builds the triples of CONSTRUCT, INSERT or DELETE. The tree may be nil.
func (b *builder) template(tree *template) []ast.TemplateTriple {
	if tree == nil {
		return nil
	}
	var triples []ast.TemplateTriple
	var graph ast.Term
	e := expander{b, true, func(span source.Span, subject ast.Expr, predicate ast.Path, object ast.Expr) {
		triples = append(triples, ast.TemplateTriple{Span: span, Subject: subject, Predicate: predicate.(ast.Term), Object: object, Graph: graph})
	}}
	for _, part := range tree.Parts {
		if part.Triples != nil {
			graph = ast.Term{}
			e.statement(part.Triples)
			continue
		}
		b.graphInTemplate(b.span(part.Tokens[:1]))
		graph = b.term(part.Graph)
		for i := range part.InGraph {
			e.statement(&part.InGraph[i])
		}
	}
	return triples
}

func (e expander) statement(s *templateTriples) {
	if s.Call != nil {
		e.properties(e.computed(e.call(s.Call)), &s.Properties)
	} else {
		e.triples(s.Triples)
	}
}

func (b *builder) graphInTemplate(at source.Span) {
	if !b.text.isUpdate {
		b.extension(at, "GRAPH in a template", "write an update with INSERT { GRAPH ... }")
	}
}

// patternAsTemplate returns the template that CONSTRUCT WHERE and DELETE WHERE leave unwritten.
func (b *builder) patternAsTemplate(where *ast.Group, keyword string) []ast.TemplateTriple {
	var triples []ast.TemplateTriple
	// add returns the first node that a template cannot hold.
	var add func(group *ast.Group, graph *ast.Graph) ast.Node
	add = func(group *ast.Group, graph *ast.Graph) ast.Node {
		for _, element := range group.Elements {
			if named, ok := element.(*ast.Graph); ok && graph == nil {
				b.graphInTemplate(named.Span)
				if misfit := add(named.Group, named); misfit != nil {
					return misfit
				}
				continue
			}
			run, ok := element.(*ast.Triples)
			if !ok {
				return element
			}
			for _, t := range run.Triples {
				triple := ast.TemplateTriple{Span: t.Span, Subject: t.Subject, Object: t.Object}
				if triple.Predicate, ok = t.Predicate.(ast.Term); !ok {
					return t.Predicate
				}
				if graph != nil {
					triple.Graph = graph.Name
				}
				triples = append(triples, triple)
			}
		}
		return nil
	}
	if misfit := add(where, nil); misfit != nil {
		b.problems.add(misfit.Source(), "%s WHERE can hold only plain triples", keyword).
			advise("write the template out: %s { ... } WHERE { ... }", keyword)
		return nil
	}
	return triples
}
