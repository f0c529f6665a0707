package server

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestStatusCodes(t *testing.T) {
	f := listen(t).start(data(`:tern :calls :skerry . :winter { :puffin :calls :holm }`), Config{MaxBody: 4096})
	ask := asParameter("ASK {}")
	for name, c := range map[string]struct {
		method, parameters, body, contentType string
		status                                int
		part                                  string
	}{
		"GET":               {"GET", ask, "", "", 200, "true"},
		"HEAD":              {"HEAD", ask, "", "", 200, ""},
		"form":              {"POST", "", ask[1:], formType, 200, "true"},
		"bare semicolon":    {"POST", "", "query=ASK{?s ?p ?o;?q ?r}", formType, 200, "true"},
		"direct":            {"POST", "", "ASK {}", queryType + "; charset=UTF-8", 200, "true"},
		"description":       {"GET", "", "", "", 200, "sd:endpoint <" + f.url + ">"},
		"blank graph field": {"GET", ask + "&default-graph-uri=", "", "", 200, "true"},
		"default graph":     {"GET", asParameter("SELECT * { ?s ?p ?o }") + "&default-graph-uri=" + ns + "winter", "", "", 200, "puffin"},
		"unknown graph":     {"GET", ask + "&named-graph-uri=urn:none", "", "", 400, "no graph named <urn:none>"},
		"relative graph":    {"GET", ask + "&default-graph-uri=default", "", "", 400, "not an absolute IRI"},
		"syntax":            {"GET", "?query=ASK%7B", "", "", 400, "<query>:1:"},
		"no query":          {"GET", "?qeury=x", "", "", 400, "exactly one query"},
		"two queries":       {"POST", ask, "ASK {}", queryType, 400, "exactly one query"},
		"bad escape":        {"GET", "?query=%zz", "", "", 400, "not URL-encoded"},
		"not UTF-8":         {"GET", "?query=%ff", "", "", 400, "UTF-8"},
		"update":            {"POST", "", "CLEAR ALL", updateType, 400, "no updates"},
		"method":            {"PUT", ask, "", "", 405, "GET or POST"},
		"size":              {"POST", "", strings.Repeat(" ", 5000), queryType, 413, "--max-body"},
		"media type":        {"POST", "", "ASK {}", "text/plain", 415, queryType},
		"Latin-1 form":      {"POST", "", `query=ASK{FILTER("%E9"="\u00E9")}`, formType + "; charset=ISO-8859-1", 200, "true"},
		"mislabelled form":  {"POST", "", `query=ASK{FILTER("%C3%A9"="\u00E9")}`, formType + "; charset=ISO-8859-1", 200, "true"},
		"rdflib's default":  {"GET", asParameter("SELECT * { ?s ?p ?o }") + "&default-graph-uri=" + rdflibDefault, "", "", 200, "tern"},
		"charset":           {"POST", "", "ASK {}", queryType + "; charset=latin1", 415, "UTF-8"},
	} {
		t.Run(name, func(t *testing.T) {
			f.send(c.method, c.parameters, c.body, "Content-Type", c.contentType).expect(t, c.status, c.part)
		})
	}
}

func TestDescriptionNamesTheProfile(t *testing.T) {
	f := serve(t, sparql2dl.Options{Entailment: sparql2dl.OWLRL})
	f.send("GET", "", "").expect(t, 200, "sd:defaultSupportedEntailmentProfile <http://www.w3.org/ns/owl-profile/RL>")
}

