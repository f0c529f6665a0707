package server

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/testing/rdftest"
)

// SERVICE must give what GRAPH gives on the same data, directly and from the printed program.
func TestServiceAnswersAsGraphDoes(t *testing.T) {
	const (
		near = `:a :n 1 ; :at :far . :b :n 2 ; :at :far . :c :n "two\"\n} }" . :d :n "\\u0041" . [] :n 1 . :e :at :void .`
		far  = `:a :m 1, 3 . :b :m 2 . :z :m 2, "two\"\n} }", "\\u0041" . :a :via _:v . :b :via _:v . _:v :m 9 .`
	)
	federated := data(near)
	federated.Endpoints = map[string]string{ns + "far": serve(t, data(far)).url, ns + "void": serve(t, data("")).url}
	whole := data(near + ":far {" + far + "} :void {}")
	for _, query := range []string{
		`SELECT * { SERVICE :far { ?s :m ?m FILTER isIRI(?s) } }`,
		`SELECT ?s { ?s :n ?n SERVICE :far { ?s :m [] } }`,
		`SELECT ?s { SERVICE :far { SELECT ?s { ?s :m ?m FILTER isIRI(?s) } } }`,
		`SELECT (COUNT(*) AS ?c) { SERVICE :far { :a :m [] } }`,
		`SELECT ?s ?t { SERVICE :far { ?t :m ?n } ?s :n ?n }`,
		`SELECT ?s ?t { VALUES ?s { :c } ?s :n ?n SERVICE :far { ?t :m ?n } }`,
		`SELECT ?s ?m { ?s :n ?n OPTIONAL { SERVICE :far { ?s :m ?m } FILTER (?m > ?n) } }`,
		`SELECT ?s { ?s :n ?n MINUS { SERVICE :far { ?s :m ?n } } }`,
		`SELECT ?s { ?s :n ?n FILTER NOT EXISTS { SERVICE :far { ?s :m ?n } } }`,
		`SELECT ?s ?n { ?s :n ?n SERVICE :far { ?s :via ?v OPTIONAL { ?s :none ?n } } }`,
		`SELECT ?s ?m { VALUES ?s { :a UNDEF } SERVICE :far { ?s :m ?m FILTER (?m < 4) } }`,
		`SELECT (COUNT(DISTINCT ?v) AS ?c) { ?s :n ?n SERVICE :far { ?s :via ?v } }`,
		`SELECT * { SERVICE ?e { ?s :m ?m } ?s :at ?e }`,
		`SELECT * { ?s :at ?e OPTIONAL { SERVICE ?e { ?s :m ?m } } }`,
		`SELECT * { ?s :at ?e FILTER EXISTS { SERVICE ?e { ?s :m 2 } } }`,
		`SELECT * FROM { CONSTRUCT { ?s :k ?m } WHERE { ?s :at ?e SERVICE ?e { ?s :m ?m } } } { ?s :k ?m }`,
	} {
		want := spell(run(t.Context(), strings.ReplaceAll(query, "SERVICE", "GRAPH"), whole))
		if got := spell(run(t.Context(), query, federated)); got != want || strings.Count(want, "\n") < 2 {
			t.Errorf("%s\nwant:\n%s\ngot:\n%s", query, want, got)
		}
	}
}

func TestServiceBindingsGoInBatches(t *testing.T) {
	var facts strings.Builder
	for i := range 1200 {
		fmt.Fprintf(&facts, ":s%d :m %d ; :via _:shared .\n", i, i)
	}
	var requests, values atomic.Int64
	opts := data(numbers(1100))
	opts.Endpoints = map[string]string{ns + "far": spy(t, serve(t, data(facts.String())).url, func(r *http.Request, sent, _ string) bool {
		form, _ := url.ParseQuery(sent + r.URL.RawQuery)
		requests.Add(1)
		values.Add(int64(strings.Count(form.Get("query"), "<"+ns+"s")))
		return true
	})}
	got := spell(run(t.Context(), `SELECT (COUNT(*) AS ?c) { ?s :n ?n SERVICE :far { ?s :m ?n } }`, opts))
	if got != "?c\n1100\n" || requests.Load() != 3 || values.Load() != 1100 {
		t.Errorf("%s from %d requests with %d values", got, requests.Load(), values.Load())
	}
	got = spell(run(t.Context(), `SELECT (COUNT(*) AS ?c) (COUNT(DISTINCT ?v) AS ?d) { ?s :n ?n SERVICE :far { ?s :via ?v } }`, opts))
	if got != "?c\t?d\n1100\t1\n" {
		t.Errorf("a blank node in several batches gives %s", got)
	}
}

func TestPrintedServiceRuns(t *testing.T) {
	opts := sparql2dl.Options{Endpoints: map[string]string{ns + "far": serve(t, data(`:a :m "x\"y", 2 .`)).url}}
	query := sparql2dl.Text("query", prefixes+`SELECT ?s { VALUES ?e { :far } SERVICE SILENT ?e { ?s :m ?m FILTER (?m IN ("x\"y", 2)) } }`)
	program, err := sparql2dl.Compile(t.Context(), query, sparql2dl.Options{})
	if err == nil {
		program, err = sparql2dl.ParseProgram(t.Context(), sparql2dl.Text("printed.hex", program.String()), opts)
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := spell(program.Run(t.Context())); got != "?s\n<a>\n<a>\n" {
		t.Error(got)
	}
}

// site serves fixed documents: by path, a media type and a body, or "redirect" and a URL.
func site(t *testing.T, pages map[string][2]string) (address, host string, visits *atomic.Int64) {
	visits = new(atomic.Int64)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		visits.Add(1)
		switch page, ok := pages[r.URL.Path]; {
		case !ok:
			http.NotFound(w, r)
		case page[0] == "redirect":
			http.Redirect(w, r, page[1], http.StatusFound)
		default:
			w.Header().Set("Content-Type", page[0])
			fmt.Fprint(w, page[1])
		}
	}))
	t.Cleanup(server.Close)
	return server.URL, server.Listener.Addr().String(), visits
}

