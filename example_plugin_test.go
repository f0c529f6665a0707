package sparql2dl_test

import (
	"context"
	"errors"
	"log"
	"os"
	"strings"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// printBoth answers a query, and then a HEX program, with the same plugins.
func printBoth(opts sparql2dl.Options, query, hex string) {
	ctx := context.Background()
	show := func(program *sparql2dl.Program, err error) {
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
	}
	show(sparql2dl.Compile(ctx, sparql2dl.Text("query.rq", query), opts))
	show(sparql2dl.ParseProgram(ctx, sparql2dl.Text("program.hex", hex), opts))
}

func ExampleFunction() {
	slug := func(args []rdf.Term) (rdf.Term, error) {
		if len(args) != 1 || args[0].Kind() != rdf.KindLiteral {
			return rdf.Term{}, errors.New("slug takes one literal")
		}
		return rdf.String(strings.Join(strings.Fields(strings.ToLower(args[0].Value())), "-")), nil
	}
	opts := sparql2dl.Options{Functions: map[string]sparql2dl.Function{"urn:my:slug": slug}}

	printBoth(opts,
		`SELECT (<urn:my:slug>("Market Square") AS ?slug) {}`,
		`slug(S) :- &<urn:my:slug>["Old Town"](S).`)
	// Output:
	// ?slug
	// "market-square"
	// slug("old-town").
}

func ExampleAggregate() {
	median := func(values []rdf.Term) (rdf.Term, error) {
		if len(values) == 0 {
			return rdf.Term{}, errors.New("no values")
		}
		return values[len(values)/2], nil // they come sorted
	}
	opts := sparql2dl.Options{Aggregates: map[string]sparql2dl.Aggregate{"urn:my:median": median}}

	printBoth(opts,
		`SELECT (<urn:my:median>(?delay) AS ?typical) { VALUES ?delay { 90 2 2 4 7 } }`,
		`delay(3). delay(5). delay(60).
		 typical(M) :- &<urn:my:median>[{D : delay(D)}](M).
		 #show typical.`)
	// Output:
	// ?typical
	// 4
	// typical(5).
}

func ExampleDataSource() {
	stock := func(_ context.Context, add func(rdf.Quad)) error {
		for item, shelf := range map[string]string{"rope": "A1", "tar": "B4"} {
			add(rdf.Quad{Subject: rdf.IRI("urn:item:" + item), Predicate: rdf.IRI("urn:my:shelf"), Object: rdf.String(shelf)})
		}
		return nil
	}
	opts := sparql2dl.Options{Sources: map[string]sparql2dl.DataSource{"urn:my:stock": stock}}

	printBoth(opts,
		`SELECT ?item FROM <urn:my:stock> { ?item <urn:my:shelf> "B4" }`,
		`used(Shelf) :- &<urn:my:stock>(_, <urn:my:shelf>, Shelf).`)
	// Output:
	// ?item
	// <urn:item:tar>
	// used("A1").
	// used("B4").
}
