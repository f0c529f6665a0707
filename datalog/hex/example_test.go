package hex_test

import (
	"fmt"
	"log"

	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/source"
)

// Parsing and printing gives a program its standard layout.
func Example() {
	text := `#set semantics=ordered. [1] fare(P,5):-port(P),not fare(P,_). dearer(P,F+1):-fare(P,F).`
	program, err := hex.Parse(&source.File{Name: "fares.hex", Text: text}, "")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(hex.Print(program, hex.Options{}))
	// Output:
	// #set semantics = ordered.
	//
	// [1] fare(P, 5) :- port(P), not fare(P, _).
	// dearer(P, V1)  :- fare(P, F), V1 = F + 1.
}

// An error has its place, and says what to do.
func ExampleParse_error() {
	_, err := hex.Parse(&source.File{Name: "fares.hex", Text: `dear(P) :- fare(P, F), 9 =< F.`}, "")
	fmt.Println(err)
	// Output:
	// fares.hex:1:26: unexpected "=<"
	//     dear(P) :- fare(P, F), 9 =< F.
	//                              ^^
	// write <=
}
