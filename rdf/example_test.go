package rdf_test

import (
	"fmt"

	"github.com/sparql2dl/sparql2dl/rdf"
)

func ExampleTerm() {
	var unbound rdf.Term
	for _, term := range []rdf.Term{rdf.IRI("http://example.org/rye"), rdf.Blank("batch"), rdf.String("Rye loaf"), unbound} {
		switch term.Kind() {
		case rdf.KindIRI:
			fmt.Println("an IRI:", term.Value())
		case rdf.KindBlank:
			fmt.Println("a blank node:", term.Value())
		case rdf.KindLiteral:
			fmt.Println("a literal:", term.Value())
		default:
			fmt.Println("no value")
		}
	}
	// Output:
	// an IRI: http://example.org/rye
	// a blank node: batch
	// a literal: Rye loaf
	// no value
}

// Terms are kept as written, so equal values can be different terms.
func ExampleLiteral() {
	const integer = "http://www.w3.org/2001/XMLSchema#integer"
	grams := rdf.Literal("0750", integer)
	fmt.Println(grams)
	fmt.Println(grams == rdf.Literal("750", integer))
	// Output:
	// "0750"^^<http://www.w3.org/2001/XMLSchema#integer>
	// false
}

func ExampleLangString() {
	name := rdf.LangString("Roggenbrot", "de-AT")
	fmt.Println(name.Value(), name.Language())
	// Output: Roggenbrot de-at
}

func ExampleQuad_String() {
	quad := rdf.Quad{
		Subject:   rdf.Blank("batch"),
		Predicate: rdf.IRI("http://example.org/note"),
		Object:    rdf.String(`marked "day old"`),
	}
	fmt.Println(quad)
	quad.Graph = rdf.IRI("http://example.org/monday")
	fmt.Println(quad)
	// Output:
	// _:batch <http://example.org/note> "marked \"day old\"" .
	// _:batch <http://example.org/note> "marked \"day old\"" <http://example.org/monday> .
}
