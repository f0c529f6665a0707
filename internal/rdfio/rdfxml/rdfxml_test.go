package rdfxml

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/write"
	"github.com/sparql2dl/sparql2dl/internal/testing/rdftest"
	"github.com/sparql2dl/sparql2dl/internal/testing/readtest"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

const rootTag = `<rdf:RDF xmlns:rdf="` + vocab.RDF + `" xmlns:g="` + rdftest.Base + `">` + "\n"

func document(body string) string { return rootTag + body + "\n</rdf:RDF>" }

// fig returns a document with the given properties of :fig, on its third line.
func fig(properties string) string {
	return document("<rdf:Description rdf:about='fig'>\n" + properties + "</rdf:Description>")
}

func parse(ctx context.Context, text string, strict bool) (*readtest.Record, error) {
	d := &readtest.Record{}
	return d, Read(ctx, strings.NewReader(text), read.Options{Name: "a.rdf", Base: rdftest.Base, Strict: strict}, d.Sink(false))
}

func parseFile(t *testing.T, path string, opts read.Options) (*readtest.Record, error) {
	s, err := input.Open(path, input.Options{Strict: opts.Strict})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	d := &readtest.Record{}
	return d, Read(t.Context(), s, opts, d.Sink(false))
}

func TestW3C(t *testing.T) {
	folder := testenv.Shared(t, "w3c")
	contents := func(name string) []byte {
		text, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	var tests []struct {
		Suite, ID, File, Base, Result string
		Valid                         bool
	}
	if err := json.Unmarshal(contents("index.json"), &tests); err != nil {
		t.Fatal(err)
	}
	count := 0
	for _, test := range tests {
		if test.Suite != "rdf-xml" {
			continue
		}
		count++
		t.Run(test.ID, func(t *testing.T) {
			d, err := parseFile(t, filepath.Join(folder, test.File), read.Options{Base: test.Base, Strict: true})
			if _, refused := errors.AsType[*source.Diagnostic](err); refused == test.Valid {
				t.Fatalf("valid is %t, but the error is: %v", test.Valid, err)
			}
			if test.Valid {
				rdftest.Same(t, rdftest.NQuads(t, string(contents(test.Result))), d.Quads)
			}
		})
	}
	if count < 166 {
		t.Errorf("found only %d tests", count)
	}
}

func TestLUBMOntology(t *testing.T) {
	d, err := parseFile(t, testenv.Shared(t, "data", "lubm", "univ-bench.owl"), read.Options{Base: rdftest.Base})
	if err != nil {
		t.Fatal(err)
	}
	transitive := rdftest.TriG(t, `<http://swat.cse.lehigh.edu/onto/univ-bench.owl#subOrganizationOf> a <`+vocab.OWL+`TransitiveProperty> .`)
	if !slices.Contains(d.Quads, transitive[0]) || !slices.Contains(d.Prefixes, rdf.Prefix{Name: "owl", IRI: vocab.OWL}) || d.Warnings != nil {
		t.Errorf("got %d triples, prefixes %v, warnings %v", len(d.Quads), d.Prefixes, d.Warnings)
	}
}

func accepted() map[string]string {
	return map[string]string{
		fig(`<g:in rdf:annotation="r" rdf:resource="bed"/><g:on rdf:annotationNodeID="n"/>`):                          `:fig :in :bed ~ :r; :on "" ~ [] .`,
		fig(`<g:says rdf:version="1.2" rdf:parseType="Triple"><g:Pea/></g:says>`):                                     `:fig :says <<( [] a :Pea )>> .`,
		fig(`<g:note rdf:version="1.2" xml:lang="ar" xmlns:i="http://www.w3.org/2005/11/its" i:dir="rtl">a</g:note>`): `:fig :note "a"@ar--rtl .`,

		fig(`<g:note xml:lang="pt_BR">a<!-- &x; -->b<![CDATA[<&y;>]]>&#233;</g:note>`):      `:fig :note "ab<&y;>é"@pt-br .`,
		fig("<g:note>a\r\nb&#13;</g:note><g:in g:note='c\r\n\td&#10;'/>"):                   `:fig :note "a\nb\r"; :in [ :note "c  d\n" ] .`,
		fig(`<g:age rdf:datatype="years"/><g:in rdf:resource="bed"> </g:in>`):               `:fig :age ""^^:years; :in :bed .`,
		fig(`<g:in rdf:nodeID="a."/><g:by rdf:nodeID="a."/><g:on rdf:nodeID="1"/>`):         `:fig :in _:a; :by _:a; :on [] .`,
		fig(`<g:row rdf:parseType="Collection"><g:Pea/><g:Pea rdf:ID="x"/></g:row>`):        `:fig :row ([a :Pea] <#x>) . <#x> a :Pea .`,
		`<?xml version="1.1" encoding="UTF-16"?>` + fig(`<g:note>é</g:note>`):               `:fig :note "é" .`,
		`<!DOCTYPE r SYSTEM "absent.dtd" [<!ENTITY unused SYSTEM "x">]>` + fig(`<g:note/>`): `:fig :note "" .`,

		`<!DOCTYPE r [ <!-- it's > here --> <!ENTITY bed '&g;bed>"'> <!ENTITY g "` + rdftest.Base + `"> <!ENTITY g "later">
			<!ENTITY % p "x"> <!ENTITY and "&#38;#38;&lt;"> ]>` + fig(`<g:in rdf:resource="&g;a"/><g:note>&bed;&and;</g:note>`): `:fig :in :a; :note 'http://garden.example/bed>"&<' .`,

		fig(`<g:note rdf:parseType="Literal" xmlns="urn:d" xmlns:z="urn:a"><b z:k='"' g:k="2" k="&#9;"><g:i xmlns=""><u/></g:i>&gt;<!--c--><?p q?></b><g:i/></g:note>`): `:fig :note
			'<b xmlns="urn:d" xmlns:g="http://garden.example/" xmlns:z="urn:a" k="&#x9;" g:k="2" z:k="&quot;"><g:i><u xmlns=""></u></g:i>&gt;<!--c--><?p q?></b><g:i xmlns:g="http://garden.example/"></g:i>'^^rdf:XMLLiteral .`,
	}
}

func TestAccepts(t *testing.T) {
	for text, want := range accepted() {
		d, err := parse(t.Context(), text, false)
		if err != nil {
			t.Fatal(err)
		}
		rdftest.Same(t, rdftest.TriG(t, want), d.Quads)
	}
}

func TestRefuses(t *testing.T) {
	laughs := `<!ENTITY e0 "haha">`
	for i := range 12 {
		laughs += fmt.Sprintf(`<!ENTITY e%d "%s">`, i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), 10))
	}
	withEntities := func(declarations, text string) string {
		return "<!DOCTYPE r [" + declarations + "]>" + fig("<g:note>"+text+"</g:note>")
	}
	for _, test := range [][]string{
		{fig(`  <foaf:name/>`), `a.rdf:3:4: prefix "foaf:" is not declared`, "\n     ^^^^^^^^^\n", `xmlns:foaf="http://xmlns.com/foaf/0.1/"`},
		{fig(strings.Repeat("<g:note>é</g:note>\r\n", 9000) + strings.Repeat("<g:é/>", 20000) + "<note/>"), "a.rdf:9003:120002: note has no namespace"},
		{fig(`<g:note>a</g:nose>`), "a.rdf:3:10: </g:nose> comes while <g:note> is still open"},
		{fig(`<g:in rdf:resource="?a&b=1"/>`), "a.rdf:3:23:", "&amp;"},
		{fig("<g:note>caf\xe9</g:note>"), "a.rdf:3:12: the byte 0xE9", "--encoding latin1"},
		{fig("<g:note>1 < 2</g:note>"), "a.rdf:3:12: not well-formed XML", "&lt;"},
		{fig("<g:note>\x01</g:note>"), "a.rdf:3:9:", "U+0001"},
		{fig(`<g:note>a <b>b</b></g:note>`), `rdf:parseType="Literal"`},
		{fig(`<g:in><g:Bed/><g:Bed/></g:in>`), "only one node"},
		{fig(`<g:in rdf:resource="a">b</g:in>`), "must be empty"},
		{fig(`<g:in rdf:about="a"/>`), "a.rdf:3:7: rdf:about cannot stand on a property"},
		{fig(`<g:in g:a="1" g:a="2"/>`), "given twice"},
		{fig(`<g:note xml:lang="en .">a</g:note>`), "not a language tag"},
		{fig("  ripe"), "a.rdf:3:3: text cannot stand here"},
		{rootTag + "<g:Bed>\n", "a.rdf:2:8: the document ends too early, inside <g:Bed>"},
		{document("") + document(""), "a second root"},
		{"", "no root element"},
		{withEntities("", "&nbsp;"), "a.rdf:3:9: the entity &nbsp; is not declared"},
		{withEntities(`<!ENTITY x SYSTEM "rdfxml.go"><!ENTITY y "&x;">`, "&y;"), "&x; is external"},
		{withEntities(`<!ENTITY x "&y;"><!ENTITY y "&x;&x;">`, "&x;"), "refers to itself"},
		{withEntities(`<!ENTITY x "<b/>">`, "&x;"), "holds markup"},
		{withEntities(laughs, "&e12;"), "a.rdf:3:9: entities expand beyond the limit"},
		{withEntities(`<!ENTITY x "`+strings.Repeat("x", 100_000)+`">`, strings.Repeat("&x;", 100_000)), "entities expand beyond the limit"},
		{rootTag + strings.Repeat("<g:Bed xml:base='north/'><g:in>", 2000), "longer than the limit of 8 KiB"},
		{rootTag + strings.Repeat("<g:Bed><g:in>", read.MaxDepth), "nest deeper than the limit of 10000"},
		{fig(`<g:note rdf:parseType="Literal">` + strings.Repeat("<b>", read.MaxDepth)), "nest deeper"},
	} {
		_, err := parse(t.Context(), test[0], false)
		rdftest.Fails(t, err, test[1:]...)
	}
}

