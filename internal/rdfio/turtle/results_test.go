package turtle_test

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/turtle"
	"github.com/sparql2dl/sparql2dl/internal/testing/rdftest"
	"github.com/sparql2dl/sparql2dl/internal/testing/readtest"
)

func TestW3CResults(t *testing.T) {
	for suite, syntax := range map[string]turtle.Syntax{"rdf-turtle": turtle.Turtle, "rdf-trig": turtle.TriG} {
		for _, c := range readtest.Suite(t, suite) {
			if !c.HasResult {
				continue
			}
			t.Run(c.ID, func(t *testing.T) {
				var record readtest.Record
				if err := turtle.Read(t.Context(), strings.NewReader(c.Text), read.Options{Base: c.Base, Strict: true}, record.Sink(false), syntax); err != nil {
					t.Fatal(err)
				}
				rdftest.Same(t, rdftest.NQuads(t, c.Expected), record.Quads)
			})
		}
	}
}
