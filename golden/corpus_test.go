package golden_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/golden"
)

var update = flag.Bool("update", false, "rewrite the golden files of the corpus and the examples")

func TestCorpus(t *testing.T) {
	golden.Test(t, golden.Options{Update: *update}, "corpus", "../examples")
}

// The copy has another path, the line ends of Windows and byte-order marks, and
// runs without the rewrites.
func TestCorpusInAnotherCheckout(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "café #2", "100% moved")
	if err := os.CopyFS(folder, os.DirFS("corpus")); err != nil {
		t.Fatal(err)
	}
	files, _ := filepath.Glob(filepath.Join(folder, "*", "*"))
	for _, file := range files {
		write(t, file, "\uFEFF"+strings.ReplaceAll(read(t, file), "\n", "\r\n"))
	}
	golden.Test(t, golden.Options{Defaults: sparql2dl.Options{NoOptimize: true}}, folder)
}

func TestRecordedProgramsRunFromAnywhere(t *testing.T) {
	results, _ := filepath.Glob("corpus/*/*.result")
	if len(results) == 0 {
		t.Fatal("the corpus is missing")
	}
	for _, result := range results {
		stem := strings.TrimSuffix(result, ".result")
		if strings.Contains(read(t, stem+".rq"), "--results-only") {
			continue
		}
		path := stem + ".hex"
		program, err := sparql2dl.ParseProgram(t.Context(), sparql2dl.File(path), sparql2dl.Options{})
		if err != nil {
			t.Fatal(err)
		}
		solved, err := program.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var printed strings.Builder
		if err := solved.Write(&printed, sparql2dl.WriteOptions{}); err != nil {
			t.Fatal(err)
		}
		got, want := slices.Sorted(strings.Lines(printed.String())), slices.Sorted(strings.Lines(read(t, result)))
		isRespelled := strings.Contains(printed.String(), "_:") || strings.Contains(printed.String(), "file:")
		if len(got) != len(want) || !isRespelled && !slices.Equal(got, want) {
			t.Errorf("%s gives %q, want %q", path, got, want)
		}
	}
}

// The folder is the corpus and the examples as the first release wrote them,
// in format 1. It is never updated.
func TestFilesOfTheFirstReleasePass(t *testing.T) {
	golden.Test(t, golden.Options{}, "testdata/release-1")
}