func TestToleratesUnlessStrict(t *testing.T) {
	for body, want := range map[string]string{
		`<g:Bed rdf:ID="a"/><g:Bed rdf:ID="a"/>`:           "used twice",
		`<g:Bed rdf:ID="1"/><g:Bed rdf:ID="2"/>`:           "not an XML name",
		`<g:Bed rdf:about="a b"/><g:Bed rdf:about="c d"/>`: "percent-encode",
	} {
		d, err := parse(t.Context(), document(body), false)
		if err != nil || len(d.Quads) != 2 || len(d.Warnings) != 1 || !strings.Contains(d.Warnings[0], want) {
			t.Errorf("%s: got %v, %v", body, d, err)
		}
		_, err = parse(t.Context(), document(body), true)
		rdftest.Fails(t, err, want)
	}
}

func TestSkipsInvalidDescriptions(t *testing.T) {
	var d readtest.Record
	var lines []int
	sink := d.Sink(false)
	sink.Invalid = func(fault *source.Diagnostic) { lines = append(lines, fault.Line) }
	text := document("<rdf:li><g:a/></rdf:li>\nstray\n<g:Bed rdf:nodeID='north'/>")
	if err := Read(t.Context(), strings.NewReader(text), read.Options{BlankPrefix: "f_"}, sink); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(lines, []int{2, 3}) || len(d.Quads) != 1 || d.Quads[0].Subject != rdf.Blank("f_north") {
		t.Errorf("skipped lines %v, and read %v", lines, d.Quads)
	}
}

