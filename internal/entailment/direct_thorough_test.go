//go:build conformance

package entailment_test

import (
	"fmt"
	"os"
	"regexp"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

const isThorough, randomDirectOntologies = true, 120

// The rules are complete for LUBM, so there is no warning and no need of Konclude.
func TestDirectLUBM(t *testing.T) {
	opts := sharedData(t, sparql2dl.OWLDirect, "lubm", "lubm1.nt.gz", "univ-bench.owl")
	opts.Warn = func(w *sparql2dl.Diagnostic) { t.Error(w) }
	published := regexp.MustCompile(`under OWL 2 RL: (\d+)`)
	queries := func(t *testing.T) {
		t.Helper()
		for number := 1; number <= 14; number++ {
			query, err := os.ReadFile(testenv.Shared(t, "data", "lubm", "queries", fmt.Sprintf("q%02d.rq", number)))
			if err != nil {
				t.Fatal(err)
			}
			rows, err := answer(t.Context(), string(query), opts)
			if want := string(published.FindSubmatch(query)[1]); err != nil || fmt.Sprint(len(rows)) != want {
				t.Errorf("query %d: got %d rows and the error %v, want %s rows", number, len(rows), err, want)
			}
		}
	}
	t.Run("with Konclude", func(t *testing.T) { testenv.Peer(t, "Konclude"); queries(t) })
	t.Run("without", func(t *testing.T) { withoutKonclude(t); queries(t) })
}
