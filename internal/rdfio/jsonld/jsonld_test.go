package jsonld

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/testing/rdftest"
	"github.com/sparql2dl/sparql2dl/internal/testing/readtest"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const garden = `"@context": {"@version": 1.1, "@vocab": "` + rdftest.Base + `", "xsd": "` + vocab.XSD + `"}`

func fig(members string) string { return `{` + garden + `, "@id": "fig", ` + members + `}` }

func parse(ctx context.Context, text string, contexts Contexts) (*readtest.Record, error) {
	d := &readtest.Record{}
	return d, Read(ctx, strings.NewReader(text), read.Options{Name: "a.jsonld", Base: rdftest.Base}, d.Sink(false), contexts)
}

// serve fetches from a function, and notes the requests.
func serve(requests *[]string, page func(iri string) string) Contexts {
	return Contexts{Fetch: func(_ context.Context, iri string) (io.ReadCloser, error) {
		*requests = append(*requests, iri)
		return io.NopCloser(strings.NewReader(page(iri))), nil
	}}
}

func accepted() map[string]string {
	longIRI := rdftest.Base + strings.Repeat("x", 3000)
	return map[string]string{
		`[]`: ``,
		fig(`"note": {"@value": "a", "@language": "ar", "@direction": "rtl"}`):                       `:fig :note "a"@ar--rtl .`,
		fig(`"@type": ["Tree", "_:k"], "in": {"@id": "_:k"}`):                                        `:fig a :Tree, _:k; :in _:k .`,
		fig(`"n": [3, 4.0, -0, 0.25, 1e21, 1e999, 9007199254740993, true, null]`):                    `:fig :n 3, 4, 0, 2.5E-1, 1.0E21, "INF"^^xsd:double, 9007199254740993, true .`,
		fig(`"n": [{"@value": 5, "@type": "xsd:double"}, {"@value": "05", "@type": "xsd:integer"}]`): `:fig :n 5.0E0, 05 .`,
		fig(`"note": {"@value": "mûr", "@language": "fr-CA"}`):                                       `:fig :note "mûr"@fr-ca .`,
		fig(`"j": {"@value": {"b": [1.0, "<\n"], "a": null}, "@type": "@json"}`):                     `:fig :j '{"a":null,"b":[1,"<\\n"]}'^^rdf:JSON .`,
		fig(`"row": {"@list": [1, {"@list": []}, {"n": 2}]}`):                                        `:fig :row (1 () [:n 2]) .`,
		fig(`"@reverse": {"shades": {"@id": "oak"}}, "@included": [{"@id": "a", "n": 1}]`):           `:oak :shades :fig . :a :n 1 .`,
		fig(`"n": 1, "@graph": [{"@id": "a", "n": {"@list": [2]}}]`):                                 `:fig :n 1 . :fig { :a :n (2) }`,
		fig(`"in": {"@id": "` + longIRI + `"}`):                                                      `:fig :in <` + longIRI + `> .`,
	}
}

func TestAccepts(t *testing.T) {
	for text, want := range accepted() {
		d, err := parse(t.Context(), text, Contexts{})
		if err != nil || d.Warnings != nil {
			t.Fatal(text, err, d.Warnings)
		}
		rdftest.Same(t, rdftest.TriG(t, want), d.Quads)
		for range 5 {
			if again, _ := parse(t.Context(), text, Contexts{}); !slices.Equal(again.Quads, d.Quads) {
				t.Fatalf("read %v, and then %v", d.Quads, again.Quads)
			}
		}
	}
}

func TestKeepsTextsAsWritten(t *testing.T) {
	const base = "http://garden.example/beet/"
	for text, want := range map[string]string{
		`{"@id": "Süd", "urn:p": [{"@id": "#été"}, {"@id": "é%2F(1)"}, {"@id": "%C3%A9"}, {"@id": "a#"}]}`: `<Süd> <urn:p> <#été>, <é%2F(1)>, <%C3%A9>, <a#> .`,
		`{"@context": {"@vocab": "#"}, "@id": "a", "@type": "Bed", "5%": ["50% #", "%FF", "%41"]}`:         `<a> a <#Bed>; <#5%> "50% #", "%FF", "%41" .`,
		`{"@context": {"@base": "größe/", "n": "urn:n#"}, "@id": "a", "n:p": {"@id": "n:"}}`:               `<größe/a> <urn:n#p> <urn:n#> .`,
		`{"@context": {"@base": "tag:garden//beds"}, "@id": "a", "urn:p": {"@id": "#b"}}`:                  `<tag:garden//a> <urn:p> <tag:garden//beds#b> .`,
		`{"@id": "a", "urn:p": {"@value": {"%25": "#"}, "@type": "@json"}}`:                                `<a> <urn:p> '{"%25":"#"}'^^rdf:JSON .`,
	} {
		d := &readtest.Record{}
		if err := Read(t.Context(), strings.NewReader(text), read.Options{Base: base}, d.Sink(false), Contexts{}); err != nil || d.Warnings != nil {
			t.Fatal(text, err, d.Warnings)
		}
		rdftest.Same(t, rdftest.TriG(t, "BASE <"+base+"> "+want), d.Quads)
	}
}

