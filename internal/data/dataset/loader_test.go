package dataset

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// ledger returns lines of N-Triples, which are Turtle too. Each comes twice.
func ledger(count int) (lines []string) {
	for i := range count {
		n := i % (count / 2)
		lines = append(lines, fmt.Sprintf("<http://ledger.example/entry/%d> <x:p%d> <http://ledger.example/account/%d> .", n/3, n%7, n*n%10007))
	}
	return lines
}

func TestIDsAndRowsDoNotDependOnThreads(t *testing.T) {
	text := strings.Join(ledger(60_000), "\n")
	inFolder(t, map[string]string{"a.nt": text, "a.ttl": text})
	var first []store.ID
	for _, path := range []string{"a.nt", "a.ttl"} {
		for _, threads := range []int{1, 2, 5} {
			var progress []int64
			l := newLoader(Options{Threads: threads, Progress: func(bytes int64) { progress = append(progress, bytes) }})
			document := mustLoad(t, l, path, Everything())
			cells := document.facts().triples.whole.cells()
			if first == nil {
				first = cells
			}
			if document.Triples != 60_000 || len(cells) != 3*30_000 || !slices.Equal(cells, first) {
				t.Errorf("%s on %d threads: %d read, %d kept, or other IDs", path, threads, document.Triples, len(cells)/3)
			}
			if !slices.IsSorted(progress) || progress[len(progress)-1] != int64(len(text)) {
				t.Errorf("%s on %d threads: progress is %v", path, threads, progress)
			}
		}
	}
}

func TestReportsBadLinesInOrder(t *testing.T) {
	lines := ledger(30_000)
	for _, line := range []int{8900, 9000, 16_000, 23_000, 30_000} {
		lines[line-1] = "<x:s> <x:p> ?o ."
	}
	text := strings.Join(lines, "\r\n")
	inFolder(t, map[string]string{"a.nt": text, "a.ttl": text})
	for _, path := range []string{"a.nt", "a.ttl"} {
		if _, err := newLoader(Options{Threads: 4}).Load(t.Context(), path, Filter{}); !strings.HasPrefix(fmt.Sprint(err), path+":8900:13:") {
			t.Error(err)
		}
		var warnings []string
		l := newLoader(Options{Threads: 4, SkipInvalid: true, Warn: func(d *source.Diagnostic) {
			warnings = append(warnings, fmt.Sprintf("%t %d %.28s", d.Warning, d.Line, d.Message[strings.LastIndex(d.Message, ",")+1:]))
		}})
		mustLoad(t, l, path, Filter{})
		document := mustLoad(t, l, path, Everything()) // reads again, and must not warn again
		const reason = "  found the variable ?o"
		want := []string{"true 8900" + reason, "true 9000" + reason, "true 16000" + reason, "true 0 skipped 5 invalid statements"}
		if diff := cmp.Diff(want, warnings); diff != "" || document.Skipped != 5 || document.Triples != 29_995 {
			t.Errorf("%s: %d read, %d skipped\n%s", path, document.Triples, document.Skipped, diff)
		}
	}
}

func TestFilterKeepsTermsOutAndWidens(t *testing.T) {
	inFolder(t, map[string]string{"a.trig": header + `:oak a :Tree ; :height 30 . :ivy a :Vine ; :climbs :oak . :bed { :ivy :height 1 }`})
	l := newLoader(Options{})
	narrow := mustLoad(t, l, "a.trig", needs(atom("S a :Tree"), atom("S :shades O")))
	for _, name := range []string{"x:ivy", "x:Vine", "x:height"} {
		if _, known := l.terms.Lookup(rdf.IRI(name)); known {
			t.Errorf("%s was interned", name)
		}
	}
	if narrow.Triples != 5 || !slices.Equal(narrow.Graphs, []rdf.Term{rdf.IRI("x:bed")}) || len(narrow.Prefixes) != 2 {
		t.Errorf("the filter changed what is known of the document: %+v", narrow)
	}
	if mustLoad(t, l, "a.trig", needs(atom("S a :Tree"))) != narrow {
		t.Error("the file was read again for nothing")
	}
	wide := mustLoad(t, l, "a.trig", needs(atom("S a O")))
	if wide == narrow || mustLoad(t, l, "a.trig", needs(atom("S a :Vine"), atom("S :shades O"))) != wide {
		t.Error("the second reading does not keep what both asked for")
	}
	if got := answers(t, l, atom("S :climbs O", "a.trig")); !slices.Equal(got, []string{":ivy :climbs :oak"}) {
		t.Errorf("an atom did not load what it needs: %v", got)
	}
}

