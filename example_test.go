package sparql2dl_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/sparql2dl/sparql2dl"
)

const trams = `PREFIX : <http://example.org/>
	:depot :next :market . :market :next :zoo .
	:market :name "Market Square" . :zoo :name "Zoo" .`

func ExampleCompile() {
	ctx := context.Background()
	query := sparql2dl.Text("stops.rq", `PREFIX : <http://example.org/>
		SELECT ?name { :depot :next+ ?stop . ?stop :name ?name } ORDER BY ?name`)
	program, err := sparql2dl.Compile(ctx, query, sparql2dl.Options{
		Data: []sparql2dl.Source{sparql2dl.Text("trams.ttl", trams)},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := program.Run(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for row := range result.Rows() {
		fmt.Println(row[0].Value())
	}
	// Output:
	// Market Square
	// Zoo
}

func ExampleProgram_String() {
	query := sparql2dl.Text("ends.rq", `PREFIX : <http://example.org/>
		SELECT ?stop { ?stop :name ?name FILTER NOT EXISTS { ?stop :next ?other } }`)
	program, err := sparql2dl.Compile(context.Background(), query, sparql2dl.Options{
		Data: []sparql2dl.Source{sparql2dl.Text("trams.ttl", trams)},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(program)
	// Output:
	// #prefix : <http://example.org/>.
	//
	// % dataset
	// triple(S, P, O, default) :- &rdf["trams.ttl"](S, P, O).
	//
	// % line 2: ?stop :name ?name
	// % line 2: FILTER NOT EXISTS { ?stop :next ?other }
	// result(Stop, Name) :- triple(Stop, :name, Name, default), not triple(Stop, :next, _, default).
	//
	// #select ?stop from result(Stop, Name).
}

func ExampleMaterialize() {
	ctx := context.Background()
	program, err := sparql2dl.Materialize(ctx, sparql2dl.InferredTriples, sparql2dl.Options{
		Data: []sparql2dl.Source{sparql2dl.Text("trams.ttl", trams)},
		Rules: []sparql2dl.Source{sparql2dl.Text("back.rq", `PREFIX : <http://example.org/>
			CONSTRUCT { ?b :previous ?a } WHERE { ?a :next ?b }`)},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := program.Run(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for quad := range result.Quads() {
		fmt.Println(quad)
	}
	// Output:
	// <http://example.org/market> <http://example.org/previous> <http://example.org/depot> .
	// <http://example.org/zoo> <http://example.org/previous> <http://example.org/market> .
}

func ExampleParseProgram() {
	ctx := context.Background()
	text := sparql2dl.Text("powers.hex", `power(1). power(Y) :- power(X), X < 8, Y = 2 * X.`)
	program, err := sparql2dl.ParseProgram(ctx, text, sparql2dl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := program.Run(ctx)
	if err != nil {
		log.Fatal(err)
	}
	if err := result.Write(os.Stdout, sparql2dl.WriteOptions{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// power(1).
	// power(2).
	// power(4).
	// power(8).
}

func ExampleDiagnostic() {
	query := sparql2dl.Text("labels.rq", "SELECT * { ?x rdfs:label ?label }")
	_, err := sparql2dl.Compile(context.Background(), query, sparql2dl.Options{})
	if d, ok := errors.AsType[*sparql2dl.Diagnostic](err); ok {
		fmt.Println(d.File, d.Line, d.Column)
		fmt.Println(d.Hint)
	}
	// Output:
	// labels.rq 1 15
	// add: PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
}
