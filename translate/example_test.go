package translate_test

import (
	"fmt"
	"log"

	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// A parsed query can be changed before it is compiled.
func ExampleQuery() {
	text := "PREFIX : <http://example.org/>\nSELECT ?crop { ?bed :grows ?crop }"
	query, err := parser.Parse(&source.File{Name: "crops.rq", Text: text}, parser.Options{})
	if err != nil {
		log.Fatal(err)
	}
	query.Distinct = true

	translation, err := translate.Query(query, translate.Options{Sources: graphs.Sources{Data: []string{"garden.ttl"}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(hex.Print(translation.Program, hex.Options{}))
	// Output:
	// #prefix : <http://example.org/>.
	//
	// % dataset
	// triple(S, P, O, default) :- &rdf["garden.ttl"](S, P, O).
	//
	// % line 2: ?bed :grows ?crop
	// result(Crop) :- triple(_, :grows, Crop, default).
	//
	// #select ?crop from result(Crop).
}

// With the zero Options, the program reads triple/4 and leaves its facts to the caller.
func ExampleQuery_built() {
	bed, grows := ast.Term{Variable: "bed"}, ast.Term{Value: rdf.IRI("http://example.org/grows")}
	pattern := &ast.Triples{Triples: []ast.Triple{{Subject: bed, Predicate: grows, Object: ast.Term{Variable: "crop"}}}}
	query := &ast.Query{Form: ast.Ask, Where: &ast.Group{Elements: []ast.Pattern{pattern}}, Limit: ast.NoLimit}

	translation, err := translate.Query(query, translate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(hex.Print(translation.Program, hex.Options{}))
	// Output:
	// result :- triple(_, <http://example.org/grows>, _, default).
	//
	// #ask result.
}
