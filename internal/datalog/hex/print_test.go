package hex

import (
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/source"
)

const testBase = "file:///home/library/program.hex"

func parse(text string) (*datalog.Program, error) {
	return Parse(&source.File{Name: "test.hex", Text: text}, testBase)
}

func mustParse(t testing.TB, text string) *datalog.Program {
	t.Helper()
	program, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func canonicalText(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile("testdata/canonical.hex")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestCanonicalTextPrintsAsItself(t *testing.T) {
	text := canonicalText(t)
	if diff := cmp.Diff(text, Print(mustParse(t, text), Options{Base: testBase})); diff != "" {
		t.Error(diff)
	}
}