func TestPassesOnOthersErrors(t *testing.T) {
	failure := errors.New("enough")
	refuse := read.Sink{Quad: func(rdf.Quad) error { return failure }}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := parse(cancelled, document(""), false)
	for _, test := range []struct{ got, want error }{
		{Read(t.Context(), strings.NewReader(document("<g:Bed/>")), read.Options{}, refuse), failure},
		{Read(t.Context(), io.MultiReader(strings.NewReader(rootTag), iotest.ErrReader(failure)), read.Options{}, refuse), failure},
		{err, context.Canceled},
	} {
		if !errors.Is(test.got, test.want) {
			t.Errorf("got %v, want %v", test.got, test.want)
		}
	}
}

// FuzzRead checks that what is read can be written and read back.
func FuzzRead(f *testing.F) {
	for text := range accepted() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, err := parse(t.Context(), text, false)
		if _, placed := errors.AsType[*source.Diagnostic](err); err != nil && !placed {
			t.Fatalf("an error without a place: %v", err)
		}
		var out bytes.Buffer
		if err != nil || write.Quads(&out, format.RDFXML, slices.Values(d.Quads), write.Options{}) != nil {
			return
		}
		again, err := parse(t.Context(), out.String(), false)
		if err != nil {
			t.Fatalf("%v\nin %s", err, &out)
		}
		rdftest.Same(t, d.Quads, again.Quads)
	})
}

func BenchmarkRead(b *testing.B) {
	text := document(strings.Repeat("<g:Tree rdf:about='fig'>\n  <g:in rdf:resource='http://garden.example/bed'/>\n  <g:note>nearly ripe</g:note>\n</g:Tree>\n", 10_000))
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		err := Read(b.Context(), strings.NewReader(text), read.Options{Base: rdftest.Base}, read.Sink{Quad: func(rdf.Quad) error { return nil }})
		if err != nil {
			b.Fatal(err)
		}
	}
}
