package sparql2dl_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/sparql2dl/sparql2dl"

// layers has the wings of the module from the bottom up. A wing is a top-level
// folder, or one in internal, with all below it. It imports only lower layers.
var layers = []string{
	"rdf", "base", "source", "parser datalog", "rdfio", "data", "solver", "builtins", "sparql", "translate",
	"entailment cluster", "engine", "export explain", "serve", "root examples", "flags", "golden", "cmd", "bench testing",
}

func wingOf(path string) string {
	wing, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(path, "/"), "internal/"), "/")
	if wing == "" || wing == "." {
		return "root"
	}
	return wing
}

func layerOf(wing string) int {
	return slices.IndexFunc(layers, func(layer string) bool { return slices.Contains(strings.Fields(layer), wing) })
}

func TestImportsRunOneWay(t *testing.T) {
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		from := wingOf(filepath.ToSlash(filepath.Dir(path)))
		if layerOf(from) < 0 {
			t.Errorf("%s: give %s its place in layers", path, from)
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			below, isOurs := strings.CutPrefix(imported, module)
			if to := wingOf(below); isOurs && to != from && layerOf(to) >= layerOf(from) {
				t.Errorf("%s: %s may not import %s", path, from, to)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
