package server

import (
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/data/remote"
	"github.com/sparql2dl/sparql2dl/internal/serve/federation/network"
	"github.com/sparql2dl/sparql2dl/internal/testing/rdftest"
	"github.com/sparql2dl/sparql2dl/rdf"
)

var networks = flag.Int("networks", 8, "how many random networks of graphs to compare with one process")

// A deployment has the graphs :g0, :g1, … on some servers, and all in one process.
type deployment struct {
	servers []*fixture
	whole   sparql2dl.Options
	client  sparql2dl.Options // has no data, and knows where each graph lives
}

func graphName(i int) string { return fmt.Sprint(ns, "g", i) }

// deploy puts graph i on server i modulo their number.
func deploy(t *testing.T, servers int, shared sparql2dl.Options, graphs ...string) *deployment {
	d := &deployment{whole: shared, client: shared}
	d.client.Endpoints = map[string]string{}
	for range servers {
		d.servers = append(d.servers, listen(t))
	}
	own := make([][]sparql2dl.NamedGraph, servers)
	for i, text := range graphs {
		graph := sparql2dl.NamedGraph{IRI: graphName(i), Source: sparql2dl.Text(fmt.Sprint("g", i, ".ttl"), prefixes+text)}
		own[i%servers], d.whole.Named = append(own[i%servers], graph), append(d.whole.Named, graph)
		d.client.Endpoints[graph.IRI] = d.servers[i%servers].url
	}
	for i, f := range d.servers {
		opts := d.client
		opts.Named = own[i]
		f.start(opts, Config{})
	}
	return d
}

func quadsOf(t *testing.T, extent sparql2dl.Extent, opts sparql2dl.Options) ([]rdf.Quad, error) {
	program, err := sparql2dl.Materialize(t.Context(), extent, opts)
	if err != nil {
		return nil, err
	}
	result, err := program.Run(t.Context())
	if err != nil {
		return nil, err
	}
	return slices.Collect(result.Quads()), nil
}

// agrees compares the true and the undefined triples with those of one process,
// and the answer of each server. It returns how many of each there are.
func (d *deployment) agrees(t *testing.T) (counts [2]int) {
	t.Helper()
	client, from := d.client, ""
	for _, graph := range d.whole.Named {
		client.Named = append(client.Named, sparql2dl.NamedGraph{Source: sparql2dl.File(graph.IRI)})
		from += " FROM NAMED <" + graph.IRI + ">"
	}
	for i, extent := range []sparql2dl.Extent{sparql2dl.AllTriples, sparql2dl.UndefinedTriples} {
		want, errWant := quadsOf(t, extent, d.whole)
		got, errGot := quadsOf(t, extent, client)
		if errWant != nil || errGot != nil {
			t.Fatalf("in one process: %v\nacross servers: %v", errWant, errGot)
		}
		rdftest.Same(t, want, got)
		counts[i] = len(want)
	}
	// The counts show whether a blank node is the same in two graphs.
	query := `SELECT ?g ?h ?p (COUNT(*) AS ?n)` + from + `{ GRAPH ?g { ?s ?p ?o } GRAPH ?h { ?o ?q ?r } } GROUP BY ?g ?h ?p`
	for _, f := range d.servers {
		f.ask(query).equals(t, spell(run(t.Context(), query, d.whole)))
	}
	return counts
}

