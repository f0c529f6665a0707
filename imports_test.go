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

// foundation are the small packages that any other may import. They import
// only each other.
var foundation = strings.Fields("rdf atomicfile digraph graphviz guard iri lexical source termkey testenv vocab xsd")

// mayImport gives the direction of imports between the parts of the module. A
// part is a package and those below it, unless they are listed themselves.
var mayImport = map[string]string{
	"store":             "",
	"parser":            "",
	"datalog":           "",
	"rdfio":             "datalog",
	"solver":            "datalog store",
	"builtins":          "datalog store solver",
	"translate":         "datalog parser rdfio",
	"datalog/dialect":   "datalog store solver builtins",
	"entailment":        "datalog store solver translate entailment/values",
	"entailment/values": "datalog store solver",
	"owl":               "builtins entailment/values",
	"konclude":          "owl entailment/values",
	"entailment/direct": "datalog store solver parser translate entailment entailment/values owl konclude",
	"lint":              "parser translate builtins",
	"rulegraph":         "datalog parser translate",
	"spill":             "store builtins",
	"dataset":           "datalog store solver rdfio spill",
	"remote":            "datalog store solver rdfio",
	"network":           "datalog rdfio translate remote",
	"clickhouse":        "datalog store solver builtins spill",
	"why":               "datalog store solver builtins parser translate entailment",
	"engine": "datalog store solver builtins parser translate rdfio entailment entailment/values entailment/direct " +
		"konclude lint spill dataset remote network clickhouse why",
	"check":      "datalog parser translate rdfio entailment lint rulegraph dataset remote engine",
	"bridge":     "rulegraph engine check",
	"server":     "datalog rdfio remote network engine",
	"playground": "datalog translate entailment rulegraph engine check server",
	"root":       "datalog datalog/dialect builtins rdfio translate rulegraph why engine check bridge",
	"flags":      "root rdfio",
	"golden":     "root flags bridge engine datalog parser rdfio",
	"cmd":        "root golden flags bridge check engine server playground clickhouse rdfio",
	"bench":      "",
	"oracle":     "",
}

func partOf(path string) string {
	path = strings.TrimPrefix(strings.TrimPrefix(path, "/"), "internal/")
	if path == "" || path == "." {
		return "root"
	}
	for strings.Contains(path, "/") {
		if _, listed := mayImport[path]; listed {
			break
		}
		path = path[:strings.LastIndex(path, "/")]
	}
	return path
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
		from := partOf(filepath.ToSlash(filepath.Dir(path)))
		allowed, listed := mayImport[from]
		if !listed && !slices.Contains(foundation, from) {
			t.Errorf("%s: give %s its place in mayImport", path, from)
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			below, isOurs := strings.CutPrefix(imported, module)
			if to := partOf(below); isOurs && to != from && !slices.Contains(append(strings.Fields(allowed), foundation...), to) {
				t.Errorf("%s: %s may not import %s", path, from, to)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