func TestDocumentsOverHTTP(t *testing.T) {
	local := iri.FromPath(writeFile(t, t.TempDir(), "local.ttl", `:a :n 0 .`))
	unlisted, _, visits := site(t, map[string][2]string{"/g": {"text/turtle", prefixes + `:a :n 0 .`}})
	address, host, _ := site(t, map[string][2]string{
		"/turtle":       {"text/turtle; charset=utf-8", prefixes + `:a :n 1 .`},
		"/untyped":      {"application/octet-stream", prefixes + `:a :n 1 .`},
		"/moved":        {"redirect", "/turtle"},
		"/view":         {"text/turtle", prefixes + `CONSTRUCT { ?s :n ?n } FROM <turtle> WHERE { ?s :n ?n }`},
		"/jsonld":       {"application/ld+json", `{"@context": "context", "@id": "` + ns + `a", "n": 1}`},
		"/context":      {"application/ld+json", `{"@context": {"@vocab": "` + ns + `"}}`},
		"/away":         {"redirect", unlisted + "/g"},
		"/view-away":    {"text/turtle", `CONSTRUCT { ?s ?p ?o } FROM <` + unlisted + `/g> WHERE { ?s ?p ?o }`},
		"/context-away": {"application/ld+json", `{"@context": "` + unlisted + `/g"}`},
		"/to-file":      {"redirect", local},
		"/view-file":    {"text/turtle", `CONSTRUCT { ?s ?p ?o } FROM <` + local + `> WHERE { ?s ?p ?o }`},
		"/context-file": {"application/ld+json", `{"@context": "` + local + `"}`},
		"/loop":         {"redirect", "/loop"},
		"/page":         {"text/html", "<!DOCTYPE html><html><body>Sign in</body></html>"},
	})
	allowed := sparql2dl.Options{AllowRemote: []string{host}}
	for path, want := range map[string]string{
		"/turtle": "?n\n1\n", "/untyped": "?n\n1\n", "/moved": "?n\n1\n", "/view": "?n\n1\n", "/jsonld": "?n\n1\n",
		"/away": "--allow-remote", "/view-away": "--allow-remote", "/context-away": "--allow-remote",
		"/to-file": "not an http or https URL", "/view-file": "may not read the local file", "/context-file": "outside the document",
		"/loop": "redirects more than", "/page": "HTML", "/absent": "404",
	} {
		asData, asRules := allowed, allowed
		asData.Data = []sparql2dl.Source{sparql2dl.File(address + path)}
		asRules.Rules = asData.Data
		for _, got := range []string{
			spell(run(t.Context(), `SELECT ?n FROM <`+address+path+`> { :a :n ?n }`, allowed)),
			spell(run(t.Context(), `SELECT ?n { :a :n ?n }`, asData)),
			spell(run(t.Context(), `SELECT ?n { :a :n ?n }`, asRules)),
		} {
			if !strings.Contains(got, want) {
				t.Errorf("%s: want %q, got: %s", path, want, got)
			}
		}
	}

	program, err := sparql2dl.ParseProgram(t.Context(), sparql2dl.Text("p.hex", `n(N) :- &rdf["`+address+`/turtle"](_, _, N).`), allowed)
	if err != nil {
		t.Fatal(err)
	}
	mapped := sparql2dl.Options{Endpoints: map[string]string{"urn:g": address + "/moved", "urn:away": address + "/away"}}
	if got := spell(program.Run(t.Context())) + spell(run(t.Context(), `ASK FROM <urn:g> { :a :n 1 }`, mapped)); got != "n(1).\ntrue\n" {
		t.Error(got)
	}
	_, err = run(t.Context(), `ASK FROM <urn:away> { ?s ?p ?o }`, mapped)
	rdftest.Fails(t, err, "--allow-remote")

	f := serve(t, allowed)
	f.ask(`ASK FROM <`+address+`/turtle> { :a :n 1 }`).equals(t, "true\n")
	f.ask(`ASK FROM <`+unlisted+`/g> { ?s ?p ?o }`).expect(t, 400, "--allow-remote")
	f.ask(`ASK { SERVICE <`+unlisted+`/g> { ?s ?p ?o } }`).expect(t, 400, "--allow-remote")
	f.ask(`ASK { SERVICE <`+address+`/away> { ?s ?p ?o } }`).expect(t, 502, "--allow-remote")
	f.ask(`ASK { SERVICE <`+address+`/page> { ?s ?p ?o } }`).expect(t, 502, "is it an endpoint?")
	f.ask(`ASK { SERVICE SILENT <`+address+`/absent> { ?s ?p ?o } }`).equals(t, "true\n")
	f.ask(`ASK { SERVICE ?e { ?s ?p ?o } }`).expect(t, 400, "binds ?e")
	if r := f.ask(`ASK { SERVICE SILENT <` + unlisted + `/g> { ?s ?p ?o } }`); r.body != "true\n" || r.header.Get(warningHeader) == "" {
		t.Errorf("a refused SERVICE SILENT gives %v", r)
	}
	if visits.Load() > 0 {
		t.Error("a host that is not listed was reached")
	}
}
