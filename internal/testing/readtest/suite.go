package readtest

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

// A Case is one test of a W3C suite.
type Case struct {
	ID, Base string
	Valid    bool
	Text     string
	Expected string // as N-Quads, if HasResult

	HasResult bool
}

// Suite returns the cases of a W3C suite, such as "rdf-turtle".
func Suite(t *testing.T, name string) (cases []Case) {
	t.Helper()
	contents := func(path string) []byte {
		data, err := os.ReadFile(testenv.Shared(t, "w3c", path))
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	var index []struct {
		Suite, ID, File, Base, Result string
		Valid                         bool
	}
	if err := json.Unmarshal(contents("index.json"), &index); err != nil {
		t.Fatal(err)
	}
	for _, entry := range index {
		if entry.Suite != name {
			continue
		}
		c := Case{ID: entry.ID, Base: entry.Base, Valid: entry.Valid, Text: string(contents(entry.File)), HasResult: entry.Result != ""}
		if c.HasResult {
			c.Expected = string(contents(entry.Result))
		}
		cases = append(cases, c)
	}
	if len(cases) == 0 {
		t.Fatalf("the suite %s has no tests", name)
	}
	return cases
}
