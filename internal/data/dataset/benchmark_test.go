package dataset

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

func BenchmarkLoad(b *testing.B) {
	text := strings.Join(ledger(500_000), "\n")
	inFolder(b, map[string]string{"a.nt": text, "a.ttl": text})
	for _, c := range []struct {
		name, path string
		want       Filter
	}{{"ntriples", "a.nt", Everything()}, {"one predicate", "a.nt", needs(atom("S :p1 O"))}, {"turtle", "a.ttl", Everything()}} {
		for _, threads := range []int{1, 2} {
			b.Run(fmt.Sprintf("%s/%d threads", c.name, threads), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					mustLoad(b, newLoader(Options{Threads: threads}), c.path, c.want)
				}
			})
		}
	}
}

func BenchmarkManyGraphs(b *testing.B) {
	var text strings.Builder
	for i, line := range ledger(300_000) {
		fmt.Fprintf(&text, "%s<x:g%d> .\n", strings.TrimSuffix(line, "."), i/3)
	}
	inFolder(b, map[string]string{"a.nq": text.String()})
	for b.Loop() {
		answers(b, newLoader(Options{}), atom("S P O :g7", "a.nq"))
	}
}

func BenchmarkManyFiles(b *testing.B) {
	files := map[string]string{}
	for lines := range slices.Chunk(ledger(100_000), 20) {
		files[fmt.Sprintf("%d.%s", len(files), []string{"nt", "ttl"}[len(files)%2])] = strings.Join(lines, "\n")
	}
	inFolder(b, files)
	call := atom("S P O", slices.Sorted(maps.Keys(files))...)
	for b.Loop() {
		l := newLoader(Options{})
		_, _, err := sourceOf(l, call).Table(b.Context(), call, l.terms)
		check(b, err)
	}
}

// BenchmarkQueryOnSharedData is what a server pays to get at its tables.
func BenchmarkQueryOnSharedData(b *testing.B) {
	inFolder(b, map[string]string{"a.nt": strings.Join(ledger(100_000), "\n")})
	shared, call := newLoader(Options{}), atom(":s :p1 O", "a.nt")
	mustLoad(b, shared, "a.nt", Everything())
	for b.Loop() {
		l := shared.Extend(shared.terms.Extend())
		_, _, err := sourceOf(l, call).Table(b.Context(), call, l.terms)
		check(b, err)
	}
}
