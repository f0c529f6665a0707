package parser_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/sparql2dl/sparql2dl/parser"
)

func sampleQueries(t testing.TB, paths ...string) []string {
	var queries []string
	for _, path := range paths {
		for pair := range slices.Chunk(txtar.Parse(readFile(t, path)).Files, 2) {
			queries = append(queries, string(pair[0].Data))
		}
	}
	return queries
}

// checkAnyText holds that a text is refused with advice, or else prints as a
// query that reads back the same, in the standard's syntax if it was.
func checkAnyText(t *testing.T, text string) {
	q, err := parse(text, false)
	if err != nil {
		requireAdvice(t, err)
		return
	}
	_, err = parse(text, true)
	requireReadBack(t, q, parser.Options{Strict: err == nil})
}

func FuzzParse(f *testing.F) {
	for _, text := range sampleQueries(f, "testdata/trees.txtar", "testdata/errors.txtar") {
		f.Add(text)
	}
	f.Fuzz(checkAnyText)
}

// TestEditedQueries drops, swaps and inserts whole words, which reaches further
// into the grammar than changing bytes does.
func TestEditedQueries(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	spaced := strings.NewReplacer("(", " ( ", ")", " ) ", ",", " , ")
	queries := sampleQueries(t, "testdata/trees.txtar")
	vocabulary := strings.Fields(spaced.Replace(strings.Join(queries, " ")))
	for range 300 {
		words := strings.Fields(spaced.Replace(queries[random.IntN(len(queries))]))
		switch at, other := random.IntN(len(words)), vocabulary[random.IntN(len(vocabulary))]; random.IntN(3) {
		case 0:
			words = slices.Delete(words, at, at+1)
		case 1:
			words = slices.Insert(words, at, other)
		default:
			words[at] = other
		}
		checkAnyText(t, strings.Join(words, " "))
	}
}
