package write

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/jsonld"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/rdfxml"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	turtlereader "github.com/sparql2dl/sparql2dl/internal/rdfio/turtle"
	"github.com/sparql2dl/sparql2dl/internal/testing/rdftest"
	"github.com/sparql2dl/sparql2dl/internal/testing/readtest"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func gardenOptions() Options {
	return Options{Prefixes: []rdf.Prefix{{Name: "unused", IRI: "urn:unused:"}, {Name: "g", IRI: rdftest.Base}}}
}

func plant(name string) rdf.Term { return rdf.IRI(rdftest.Base + name) }

func printQuads(t *testing.T, f format.Format, quads []rdf.Quad, opts Options) string {
	t.Helper()
	slices.SortStableFunc(quads, func(a, b rdf.Quad) int {
		return cmp.Or(cmp.Compare(a.Graph.Value(), b.Graph.Value()), cmp.Compare(a.Subject.Value(), b.Subject.Value()))
	})
	var out strings.Builder
	if err := Quads(&out, f, slices.Values(quads), opts); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func readBack(t *testing.T, f format.Format, text string) []rdf.Quad {
	t.Helper()
	var d readtest.Record
	var err error
	switch r, opts := strings.NewReader(text), (read.Options{Strict: true, RDF12: true}); f {
	case format.Turtle:
		err = turtlereader.Read(t.Context(), r, opts, d.Sink(false), turtlereader.Turtle)
	case format.TriG:
		err = turtlereader.Read(t.Context(), r, opts, d.Sink(false), turtlereader.TriG)
	case format.RDFXML:
		err = rdfxml.Read(t.Context(), r, opts, d.Sink(false))
	case format.JSONLD:
		err = jsonld.Read(t.Context(), r, opts, d.Sink(false), jsonld.Contexts{})
	default:
		return rdftest.NQuads(t, text)
	}
	if err != nil {
		t.Fatalf("%v\nin %.2000s", err, text)
	}
	return d.Quads
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestTriGLayout(t *testing.T) {
	const want = `@prefix g: <http://garden.example/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

g:fig a g:Food, g:Tree ;
    g:care [
        g:litres 2.50 ;
        g:when [ g:season "summer"@en ]
    ] ;
    g:note """Say "ripe"
when \""soft\"""" ;
    g:planted "2019"^^xsd:gYear ;
    g:rows (
        ( 1 2 )
        ()
        []
    ) .

g:north {
    [] g:sown true .
}

g:south {
    _:ring g:next [ g:next _:ring ] .
}
`
	quads := rdftest.TriG(t, `:fig :rows ((1 2) () []); :planted "2019"^^xsd:gYear; a :Food;
		:care [ :when [ :season "summer"@en ]; :litres 2.50 ]; a :Tree; :note 'Say "ripe"\nwhen ""soft"' .
		:north { [] :sown true }`)
	ring, other := rdf.Blank("ring"), rdf.Blank("rung")
	quads = append(quads,
		rdf.Quad{Subject: ring, Predicate: plant("next"), Object: other, Graph: plant("south")},
		rdf.Quad{Subject: other, Predicate: plant("next"), Object: ring, Graph: plant("south")})
	expect(t, printQuads(t, format.TriG, quads, gardenOptions()), want)
}

func TestOtherLayouts(t *testing.T) {
	quads := rdftest.TriG(t, `:fig a :Tree; :note "<ripe>"@en .`)
	for f, want := range map[format.Format]string{
		format.NTriples: `<http://garden.example/fig> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://garden.example/Tree> .
<http://garden.example/fig> <http://garden.example/note> "<ripe>"@en .
`,
		format.RDFXML: `<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF
    xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    xmlns:g="http://garden.example/">
  <rdf:Description rdf:about="http://garden.example/fig">
    <rdf:type rdf:resource="http://garden.example/Tree"/>
    <g:note xml:lang="en">&lt;ripe&gt;</g:note>
  </rdf:Description>
</rdf:RDF>
`,
		format.JSONLD: `{
  "@context": {
    "g": "http://garden.example/"
  },
  "@graph": [
    {
      "@id": "g:fig",
      "@type": "g:Tree",
      "g:note": {
        "@language": "en",
        "@value": "<ripe>"
      }
    }
  ]
}
`,
	} {
		expect(t, printQuads(t, f, quads, gardenOptions()), want)
	}
}

// randomQuads draws from few terms, so that lists, cycles and shared nodes arise.
func randomQuads(random *rand.Rand, named bool) []rdf.Quad {
	pick := func(terms ...rdf.Term) rdf.Term { return terms[random.IntN(len(terms))] }
	blank := func() rdf.Term { return rdf.Blank([]string{"1", "_1", "a", "b", "c", "d.e", "f"}[random.IntN(7)]) }
	node := func() rdf.Term {
		return pick(blank(), blank(), blank(), pick(plant("fig"), plant(""), plant("a/b?c&d"), plant("g"), plant("//x"), rdf.IRI("urn:x"), rdf.IRI("urn:a:b"), rdf.IRI(vocab.Nil)))
	}
	var quads []rdf.Quad
	for range random.IntN(9) {
		text := ""
		for range random.IntN(5) {
			text += []string{`"`, `\`, "\n", "\r", "\t", " ", "é", "]]>", "&", "n", "01", "\u2028"}[random.IntN(12)]
		}
		literal := pick(rdf.String(text), rdf.LangString(text, "en-gb"), rdf.Literal(text, pick(plant("unit"), rdf.IRI(vocab.Integer), rdf.IRI(vocab.Double), rdf.IRI(vocab.RDF+"JSON")).Value()))
		q := rdf.Quad{Subject: node(), Predicate: pick(plant("p"), plant("g"), plant("1é"), plant("🌱a"), plant("a:b"), plant("@id"), rdf.IRI(vocab.Type), rdf.IRI(vocab.Rest)), Object: pick(node(), node(), literal)}
		if named {
			q.Graph = pick(rdf.Term{}, rdf.Term{}, plant("fig"), plant("fig"), blank())
		}
		if random.IntN(3) == 0 {
			q.Predicate = rdf.IRI(vocab.First)
			quads = append(quads, rdf.Quad{Subject: q.Subject, Predicate: rdf.IRI(vocab.Rest), Object: pick(blank(), rdf.IRI(vocab.Nil)), Graph: q.Graph})
		}
		quads = append(quads, q)
	}
	return quads
}

func TestRoundTrips(t *testing.T) {
	prefixes := []rdf.Prefix{{Name: "g", IRI: rdftest.Base}, {IRI: rdftest.Base}, {Name: "urn", IRI: "urn:a:"}, {Name: "rdf", IRI: rdftest.Base}, {Name: "fi", IRI: rdftest.Base + "fi"}}
	for _, f := range format.ForGraphs() {
		t.Run(f.String(), func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for range 300 {
				random.Shuffle(len(prefixes), func(i, j int) { prefixes[i], prefixes[j] = prefixes[j], prefixes[i] })
				quads := randomQuads(random, f.HasNamedGraphs())
				rdftest.Same(t, quads, readBack(t, f, printQuads(t, f, quads, Options{Prefixes: prefixes[:3]})))
			}
		})
	}
}

func TestLongChainsStayFlat(t *testing.T) {
	const length = 20_000
	for _, end := range []rdf.Term{rdf.IRI(vocab.Nil), plant("loose"), rdf.Blank("0")} {
		var quads []rdf.Quad
		for i := range length {
			cell := rdf.Blank(fmt.Sprint(i))
			quads = append(quads,
				rdf.Quad{Subject: cell, Predicate: rdf.IRI(vocab.First), Object: plant("pea")},
				rdf.Quad{Subject: cell, Predicate: rdf.IRI(vocab.Rest), Object: rdf.Blank(fmt.Sprint(i + 1))})
		}
		quads[len(quads)-1].Object = end
		text := printQuads(t, format.Turtle, quads, gardenOptions())
		if got := len(readBack(t, format.Turtle, text)); got != len(quads) {
			t.Errorf("ending in %v: read back %d triples of %d", end, got, len(quads))
		}
		for line := range strings.Lines(text) {
			if len(line) > lineWidth+len(" ) .\n") {
				t.Fatalf("ending in %v: a line has %d bytes", end, len(line))
			}
		}
	}
}

// A fullDisk fails every write, and counts them.
type fullDisk struct{ writes int }

var errFull = errors.New("no space left")

func (d *fullDisk) Write([]byte) (int, error) {
	d.writes++
	return 0, errFull
}

func manyQuads() []rdf.Quad {
	return slices.Repeat([]rdf.Quad{{Subject: plant("fig"), Predicate: plant("in"), Object: plant("north")}}, 10_000)
}

func TestRefusesBeforeWriting(t *testing.T) {
	for _, test := range []struct {
		format     format.Format
		last, want string
	}{
		{format.NTriples, `:south { :a :b :c }`, "N-Triples cannot hold the named graph <http://garden.example/south>\ngive --format one of nquads, trig, jsonld"},
		{format.Turtle, `:south { :a :b :c }`, "named graph"},
		{format.RDFXML, `:south { :a :b :c }`, "named graph"},
		{format.RDFXML, `:a :12 :c .`, "the predicate <http://garden.example/12>"},
		{format.RDFXML, `:a rdf:li :c .`, "the predicate"},
		{format.RDFXML, `:a :b "\u0007" .`, "U+0007"},
		{format.CSV, ``, "CSV cannot hold triples"},
	} {
		var disk fullDisk
		rdftest.Fails(t, Quads(&disk, test.format, slices.Values(append(manyQuads(), rdftest.TriG(t, test.last)...)), Options{}), test.want)
		if disk.writes > 0 {
			t.Errorf("%v wrote before it refused %s", test.format, test.last)
		}
	}
}

func TestQuadsStopAtAWriteError(t *testing.T) {
	for _, f := range format.ForGraphs() {
		var disk fullDisk
		if err := Quads(&disk, f, slices.Values(manyQuads()), Options{}); !errors.Is(err, errFull) || disk.writes != 1 {
			t.Errorf("%v: %v after %d writes", f, err, disk.writes)
		}
	}
}

// pairs returns a function that ranges over 3.9 million pairs, sorted like a closure.
func pairs() func(yield func(from, to rdf.Term) bool) {
	nodes := make([]rdf.Term, 1975)
	for i := range nodes {
		nodes[i] = plant(fmt.Sprint("n", i))
	}
	return func(yield func(from, to rdf.Term) bool) {
		for _, from := range nodes {
			for _, to := range nodes {
				if !yield(from, to) {
					return
				}
			}
		}
	}
}

func BenchmarkQuads(b *testing.B) {
	all, feeds := pairs(), plant("feeds")
	quads := func(yield func(rdf.Quad) bool) {
		all(func(from, to rdf.Term) bool { return yield(rdf.Quad{Subject: from, Predicate: feeds, Object: to}) })
	}
	for _, f := range []format.Format{format.NTriples, format.Turtle} {
		b.Run(f.String(), func(b *testing.B) {
			for b.Loop() {
				if err := Quads(io.Discard, f, quads, gardenOptions()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
