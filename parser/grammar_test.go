package parser

import (
	"testing"

	"github.com/sparql2dl/sparql2dl/source"
)

// Every run of the command pays for these two.

func BenchmarkBuildGrammar(b *testing.B) {
	for b.Loop() {
		buildGrammar[unit]()
	}
}

func BenchmarkSmallQuery(b *testing.B) {
	file := &source.File{Text: `PREFIX : <http://example.org/>
		SELECT ?bed (COUNT(?plant) AS ?n) WHERE {
			?plant a :Fern ; :growsIn ?bed OPTIONAL { ?plant :height ?cm } FILTER (?cm > 20)
		} GROUP BY ?bed ORDER BY DESC(?n) LIMIT 10`}
	for b.Loop() {
		if _, err := Parse(file, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
