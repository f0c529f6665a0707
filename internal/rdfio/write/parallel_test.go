package write

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/results"
	"github.com/sparql2dl/sparql2dl/internal/testing/rdftest"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// TestPagesFitTogether prints enough for many pages, with blank nodes that are
// nested, shared and cyclic, and graphs that end anywhere.
func TestPagesFitTogether(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var quads []rdf.Quad
	var rows [][]rdf.Term
	for i := range 2000 {
		graph := i / 450
		node := func() rdf.Term {
			if random.IntN(3) == 0 {
				return plant(fmt.Sprint(random.IntN(500), strings.Repeat("x", 900)))
			}
			return rdf.Blank(fmt.Sprint(graph, "n", random.IntN(320)))
		}
		q := rdf.Quad{Subject: node(), Predicate: plant(fmt.Sprint("p", i)), Object: node()}
		if graph > 0 {
			q.Graph = plant(fmt.Sprint("g", graph))
		}
		quads, rows = append(quads, q), append(rows, []rdf.Term{q.Subject, q.Graph})
	}
	for _, f := range []format.Format{format.TriG, format.NQuads} {
		text := printQuads(t, f, quads, Options{Threads: 5})
		rdftest.Same(t, quads, readBack(t, f, text))
		if text != printQuads(t, f, quads, Options{Threads: 1}) {
			t.Errorf("%s depends on the threads", f)
		}
	}
	for _, f := range []format.Format{format.JSON, format.XML, format.TSV} {
		text := printRows(t, f, Options{Threads: 5}, []string{"s", "g"}, rows...)
		set, err := results.Read(t.Context(), strings.NewReader(text), f, results.Options{})
		if err != nil || !slices.EqualFunc(set.Rows, rows, slices.Equal) {
			t.Errorf("%s does not read back: %v", f, err)
		}
	}
}
