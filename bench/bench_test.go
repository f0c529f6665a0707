package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

func TestWorkloadsAtATinyScale(t *testing.T) {
	binary, err := executable(t.Context(), "", t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()

	t.Run("the answers agree", func(t *testing.T) {
		var table strings.Builder
		if err := run(t.Context(), options{scale: 0.003, runs: 1, binary: binary, keep: folder}, &table, io.Discard); err != nil {
			t.Fatal(err)
		}
		for _, name := range targetNames() {
			if !strings.Contains(table.String(), "\n"+name+" ") {
				t.Errorf("no line for %s in\n%s", name, &table)
			}
		}
	})

	t.Run("the peers agree", func(t *testing.T) {
		peers := []string{clingo, swipl}
		for _, peer := range peers {
			testenv.Peer(t, peer)
		}
		names := []string{"closure", "generation", "game", "taxonomy", "owl", "views"}
		var table strings.Builder
		if err := run(t.Context(), options{scale: 1, runs: 1, binary: binary, from: folder, peers: peers, names: names}, &table, io.Discard); err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(table.String(), "clingo / ") {
			t.Errorf("no ratio to clingo in\n%s", &table)
		}
	})

	t.Run("a missed target fails only when asked", func(t *testing.T) {
		// No program is fifty times as fast as itself.
		o := options{scale: 1, runs: 1, binary: binary, release: binary, from: folder, names: []string{"wide-mapping"}}
		if err := run(t.Context(), o, io.Discard, io.Discard); err != nil {
			t.Error(err)
		}
		o.check = true
		if err := run(t.Context(), o, io.Discard, io.Discard); err == nil || err.Error() != "wide-mapping: MISSED time" {
			t.Errorf("got %v", err)
		}
	})

	t.Run("growth is measured", func(t *testing.T) {
		var table strings.Builder
		o := options{scale: 0.001, runs: 1, binary: binary, growth: true, names: []string{"latest"}}
		if err := run(t.Context(), o, &table, io.Discard); err != nil || strings.Count(table.String(), "\nlatest ") != 2 {
			t.Errorf("got %v and\n%s", err, &table)
		}
	})

	t.Run("a wrong answer is noticed", func(t *testing.T) {
		if err := os.WriteFile(filepath.Join(folder, "tiny", answerFile), []byte("7"), 0o666); err != nil {
			t.Fatal(err)
		}
		err := run(t.Context(), options{scale: 1, runs: 1, binary: binary, from: folder, names: []string{"tiny"}}, io.Discard, io.Discard)
		if want := `tiny: we answer "1", but the workload says "7"`; err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	})
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		workload         string
		spent, reference time.Duration
		megabytes        int64
		want             verdict
	}{
		{"closure", time.Second, 41 * time.Second, 149, "met"},
		{"closure", time.Second, 39 * time.Second, 149, "MISSED time"},
		{"closure", time.Second, 41 * time.Second, 151, "MISSED memory"},
		{"closure", time.Second, 0, 149, unjudged},
		{"closure-printed", 1900 * time.Millisecond, time.Second, 0, "met"},
		{"latest", 2100 * time.Millisecond, time.Second, 0, "MISSED time"},
	} {
		ours := &entry{times: []time.Duration{0, c.spent, time.Hour}, peak: c.megabytes * megabyte}
		if got := targetOf(c.workload).judge(ours, nil, c.reference, c.reference > 0); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestBeingSlowerThanTheReleaseIsAMiss(t *testing.T) {
	ours, earlier := &entry{times: []time.Duration{1200}}, &entry{times: []time.Duration{1000}}
	if got := targetOf("closure").judge(ours, earlier, time.Hour, true); got != slower {
		t.Errorf("got %q", got)
	}
}

func TestFiguresReplaceThoseOfTheirOwnRow(t *testing.T) {
	page := "| `load` | Reads | 1 s | met |\n| `load-turtle` | Too | 2 s | met |\n| `load` | 1 | 2 | 3 | 4 | 5 |\n`load` is fast.\n"
	want := strings.Replace(page, "1 s | met", "3 s | MISSED time", 1)
	if got := withFigures(page, []row{{name: "load", cells: []string{"3 s", "MISSED time"}}}); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestEveryTargetHasItsRowOnThePage(t *testing.T) {
	var page []byte
	for _, path := range []string{"../docs/performance.md", "results.md"} {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		page = append(page, text...)
	}
	for _, target := range targets {
		rows := []row{{name: target.name, cells: resultColumns}}
		if target.scales {
			rows = append(rows, row{name: target.name, cells: growthColumns})
		}
		for _, r := range rows {
			if withFigures(string(page), []row{r}) == string(page) {
				t.Errorf("%s has no row of %v", r.name, r.cells)
			}
		}
	}
}
