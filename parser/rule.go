package parser

import (
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A RuleText is a rule that was found in a document, and is not yet parsed.
type RuleText struct {
	File     *source.File // the rule's text, and its place in the document
	Base     string
	Prefixes []rdf.Prefix // those in force where it stands
	Graph    rdf.Term     // the graph it stands in; the zero Term for the default graph
}

// ParseRule reads a CONSTRUCT query, or an INSERT as the CONSTRUCT that gives
// the same triples. The rule's base and prefixes replace those of opts.
func ParseRule(rule RuleText, opts Options) (*ast.Query, error) {
	opts.Base, opts.Prefixes = rule.Base, rule.Prefixes
	if IsUpdate(rule.File) {
		update, err := ParseUpdate(rule.File, opts)
		if err != nil {
			return nil, err
		}
		return asRule(update)
	}
	query, err := Parse(rule.File, opts)
	if err != nil {
		return nil, err
	}
	if query.Form != ast.Construct {
		return nil, query.Span.Errorf("a view must be a CONSTRUCT query").
			WithHint("write it as CONSTRUCT { triples to add } WHERE { ... }")
	}
	return query, nil
}

func asRule(update *ast.Update) (*ast.Query, error) {
	if len(update.Operations) > 1 {
		return nil, update.Operations[1].Source().Errorf("a view has one operation").WithHint("give each a statement of its own")
	}
	m, ok := update.Operations[0].(*ast.Modify)
	if !ok || len(m.Delete) > 0 {
		return nil, update.Operations[0].Source().Errorf("a rule can only add triples, with CONSTRUCT or INSERT").
			WithHint("to delete triples or to work on whole graphs, use: sparql2dl update")
	}
	query := m.Query()
	if m.With.Value.IsBound() && len(m.Using) == 0 {
		inGraph := &ast.Graph{At: m.Where.At, Name: m.With, Group: m.Where}
		query.Where = &ast.Group{At: m.Where.At, Elements: []ast.Pattern{inGraph}}
	}
	return query, nil
}

// IsUpdate reports whether the first keyword after the declarations starts an
// update operation.
func IsUpdate(file *source.File) bool {
	o := newOutline(file.Text)
	o.Take(byteOrderMark)
	for {
		switch t := o.take(); {
		case t.is(operationKeywords...):
			return true
		case !t.is("PREFIX", "BASE", "VERSION") && t.kind != kindIRI && t.kind != kindLiteral:
			return false
		}
	}
}
