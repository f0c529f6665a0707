package server

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
)

// plainEndpoint serves data as an endpoint of another make, which may change each query.
func plainEndpoint(t *testing.T, trig string, change func(query string) string) string {
	inner := serve(t, data(trig))
	outer := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.Header.Set("Accept", strings.ReplaceAll(r.Header.Get("Accept"), remote.PeerMediaType, "other/type"))
		r.URL.RawQuery = url.Values{"query": {change(r.FormValue("query"))}}.Encode()
		inner.mux.ServeHTTP(w, r)
	}))
	t.Cleanup(outer.Close)
	return outer.URL + Path
}

func TestAGraphThatIsCutShortIsAnError(t *testing.T) {
	for limit, want := range map[int]string{2: "it sent 2 of the graph's 3 triples", 3: "?n\n3\n"} {
		address := plainEndpoint(t, `:g { :a :n 1, 2, 3 }`, func(query string) string { return fmt.Sprint(query, " LIMIT ", limit) })
		got := spell(run(t.Context(), `SELECT (COUNT(*) AS ?n) FROM :g { ?s ?p ?o }`, sparql2dl.Options{Endpoints: map[string]string{ns + "g": address}}))
		if !strings.Contains(got, want) {
			t.Errorf("with a limit of %d: %s", limit, got)
		}
	}
}

func TestWhatAServiceIsSent(t *testing.T) {
	sent := make(chan string, 1)
	opts := data(`:a :code "x" ; :kind 1 . :b :code "no IRI" ; :kind 2 .`)
	opts.Endpoints = map[string]string{ns + "far": plainEndpoint(t, `:x :name "X"@en-GB ; :kind 1 . :y :name "Y" ; :kind 2 .`, func(query string) string {
		sent <- query
		return query
	})}
	const minted = `BIND (IRI(CONCAT("` + ns + `", ?code)) AS ?k) `
	for _, c := range []struct{ query, sent, want string }{
		{`SELECT ?n { :a :code ?code ` + minted + `SERVICE :far { ?k :name ?n } }`, "VALUES (?k) {\n(<" + ns + "x>)\n}", `"X"@en-gb`},
		{`SELECT ?n { ?s :code ?code ; :kind ?kind ` + minted + `SERVICE :far { ?k :name ?n ; :kind ?kind } }`, "VALUES (?kind)", "\"X\"@en-gb\n\"Y\""},
		{`SELECT ?k { VALUES ?n { "X"@en-gb } SERVICE :far { ?k :name ?n, "X"@EN-gb } }`, `("X"@en-GB)`, "<x>"},
	} {
		got := spell(run(t.Context(), c.query, opts))
		if query := <-sent; !strings.Contains(query, c.sent) || strings.Contains(query, "en-gb") || !strings.Contains(got, c.want) {
			t.Errorf("%s\nsends %s\ngives %s", c.query, query, got)
		}
	}
}

func TestReferencesResolveAgainstTheFinalURL(t *testing.T) {
	address, host, _ := site(t, map[string][2]string{
		"/graph":       {"redirect", "/v2/graph"},
		"/v2/graph":    {"text/turtle", prefixes + `:a :n <here> .`},
		"/json":        {"application/ld+json", `{"@context": "context", "@id": "` + ns + `a", "n": 1}`},
		"/context":     {"redirect", "/v2/context"},
		"/v2/context":  {"application/ld+json", `{"@context": "included"}`},
		"/v2/included": {"application/ld+json", `{"@context": {"@vocab": "` + ns + `"}}`},
		"/shapes":      {"redirect", "/v2/shapes"},
		"/v2/shapes": {"text/turtle", prefixes + `PREFIX sh: <http://www.w3.org/ns/shacl#>
			[] sh:targetNode :a ; sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate :n ; sh:object <there> ] .`},
	})
	opts := sparql2dl.Options{
		AllowRemote: []string{host},
		Data:        []sparql2dl.Source{sparql2dl.File(address + "/graph"), sparql2dl.File(address + "/json")},
		Shapes:      []sparql2dl.Source{sparql2dl.File(address + "/shapes")},
	}
	want := fmt.Sprintf("?n\n<%s/v2/here>\n<%[1]s/v2/there>\n1\n", address)
	if got := spell(run(t.Context(), `SELECT ?n { :a :n ?n } ORDER BY ?n`, opts)); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestTripleTermsAreServed(t *testing.T) {
	f := serve(t, data(`:a :says <<( :b :n "x"@ar--rtl )>> .`))
	rows, graph := asParameter(`SELECT ?o { :a :says ?o }`), asParameter(`CONSTRUCT WHERE { ?s ?p ?o }`)
	f.send(http.MethodGet, rows, "").expect(t, 200, `"triple"`, "rtl")
	f.send(http.MethodGet, rows+"&version=1.2", "", "Accept", "application/sparql-results+xml; version=1.2").expect(t, 200, "<triple>")
	f.send(http.MethodGet, graph, "", "Accept", "application/ld+json, text/turtle;q=0.5").expect(t, 200, "<<(")
	f.send(http.MethodGet, graph, "", "Accept", "application/ld+json").expect(t, 406, "triple term")
	f.send(http.MethodGet, asParameter(`INSERT DATA { :a :n 1 }`), "").expect(t, 400)

	near := sparql2dl.Options{Endpoints: map[string]string{ns + "far": f.url, f.url: f.url}}
	for _, query := range []string{`SELECT ?o { SERVICE :far { :a :says ?o } }`, `SELECT ?o FROM <` + f.url + `> { :a :says ?o }`} {
		if got := spell(run(t.Context(), query, near)); got != "?o\n<<( <b> <n> \"x\"@ar--rtl )>>\n" {
			t.Errorf("%s gives %s", query, got)
		}
	}
}
