package ntriples

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/testing/readtest"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

var (
	lenient = read.Options{Name: "a.nt"}
	strict  = read.Options{Name: "a.nt", Strict: true}
)

func parse(text string, options read.Options, syntax Syntax) (*readtest.Record, error) {
	record := &readtest.Record{}
	return record, Read(context.Background(), strings.NewReader(text), options, record.Sink(false), syntax)
}

func TestW3CSuites(t *testing.T) {
	for suite, syntax := range map[string]Syntax{"rdf-n-triples": NTriples, "rdf-n-quads": NQuads} {
		for _, c := range readtest.Suite(t, suite) {
			if _, err := parse(c.Text, strict, syntax); (err == nil) != c.Valid {
				t.Errorf("%s: valid is %t, but the error is %v", c.ID, c.Valid, err)
			}
		}
	}
}

func TestTerms(t *testing.T) {
	for written, want := range map[string]rdf.Term{
		`<x:caf\u00E9/é>`:                 rdf.IRI("x:café/é"),
		`_:a.b`:                           rdf.Blank("doc_a.b"),
		`""`:                              rdf.String(""),
		`"say \"it's\"\n\\ \U0001F331"`:   rdf.String("say \"it's\"\n\\ 🌱"),
		`"fern"@EN-gb`:                    rdf.LangString("fern", "en-gb"),
		`"fern" @de-1996`:                 rdf.LangString("fern", "de-1996"),
		`"fern"^^<` + vocab.String + `>`:  rdf.String("fern"),
		`"many"^^<` + vocab.Integer + `>`: rdf.Literal("many", vocab.Integer),
		`"\t" ^^ <x:\u0074>`:              rdf.Literal("\t", "x:t"),
	} {
		record, err := parse("<x:s> <x:p> "+written+".", read.Options{BlankPrefix: "doc_", Strict: true}, NTriples)
		if err != nil || record.Quads[0].Object != want {
			t.Errorf("%s gives %v, %v; want %v", written, record.Quads, err, want)
		}
	}
}

