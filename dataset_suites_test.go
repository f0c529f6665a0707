//go:build conformance

package sparql2dl_test

import (
	"encoding/json"
	"os"
	"regexp"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

// Every query of the W3C suites, under each regime, has the same answer on a loaded dataset.
func TestDatasetAnswersTheSuitesAsCompileDoes(t *testing.T) {
	text, err := os.ReadFile(testenv.Shared(t, "w3c", "index.json"))
	if err != nil {
		t.Fatal(err)
	}
	var index []struct {
		Suite, ID, Kind, File string
		Data, Named           []string
		Entailment            sparql2dl.Entailment
	}
	if err := json.Unmarshal(text, &index); err != nil {
		t.Fatal(err)
	}
	volatile := regexp.MustCompile(`(?i)(RAND|NOW|UUID)\(`)
	for _, test := range index {
		if test.Kind != "query" {
			continue
		}
		opts := sparql2dl.Options{Dir: testenv.Shared(t, "w3c"), Entailment: test.Entailment}
		if text, err := os.ReadFile(testenv.Shared(t, "w3c", test.File)); err != nil || volatile.Match(text) {
			continue
		}
		for _, path := range test.Data {
			opts.Data = append(opts.Data, sparql2dl.File(path))
		}
		for _, path := range test.Named {
			opts.Named = append(opts.Named, sparql2dl.NamedGraph{Source: sparql2dl.File(path)})
		}
		var result *sparql2dl.Result
		dataset, err := sparql2dl.Load(t.Context(), opts)
		if err == nil {
			result, err = dataset.Query(t.Context(), sparql2dl.File(test.File))
		}
		if want, got := spelled(compileAndRun(t.Context(), sparql2dl.File(test.File), opts)), spelled(result, err); want != got {
			t.Errorf("%s %s\nwant:\n%s\ngot:\n%s", test.Suite, test.ID, want, got)
		}
	}
}
