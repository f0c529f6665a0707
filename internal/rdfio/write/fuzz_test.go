package write

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	turtlereader "github.com/sparql2dl/sparql2dl/internal/rdfio/turtle"
	"github.com/sparql2dl/sparql2dl/internal/testing/rdftest"
	"github.com/sparql2dl/sparql2dl/internal/testing/readtest"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// FuzzTriG holds that whatever is read prints, with its own prefixes, as the same dataset.
func FuzzTriG(f *testing.F) {
	f.Add("PREFIX : <urn:a:> " + plantsOf12)
	f.Add(`PREFIX : <urn:a:> PREFIX r: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> :s a :T; :p (1 (2.0 []) ()), [ r:first 1e0; r:rest r:nil ] .`)
	f.Add(`@prefix p: <#> . _:a p:b _:c . _:c p:d _:a . p:g { _:a p:b [ p:c true ] } _:g { p:a\.b p:c "1"^^p:t }`)
	f.Add(`<a\u009B> <b> "two\nlines\u202E\"\"\"\r\\"@en-GB, '\n"' .`)
	f.Fuzz(func(t *testing.T, text string) {
		parse := func(text string) (d readtest.Record, err error) {
			err = turtlereader.Read(t.Context(), strings.NewReader(text), read.Options{Base: rdftest.Base}, d.Sink(false), turtlereader.TriG)
			return d, err
		}
		first, err := parse(text)
		if err != nil {
			return
		}
		slices.SortFunc(first.Quads, func(a, b rdf.Quad) int {
			return cmp.Or(cmp.Compare(a.Graph.String(), b.Graph.String()), cmp.Compare(a.String(), b.String()))
		})
		first.Quads = slices.Compact(first.Quads)
		var printed strings.Builder
		if err := Quads(&printed, format.TriG, slices.Values(first.Quads), Options{Prefixes: first.Prefixes}); err != nil {
			t.Fatal(err)
		}
		second, err := parse(printed.String())
		if err != nil {
			t.Fatalf("%v\nin\n%s", err, &printed)
		}
		rdftest.Same(t, first.Quads, second.Quads)
	})
}