func TestNetworkedGraphs(t *testing.T) {
	for name, c := range map[string]struct {
		graphs          []string
		true, undefined int
	}{
		"a cycle with no ground is false": {[]string{
			`CONSTRUCT { ?s a :Open } FROM :g1 WHERE { ?s a :Open }`,
			`CONSTRUCT { ?s a :Open } FROM :g0 WHERE { ?s a :Open }
			 CONSTRUCT { :pier a :Open } FROM :g2 WHERE { FILTER NOT EXISTS { :pier a :Shut } }`,
			`:pier a :Shut . CONSTRUCT { :boat a :Moored } FROM :g0 WHERE { FILTER NOT EXISTS { :pier a :Open } }`,
		}, 2, 0},
		"a cycle through two negations on one server is undefined": {[]string{
			`CONSTRUCT { :pier a :Shut } FROM :g1 WHERE { FILTER NOT EXISTS { :pier a :Open } }
			 CONSTRUCT { :pier a :Open } WHERE { FILTER NOT EXISTS { :pier a :Shut } }`,
			`CONSTRUCT { ?s a :Open } FROM :g0 WHERE { ?s a :Open }`,
		}, 0, 3},
		"a blank node comes home as itself": {[]string{
			`[] a :Buoy . CONSTRUCT { ?b :light [ a :Lamp ] } WHERE { ?b a :Buoy }
			 CONSTRUCT { ?l a :Lit } FROM :g0 FROM :g1 WHERE { ?l a :Lamp, :Seen }
			 CONSTRUCT { ?b :mark ?m } WHERE { ?b a :Buoy BIND (BNODE() AS ?m) }`,
			`[] a :Buoy . CONSTRUCT { ?l a :Seen } FROM :g0 WHERE { ?b :light|:mark ?l }`,
		}, 8, 0},
		"aggregates wait for their input": {[]string{
			`:a a :Boat . CONSTRUCT { :fleet :size COUNT(?b : ?b a :Boat) } FROM :g1 WHERE {}
			 CONSTRUCT { :fleet :top MAX(?n : ?f :double ?n) } FROM :g1 WHERE {}`,
			`:b a :Boat . CONSTRUCT { ?b a :Boat } FROM :g0 WHERE { ?b a :Boat }
			 CONSTRUCT { ?f :double ?m } FROM :g0 WHERE { ?f :size ?n BIND (2 * ?n AS ?m) }`,
		}, 6, 0},
	} {
		t.Run(name, func(t *testing.T) {
			d := deploy(t, len(c.graphs), sparql2dl.Options{}, c.graphs...)
			if got := d.agrees(t); got != [2]int{c.true, c.undefined} {
				t.Errorf("%v true and undefined triples, want %d and %d", got, c.true, c.undefined)
			}
			for _, f := range d.servers {
				eventually(t, "the sessions are closed", func() bool { return f.sessions.Sessions() == 0 })
			}
		})
	}
}

func TestEntailmentAcrossServers(t *testing.T) {
	const rdfs = "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> "
	d := deploy(t, 2, sparql2dl.Options{Entailment: sparql2dl.RhoDF},
		rdfs+`:Tug rdfs:subClassOf :Boat . CONSTRUCT { ?s a :Tug } FROM :g1 WHERE { ?s a :Helper }`,
		rdfs+`:tows rdfs:domain :Helper . :a :tows :b . CONSTRUCT { ?s a :Afloat } FROM :g0 WHERE { ?s a :Boat }`)
	d.agrees(t)
	d.servers[0].ask(`ASK FROM :g1 { :a a :Afloat }`).equals(t, "true\n")
}

// randomGraph returns facts and rules that are strongly safe: new values go only
// to :tag and :count, from which nothing leads back.
func randomGraph(r *rand.Rand, graphs int) string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	node := func() string { return pick(":a", ":b", ":c", "_:x") }
	var text strings.Builder
	for range 1 + r.IntN(4) {
		fmt.Fprintf(&text, "%s %s %s .\n", node(), pick(":p", ":p", ":q", ":r"), node())
	}
	for range 1 + r.IntN(4) {
		from := fmt.Sprint("FROM :g", r.IntN(graphs), pick("", fmt.Sprint(" FROM :g", r.IntN(graphs))))
		fmt.Fprintln(&text, strings.NewReplacer("@", from, "$1", pick(":q", ":r"), "$2", pick(":p", ":q", ":r"), "$3", pick(":q", ":r")).Replace(pick(
			`CONSTRUCT { ?x $1 ?y } @ WHERE { ?x $2 ?y }`,
			`CONSTRUCT { ?x $1 ?z } @ WHERE { ?x $2 ?y . ?y $3* ?z }`,
			`CONSTRUCT { ?x $1 ?y } @ WHERE { ?x :p ?y FILTER NOT EXISTS { ?x $3 ?y } }`,
			`CONSTRUCT { :a $1 :b } @ WHERE { FILTER NOT EXISTS { :a $3 :b } }`,
			`CONSTRUCT { ?x $1 ?y } @ WHERE { ?x $2 ?y MINUS { ?y $3 ?z } }`,
			`CONSTRUCT { ?x $1 ?y } @ WHERE { ?x $2 ?y FILTER NOT EXISTS { ?z :p ?w FILTER (?z != ?x) FILTER NOT EXISTS { ?w $3 ?y } } }`,
			`CONSTRUCT { ?x $1 ?v } @ WHERE { ?x :p ?y OPTIONAL { ?y $3 ?z } BIND (?y AS ?v) FILTER (!BOUND(?z) || ?z = :a) }`,
			`CONSTRUCT { ?x :tag [ :of ?y ] } @ WHERE { ?x $2 ?y }`,
			`CONSTRUCT { ?t :seen ?x } @ WHERE { ?x :tag ?t }`,
			`CONSTRUCT { ?x :count COUNT(?y : ?x $3 ?y) } @ WHERE { ?x :p ?z }`,
		)))
	}
	return text.String()
}

