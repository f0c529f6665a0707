package served

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/source"
)

const fuzzPrefix = "PREFIX : <urn:x:> "

// FuzzQuery takes any text through every stage. It may be refused, with a place,
// but nothing may panic, and a program that prints must parse.
func FuzzQuery(f *testing.F) {
	for _, seed := range []string{
		"SELECT DISTINCT ?a (COUNT(*) AS ?n) (GROUP_CONCAT(?c) AS ?m) { ?a :p/^:p* ?b OPTIONAL { ?b :q ?c FILTER(?c > 1) } } GROUP BY ?a HAVING(SUM(?c) < 9) ORDER BY DESC(?n)",
		"CONSTRUCT { ?a :r [ :s (?b 1) ] } { { ?a :p ?b } UNION { GRAPH ?g { ?a !(:p|^:q) ?b } } MINUS { ?a :q 2 } VALUES ?b { :a UNDEF } }",
		`ASK FROM { CONSTRUCT { ?a :q COUNT(?b : { ?a :p ?b }) } { ?a ?p ?o } } { ?a :q ?n FILTER NOT EXISTS { { SELECT ?a { ?a :p+ [] } LIMIT 1 } } }`,
		`SELECT * FROM NAMED :g { GRAPH :g { ?a ?p ?o } BIND(IF(?o IN (1, 2.5), SUBSTR(STR(?a), 2), REPLACE(?o, "(é)", "$1")) AS ?x) } OFFSET 1`,
		"DESCRIBE ?a :b { ?a :p? ?b FILTER(BOUND(?b) && !sameTerm(?a, ?b) || COALESCE(-?c / 0, true)) }",
	} {
		f.Add(seed)
	}
	data := resolve.Input{Name: "data.trig", InText: true, Text: fuzzPrefix + `:a :p :b, [] . :b :p :a; :q 2, 1.5 . :g { :a :r "é"@fr, 1 }`}
	loaded, err := Load(f.Context(), engine.Config{Inputs: resolve.Inputs{Data: []resolve.Input{data}}, Threads: 1})
	if err != nil {
		f.Fatal(err)
	}
	sealed := loaded.Sealed() // a query must not read the machine's files
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		err := runThrough(ctx, t, sealed, fuzzPrefix+text)
		if err == nil || ctx.Err() != nil {
			return
		}
		if d, ok := errors.AsType[*source.Diagnostic](err); !ok || d.Line == 0 {
			t.Fatalf("an error without a place: %v", err)
		}
	})
}

func runThrough(ctx context.Context, t *testing.T, d *Dataset, query string) error {
	q, err := d.Begin(Request{Query: resolve.Input{Name: "query", Text: query, InText: true}, Base: "urn:x:", MaxFacts: 100_000})
	if err != nil {
		return err
	}
	program, err := q.Compile(ctx)
	if err != nil {
		return err
	}
	printed := hex.Print(program.Direct.Program, hex.Options{})
	if _, err := hex.Parse(&source.File{Text: printed}, "urn:x:"); err != nil {
		t.Fatalf("%v\nin\n%s", err, printed)
	}
	result, err := program.Run(ctx)
	if err != nil {
		return err
	}
	return result.Write(new(strings.Builder), format.Unknown, false)
}
