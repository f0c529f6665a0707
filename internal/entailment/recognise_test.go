package entailment_test

import (
	"os"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/source"
)

// The first release printed these programs. Its rules for d gave a triple every spelling of its value.
func TestEarlierProgramsKeepTheirRules(t *testing.T) {
	for name, want := range map[string]string{"rhodf": "80", "d": "080, 80"} {
		path := "testdata/release-1/" + name + ".hex"
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		parsed, err := hex.Parse(&source.File{Name: path, Text: string(text)}, "")
		if err != nil {
			t.Fatal(err)
		}
		if regime, _ := entailment.Recognise(parsed); regime == nil || regime.Name != name {
			t.Errorf("%s is not recognised", path)
		}
		program, err := sparql2dl.ParseProgram(t.Context(), sparql2dl.File(path), sparql2dl.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if rows, err := run(t.Context(), program); strings.Join(rows, ", ") != want {
			t.Errorf("%s: got %q and %v, want %s", path, rows, err, want)
		}
	}
}