func TestRandomNetworksAgreeWithOneProcess(t *testing.T) {
	withUndefined := 0
	for seed := range *networks {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(uint64(seed), 8))
			graphs := make([]string, 2+r.IntN(3))
			for i := range graphs {
				graphs[i] = randomGraph(r, len(graphs))
			}
			t.Log(strings.Join(graphs, "\n"))
			if deploy(t, 2+r.IntN(len(graphs)-1), sparql2dl.Options{}, graphs...).agrees(t)[1] > 0 {
				withUndefined++
			}
		})
	}
	t.Logf("%d networks had undefined triples", withUndefined)
}

func TestUnsafeCyclesAcrossServersAreRefused(t *testing.T) {
	const echo = `CONSTRUCT { ?s :n ?n } FROM :g0 WHERE { ?s :n ?n }`
	for want, view := range map[string]string{
		"may never end":             `:a :n 1 . CONSTRUCT { ?s :n ?m } FROM :g1 WHERE { ?s :n ?n BIND (?n + 1 AS ?m) }`,
		"depends on its own result": `CONSTRUCT { :a :n COUNT(?s : ?s :n ?n) } FROM :g1 WHERE {}`,
	} {
		deploy(t, 2, sparql2dl.Options{}, view, echo).servers[1].ask(`ASK { GRAPH :g1 { ?s :n ?o } }`).
			expect(t, 400, want, "g0.ttl:2, on the server of <g0>")
	}
}

func TestUndefinedTriplesOfAPeer(t *testing.T) {
	d := deploy(t, 1, sparql2dl.Options{}, `:b a :Boat . CONSTRUCT { :a a :Boat } WHERE { FILTER NOT EXISTS { :a a :Boat } }`)
	const query = `SELECT ?s FROM :g0 { VALUES ?s { :a :b } FILTER NOT EXISTS { ?s a :Boat } }`
	program, err := sparql2dl.Compile(t.Context(), sparql2dl.Text("query", prefixes+query), d.client)
	if err != nil {
		t.Fatal(err)
	}
	warnings := ""
	d.client.Warn = func(warning *sparql2dl.Diagnostic) { warnings += warning.Message }
	if program, err = sparql2dl.ParseProgram(t.Context(), sparql2dl.Text("printed.hex", program.String()), d.client); err != nil {
		t.Fatal(err)
	}
	if got := spell(program.Run(t.Context())); got != "?s\n<a>\n" || !strings.Contains(warnings, "1 triple undefined") {
		t.Errorf("the printed program gives %s and warns: %s", got, warnings)
	}
	d.client.Semantics = sparql2dl.Stable
	_, err = run(t.Context(), query, d.client)
	rdftest.Fails(t, err, "answer sets are not searched across servers")
}

// spy returns the URL of a proxy to a server, which shows see each request and
// its answer. If see returns false, the connection breaks instead.
func spy(t *testing.T, to string, see func(request *http.Request, sent, answer string) bool) string {
	target, err := url.Parse(strings.TrimSuffix(to, Path))
	if err != nil {
		t.Fatal(err)
	}
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		sent, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(strings.NewReader(string(sent)))
		answer := httptest.NewRecorder()
		httputil.NewSingleHostReverseProxy(target).ServeHTTP(answer, r)
		if !see(r, string(sent), answer.Body.String()) {
			panic(http.ErrAbortHandler)
		}
		w.Header().Set("Content-Type", answer.Header().Get("Content-Type"))
		w.WriteHeader(answer.Code)
		_, _ = w.Write(answer.Body.Bytes())
	}))
	t.Cleanup(proxy.Close)
	return proxy.URL + Path
}