func TestNeedsListsLocationsOnce(t *testing.T) {
	body := []datalog.Literal{atom("S :p O", "b", "a"), atom("G", "c", "a"), datalog.Atom{Predicate: "other"}}
	locations, want := Needs(&datalog.Program{Rules: []datalog.Rule{{Body: body}}})
	if !slices.Equal(locations, []string{"b", "a", "c"}) || want.covers(needs(atom("S :q O"))) || !needs(atom("S _ O")).covers(Everything()) {
		t.Errorf("%v, %+v", locations, want)
	}
}

func TestBlankNodesBelongToAFile(t *testing.T) {
	const text = "_:b <x:p> [] ."
	inFolder(t, map[string]string{"one/a.ttl": text, "two/a.ttl": text, "two/b é#.ttl": text})
	check(t, os.Symlink("one/a.ttl", "soft.ttl"))
	check(t, os.Link("one/a.ttl", "hard.ttl"))
	l := newLoader(Options{})
	same := answers(t, l, atom("S P O", "one/a.ttl", "two/../one/a.ttl", "soft.ttl", "hard.ttl", iri.FromPath("one/a.ttl")))
	all := answers(t, l, atom("S P O", "one/a.ttl", "two/a.ttl", "two/b é#.ttl"))
	if len(same) != 1 || len(all) != 3 {
		t.Fatalf("one file has %v, and three have %v", same, all)
	}
	if other := answers(t, newLoader(Options{}), atom("S P O", "two/b é#.ttl", "two/a.ttl")); !slices.Equal(other, []string{all[2], all[0]}) {
		t.Errorf("labels depend on the folder or the order: %v and %v", all, other)
	}
	if _, loaded := l.Loaded("./hard.ttl"); !loaded {
		t.Error("the file is not found by a new path")
	}
}

func TestBase(t *testing.T) {
	inFolder(t, map[string]string{"sub/a b.ttl": "<> <x:p> <o> ."})
	resolve := func(location string) string { return "sub/" + location }
	for base, want := range map[string]string{
		"":      fmt.Sprintf("<%s> :p <%s>", iri.FromPath("sub/a b.ttl"), iri.FromPath("sub/o")),
		"x:/a/": ":/a/ :p :/a/o",
	} {
		if got := answers(t, newLoader(Options{Base: base, Resolve: resolve}), atom("S P O", "a b.ttl")); got[0] != want {
			t.Errorf("with base %q: %v", base, got)
		}
	}
	if _, err := newLoader(Options{Base: "x:a b"}).Load(t.Context(), "sub/a b.ttl", Filter{}); !strings.Contains(fmt.Sprint(err), "--base") {
		t.Errorf("a bad base gives %v", err)
	}
}

