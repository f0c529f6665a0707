package datalog_test

import (
	"fmt"
	"log"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/source"
)

// A program is built from plain values.
func Example() {
	atom := func(predicate string, args ...datalog.Term) datalog.Atom {
		return datalog.Atom{Predicate: predicate, Args: args}
	}
	from, to := datalog.Var("From"), datalog.Var("To")
	program := &datalog.Program{
		Rules: []datalog.Rule{
			{Head: atom("ferry", datalog.Symbol("oban"), datalog.Symbol("mull"))},
			{
				Comment: "a port that no ferry leaves",
				Head:    atom("terminus", to),
				Body:    []datalog.Literal{atom("ferry", from, to), datalog.Negation{Atom: atom("ferry", to, datalog.Wildcard())}},
			},
		},
		Output: datalog.Output{Form: datalog.Select, Atom: atom("terminus", to), Columns: []string{"port"}},
	}
	if err := analysis.CheckSafety(program); err != nil {
		log.Fatal(err)
	}
	fmt.Print(hex.Print(program, hex.Options{}))
	// Output:
	// ferry(oban, mull).
	//
	// % a port that no ferry leaves
	// terminus(To) :- ferry(From, To), not ferry(To, _).
	//
	// #select ?port from terminus(To).
}

// Optimising keeps the answer. Here the closure is walked from the one port that is asked about.
func Example_optimize() {
	program, err := hex.Parse(&source.File{Name: "ferries.hex", Text: `
		ferry(oban, mull). ferry(mull, iona).
		reach(X, Y) :- ferry(X, Y).
		reach(X, Z) :- reach(X, Y), ferry(Y, Z).
		#select ?port from reach(To, iona).`}, "")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(hex.Print(rewrite.Optimize(program), hex.Options{}))
	// Output:
	// ferry(oban, mull). ferry(mull, iona).
	// reach_for_iona_via(Y) :- ferry(Y, iona).
	// reach_for_iona_via(Y) :- reach_for_iona_via(Z), ferry(Y, Z).
	// result(To)            :- reach_for_iona_via(To).
	//
	// #select ?port from result(To).
}

func ExampleSubstitution() {
	port := datalog.Var("Port")
	rule := datalog.Rule{
		Head: datalog.Atom{Predicate: "served", Args: []datalog.Term{port}},
		Body: []datalog.Literal{datalog.Atom{Predicate: "ferry", Args: []datalog.Term{datalog.Wildcard(), port}}},
	}
	fmt.Println(hex.Rule(datalog.Substitution{"Port": datalog.Symbol("iona")}.Rule(rule), nil))
	// Output: served(iona) :- ferry(_, iona).
}