// game returns a server for one of two players of a game on a line of squares.
func game(f *fixture, player int, opponent string) {
	moves := ""
	for square := player; square < 9; square += 2 {
		moves += fmt.Sprintf(":s%d :move :s%d .\n", square, square+1)
	}
	opts := data(fmt.Sprintf(`:g%d { %s CONSTRUCT { ?s a :Win } FROM :g0 FROM :g1 WHERE { ?s :move ?t FILTER NOT EXISTS { ?t a :Win } } }`, player, moves))
	opts.Endpoints = map[string]string{graphName(1 - player): opponent}
	f.start(opts, Config{})
}

func TestEachTripleIsSentOnceAndAFailureIsAnError(t *testing.T) {
	const query = `SELECT ?s { GRAPH :g0 { ?s a :Win } }`
	first, second := listen(t), listen(t)
	var copies, messages, fatal atomic.Int64 // the way breaks at the fatal message, if there is one
	way := spy(t, second.url, func(r *http.Request, sent, answer string) bool {
		if !r.URL.Query().Has("via") {
			copies.Add(int64(strings.Count(answer, "<"+ns+"move> <"+ns+"s2>")))
		}
		if strings.Contains(sent, `"close"`) {
			return true
		}
		return messages.Add(1) < fatal.Load() || fatal.Load() == 0
	})
	game(first, 0, way)
	game(second, 1, first.url)
	first.ask(query).equals(t, "?s\n<s0>\n<s2>\n<s4>\n<s6>\n<s8>\n")
	if n := copies.Load(); n != 1 {
		t.Errorf("a triple was sent %d times", n)
	}
	for message := range messages.Load() {
		messages.Store(0)
		fatal.Store(message + 1)
		first.ask(query).expect(t, 502, "cannot read <g1> at "+way)
	}
}

func TestAPeerThatHangsIsNamed(t *testing.T) {
	mute := listen(t) // it takes connections, and never answers
	f := listen(t).start(sparql2dl.Options{Endpoints: map[string]string{graphName(0): mute.url}}, Config{Timeout: 200 * time.Millisecond})
	f.ask(`ASK FROM :g0 { ?s ?p ?o }`).expect(t, 503, "waiting for <g0> at "+mute.url)
}

func TestAPlainEndpointAsASource(t *testing.T) {
	plain := serve(t, data(`:x a :Boat . :g1 { :a a :Boat }`))
	disguise := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.Header.Set("Accept", strings.ReplaceAll(r.Header.Get("Accept"), remote.PeerMediaType, "other/type"))
		plain.mux.ServeHTTP(w, r)
	}))
	defer disguise.Close()
	opts := data(`:g0 { CONSTRUCT { ?s a :Afloat } FROM :g1 WHERE { ?s a :Boat } }`)
	address := disguise.URL + Path
	opts.Endpoints = map[string]string{graphName(1): address, graphName(2): address, address: address, plain.url: plain.url, graphName(3): plain.url}
	f := serve(t, opts)
	f.ask(`SELECT ?s { GRAPH :g0 { ?s a :Afloat } }`).equals(t, "?s\n<a>\n")
	f.ask(`SELECT ?s FROM <`+address+`> { ?s a :Boat }`).equals(t, "?s\n<x>\n")
	f.ask(`SELECT ?s FROM <`+plain.url+`> { ?s a :Boat }`).equals(t, "?s\n<x>\n")
	f.ask(`ASK FROM :g2 { ?s ?p ?o }`).expect(t, 502, "no such graph")
	f.ask(`ASK FROM :g3 { ?s ?p ?o }`).expect(t, 502, "no graph named <g3>")
}

func TestSessionsExpireAndBadMessagesAreRefused(t *testing.T) {
	f := listen(t).start(data(`:a :b :c .`), Config{}, func(s *Server) { s.sessions = network.NewHost(20 * time.Millisecond) })
	tell := func(parameters, message string) reply {
		return f.send("POST", parameters, message, "Content-Type", remote.PeerMediaType)
	}
	tell("", `{"version": 1, "session": "s", "open": {}}`).expect(t, 200, "description")
	eventually(t, "the session expires", func() bool { return f.sessions.Sessions() == 0 })
	tell("", `{"version": 1, "session": "s"}`).expect(t, 400, "expired")
	tell("", `{"version": 0}`).expect(t, 400, "version")
	tell("", `{`).expect(t, 400)
	tell("?via="+url.QueryEscape(f.url), `{}`).expect(t, 400, "no --endpoint")
}
