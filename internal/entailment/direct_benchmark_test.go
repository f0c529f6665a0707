package entailment_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

func benchmarkQuery(b *testing.B, query string, opts sparql2dl.Options, want int) {
	b.Helper()
	for b.Loop() {
		if rows, err := answer(b.Context(), query, opts); err != nil || len(rows) != want {
			b.Fatalf("got %d rows and the error %v, want %d rows", len(rows), err, want)
		}
	}
}

func BenchmarkDirectLUBM(b *testing.B) {
	query, err := os.ReadFile(testenv.Shared(b, "data", "lubm", "queries", "q09.rq"))
	if err != nil {
		b.Fatal(err)
	}
	benchmarkQuery(b, string(query), sharedData(b, sparql2dl.OWLDirect, "lubm", "lubm1.nt.gz", "univ-bench.owl"), 208)
}

// Each class is part of the one above it in a tree, and has a member.
func BenchmarkDirectEL(b *testing.B) {
	const classes = 5000
	var data strings.Builder
	data.WriteString(":partOf a owl:TransitiveProperty .\n")
	for i := 1; i <= classes; i++ {
		fmt.Fprintf(&data, ":C%d rdfs:subClassOf %s . :x%[1]d a :C%[1]d .\n", i, some(":partOf", fmt.Sprint(":C", i/4)))
	}
	opts, _ := direct(data.String())
	b.Run("members", func(b *testing.B) { benchmarkQuery(b, "SELECT * { ?x a "+some(":partOf", ":C0")+" }", opts, classes) })
	b.Run("subclasses", func(b *testing.B) {
		benchmarkQuery(b, "SELECT * { ?c rdfs:subClassOf "+some(":partOf", ":C0")+" }", opts, classes+1)
	})
}

// As in the biomedical ontologies, each class has a parent, and a fifth are
// defined as a kind of something that is part of something else. There are as many individuals.
func BenchmarkDirectClassification(b *testing.B) {
	for _, classes := range []int{5000, 40_000} {
		random := rand.New(rand.NewPCG(1, 0))
		above := func(class int) int { return class/3 + random.IntN(class/2+1-class/3) }
		var data strings.Builder
		data.WriteString(":partOf a owl:TransitiveProperty .\n")
		for i := 1; i < classes; i++ {
			fmt.Fprintf(&data, ":C%d a owl:Class ; rdfs:subClassOf :C%d .\n", i, above(i))
			fmt.Fprintf(&data, ":x%d a :C%d ; :partOf :x%d .\n", i, random.IntN(classes), i/7)
			if random.IntN(5) == 0 {
				fmt.Fprintf(&data, ":C%d owl:equivalentClass [ owl:intersectionOf (:C%d %s) ] .\n", i, above(i), some(":partOf", fmt.Sprint(":C", random.IntN(i))))
			}
		}
		opts, _ := direct(data.String())
		b.Run(fmt.Sprint(classes), func(b *testing.B) {
			benchmarkQuery(b, "SELECT (COUNT(*) AS ?n) { ?c rdfs:subClassOf ?d }", opts, 1)
		})
	}
}
