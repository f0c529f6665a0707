package rewrite_test

import (
	"fmt"
	"log"

	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/source"
)

// The program asks about one end of a closure, so the result derives no other pairs.
func Example() {
	program, err := hex.Parse(&source.File{Name: "rivers.hex", Text: `
		feeds(brook, river). feeds(river, sea).
		reaches(X, Y) :- feeds(X, Y).
		reaches(X, Z) :- reaches(X, Y), reaches(Y, Z).
		#select ?x from reaches(X, sea).
	`}, "")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(hex.Print(rewrite.Optimize(rewrite.Split(program)), hex.Options{}))
	// Output:
	// reaches_edge(brook, river). reaches_edge(river, sea).
	// reaches_for_sea_via(Y) :- reaches_edge(Y, sea).
	// reaches_for_sea_via(Y) :- reaches_for_sea_via(Z), reaches_edge(Y, Z).
	// result(X) :- reaches_for_sea_via(X).
	//
	// #select ?x from result(X).
}
