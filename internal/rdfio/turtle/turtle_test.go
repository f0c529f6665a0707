package turtle

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/ntriples"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/testing/readtest"
	"github.com/sparql2dl/sparql2dl/rdf"
)

var (
	lenient = read.Options{Name: "a.ttl", Base: "x:/dir/a"}
	strict  = read.Options{Name: "a.ttl", Base: "x:/dir/a", Strict: true}
)

const header = "PREFIX : <x:>\n"

// parse reads text twice: in one piece, and through the smallest window that
// will do. It fails the test unless both give the same.
func parse(t *testing.T, text string, options read.Options, syntax Syntax, skipInvalid bool) (*readtest.Record, error) {
	t.Helper()
	var whole, pieces readtest.Record
	err := Read(t.Context(), strings.NewReader(text), options, whole.Sink(skipInvalid), syntax)
	p := newParser(t.Context(), strings.NewReader(text), options, pieces.Sink(skipInvalid), syntax)
	p.readSize, p.maxReadSize = 1, 1
	piecesErr := p.document()
	if diff := cmp.Diff(summary(&whole, err), summary(&pieces, piecesErr)); diff != "" {
		t.Fatalf("the size of the window matters for %q:\n%s", text, diff)
	}
	return &whole, err
}

func summary(record *readtest.Record, err error) []string {
	place, _, _ := strings.Cut(fmt.Sprint(err), ": ")
	lines := []string{record.NQuads(), place, fmt.Sprint(record.InvalidLines())}
	for _, rule := range record.Rules {
		lines = append(lines, rule.File.Text, rule.File.Span(0, 0).Position().String())
	}
	return lines
}

func parseNQuads(t *testing.T, text string) []rdf.Quad {
	t.Helper()
	var record readtest.Record
	if err := ntriples.Read(t.Context(), strings.NewReader(text), lenient, record.Sink(false), ntriples.NQuads); err != nil {
		t.Fatal(err)
	}
	return record.Quads
}

func TestW3CSyntax(t *testing.T) {
	for suite, syntax := range map[string]Syntax{"rdf-turtle": Turtle, "rdf-trig": TriG} {
		for _, c := range readtest.Suite(t, suite) {
			record, err := parse(t, c.Text, read.Options{Base: c.Base, Strict: true}, syntax, false)
			if (err == nil) != c.Valid {
				t.Errorf("%s: valid is %t, but the error is %v", c.ID, c.Valid, err)
			}
			if again, err := parse(t, c.Text, read.Options{Base: c.Base}, syntax, true); c.Valid && (err != nil || !slices.Equal(again.Quads, record.Quads)) {
				t.Errorf("%s means something else unless strict: %v", c.ID, err)
			}
		}
	}
}

func TestLeniencies(t *testing.T) {
	for written, want := range map[string]string{
		`:g { :s :p :o }`:                   `<x:s> <x:p> <x:o> <x:g> .`,
		`GRAPH :g { :s :p :o } .`:           `<x:s> <x:p> <x:o> <x:g> .`,
		"@prefix y: <y:>\n:s :p y:o .":      `<x:s> <x:p> <y:o> .`,
		"@PREFIX y: <y:> .\n:s :p y:o .":    `<x:s> <x:p> <y:o> .`,
		"BASE <y:/> .\n:s :p <o> .":         `<x:s> <x:p> <y:/o> .`,
		"\uFEFF@base <y:/> . :s :p <o> .":   `<x:s> <x:p> <y:/o> .`,
		`:s :p "\uD83C\uDF31" .`:            `<x:s> <x:p> "🌱" .`,
		":s :p # caf\xE9\n:o .":             `<x:s> <x:p> <x:o> .`,
		"CONSTRUCT WHERE {}\n:s :p <../o>.": `<x:s> <x:p> <x:/o> .`,
	} {
		if record, err := parse(t, header+written, lenient, Turtle, false); err != nil || record.NQuads() != want+"\n" {
			t.Errorf("%q gives %q, %v", written, record.NQuads(), err)
		}
		if _, err := parse(t, header+written, strict, Turtle, false); err == nil {
			t.Errorf("%q passes as strict", written)
		}
	}
}

