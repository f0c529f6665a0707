package dataset

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// manyFiles writes small files of two formats, with a large one and a repeat among them.
func manyFiles(t *testing.T) (paths []string) {
	folder := t.TempDir()
	for i := range 3 * bundleFiles {
		name, text := fmt.Sprint(i, ".ttl"), fmt.Sprintf("<x:s%d> <x:p%d> [], 1 . <x:g%d> { <x:s> <x:p> 1 }", i%50, i%3, i%4)
		switch {
		case i == 200:
			text = strings.Repeat("[] <x:p1> 2 .\n", bundleBytes/10)
		case i%100 == 99:
			name, text = fmt.Sprint(i, ".nq"), "_:a <x:p> <x:o> <x:g0> .\nbad\n"
		}
		paths = append(paths, filepath.Join(folder, name))
		if err := os.WriteFile(paths[i], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return slices.Insert(paths, 9, paths[3])
}

func TestLoadAllEqualsLoadingInTurn(t *testing.T) {
	paths := manyFiles(t)
	var transcripts [2]strings.Builder
	for i := range transcripts {
		out, terms := &transcripts[i], store.NewDictionary()
		loader := NewLoader(terms, Options{Threads: 4, SkipInvalid: true, Warn: func(d *source.Diagnostic) { fmt.Fprintln(out, d) }})
		if i == 1 {
			if _, err := loader.LoadAll(t.Context(), paths, Everything()); err != nil {
				t.Fatal(err)
			}
		}
		var documents []*Document
		for _, path := range paths {
			document, err := loader.Load(t.Context(), path, Everything())
			if err != nil {
				t.Fatal(err)
			}
			documents = append(documents, document)
		}
		stated := map[rdf.Quad]bool{}
		for _, d := range documents {
			fmt.Fprintln(out, d.Name, d.Triples, d.Quads, d.Skipped, d.Graphs, d.few)
			_ = d.facts().each(terms, func(q rdf.Quad) error { stated[q] = true; return nil })
		}
		union, count := loader.union(documents), 0
		_ = union.each(terms, func(rdf.Quad) error { count++; return nil })
		if graphs := len(union.graphs.cells()); count != len(stated) || graphs != 4 {
			t.Errorf("the union has %d quads in %d graphs, want %d in 4", count, graphs, len(stated))
		}
	}
	if transcripts[0].String() != transcripts[1].String() {
		t.Errorf("in turn:\n%.2000s\nall at once:\n%.2000s", &transcripts[0], &transcripts[1])
	}
}

func TestLoadAllReportsTheFirstError(t *testing.T) {
	paths := manyFiles(t)
	failed, err := NewLoader(store.NewDictionary(), Options{Threads: 4}).LoadAll(t.Context(), paths, Everything())
	if filepath.Base(failed) != "99.nq" || err == nil || !strings.HasPrefix(err.Error(), failed+":2:1:") {
		t.Errorf("%s fails with %v", failed, err)
	}
}