func TestTermsWithTheirOwnContext(t *testing.T) {
	d, err := parse(t.Context(), `{"@context": {"says": {"@id": "urn:says", "@container": "@graph", "@context": null},
		"rows": {"@id": "urn:rows", "@container": "@list", "@context": [null, {"n": "urn:n"}]}, "more": {"@id": "@nest", "@context": {}}},
		"@id": "fig", "says": {"@id": "oak", "urn:n": 1}, "rows": [{"n": 2}]}`, Contexts{})
	if err != nil || len(d.Warnings) != 1 {
		t.Fatal(err, d.Warnings)
	}
	rdftest.Same(t, rdftest.TriG(t, `:fig <urn:says> _:g; <urn:rows> ([<urn:n> 2]) . _:g { :oak <urn:n> 1 }`), d.Quads)
	rdftest.Fails(t, errors.New(d.Warnings[0]), `an alias of "@nest"`, `"more"`)
}

func TestFindsContextsBesideTheDocument(t *testing.T) {
	var requests []string
	contexts := serve(&requests, func(string) string { return `{"@context": {"n": "urn:n%20"}}` })
	d, err := parse(t.Context(), `{"@context": [{"@base": "http://else.example/"}, "a%20b"], "@id": "fig", "n": 1}`, contexts)
	if err != nil || !slices.Equal(requests, []string{rdftest.Base + "a%20b"}) {
		t.Fatal(err, requests)
	}
	rdftest.Same(t, rdftest.TriG(t, `<http://else.example/fig> <urn:n%20> 1 .`), d.Quads)
}

func TestReportsPrefixesAndEmptyGraphs(t *testing.T) {
	d, err := parse(t.Context(), fig(`"@graph": []`), Contexts{})
	if !slices.Equal(d.Prefixes, []rdf.Prefix{{IRI: rdftest.Base}, {Name: "xsd", IRI: vocab.XSD}}) || !slices.Equal(d.Graphs, []rdf.Term{rdf.IRI(rdftest.Base + "fig")}) {
		t.Errorf("got %+v, %v", d, err)
	}
}

func TestWarnsOfWhatIsLeftOut(t *testing.T) {
	const text = `{"@context": {"n": "urn:n", "by": {"@id": "urn:by", "@container": "@language"}}, "@id": "fig",
 "heigth": {"metres": 3}, "by": {"en": "a", "no tag": "b"}, "n": [1, {"@id": "urn:a b"}]}`
	d, err := parse(t.Context(), text, Contexts{})
	if err != nil || len(d.Warnings) != 2 {
		t.Fatal(err, d.Warnings)
	}
	rdftest.Same(t, rdftest.TriG(t, `:fig <urn:n> 1; <urn:by> "a"@en .`), d.Quads)
	rdftest.Fails(t, errors.New(d.Warnings[0]), "a.jsonld:2:2: warning: keys that no context defines", `values: "heigth"`+"\n")
	rdftest.Fails(t, errors.New(d.Warnings[1]), `"no tag", "urn:a b"`)
}

func TestRefuses(t *testing.T) {
	var chain strings.Builder
	for i := range maxTerms {
		fmt.Fprintf(&chain, `"t%d": "t%d:x", `, i, i+1)
	}
	for _, test := range [][]string{
		{"{\n  \"é\": 1,\n}", "a.jsonld:3:1: unexpected '}'", "remove the comma"},
		{"{\"é\": 1 \"b\": 2}", "a.jsonld:1:9:", "a comma"},
		{"{“a”: 1}", "a.jsonld:1:2: unexpected '“'", "straight double quotes"},
		{"{}\n{}", "a.jsonld:2:1:", "one value"},
		{"{\"a\": [1\n", "a.jsonld:1:9: the JSON ends too early"},
		{"", "ends too early"},
		{"{\"a\": \"caf\xe9\"}", "a.jsonld:1:11:", "--encoding"},
		{`"urn:elsewhere"`, "an object or an array"},
		{`{"@id": 1}`, "a.jsonld: not valid JSON-LD: invalid @id value"},
		{`{"@context": {"a": {"@id": "urn:a", "@protected": 1, "@container": [1]}}}`, "a.jsonld: not valid JSON-LD"},
		{`{"@context": {` + chain.String() + `"a": "urn:a"}}`, "a.jsonld:1:2:", "limit of 50000 terms"},
		{strings.Repeat("[", 1_000_000), "a.jsonld:1:1001:", "the limit of 1000"},
	} {
		_, err := parse(t.Context(), test[0], Contexts{})
		rdftest.Fails(t, err, test[1:]...)
	}
}

