package parser_test

import (
	"errors"
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

var update = flag.Bool("update", false, "rewrite the expected texts in testdata")

// parse reads a query for which ":" and "xsd:" are declared.
func parse(text string, strict bool) (*ast.Query, error) {
	prefixes := []rdf.Prefix{{Name: "", IRI: "e:"}, {Name: "xsd", IRI: vocab.XSD}}
	return parser.Parse(&source.File{Name: "q.rq", Text: text}, parser.Options{Base: base, Prefixes: prefixes, Strict: strict})
}

func mustParse(t testing.TB, text string) *ast.Query {
	t.Helper()
	q, err := parse(text, false)
	if err != nil {
		t.Fatal(err)
	}
	return q
}

// runCases runs an archive in which each input is followed by the text expected of it.
func runCases(t *testing.T, path string, run func(t *testing.T, name, input string) string) {
	archive := txtar.Parse(readFile(t, path))
	for i := 0; i < len(archive.Files); i += 2 {
		input, want := archive.Files[i], &archive.Files[i+1]
		t.Run(input.Name, func(t *testing.T) {
			got := run(t, input.Name, string(input.Data))
			if *update {
				want.Data = []byte(got)
			} else if got != string(want.Data) {
				t.Errorf("got:\n%s\nwant:\n%s", got, want.Data)
			}
		})
	}
	if *update {
		if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestErrors(t *testing.T) {
	runCases(t, "testdata/errors.txtar", func(t *testing.T, name, input string) string {
		_, err := parse(input, strings.HasPrefix(name, "strict"))
		requireAdvice(t, err)
		return err.Error() + "\n"
	})
}

// requireAdvice checks that err has a place and says what to change.
func requireAdvice(t *testing.T, err error) {
	t.Helper()
	if d, ok := errors.AsType[*source.Diagnostic](err); !ok || d.Line == 0 || d.Hint == "" {
		t.Fatalf("got %v, want a diagnostic with a line and a hint", err)
	}
}
