package playground

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/examples"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
	"github.com/sparql2dl/sparql2dl/internal/serve/server"
)

const prefix = "PREFIX : <http://mill.example/>\n"

// A site is a server with the playground, on a loopback port.
type site struct {
	t   *testing.T
	url string
}

func serve(t *testing.T, opts sparql2dl.Options, config server.Config) site {
	t.Helper()
	config.Load = func(ctx context.Context) (*served.Dataset, error) {
		dataset, err := sparql2dl.Load(ctx, opts)
		if err != nil {
			return nil, err
		}
		return served.Of(dataset), nil
	}
	s, err := server.New(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	Mount(s, examples.Files())
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	done := make(chan error)
	go func() { done <- s.Serve(t.Context(), listener) }()
	t.Cleanup(func() {
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	return site{t, "http://" + listener.Addr().String()}
}

func serveNothing(t *testing.T) site { return serve(t, sparql2dl.Options{}, server.Config{}) }

func (s site) send(method, route, body string) (status int, header http.Header, text string) {
	s.t.Helper()
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.url+route, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	if err != nil {
		s.t.Fatal(err)
	}
	return response.StatusCode, response.Header, string(content)
}

// An answer is a reply, and its JSON.
type answer struct {
	reply
	text string
}

func (s site) ask(view string, d draft, triple string) (a answer) {
	s.t.Helper()
	body, _ := json.Marshal(question{draft: d, Triple: triple})
	status, _, text := s.send(http.MethodPost, "/playground/"+view, string(body))
	if err := json.Unmarshal([]byte(text), &a.reply); err != nil || status != http.StatusOK {
		s.t.Fatalf("%s: status %d: %s", view, status, text)
	}
	a.text = strings.NewReplacer(`\u003c`, "<", `\u003e`, ">").Replace(text)
	return a
}

func (a answer) has(t *testing.T, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(a.text, part) {
			t.Errorf("want %s in:\n%.2000s", part, a.text)
		}
	}
}

func exampleNamed(t *testing.T, query string) draft {
	t.Helper()
	d, err := readExample(examples.Files(), query)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestRoutes(t *testing.T) {
	s := serve(t, sparql2dl.Options{}, server.Config{MaxBody: 1000})
	for _, c := range []struct {
		method, route, body string
		status              int
		mediaType           string
	}{
		{"GET", "/", "", 200, "text/html"},
		{"GET", "/playground/main.js", "", 200, "text/javascript"},
		{"GET", "/playground/frame.css", "", 200, "text/css"},
		{"GET", "/playground/icon.svg", "", 200, "image/svg+xml"},
		{"GET", "/playground/setup", "", 200, "application/json"},
		{"GET", "/playground/absent.js", "", 404, "text/plain"},
		{"GET", "/playground/..%2Fplayground.go", "", 404, "text/plain"},
		{"POST", "/playground/run", "ASK {}", 400, "text/plain"},
		{"POST", "/playground/run", `{"join": "x"}`, 400, "text/plain"},
		{"POST", "/playground/run", `{"semantics": "x"}`, 400, "text/plain"},
	} {
		status, header, _ := s.send(c.method, c.route, c.body)
		if status != c.status || !strings.HasPrefix(header.Get("Content-Type"), c.mediaType) || header.Get("Content-Security-Policy") != policy {
			t.Errorf("%s %s %s: status %d with %v", c.method, c.route, c.body, status, header)
		}
	}
	if status, _, _ := s.send("POST", "/playground/run", strings.Repeat(" ", 2000)+"{}"); status != http.StatusRequestEntityTooLarge {
		t.Errorf("a large body gives status %d", status)
	}
}

func TestThePageNamesOnlyItsOwnFiles(t *testing.T) {
	reference := regexp.MustCompile(`(?:src=|href=|from )"(?:\./|playground/)?([^"]*)"`)
	names, _ := fs.Glob(page, "page/*")
	for _, name := range names {
		content, _ := page.ReadFile(name)
		for _, match := range reference.FindAllSubmatch(content, -1) {
			if !slices.Contains(names, "page/"+string(match[1])) {
				t.Errorf("%s names %s", name, match[1])
			}
		}
	}
}

func TestExamplesWorkInEveryView(t *testing.T) {
	s := serveNothing(t)
	counts := map[string]int{
		"policy/access.rq": 8, "contacts/as-vcard.rq": 4, "releases/statistics.rq": 8, "graphs/holdings.rq": 6,
		"instruments/players.rq": 3, "pumps/supplied.rq": 1, "parcels/couriers.rq": 4,
	}
	for _, o := range offered {
		d := exampleNamed(t, o.query)
		ran, checked := s.ask("run", d, ""), s.ask("check", d, "")
		ran.has(t, fmt.Sprintf(`"count":%d,`, counts[o.query]))
		if ran.Direct == "" || ran.Optimized == "" || ran.Direct == ran.Optimized || checked.Graph == nil || len(checked.Graph.Edges) == 0 {
			t.Errorf("%s:\n%s\n%s", o.query, ran.text, checked.text)
		}
		derived := s.ask("derived", d, "")
		for _, goal := range derived.Inferred.Goals {
			s.ask("proof", d, goal).has(t, `"verdict":"true"`, `"file":"<editor>"`)
		}
		for _, goal := range derived.Undefined.Goals {
			s.ask("proof", d, goal).has(t, `"verdict":"undefined"`)
		}
	}
	if folders, _ := fs.ReadDir(examples.Files(), "."); len(folders) != len(offered) {
		t.Errorf("the page offers %d of %d examples", len(offered), len(folders))
	}
}

func TestSwitches(t *testing.T) {
	s := serveNothing(t)
	for _, c := range []struct {
		example string
		change  func(*draft)
		rows    int
	}{
		{"parcels/couriers.rq", func(d *draft) { d.Join = "c" }, 2},
		{"parcels/couriers.rq", func(d *draft) { d.Join = "s" }, 1},
		{"pumps/supplied.rq", func(d *draft) { d.Semantics = stable }, 2},
		{"instruments/players.rq", func(d *draft) { d.Entailment = "simple" }, 0},
		{"instruments/players.rq", func(d *draft) { d.Entailment = "owl-rl" }, 3},
	} {
		d := exampleNamed(t, c.example)
		c.change(&d)
		s.ask("run", d, "").has(t, fmt.Sprintf(`"count":%d,`, c.rows))
	}
	s.ask("run", draft{Query: "ASK {}", Entailment: "x"}, "").has(t, "no entailment regime")
	s.ask("derived", exampleNamed(t, "pumps/supplied.rq"), "").has(t, `[":tower","rdf:type",":Supplied"]`)
}

func TestProblemsHaveTheirPlace(t *testing.T) {
	s := serveNothing(t)
	for _, c := range []struct {
		view  string
		draft draft
		want  problem
	}{
		{"run", draft{Query: "ASK {\n  'é' no:such ?o }"}, problem{File: queryName, Line: 2, Column: 7, Length: 7}},
		{"run", draft{Query: "ASK {}", Rules: prefix + ":a :b no:c ."}, problem{File: rulesName, Line: 2, Column: 7, Length: 4}},
		{"run", draft{Query: "ASK { ?s ?p ?o }", Rules: prefix + "\nCONSTRUCT { ?s no:p 1 } WHERE { ?s :q ?o }"}, problem{File: rulesName, Line: 3, Column: 16, Length: 4}},
		{"check", draft{Query: "SELECT ?typo { ?s ?p ?o }"}, problem{Warning: true, File: queryName, Line: 1, Column: 8, Length: 5}},
	} {
		a := s.ask(c.view, c.draft, "")
		if !slices.ContainsFunc(a.Problems, func(p problem) bool { p.Message, p.Hint = "", ""; return p == c.want }) {
			t.Errorf("want %+v in %s", c.want, a.text)
		}
	}
}

func TestARefusedCycleIsDrawn(t *testing.T) {
	s := serveNothing(t)
	d := draft{Query: "SELECT * { ?s ?p ?o }", Rules: prefix + ":a :next :b . CONSTRUCT { ?b :next [] } WHERE { ?a :next ?b }"}
	s.ask("check", d, "").has(t, `"refused":true`)
	if a := s.ask("run", d, ""); len(a.Problems) != 1 || a.Problems[0].Line != 2 || a.Holds != nil {
		t.Error(a.text)
	}
}

func TestDerivedBlankNodesLeadToTheirOwnProofs(t *testing.T) {
	s := serveNothing(t)
	d := draft{Rules: prefix + `[] :grinds "rye" . [] :grinds "oats" ; :wet true . :a :owns [] .
		CONSTRUCT { ?m :sells ?grain ; :sack [ :of ?grain ] } WHERE { ?m :grinds ?grain ; :wet true }`}
	derived := s.ask("derived", d, "").Inferred
	if derived.Count != 3 {
		t.Fatalf("%+v", derived)
	}
	for _, goal := range derived.Goals {
		s.ask("proof", d, goal).has(t, `"verdict":"true"`, "oats")
	}
	s.ask("proof", d, ":a :sells 'rye'").has(t, `"verdict":"missing"`)
	s.ask("proof", d, ":a :sells").has(t, "has no object")
}

func chain(links int) string {
	var text strings.Builder
	for i := range links {
		fmt.Fprintf(&text, ":n%d :next :n%d .\n", i, i+1)
	}
	return prefix + text.String() + ":n0 a :Wet . CONSTRUCT { ?b a :Wet } WHERE { ?a a :Wet ; :next ?b }\n"
}

func TestRepliesAreBounded(t *testing.T) {
	s := serveNothing(t)
	d := draft{Query: prefix + "SELECT ?s { ?s a :Wet }", Rules: chain(1200)}
	if rows := s.ask("run", d, "").Rows; rows.Count != 1201 || len(rows.Rows) != mostRows {
		t.Errorf("%d rows of %d", len(rows.Rows), rows.Count)
	}
	if triples := s.ask("derived", d, "").Inferred; triples.Count != 1200 || len(triples.Rows) != mostRows || len(triples.Goals) != mostRows {
		t.Errorf("%d triples of %d", len(triples.Rows), triples.Count)
	}
	s.ask("proof", d, ":n1200 a :Wet").has(t, "Only 2000 of the 2401 steps")

	long := s.ask("run", draft{Query: "SELECT ('" + strings.Repeat("é", mostProgramBytes) + "' AS ?x) {}"}, "")
	if long.has(t, "(cut short)", "lines are left out"); len(long.text) > 2*mostTextBytes {
		t.Errorf("the reply has %d bytes", len(long.text))
	}

	var rules bytes.Buffer
	for i := range mostGraphNodes {
		fmt.Fprintf(&rules, "CONSTRUCT { ?s :p%d ?o } WHERE { ?s :q ?o }\n", i)
	}
	s.ask("check", draft{Query: "ASK { ?s ?p ?o }", Rules: prefix + rules.String()}, "").has(t, "too large to draw")
}

func TestLimitsOfTheServerApply(t *testing.T) {
	d := draft{Query: prefix + "ASK { ?s a :Wet FILTER (?s = :none) }", Rules: chain(100)}
	serve(t, sparql2dl.Options{MaxFacts: 10}, server.Config{}).ask("derived", d, "").has(t, "more than 10 facts")
	d.Query = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l FILTER (CONCAT(STR(?c), STR(?f), STR(?i), STR(?l)) = '') }"
	serve(t, sparql2dl.Options{}, server.Config{Timeout: 50 * time.Millisecond}).ask("run", d, "").has(t, "was stopped after 50ms")
}

func writeFile(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestServerDataShowsNoFolder(t *testing.T) {
	folder := t.TempDir()
	s := serve(t, sparql2dl.Options{
		Data: []sparql2dl.Source{sparql2dl.File(writeFile(t, folder, "mills.ttl", prefix+":north :grinds :rye ."))},
		Rules: []sparql2dl.Source{sparql2dl.File(writeFile(t, folder, "trade.rq", prefix+
			"CONSTRUCT { ?m :sells ?g ; :hires ?nobody } WHERE { ?m :grinds ?g }"))},
		InputFormat: "turtle",
	}, server.Config{})
	d := draft{
		Query: prefix + "SELECT ?m (<here> AS ?base) { ?m :sells ?g } ORDER BY ?m", ServerData: true,
		Rules: prefix + ":south :grinds <barley> . :g { :a :b :c } CONSTRUCT { <> :knows ?m } WHERE { ?m :sells ?g }",
	}
	working, _ := os.Getwd()
	for view, want := range map[string][]string{
		"run":     {`\"mills.ttl\"`, "trade.rq:2", `[":north","<` + s.url + `/here>"],[":south"`},
		"check":   {`"label":"trade.rq:2"`, `"file":"trade.rq"`},
		"derived": {"<" + s.url + "/barley>", "<" + s.url + "/sparql>"},
		"proof":   {`"file":"mills.ttl"`, "rule trade.rq:2"},
	} {
		a := s.ask(view, d, "<> :knows :north")
		if a.has(t, want...); strings.Contains(a.text, folder) || strings.Contains(a.text, working) {
			t.Errorf("%s shows a folder: %s", view, a.text)
		}
	}

	d.ServerData = false
	s.ask("run", d, "").has(t, `"count":0`)
	_, _, setup := s.send("GET", "/playground/setup", "")
	var offer struct{ Examples []example }
	if err := json.Unmarshal([]byte(setup), &offer); err != nil {
		t.Fatal(err)
	}
	want := [][]string{{":north", ":grinds", ":rye", ""}, {":north", ":sells", ":rye", ""}}
	if diff := cmp.Diff(want, s.ask("run", offer.Examples[0].Draft, "").Rows.Rows); diff != "" {
		t.Error(diff)
	}
}

func TestFilesThatTheServersRulesNameShowNoFolder(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, folder, "east.ttl", prefix+":east :grinds :spelt .")
	writeFile(t, folder, "west.ttl", prefix+"CONSTRUCT { ?m :sells ?g } WHERE { ?m :grinds ?g }")
	rules := writeFile(t, folder, "trade.rq", prefix+"CONSTRUCT { ?m a :Shop } FROM <east.ttl> FROM <west.ttl> WHERE { ?m :sells ?g }")
	s := serve(t, sparql2dl.Options{Rules: []sparql2dl.Source{sparql2dl.File(rules)}}, server.Config{})
	for view, want := range map[string]string{"run": `[":east"]`, "check": "east.ttl", "proof": "west.ttl:2"} {
		a := s.ask(view, draft{Query: prefix + "SELECT ?m { ?m a :Shop }", ServerData: true}, ":east a :Shop")
		if a.has(t, want); strings.Contains(a.text, folder) {
			t.Errorf("%s shows a folder: %s", view, a.text)
		}
	}
}

func TestTheGraphDoesNotTellTheWorkingFolder(t *testing.T) {
	inside := iri.FromPath("guess.ttl")
	serveNothing(t).ask("check", draft{Query: "ASK {}", Rules: "CONSTRUCT { ?s a ?o } FROM <" + inside + "> WHERE { ?s <p> ?o }"}, "").
		has(t, "FROM <"+inside+">")
}

func TestADraftReachesNoFileAndNoHost(t *testing.T) {
	var calls atomic.Int64
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { calls.Add(1) }))
	defer other.Close()
	file := "file://" + filepath.ToSlash(writeFile(t, t.TempDir(), "private.ttl", prefix+":safe :code 'hidden' ."))
	s := serveNothing(t)
	const all = "SELECT * { ?s ?p ?o }"
	for _, target := range []string{file, other.URL} {
		for _, d := range []draft{
			{Query: "SELECT * FROM <" + target + "> { ?s ?p ?o }"},
			{Query: "SELECT * { SERVICE <" + target + "> { ?s ?p ?o } }"},
			{Query: all, Rules: "CONSTRUCT { ?s ?p ?o } FROM <" + target + "> WHERE { ?s ?p ?o }"},
			{Query: all, Rules: "CONSTRUCT { ?s ?p ?o } WHERE { SERVICE <" + target + "> { ?s ?p ?o } }"},
			{Query: all, Rules: "<o> <http://www.w3.org/2002/07/owl#imports> <" + target + "> .", Entailment: "owl-rl"},
			{Query: all, Rules: `{"@context": "` + target + `", "@id": "a", "b": "c"}`},
		} {
			for _, view := range []string{"run", "check", "derived", "proof"} {
				a := s.ask(view, d, "<a> <b> <c>")
				if strings.Contains(a.text, "hidden") || view == "run" && len(a.Problems) == 0 {
					t.Errorf("%s of %+v: %.500s", view, d, a.text)
				}
			}
		}
	}
	if calls.Load() > 0 {
		t.Errorf("another server was called %d times", calls.Load())
	}
}

func TestJoinedKeepsADeclarationThatChangesAPrefix(t *testing.T) {
	const a, b = "PREFIX : <a:>\n", "PREFIX  :  <b:>\n"
	if got, want := joined([]string{a + "\n1\n", a + "\n2\n", b + a}), a+"\n1\n\n2\n\n"+b+a; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