func TestGeneratedLabelsNeverMeetWrittenOnes(t *testing.T) {
	for _, prefix := range []string{"", "doc"} {
		record, err := parse(t, header+`:s :p [], _:1, _:_1, _:__1, _:b1, [], _:_2 .`, read.Options{BlankPrefix: prefix}, Turtle, false)
		distinct := map[rdf.Term]bool{}
		for _, q := range parseNQuads(t, record.NQuads()) {
			distinct[q.Object] = true
		}
		if err != nil || len(distinct) != 7 || !distinct[rdf.Blank(prefix+"b1")] {
			t.Errorf("with prefix %q: %v, %v", prefix, distinct, err)
		}
	}
}

func TestEmptyGraphsAreAnnounced(t *testing.T) {
	record, err := parse(t, header+`:g {} {} GRAPH :h { }`, strict, TriG, false)
	if want := []rdf.Term{rdf.IRI("x:g"), rdf.IRI("x:h")}; err != nil || !slices.Equal(record.Graphs, want) {
		t.Errorf("%v, %v", record.Graphs, err)
	}
}

func TestResolvesAsPackageIRIDoes(t *testing.T) {
	for _, base := range []string{"http://h", "http://h/a/b?q#f", "http://h/a/../b/./c", "urn:a:b", "x:", "x:./a/", "file:///"} {
		var s scope
		s.setBase(base)
		for _, reference := range []string{"", "#f", "?q", "r", "r/s?t/#u", ".", "../r", "r/..", "r/./s", "/r", "//g/r", "r//s", "é"} {
			if head, tail := s.resolve(reference); head+tail != iri.Resolve(base, reference) {
				t.Errorf("<%s> against <%s> is <%s>, want <%s>", reference, base, head+tail, iri.Resolve(base, reference))
			}
		}
	}
}

func TestLimits(t *testing.T) {
	nested := func(depth int) string {
		return header + ":s :p " + strings.Repeat("[ :p (", depth/2) + strings.Repeat(")]", depth/2) + "."
	}
	if err := Read(t.Context(), strings.NewReader(nested(read.MaxDepth)), lenient, readtest.Discard(), Turtle); err != nil {
		t.Error(err)
	}
	err := Read(t.Context(), strings.NewReader(nested(read.MaxDepth+2)), lenient, new(readtest.Record).Sink(true), Turtle)
	if !strings.Contains(fmt.Sprint(err), "deeper than the limit of 10000") {
		t.Error(err)
	}
	for start, filling := range map[string]readtest.Endless{`:s :p """`: "a\n", ":s :p <": "a", "#": "a ", "CONSTRUCT {": "?a "} {
		p := newParser(t.Context(), io.MultiReader(strings.NewReader(header+start), filling), lenient, readtest.Discard(), Turtle)
		p.tokenLimit = 1 << 20
		if message := fmt.Sprint(p.document()); !strings.HasPrefix(message, "a.ttl:2:") || !strings.Contains(message, "limit of 1 MiB") {
			t.Errorf("%s without end gives %.500s", start, message)
		}
	}
}

func TestOneHugeStatementStreams(t *testing.T) {
	text := header + ":s :p (" + strings.Repeat("1 ", 50_000) + ")" + strings.Repeat(`, "é"`, 200_000) + " ?"
	p := newParser(t.Context(), strings.NewReader(text), lenient, readtest.Discard(), Turtle)
	message := fmt.Sprint(p.document())
	if !strings.HasPrefix(message, "a.ttl:2:1100010:") || len(message) > 500 {
		t.Errorf("%.600s", message)
	}
	if cap(p.buffer) > 2*readSize || p.Mark() > 100 {
		t.Errorf("it holds %d bytes of text and %d of terms", cap(p.buffer), p.Mark())
	}
}