func TestNegotiation(t *testing.T) {
	f := serve(t, data(`:tern :calls :skerry ; :horn "\u0007" .`))
	const rows, graph, bell = "SELECT * { ?s :calls ?o }", "CONSTRUCT WHERE { ?s :calls ?o }", "SELECT * { ?s :horn ?o }"
	for _, c := range []struct{ query, accept, want string }{
		{rows, "", "application/sparql-results+json"},
		{rows, "*/*", "application/sparql-results+json"},
		{rows, "text/csv;q=0.5, application/sparql-results+xml;q=0.9", "application/sparql-results+xml"},
		{rows, "*/*, TEXT/CSV", "text/csv; charset=utf-8"},
		{rows, "text/*, text/tab-separated-values;q=0", "text/csv; charset=utf-8"},
		{rows, "text/csv;q=nonsense, application/json", "application/json"},
		{rows, "text/turtle", ""},
		{rows, "*/*;q=0", ""},
		{graph, "", "text/turtle; charset=utf-8"},
		{graph, "application/sparql-results+json, application/ld+json;q=0.1", "application/ld+json"},
		{graph, "text/csv", ""},
		{"CONSTRUCT WHERE { ?s :none ?o }", "application/n-triples", "application/n-triples"},
		{bell, "application/sparql-results+xml", ""}, // XML cannot hold that character
		{bell, "application/sparql-results+xml, text/csv;q=0.1", "text/csv; charset=utf-8"},
	} {
		r := f.send("GET", asParameter(c.query), "", "Accept", c.accept)
		if c.want == "" {
			r.expect(t, http.StatusNotAcceptable)
		} else if got := r.header.Get("Content-Type"); r.status != http.StatusOK || got != c.want {
			t.Errorf("%s with Accept %q: %d %s, want %s", c.query, c.accept, r.status, got, c.want)
		}
	}
}

func TestHostsAndOrigins(t *testing.T) {
	closed := serve(t, sparql2dl.Options{})
	open := listen(t).start(sparql2dl.Options{}, Config{Hosts: []string{"proxy.example"}, Origins: []string{"https://app.example"}})
	for _, c := range []struct {
		f       *fixture
		headers []string
		status  int
		shared  string
	}{
		{closed, []string{"Host", "localhost:1"}, 200, ""},
		{closed, []string{"Host", "[::1]"}, 200, ""},
		{closed, []string{"Host", "proxy.example"}, 403, ""},
		{closed, []string{"Host", "127.0.0.1.rebound.example"}, 403, ""},
		{closed, []string{"Origin", strings.TrimSuffix(closed.url, Path)}, 200, ""},
		{closed, []string{"Origin", "https://app.example"}, 403, ""},
		{closed, []string{"Origin", "null"}, 403, ""},
		{closed, []string{"Sec-Fetch-Site", "same-site"}, 403, ""},
		{closed, []string{"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document"}, 403, ""},
		{open, []string{"Host", "Proxy.example:443"}, 200, ""},
		{open, []string{"Origin", "https://app.example", "Sec-Fetch-Site", "cross-site"}, 200, "https://app.example"},
		{open, []string{"Origin", "https://other.example", "Sec-Fetch-Site", "cross-site"}, 403, ""},
	} {
		r := c.f.send("GET", asParameter("ASK {}"), "", c.headers...)
		if shared := r.header.Get("Access-Control-Allow-Origin"); r.status != c.status || shared != c.shared {
			t.Errorf("%q: status %d, shared with %q", c.headers, r.status, shared)
		}
	}
	closed.send("GET", "", "", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document").expect(t, 200)
	preflight := open.send("OPTIONS", "", "", "Origin", "https://app.example", "Access-Control-Request-Method", "POST")
	if preflight.expect(t, 204); !strings.Contains(preflight.header.Get("Access-Control-Allow-Headers"), "Content-Type") {
		t.Errorf("the preflight has the headers %v", preflight.header)
	}
}

func TestARequestReachesNoFile(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, folder, "crew.ttl", `:mate :name "Orla" ; :wage 4100 .`)
	writeFile(t, folder, "unrelated.ttl", `:mate :wage 4100 .`)
	opts := sparql2dl.Options{
		Data:          []sparql2dl.Source{sparql2dl.File(writeFile(t, folder, "public.trig", `:other { :a :see <unrelated.ttl> }`))},
		Rules:         []sparql2dl.Source{sparql2dl.File(writeFile(t, folder, "view.rq", `CONSTRUCT { ?s :name ?n } FROM <crew.ttl> WHERE { ?s :name ?n }`))},
		ClosedDataset: true,
	}
	f := serve(t, opts)
	f.ask(`SELECT ?n FROM :other { ?s :name ?n }`).equals(t, "?n\n\"Orla\"\n") // the user's own rule still reads its file
	for _, pattern := range []string{
		`SELECT * FROM <%s> { ?s ?p ?o }`,
		`SELECT * FROM NAMED <%s> { GRAPH ?g { ?s ?p ?o } }`,
		`SELECT * FROM { CONSTRUCT { ?s ?p ?o } FROM <%s> WHERE { ?s ?p ?o } } { ?s ?p ?o }`,
		`ASK { FILTER (ASK FROM <%s> { ?s :wage ?o }) }`,
		`SELECT ?o FROM { CONSTRUCT { :a :b <%s> } WHERE {} } { GRAPH ?g { ?s :wage ?o } }`,
		`SELECT * { SERVICE <%s> { ?s ?p ?o } }`,
	} {
		answers := map[string]bool{}
		for _, name := range []string{"crew.ttl", "unrelated.ttl", "absent.ttl", "public.trig"} {
			file := iri.FromPath(filepath.Join(folder, name))
			r := f.ask(fmt.Sprintf(pattern, file))
			first, _, _ := strings.Cut(r.body, "\n")
			if answers[strings.ReplaceAll(first, file, "FILE")] = true; strings.Contains(r.body, "4100") || r.body == "true\n" {
				t.Errorf("%s read %s: %s", pattern, name, r.body)
			}
		}
		if len(answers) != 1 {
			t.Errorf("%s tells files apart: %v", pattern, answers)
		}
	}
	crew := iri.FromPath(filepath.Join(folder, "crew.ttl"))
	f.send("GET", asParameter("ASK {}")+"&default-graph-uri="+url.QueryEscape(crew), "").expect(t, 400, "no graph named")
	f.ask(`SELECT (IRI("x") AS ?x) {}`).equals(t, "?x\n<"+strings.TrimSuffix(f.url, "sparql")+"x>\n")

	request := served.Request{
		Query: resolve.Input{Name: "<query>", Text: "ASK {}", InText: true}, Base: ns,
		Rules: []resolve.Input{{Name: "<rules>", Text: "CONSTRUCT { ?s ?p ?o } FROM <" + crew + "> WHERE { ?s ?p ?o }", InText: true}},
	}
	request.Query.Text = "ASK { ?s ?p 4100 }"
	err := f.Run(t.Context(), request, func(ctx context.Context, e *served.Query) error {
		_, err := e.Compile(ctx)
		return err
	})
	if err == nil || !strings.Contains(err.Error(), "can read no file") {
		t.Errorf("a request's own rule got: %v", err)
	}
}

