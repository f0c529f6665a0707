package parser_test

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/source"
)

const base = "http://example.org/base/"

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestW3CSuites(t *testing.T) {
	folder := testenv.Shared(t, "w3c")
	var index []struct {
		ID, Kind, File string
		Valid          bool
	}
	if err := json.Unmarshal(readFile(t, filepath.Join(folder, "index.json")), &index); err != nil {
		t.Fatal(err)
	}
	ran := 0
	for _, test := range index {
		if test.Kind != "syntax" && test.Kind != "query" {
			continue
		}
		ran++
		file := &source.File{Name: test.File, Text: string(readFile(t, filepath.Join(folder, test.File)))}
		for _, strict := range []bool{true, false} {
			opts := parser.Options{Base: base, Strict: strict}
			q, err := parser.Parse(file, opts)
			switch valid := test.Valid || test.Kind == "query"; {
			case valid && err != nil:
				t.Errorf("%s (strict: %t) is refused:\n%v", test.ID, strict, err)
			case !valid && err == nil && !strict && test.ID == "construct/constructwhere06": // GRAPH in a template
			case !valid && err == nil:
				t.Errorf("%s (strict: %t) is accepted", test.ID, strict)
			case !valid:
				requireAdvice(t, err)
			case strict:
				requireReadBack(t, q, opts)
			}
		}
	}
	if ran == 0 {
		t.Error("the index lists no queries")
	}
}

func TestSharedQueries(t *testing.T) {
	queries := map[string][]byte{}
	collect := func(path string, _ fs.DirEntry, err error) error {
		switch filepath.Ext(path) {
		case ".rq":
			queries[path] = readFile(t, path)
		case ".txtar":
			for _, file := range txtar.Parse(readFile(t, path)).Files {
				if file.Name == "q.rq" {
					queries[path] = file.Data
				}
			}
		}
		return err
	}
	for _, folder := range []string{"cases", "data"} {
		if err := filepath.WalkDir(testenv.Shared(t, folder), collect); err != nil {
			t.Fatal(err)
		}
	}
	if len(queries) == 0 {
		t.Error("found no queries")
	}
	for path, text := range queries {
		if _, err := parser.Parse(&source.File{Name: path, Text: string(text)}, parser.Options{Base: base}); err != nil {
			t.Error(err)
		}
	}
}
