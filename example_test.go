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

func ExampleLoad() {
	ctx := context.Background()
	dataset, err := sparql2dl.Load(ctx, sparql2dl.Options{
		Data: []sparql2dl.Source{sparql2dl.Text("rivers.ttl", `
			PREFIX : <http://example.org/>
			:brook :feeds :river .  :river :feeds :lake .
			CONSTRUCT { ?a :feeds ?c } WHERE { ?a :feeds ?b . ?b :feeds ?c }`)},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, water := range []string{"brook", "lake"} {
		result, err := dataset.Query(ctx, sparql2dl.Text("query", "PREFIX : <http://example.org/> ASK { :"+water+" :feeds :lake }"))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(water, result.Boolean())
	}
	// Output:
	// brook true
	// lake false
}

func ExampleProgram_Export() {
	ctx := context.Background()
	query := sparql2dl.Text("hops.rq", `PREFIX : <http://example.org/>
		SELECT DISTINCT ?stop { :depot :next ?via . ?via :next ?stop }`)
	program, err := sparql2dl.Compile(ctx, query, sparql2dl.Options{
		Data: []sparql2dl.Source{sparql2dl.Text("trams.ttl", trams)},
	})
	if err != nil {
		log.Fatal(err)
	}
	text, err := program.Export(ctx, sparql2dl.ExportOptions{Optimized: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(text)
	// Output:
	// #prefix : <http://example.org/>.
	//
	// % line 2: :depot :next ?via . ?via :next ?stop
	// result(Stop) :- &rdf["trams.ttl"](:depot, :next, Via), &rdf["trams.ttl"](Via, :next, Stop).
	//
	// #select ?stop from result(Stop).
}

func ExampleFile() {
	ctx := context.Background()
	program, err := sparql2dl.Compile(ctx, sparql2dl.File("as-foaf.rq"), sparql2dl.Options{
		Dir:   "examples/contacts",
		Data:  []sparql2dl.Source{sparql2dl.File("cards.ttl"), sparql2dl.File("directory.ttl")},
		Rules: []sparql2dl.Source{sparql2dl.File("mapping.rq")},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := program.Run(ctx)
	if err != nil {
		log.Fatal(err)
	}
	if err := result.Write(os.Stdout, sparql2dl.WriteOptions{Format: "table"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// ?name         ?phone
	// ------------  -----------------
	// "Box Office"  <tel:+1-555-0117>
	// "Lost Items"  <tel:+1-555-0142>
	// (2 rows)
}

// The name says what format data is in, and appears in messages.
func ExampleText() {
	_, err := sparql2dl.Load(context.Background(), sparql2dl.Options{
		Data: []sparql2dl.Source{sparql2dl.Text("stops.nt", `<urn:stop:zoo> <urn:name> "Zoo"`)},
	})
	if d, ok := errors.AsType[*sparql2dl.Diagnostic](err); ok {
		fmt.Printf("%s, line %d: %s\n", d.File, d.Line, d.Hint)
	}
	// Output: stops.nt, line 1: end the line with " ."
}

func ExampleCheck() {
	query := sparql2dl.Text("names.rq", `PREFIX : <http://example.org/>
		SELECT ?name { ?stop :names ?name }`)
	err := sparql2dl.Check(context.Background(), []sparql2dl.Source{query}, sparql2dl.Options{
		Data: []sparql2dl.Source{sparql2dl.Text("trams.ttl", trams)},
		Warn: func(d *sparql2dl.Diagnostic) { fmt.Printf("%s:%d: %s; %s\n", d.File, d.Line, d.Message, d.Hint) },
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: names.rq:2: neither the data nor the rules have the predicate :names; did you mean :name?
}

func ExampleWhy() {
	rule := sparql2dl.Text("back.rq", `PREFIX : <http://example.org/>
		CONSTRUCT { ?to :previous ?from } WHERE { ?from :next ?to }`)
	explanation, err := sparql2dl.Why(context.Background(), ":zoo :previous :market", sparql2dl.Options{
		Data:  []sparql2dl.Source{sparql2dl.Text("trams.ttl", trams)},
		Rules: []sparql2dl.Source{rule},
	})
	if err != nil {
		log.Fatal(err)
	}
	if err := explanation.Write(os.Stdout, "text"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// :zoo :previous :market is true.
	//
	// :zoo :previous :market
	// by rule back.rq:2 with ?from = :market, ?to = :zoo
	// └─ :market :next :zoo  (trams.ttl:2)
}
