package shapes

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// standardPrefixes are those that published queries use without declaring them.
var standardPrefixes = append(vocab.Standard(), rdf.Prefix{Name: "sh", IRI: namespace})

var formNames = map[ast.Form]string{ast.Select: "a SELECT", ast.Ask: "an ASK", ast.Construct: "a CONSTRUCT"}

// parse returns the query that is the object of text, or nil after a fault.
// The tree is shared, and must not be changed.
func (b *builder) parse(text *statement, form ast.Form) *ast.Query {
	b.text(text)
	if b.err != nil {
		return nil
	}
	if known := b.queries[text]; known != nil {
		return known
	}
	syntax := b.syntax
	syntax.Base, syntax.Prefixes = text.document.base, b.prefixesOf(text)
	query, err := parser.Parse(text.file(), syntax)
	switch fault, isPlaced := errors.AsType[*source.Diagnostic](err); {
	case isPlaced:
		b.report(fault)
	case err != nil:
		b.fail(text, "%v", err)
	case query.Form != form:
		b.report(query.Span.Errorf("%s must be %s query", text.spell(text.predicate), formNames[form]))
	case len(query.Dataset) > 0:
		b.report(query.Dataset[0].Span.Errorf("a query in a shape reads the data graph, and cannot have FROM")).advise("use GRAPH to read a named graph")
	}
	if b.err != nil {
		return nil
	}
	b.queries[text] = query
	return query
}

// file returns the object's text. Where the reader does not know the place of each
// of its lines, they are counted on their own, and the name says where to look.
func (s *statement) file() *source.File {
	if s.query != nil {
		return s.query
	}
	name := fmt.Sprintf("%s (in a string)", s.document.name)
	if s.line > 0 {
		name = fmt.Sprintf("%s (in the string that ends on line %d)", s.document.name, s.line)
	}
	return &source.File{Name: name, Text: s.object.Value()}
}

// prefixesOf returns the prefixes of a query: the values of
// sh:prefixes/owl:imports*/sh:declare. Unless the syntax is strict, a prefix that
// those leave out may come from the document, or be a standard one.
func (b *builder) prefixesOf(text *statement) []rdf.Prefix {
	var prefixes []rdf.Prefix
	if !b.syntax.Strict {
		prefixes = slices.Concat(standardPrefixes, text.document.prefixes)
	}
	declared := map[string]string{}
	for _, link := range b.all(text.subject, sh("prefixes")) {
		for _, ontology := range b.closure(link.object, owlImports) {
			for _, declaration := range b.all(ontology, sh("declare")) {
				name := b.required(declaration, "prefix")
				prefix := rdf.Prefix{Name: b.text(name), IRI: b.required(declaration, "namespace").object.Value()}
				if earlier, ok := declared[prefix.Name]; ok && earlier != prefix.IRI {
					b.fail(name, "the prefix %s: is declared as both <%s> and <%s>", prefix.Name, earlier, prefix.IRI)
				}
				declared[prefix.Name] = prefix.IRI
				prefixes = append(prefixes, prefix)
			}
		}
	}
	return prefixes
}