func TestTheWindowStaysSmall(t *testing.T) {
	for _, statement := range []string{`[] a "` + strings.Repeat("word ", 2000) + `".`, "[] a ?o .", "CONSTRUCT WHERE { }"} {
		text := strings.Repeat(statement+"\n", 100_000/len(statement))
		p := newParser(t.Context(), strings.NewReader(text), lenient, new(readtest.Record).Sink(true), Turtle)
		p.readSize, p.maxReadSize = 1000, 1000
		if err := p.document(); err != nil || cap(p.buffer) > 50_000 {
			t.Errorf("%.20s: the window grew to %d bytes; %v", statement, cap(p.buffer), err)
		}
	}
}

func TestStopsForTheStreamTheSinkAndTheContext(t *testing.T) {
	for _, text := range []string{":s :p :o .", `:s :p "a`, "CONSTRUCT {", ":g {"} {
		cutOff := io.MultiReader(strings.NewReader(header+text), iotest.ErrReader(io.ErrUnexpectedEOF))
		if err := Read(t.Context(), cutOff, lenient, new(readtest.Record).Sink(true), TriG); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("a stream cut off after %s gives %v", text, err)
		}
	}
	full := errors.New("full")
	if err := Read(t.Context(), strings.NewReader("[] a [] ."), lenient, read.Sink{Quad: func(rdf.Quad) error { return full }}, TriG); !errors.Is(err, full) {
		t.Errorf("a failing sink gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Read(ctx, readtest.Endless("\n"), lenient, readtest.Discard(), TriG); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}

func herbarium(specimens int) string {
	var text strings.Builder
	text.WriteString("@prefix : <http://herbarium.example/terms#> .\n")
	for i := range specimens {
		fmt.Fprintf(&text, `<specimen/%[1]d> a :Specimen ; # pressed
	:genus :genus%[2]d, <http://herbarium.example/genus/%[2]d> ;
	:note """Fougère "%[1]d".\n"""@fr-CA, 'dry'^^:state ;
	:sheet [ :size (%[2]d 4.5e1) ; :mounted true ] .
`, i, i%97)
	}
	return text.String()
}

func TestAllocatesNothingPerTriple(t *testing.T) {
	text := herbarium(1000)
	allocations := testing.AllocsPerRun(1, func() {
		if err := Read(t.Context(), strings.NewReader(text), lenient, readtest.Discard(), Turtle); err != nil {
			t.Fatal(err)
		}
	})
	if allocations > 50 {
		t.Errorf("%v allocations for 12000 triples", allocations)
	}
}

func BenchmarkRead(b *testing.B) {
	text := herbarium(10_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if err := Read(b.Context(), strings.NewReader(text), lenient, readtest.Discard(), Turtle); err != nil {
			b.Fatal(err)
		}
	}
}

// FuzzRead checks that whatever is read prints as strict N-Quads that read back the same.
func FuzzRead(f *testing.F) {
	for text := range reifications {
		f.Add(header + text)
	}
	f.Add(herbarium(1))
	f.Add(header + "GRAPH _:g { :a\\.b%20 a (), [] } BASE <../> {<#s> :p -.5,'''\r\n'''}")
	f.Add(header + `CONSTRUCT { ?a :b "}" } FROM { CONSTRUCT WHERE {} } { FILTER(?a<1) } ORDER BY DESC(?a) LIMIT 1. :s :p ?o .`)
	f.Fuzz(func(t *testing.T, text string) {
		record, skipErr := parse(t, text, lenient, TriG, true)
		if _, err := parse(t, text, lenient, TriG, false); (err != nil) != (skipErr != nil || len(record.Invalid) > 0) {
			t.Fatalf("skipped %v, but without skipping the error is %v", record.Invalid, err)
		}
		if again := parseNQuads(t, record.NQuads()); !slices.Equal(record.Quads, again) {
			t.Fatalf("%q reads back as %v", record.NQuads(), again)
		}
	})
}