func TestEveryFormatLoads(t *testing.T) {
	files := map[string]string{
		"a.nt": `<x:s> <x:p> "o" .`, "a.nq": `<x:s> <x:p> "o" .`, "a.ttl": `<x:s> <x:p> 'o' .`, "a.trig": `{ <x:s> <x:p> 'o' }`,
		"a.jsonld": `{"@id": "x:s", "x:p": "o"}`,
		"a.rdf":    `<r:RDF xmlns:r="` + vocab.RDF + `" xmlns:x="x:"><r:Description r:about="x:s" x:p="o"/></r:RDF>`,
	}
	inFolder(t, files)
	for path := range files {
		if got := answers(t, newLoader(Options{Strict: true}), atom("S P O", path)); !slices.Equal(got, []string{`:s :p "o"`}) {
			t.Errorf("%s has %v", path, got)
		}
	}
	if _, err := newLoader(Options{}).Load(t.Context(), "b.nt", Filter{}); !strings.Contains(fmt.Sprint(err), "b.nt") {
		t.Errorf("a missing file gives %v", err)
	}
}

func TestStandardInputIsReadOnceAndKeptWhole(t *testing.T) {
	l := newLoader(Options{Stdin: strings.NewReader("<x:s> <x:p> <x:o> .")})
	mustLoad(t, l, "-", Filter{})
	if got := answers(t, l, atom("S P O", "-")); len(got) != 1 {
		t.Error(got)
	}
	l = newLoader(Options{Stdin: strings.NewReader("<x:s> <x:p> .")})
	for range 2 {
		if _, err := l.Load(t.Context(), "-", Filter{}); err == nil {
			t.Error("bad input was taken for an empty document")
		}
	}
}

func TestCancellation(t *testing.T) {
	text := strings.Join(ledger(20_000), "\n")
	inFolder(t, map[string]string{"a.nt": text, "a.ttl": text})
	silent, writer := io.Pipe()
	defer writer.Close()
	for _, location := range []string{"a.nt", "a.ttl", "-"} {
		ctx, cancel := context.WithCancel(t.Context())
		l := newLoader(Options{Threads: 3, Stdin: silent, Progress: func(int64) { cancel() }})
		if location == "-" {
			go func() {
				_, _ = writer.Write([]byte("#")) // returns once the loader is reading
				cancel()
			}()
		}
		_, err := l.Load(ctx, location, Everything())
		if _, loaded := l.Loaded(location); loaded || !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", location, err)
		}
		cancel()
	}
}

func TestRulesAndViews(t *testing.T) {
	inFolder(t, map[string]string{
		"a.trig": header + `CONSTRUCT WHERE { }
:own { :own g:definedBy "own"^^g:query, "own"^^g:query, "untyped" . :other g:definedBy "foreign"^^g:query }
:file g:definedBy "default"^^g:query .`,
		"a.nq":     "\n<x:own> <" + vocab.DefinedBy + `> "own"^^<` + vocab.ViewQuery + "> <x:own> .",
		"a.jsonld": `{"@id": "x:file", "` + vocab.DefinedBy + `": {"@value": "default", "@type": "` + vocab.ViewQuery + `"}}`,
	})
	describe := func(rules []read.Rule) (text string) {
		for _, rule := range rules {
			text += fmt.Sprintf("[%s:%d %s %s]", rule.File.Name, rule.File.LinesBefore+1, rule.Graph, rule.File.Text)
		}
		return text
	}
	for path, want := range map[string]string{
		"a.trig":   "[a.trig:3  CONSTRUCT WHERE { }][a.trig:4 <x:own> own] | [a.trig:5 <x:file> default]",
		"a.nq":     "[a.nq:2 <x:own> own] | ",
		"a.jsonld": " | [a.jsonld (view of <x:file>):1 <x:file> default]",
	} {
		document := mustLoad(t, newLoader(Options{}), path, Filter{})
		if got := describe(document.Rules) + " | " + describe(document.DefaultViews); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
	for _, strict := range []bool{false, true} {
		l := newLoader(Options{Strict: strict})
		if len(answers(t, l, atom("S P O G", "a.nq"))) != 1 || (mustLoad(t, l, "a.nq", Filter{}).Rules == nil) != strict {
			t.Errorf("strict is %t: a view must stay a triple, and be a rule unless strict", strict)
		}
	}
}
