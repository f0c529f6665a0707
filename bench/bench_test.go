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
		want             string
	}{
		{"closure", time.Second, 41 * time.Second, 149, "met"},
		{"closure", time.Second, 39 * time.Second, 149, "MISSED time"},
		{"closure", time.Second, 41 * time.Second, 151, "MISSED memory"},
		{"closure", time.Second, 0, 149, "needs clingo"},
		{"closure-printed", 1900 * time.Millisecond, time.Second, 0, "met"},
		{"closure-one-thread", 1400 * time.Millisecond, time.Second, 0, "MISSED time"},
	} {
		ours := &entry{times: []time.Duration{0, c.spent, time.Hour}, peak: c.megabytes * megabyte}
		if got := targetOf(c.workload).verdict(ours, c.reference, c.reference > 0); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