func TestContextsComeOnlyFromTheCaller(t *testing.T) {
	const remote = "https://garden.example/context"
	path := filepath.Join(t.TempDir(), "context.jsonld")
	if err := os.WriteFile(path, []byte("{"+garden+"}"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, layout := range []string{`%q`, `[null, %q]`, `{"@version": 1.1, "@import": %q}`, `{"n": {"@id": "` + rdftest.Base + `n", "@context": %q}}`} {
		using := func(iri string) string { return `{"@context": ` + fmt.Sprintf(layout, iri) + `, "@id": "fig", "n": 1}` }
		_, err := parse(t.Context(), using(remote), Contexts{})
		rdftest.Fails(t, err, "a.jsonld:1:", "--allow-remote", "--context "+remote+"=FILE")

		var requests []string
		fetching := serve(&requests, func(string) string { return "{" + garden + "}" })
		_, err = parse(t.Context(), using(iri.FromPath(path)), fetching)
		rdftest.Fails(t, err, "outside the document", "--context")

		for _, contexts := range []Contexts{fetching, {Files: map[string]string{remote: path}, Fetch: fetching.Fetch}} {
			d, err := parse(t.Context(), using(remote), contexts)
			if err != nil || !slices.Equal(requests, []string{remote}) {
				t.Fatalf("%s: requested %v; %v", layout, requests, err)
			}
			rdftest.Same(t, rdftest.TriG(t, `:fig :n 1 .`), d.Quads)
		}
	}
}

func TestImportLeavesTheContextAsItWas(t *testing.T) {
	const node = `{"@context": {"@version": 1.1, "@import": "https://garden.example/c", "n": "urn:n"}, "@id": "fig", "n": 1}`
	const plain = `{"@context": "https://garden.example/c", "@id": "fig", "n": 2}`
	d, err := parse(t.Context(), "["+node+","+node+","+plain+"]", serve(new([]string), func(string) string { return "{" + garden + "}" }))
	if err != nil {
		t.Fatal(err)
	}
	rdftest.Same(t, rdftest.TriG(t, `:fig <urn:n> 1; :n 2 .`), d.Quads)
}

func TestFaultyContexts(t *testing.T) {
	const text = `{"@context": "https://garden.example/c", "@id": "fig", "n": {"n": 1}}`
	for want, page := range map[string]func(string) string{
		"limit of 100 contexts": func(iri string) string { return `{"@context": "` + iri + `c"}` },
		"includes itself":       func(string) string { return `{"@context": [{}, "c"]}` },
		`has no "@context"`:     func(string) string { return `{}` },
		"an HTML page":          func(string) string { return `<!DOCTYPE html>` },
	} {
		_, err := parse(t.Context(), text, serve(new([]string), page))
		rdftest.Fails(t, err, want)
	}
	scopedOnItself := func(iri string) string { return `{"@context": {"n": {"@id": "urn:n", "@context": "` + iri + `"}}}` }
	d, err := parse(t.Context(), text, serve(new([]string), scopedOnItself))
	if err != nil {
		t.Fatal(err)
	}
	rdftest.Same(t, rdftest.TriG(t, `:fig <urn:n> [ <urn:n> 1 ] .`), d.Quads)
}

func TestPassesOnOthersErrors(t *testing.T) {
	failure := errors.New("enough")
	refuse := read.Sink{Quad: func(rdf.Quad) error { return failure }}
	if err := Read(t.Context(), strings.NewReader(`{"urn:n": 1}`), read.Options{}, refuse, Contexts{}); !errors.Is(err, failure) {
		t.Errorf("got %v, want the sink's error", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := parse(cancelled, fig(`"n": 1`), Contexts{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}

// FuzzRead checks that what is read can be written and read back.
func FuzzRead(f *testing.F) {
	for text := range accepted() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, err := parse(t.Context(), text, Contexts{})
		if err != nil {
			return
		}
		var out strings.Builder
		if err := Write(&out, slices.Values(d.Quads), d.Prefixes); err != nil {
			t.Fatal(err)
		}
		again, err := parse(t.Context(), out.String(), Contexts{})
		if err != nil {
			t.Fatalf("%v\nin %s", err, &out)
		}
		rdftest.Same(t, d.Quads, again.Quads)
	})
}