func TestLeniencies(t *testing.T) {
	for written, want := range map[string]string{
		`<x:s> <x:p> <x:o> <x:g> .`:     `<x:s> <x:p> <x:o> <x:g> .`,
		"\n\uFEFF<x:s> <x:p> <x:o> .":   `<x:s> <x:p> <x:o> .`,
		`<x:s> <x:p> "\uD83C\uDF31" .`:  `<x:s> <x:p> "🌱" .`,
		"<x:s> <x:p> <x:o> . # caf\xE9": `<x:s> <x:p> <x:o> .`,
	} {
		if record, err := parse(written, lenient, NTriples); err != nil || record.NQuads() != want+"\n" {
			t.Errorf("%q gives %q, %v", written, record.NQuads(), err)
		}
		if _, err := parse(written, strict, NTriples); err == nil {
			t.Errorf("%q passes as strict", written)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ line, message, hint string }{
		{`<x:s> <x:p> <x:o>`, `2:18: expected ".", found the end of the line`, `end the line with " ."`},
		{`<x:s> <x:p> “moss” .`, `2:13: expected an IRI, a blank node or a string as object, found a curly quote`, "straight quotes"},
		{`<x:s> <x:p> "moss” .`, `2:13: this string is not closed`, "not a curly one"},
		{"<x:s> <x:p> \"é\xE9\" .", `2:15: byte 0xE9 is not valid UTF-8`, "--encoding latin1"},
		{"<x:s> <x:p> <x:\xE9> .", `2:16: byte 0xE9 is not valid UTF-8`, "--encoding latin1"},
		{"<x:s>\u00A0<x:p> <x:o> .", `2:6: expected an IRI as predicate, found a no-break space`, "ordinary space"},
		{`@prefix x: <x:> .`, `2:1: expected an IRI or a blank node as subject, found "@prefix"`, "--input-format turtle"},
		{`<x:s> a <x:o> .`, `2:7: expected an IRI as predicate`, "looks like Turtle"},
		{`<x:s> <x:p> <x:o> ;`, `2:19: expected "."`, "looks like Turtle"},
		{`<x:s> <x:p> ?o .`, `found the variable ?o`, "data has no variables"},
		{`<x:s> <x:p> http://a/ .`, `2:13: expected`, "between < and >"},
		{`<x:s> <x:p> <x:a b> .`, `2:17: an IRI cannot contain a space`, "%20"},
		{`<x:s> <x:p> <x:\u003E> .`, `2:16: an IRI cannot contain ">"`, "%3E"},
		{`<x:s <x:p> <x:o> .`, `2:1: this IRI is not closed`, `">"`},
		{`<x:s> <p> <x:o> .`, `2:7: this IRI is relative`, "scheme"},
		{`<x:s> <x:p> "C:\dir" .`, `2:16: this is not a valid escape`, `\\`},
		{`<x:s> <x:p> "\uD83C" .`, `half of a UTF-16 surrogate pair`, `\U`},
		{`<x:s> <x:p> "a "b" c" .`, `2:17: expected "."`, `\"`},
		{`<x:s> <x:p> "a"@en_GB .`, `2:16: this is not a valid language tag`, "@en-GB"},
		{`_:a:b <x:p> <x:o> .`, `2:1: this is not a valid blank node label`, "letters"},
		{`<x:s> <x:p> <x:o> . <x:s> <x:p> <x:o> .`, `2:21: expected the end of the line`, "line of its own"},
	} {
		_, err := parse("<x:s> <x:p> <x:o> .\n"+c.line+"\n", lenient, NTriples)
		d, ok := errors.AsType[*source.Diagnostic](err)
		if !ok || !strings.Contains(d.Error(), c.message) || !strings.Contains(d.Hint, c.hint) || d.Excerpt == "" {
			t.Errorf("%s gives\n%v\nwant %q with a hint of %q", c.line, err, c.message, c.hint)
		}
	}
}

func TestSkipsAndCountsLinesAcrossChunks(t *testing.T) {
	for _, lineBreak := range []string{"\n", "\r\n", "\r"} {
		for shift := range len("<x:s> <x:p> <x:o> .\r\n") { // some chunk ends inside a line break
			lines := slices.Repeat([]string{"<x:s> <x:p> <x:o> ."}, 2500)
			lines[0] = strings.Repeat(" ", shift)
			lines[1], lines[999], lines[2499] = "<x:s> <x:p> <x:o> . junk", `<x:s> <x:p> "open`, "<x:s>"
			var record readtest.Record
			err := Read(t.Context(), strings.NewReader(strings.Join(lines, lineBreak)), lenient, record.Sink(true), NTriples)
			if got := record.InvalidLines(); err != nil || !slices.Equal(got, []int{2, 1000, 2500}) || len(record.Quads) != 2496 {
				t.Fatalf("with %q: %d quads, bad lines %v, error %v", lineBreak, len(record.Quads), got, err)
			}
		}
	}
}

func TestErrorOnALongLineShowsOnlyItsPart(t *testing.T) {
	padding := strings.Repeat("é", 1<<20)
	_, err := parse(`<x:s> <x:p> "`+padding+`\q`+padding+`" .`, lenient, NTriples)
	if message := err.Error(); len(message) > 500 || !strings.HasPrefix(message, fmt.Sprintf("a.nt:1:%d:", 1<<20+14)) {
		t.Errorf("%.600s", message)
	}
}

func TestEndlessLineMeetsTheLimit(t *testing.T) {
	splitter := NewSplitter(io.MultiReader(strings.NewReader("\n\n"), readtest.Endless("a")), "a.nt")
	splitter.lineLimit = 1 << 20
	var err error
	for err == nil {
		err = splitter.Next(t.Context(), &Chunk{})
	}
	if !strings.HasPrefix(err.Error(), "a.nt:3:1: this line is longer than the limit of 1 MiB") {
		t.Error(err)
	}
}

func TestStopsForTheStreamTheSinkAndTheContext(t *testing.T) {
	cutOff := io.MultiReader(strings.NewReader("<x:s> <x:p> <x:o> .\n<x:s> <x"), iotest.ErrReader(io.ErrUnexpectedEOF))
	if err := Read(t.Context(), cutOff, lenient, readtest.Discard(), NTriples); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a cut-off stream gives %v", err)
	}
	full := errors.New("full")
	sink := read.Sink{Quad: func(rdf.Quad) error { return full }, Invalid: func(*source.Diagnostic) {}}
	if err := Read(t.Context(), strings.NewReader("<x:s> <x:p> <x:o> ."), lenient, sink, NTriples); !errors.Is(err, full) {
		t.Errorf("a failing sink gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Read(ctx, readtest.Endless("\n"), lenient, readtest.Discard(), NTriples); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}

func TestViewsKnowTheirPlace(t *testing.T) {
	const suffix = `"^^<` + vocab.ViewQuery + "> <x:g> .\n"
	record, err := parse("\n"+`<x:g> <x:p> "CONSTRUCT`+suffix+`<x:g> <x:p> "A\nB`+suffix, lenient, NQuads)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"a.nt:2:16", "a.nt (view on line 3):2:1"} {
		if got := record.Views[i].Span(2, 2).Position().String(); got != want {
			t.Errorf("view %d is at %s, want %s", i, got, want)
		}
	}
}

func herbarium(specimens int) string {
	var text strings.Builder
	for i := range specimens {
		fmt.Fprintf(&text, `<http://herbarium.example/specimen/%[1]d> <http://herbarium.example/terms#genus> <http://herbarium.example/genus/%[2]d> .
<http://herbarium.example/specimen/%[1]d> <http://herbarium.example/terms#note> "Fougère \"%[1]d\""@fr-CA .
<http://herbarium.example/specimen/%[1]d> <http://herbarium.example/terms#sheet> _:sheet%[1]d .
_:sheet%[1]d <http://herbarium.example/terms#width> "%[2]d"^^<http://www.w3.org/2001/XMLSchema#integer> .
`, i, i%97)
	}
	return text.String()
}

func TestAllocatesNothingPerTriple(t *testing.T) {
	text := herbarium(2000)
	allocations := testing.AllocsPerRun(1, func() {
		if err := Read(t.Context(), strings.NewReader(text), lenient, readtest.Discard(), NTriples); err != nil {
			t.Fatal(err)
		}
	})
	if allocations > 50 {
		t.Errorf("%v allocations for 8000 triples", allocations)
	}
}

func BenchmarkRead(b *testing.B) {
	text := herbarium(25_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if err := Read(b.Context(), strings.NewReader(text), lenient, readtest.Discard(), NTriples); err != nil {
			b.Fatal(err)
		}
	}
}

// FuzzRead checks that whatever is read prints as strict N-Quads that read back the same.
func FuzzRead(f *testing.F) {
	f.Add(`<x:r> <x:p> <<(_:a <x:p> <<( <x:s> <x:p> "a"@he--rtl)>> )>> <x:g> .`)
	f.Add(herbarium(1))
	f.Add("_:a.b<x:\\u00e9>\"\\uD83C\\uDF31\\n\"@A-1 _:g.#c\r\uFEFF<x:s> <x:p> \"\"^^<x:t> .\r\nbad")
	f.Fuzz(func(t *testing.T, text string) {
		var first readtest.Record
		if err := Read(t.Context(), strings.NewReader(text), lenient, first.Sink(true), NQuads); err != nil {
			t.Fatal(err)
		}
		if _, err := parse(text, lenient, NQuads); (err != nil) != (len(first.Invalid) > 0) {
			t.Fatalf("skipped %v, but without skipping the error is %v", first.Invalid, err)
		}
		second, err := parse(first.NQuads(), lenient, NQuads)
		if err != nil || !slices.Equal(first.Quads, second.Quads) {
			t.Fatalf("%q reads back as %q, %v", first.NQuads(), second.NQuads(), err)
		}
	})
}