func TestMessagesHoldNoPath(t *testing.T) {
	folder := t.TempDir()
	rules := writeFile(t, folder, "pairs.rq", `CONSTRUCT { ?a :meets ?b } WHERE { ?a :n ?x . ?b :n ?y }`)
	opts := data(`:g { :a :n 1 . :b :n 1 . :c :n 1 . :d :n 1 . :e :n 1 . :f :n 1 . :g :n 1 . :h :n 1 }`)
	opts.Rules, opts.MaxFacts = []sparql2dl.Source{sparql2dl.File(rules)}, 40
	r := serve(t, opts).ask(`SELECT * FROM :g { ?a :meets+ ?b }`)
	if r.expect(t, 400, "pairs.rq:2"); strings.Contains(r.body, folder) {
		t.Errorf("the message has the path: %s", r.body)
	}
}

func numbers(count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, ":s%d :n %d .\n", i, i)
	}
	return text.String()
}

// The runaway queries, on a few thousand numbers: one spends time, one memory.
const (
	endless = `ASK { ?a :n ?x . ?b :n ?y . ?c :n ?z FILTER (?x + ?y + ?z < 0) }`
	greedy  = `SELECT * { ?a :n ?x . ?b :n ?y . ?c :n ?z }`
)

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

func TestARunawayQueryFailsAlone(t *testing.T) {
	slow := listen(t).start(data(numbers(3000)), Config{Timeout: 100 * time.Millisecond})
	slow.ask(endless).expect(t, 503, "--timeout")

	f := listen(t).start(data(numbers(3000)), Config{}, func(s *Server) { s.memory.limit.Store(heapSize() + 64<<20) })
	done := make(chan reply, 1)
	go func() { done <- f.ask(greedy) }()
	for len(done) == 0 {
		f.ask(`SELECT ?x { :s7 :n ?x }`).equals(t, "?x\n7\n")
	}
	(<-done).expect(t, 503, "--max-memory")
}

