package shapes_test

import (
	"io"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

func BenchmarkPublishedRules(b *testing.B) {
	for name, files := range map[string][2]string{"ASHRAE": {"ashrae-223.ttl.gz", "air-loop.ttl"}, "Brick": {"brick-1.4.ttl.gz", "soda-hall.ttl.gz"}} {
		b.Run(name, func(b *testing.B) {
			shapes, model := sparql2dl.File(testenv.Shared(b, "data", "shapes", files[0])), sparql2dl.File(testenv.Shared(b, "data", "shapes", files[1]))
			opts := sparql2dl.Options{Shapes: []sparql2dl.Source{shapes}, Data: []sparql2dl.Source{shapes, model}}
			for b.Loop() {
				program, err := sparql2dl.Materialize(b.Context(), sparql2dl.InferredTriples, opts)
				if err != nil {
					b.Fatal(err)
				}
				result, err := program.Run(b.Context())
				if err == nil {
					err = result.Write(io.Discard, sparql2dl.WriteOptions{Format: "ntriples"})
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
