package builtins_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/source"
)

// solveAndPrint prints the first argument of each fact of a predicate.
func solveAndPrint(text, predicate string, library *builtins.Library) {
	program, err := hex.Parse(&source.File{Name: "shop.hex", Text: text}, "")
	if err != nil {
		log.Fatal(err)
	}
	model, err := solver.Solve(context.Background(), program, solver.Options{Externals: library})
	if err != nil {
		log.Fatal(err)
	}
	for fact := range model.True(predicate) {
		fmt.Println(fact[0].Value())
	}
}

// The library gives the solver arithmetic, tests and aggregates.
func Example() {
	const program = `
		order(tea, 2, 3.50). order(mug, 1, 8). order(spoon, 0, 1).
		line(Item, Cost) :- order(Item, Count, Price), &test[Count > 0], Cost = Count * Price.
		total(Sum) :- &sum[{Cost : line(_, Cost)}](Sum).`

	solveAndPrint(program, "total", builtins.New(builtins.Options{}))
	// Output: 15.0
}

// Expressions call a plugin by its IRI.
func ExampleFunction() {
	reverse := func(args []rdf.Term) (rdf.Term, error) {
		letters := []rune(args[0].Value())
		slices.Reverse(letters)
		return rdf.String(string(letters)), nil
	}
	library := builtins.New(builtins.Options{
		Functions: map[string]builtins.Function{"http://example.org/reverse": reverse},
	})

	solveAndPrint(`word(W) :- W = ucase(<http://example.org/reverse>("pots")).`, "word", library)
	// Output: STOP
}
