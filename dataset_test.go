package sparql2dl_test

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

const orchardPrefixes = `PREFIX : <http://orchard.example/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
`

// A loaded dataset must answer as a compiled query does, whichever way it goes about it.
func TestDatasetAnswersAsCompileDoes(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"trees.trig": `:quince a :Tree ; :height 04 ; :notes <notes.ttl> . :Tree rdfs:subClassOf :Plant . [] :beside :quince .
			:north { :plum a :Tree . CONSTRUCT { ?t :label [] } WHERE { ?t a :Tree } }
			:south { :Tree rdfs:subClassOf :Wood }  :fallow {}`,
		"plain.trig": `:quince a :Tree . :north { :plum a :Tree } :south { :fig a :Tree } :fallow {}`,
		"notes.ttl":  `:quince :ripens "late" .`,
		"rules.rq":   `CONSTRUCT { ?t :stake [] } WHERE { ?t a :Tree }`,
		"doubt.trig": `CONSTRUCT { :x a :Left } WHERE { FILTER NOT EXISTS { :x a :Right } }
			CONSTRUCT { :x a :Right } WHERE { FILTER NOT EXISTS { :x a :Left } }
			CONSTRUCT { :x a :Tree } WHERE { { :x a :Left } UNION { :x a :Right } }`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(orchardPrefixes+text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	files := func(names ...string) (sources []sparql2dl.Source) {
		for _, name := range names {
			sources = append(sources, sparql2dl.File(name))
		}
		return sources
	}
	queries := []string{
		`SELECT * { ?s a ?class FILTER STRSTARTS(STR(?s), STR(:)) }`,
		`SELECT ?g (COUNT(?s) AS ?n) { GRAPH ?g { OPTIONAL { ?s ?p ?o } } } GROUP BY ?g`,
		`SELECT * FROM :north { :plum ?p ?o }`,
		`SELECT * FROM :north FROM :south { :plum a ?class }`,
		`SELECT ?g FROM NAMED :fallow { GRAPH ?g {} }`,
		`SELECT * FROM <notes.ttl> { :quince ?p ?o }`,
		`SELECT * FROM :missing { ?s ?p ?o }`,
		`SELECT * FROM { CONSTRUCT { :x :is :clear } WHERE { FILTER NOT EXISTS { :x a :Left } } } { :x ?p ?o }`,
		`SELECT * { ?t a :Tree FILTER (ASK FROM :north { ?u a :Tree }) }`,
		`SELECT * { ?t :height 4 }`,
		`ASK { rdf:_7 a rdf:Property }`,
		`CONSTRUCT { ?t :stake [] ; :stake ?s } WHERE { { SELECT ?t { ?t a :Tree } } OPTIONAL { ?t :stake ?s } }`,
	}
	for name, opts := range map[string]sparql2dl.Options{
		"nothing":   {},
		"one file":  {Data: files("plain.trig")},
		"rules":     {Data: files("trees.trig"), Rules: files("rules.rq")},
		"undefined": {Data: files("trees.trig", "doubt.trig")},
		"stable":    {Data: files("trees.trig", "doubt.trig"), Semantics: sparql2dl.Stable},
		"closed":    {Data: files("trees.trig"), ClosedDataset: true},
		"rdfs":      {Data: files("trees.trig"), Entailment: sparql2dl.RDFS},
		"d":         {Data: files("trees.trig"), Entailment: sparql2dl.D},
	} {
		t.Run(name, func(t *testing.T) {
			opts.Dir = folder
			dataset, err := sparql2dl.Load(t.Context(), opts)
			if err != nil {
				t.Fatal(err)
			}
			var all sync.WaitGroup
			for _, text := range queries {
				all.Go(func() {
					query := sparql2dl.Text("query", orchardPrefixes+text)
					if want, got := spelled(compileAndRun(t.Context(), query, opts)), spelled(dataset.Query(t.Context(), query)); want != got {
						t.Errorf("%s\nwant:\n%s\ngot:\n%s", text, want, got)
					}
				})
			}
			all.Wait()
		})
	}
}

func compileAndRun(ctx context.Context, query sparql2dl.Source, opts sparql2dl.Options) (*sparql2dl.Result, error) {
	program, err := sparql2dl.Compile(ctx, query, opts)
	if err != nil {
		return nil, err
	}
	return program.Run(ctx)
}

// spelled returns the sorted lines of a result without its blank nodes' labels, or the error.
func spelled(result *sparql2dl.Result, err error) string {
	var text strings.Builder
	if err == nil {
		err = result.Write(&text, sparql2dl.WriteOptions{})
	}
	if err != nil {
		return err.Error()
	}
	lines := strings.Split(regexp.MustCompile(`_:b\d+`).ReplaceAllString(text.String(), "_:"), "\n")
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}