func TestAQueryStopsWhenItsClientLeaves(t *testing.T) {
	f := listen(t).start(data(numbers(3000)), Config{MaxQueries: 1}, func(s *Server) { s.queries.patience = time.Millisecond })
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	go func() { _, _ = send(ctx, "POST", f.url, prefixes+endless, "Content-Type", queryType) }()
	eventually(t, "the query runs", func() bool { return len(f.queries.running) == 1 })
	busy := f.ask("ASK {}")
	if busy.expect(t, 503, "--max-queries"); busy.header.Get("Retry-After") == "" {
		t.Error("there is no Retry-After")
	}
	leave()
	eventually(t, "the query stops", func() bool { return len(f.queries.running) == 0 })
	f.ask("ASK {}").equals(t, "true\n")
}

func TestAClientThatDoesNotReadLosesItsTurn(t *testing.T) {
	f := listen(t).start(data(numbers(60)+`:s :text "`+strings.Repeat("x", 100_000)+`" .`), Config{Timeout: 500 * time.Millisecond})
	response, err := http.Get(f.url + asParameter(`SELECT * { ?a :n ?x . ?b :n ?y . :s :text ?t }`))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	eventually(t, "the query stops", func() bool { return len(f.queries.running) == 0 })
	if response.StatusCode == http.StatusOK && response.Write(&strings.Builder{}) == nil {
		t.Error("a part of the answer passed for the whole")
	}
}

func TestShutdown(t *testing.T) {
	release := make(chan struct{})
	opts := data(numbers(3000))
	opts.Functions = map[string]sparql2dl.Function{ns + "wait": func([]rdf.Term) (rdf.Term, error) { <-release; return rdf.String("done"), nil }}
	f := listen(t).start(opts, Config{}, func(s *Server) { s.draining = 500 * time.Millisecond })
	var all sync.WaitGroup
	all.Go(func() { f.ask(`SELECT (:wait() AS ?x) {}`).equals(t, "?x\n\"done\"\n") })
	all.Go(func() { f.ask(endless).expect(t, 503, "shutting down") })
	eventually(t, "both run", func() bool { return len(f.queries.running) == 2 })
	time.AfterFunc(10*time.Millisecond, func() { close(release) })
	if err := f.stop(); err != nil {
		t.Error(err)
	}
	all.Wait()
}

func TestWatch(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, folder, "a.ttl", `:a :n 1 .`)
	log := make(chan error, 100)
	f := listen(t).start(sparql2dl.Options{Data: []sparql2dl.Source{sparql2dl.File(folder)}},
		Config{Watch: true, Log: func(err error) { log <- err }}, func(s *Server) { s.poll = 5 * time.Millisecond })
	sumBecomes := func(want string) {
		t.Helper()
		eventually(t, "the sum is "+want, func() bool {
			r := f.ask(`SELECT (SUM(?n) AS ?sum) { ?s :n ?n }`)
			r.expect(t, 200)
			return r.body == "?sum\n"+want+"\n"
		})
	}
	writeFile(t, folder, "a.ttl", `:a :n 10 .`)
	sumBecomes("10")
	added := writeFile(t, folder, "b.ttl", `:b :n 5 .`)
	sumBecomes("15")
	writeFile(t, folder, "a.ttl", `:a :n`)
	eventually(t, "the fault is logged", func() bool { return len(log) > 0 && strings.Contains((<-log).Error(), "a.ttl:2") })
	sumBecomes("15")
	if err := os.Remove(added); err != nil {
		t.Fatal(err)
	}
	writeFile(t, folder, "a.ttl", `:a :n 200 .`)
	sumBecomes("200")
}
