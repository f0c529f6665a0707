package sparql2dl_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func ExampleProgram_Bind() {
	ctx := context.Background()
	const orchard = `PREFIX : <urn:x:> :a :height 3 . :b :height 5 . :c :height 7 .`
	data, err := sparql2dl.Load(ctx, sparql2dl.Options{Data: []sparql2dl.Source{sparql2dl.Text("orchard.ttl", orchard)}})
	if err != nil {
		log.Fatal(err)
	}
	taller, err := data.Compile(ctx, sparql2dl.Text("taller.rq", `SELECT ?h { ?tree <urn:x:height> ?h FILTER (?h > ?least) }`))
	if err != nil {
		log.Fatal(err)
	}
	program, err := taller.Bind(ctx, map[string]rdf.Term{"least": rdf.Int(4)})
	if err != nil {
		log.Fatal(err)
	}
	result, err := program.Run(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for row := range result.Rows() {
		height, _ := row[0].Int()
		fmt.Println(height)
	}
	// Output:
	// 5
	// 7
}
