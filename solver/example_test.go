package solver_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/source"
)

// The quickest way to each port, with the bundled arithmetic and aggregates.
func Example() {
	program, err := hex.Parse(&source.File{Name: "ferries.hex", Text: `
		ferry(oban, mull, 50). ferry(mull, iona, 10). ferry(oban, iona, 90). ferry(iona, oban, 90).
		arrival(oban, 0).
		arrival(To, T + Minutes) :- quickest(From, T), ferry(From, To, Minutes).
		quickest(Port, T) :- arrival(Port, _), &min[{A : arrival(Port, A)}](T), T != null.`}, "")
	if err != nil {
		log.Fatal(err)
	}
	model, err := solver.Solve(context.Background(), program, solver.Options{Externals: builtins.New(builtins.Options{})})
	if err != nil {
		log.Fatal(err)
	}
	var lines []string
	for fact := range model.True("quickest") {
		lines = append(lines, fact[0].Value()+" "+fact[1].Value())
	}
	slices.Sort(lines)
	fmt.Println(strings.Join(lines, "\n"))
	// Output:
	// iona 60
	// mull 50
	// oban 0
}

// An external atom of your own can give any number of outputs for one input.
func ExampleExternalFunc() {
	words := solver.ExternalFunc(func(_ context.Context, call solver.Call, emit func(...rdf.Term)) error {
		for word := range strings.FieldsSeq(call.Values[0].Value()) {
			emit(rdf.String(word))
		}
		return nil
	})
	program, err := hex.Parse(&source.File{Name: "notices.hex", Text: `
		notice(mull, "ferry delayed by fog"). notice(iona, "fog lifting").
		shared(W) :- notice(mull, A), notice(iona, B), &words[A](W), &words[B](W).`}, "")
	if err != nil {
		log.Fatal(err)
	}
	library := solver.Libraries{solver.Externals{"words": words}, builtins.New(builtins.Options{})}
	model, err := solver.Solve(context.Background(), program, solver.Options{Externals: library})
	if err != nil {
		log.Fatal(err)
	}
	for fact := range model.True("shared") {
		fmt.Println(fact[0])
	}
	// Output: "fog"
}

// Two rules that shut each other out leave their facts undefined.
func ExampleModel_Undefined() {
	program, err := hex.Parse(&source.File{Name: "shifts.hex", Text: `
		ferry(gull). ferry(tern). day(gull).
		day(F) :- ferry(F), not night(F).
		night(F) :- ferry(F), not day(F).`}, "")
	if err != nil {
		log.Fatal(err)
	}
	model, err := solver.Solve(context.Background(), program, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for fact := range model.Undefined("day") {
		fmt.Println(fact[0].Value())
	}
	// Output: tern
}
