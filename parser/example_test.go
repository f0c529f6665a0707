package parser_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// The tree has no abbreviations, and prints as SPARQL.
func ExampleParse() {
	file := &source.File{Name: "beds.rq", Text: "SELECT ?crop { [] <grows> ?crop ; <sunny> true }"}
	query, err := parser.Parse(file, parser.Options{Base: "http://example.org/"})
	if err != nil {
		log.Fatal(err)
	}
	query.Limit = 10
	fmt.Print(ast.Format(query))
	// Output:
	// BASE <http://example.org/>
	// SELECT ?crop
	// WHERE {
	//   _:b1 <http://example.org/grows> ?crop .
	//   _:b1 <http://example.org/sunny> true .
	// }
	// LIMIT 10
}

// A walk finds each IRI and where it is written.
func ExampleParse_walk() {
	file := &source.File{Name: "beds.rq", Text: "PREFIX : <http://example.org/>\nASK { ?bed :grows/:days ?n }"}
	query, err := parser.Parse(file, parser.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ast.InspectQuery(query, func(node ast.Node) bool {
		if term, ok := node.(ast.Term); ok && term.Value.Kind() == rdf.KindIRI {
			fmt.Println(term.Span.Position(), term.Value)
		}
		return true
	})
	// Output:
	// beds.rq:2:12 <http://example.org/grows>
	// beds.rq:2:19 <http://example.org/days>
}

// An error has a kind and a place.
func ExampleParse_error() {
	_, err := parser.Parse(&source.File{Name: "beds.rq", Text: "ASK { ?bed garden:grows ?crop }"}, parser.Options{})
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		fmt.Println(d.Position, errors.Is(err, parser.ErrUndeclaredPrefix))
	}
	// Output: beds.rq:1:12 true
}

func ExampleParseUpdate() {
	file := &source.File{Name: "tidy.ru", Text: "DROP NAMED ; DELETE WHERE { ?bed <http://example.org/weed> ?weed }"}
	request, err := parser.ParseUpdate(file, parser.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ast.FormatUpdate(request))
	// Output:
	// DROP NAMED ;
	// DELETE {
	//   ?bed <http://example.org/weed> ?weed .
	// }
	// WHERE {
	//   ?bed <http://example.org/weed> ?weed .
	// }
}
