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

func ExampleIRI() {
	fmt.Println(rdf.IRI("http://example.org/rye"))
	// Output: <http://example.org/rye>
}

func ExampleBlank() {
	fmt.Println(rdf.Blank("batch"))
	// Output: _:batch
}

func ExampleString() {
	name := rdf.String("Rye loaf")
	fmt.Println(name, name.Datatype())
	// Output: "Rye loaf" http://www.w3.org/2001/XMLSchema#string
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
