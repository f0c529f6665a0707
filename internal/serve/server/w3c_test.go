package server

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/results"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// No server here is allowed any host, so the hosts that the suites name can only
// be reached where they are mapped to a server of the test.

// A manifest has the objects of each subject, by the local name of the predicate.
type manifest map[rdf.Term]map[string][]rdf.Term

func localName(t rdf.Term) string { return t.Value()[strings.LastIndexAny(t.Value(), "#/")+1:] }

// readManifest returns the manifest of a suite, and its entries.
func readManifest(t *testing.T, suite string) (m manifest, entries []rdf.Term) {
	path := testenv.Shared(t, "w3c", "sparql", "sparql11", suite, "manifest.ttl")
	quads, err := quadsOf(t, sparql2dl.AllTriples, sparql2dl.Options{Data: []sparql2dl.Source{sparql2dl.File(path)}})
	if err != nil {
		t.Fatal(err)
	}
	m = manifest{}
	var list rdf.Term
	for _, q := range quads {
		if m[q.Subject] == nil {
			m[q.Subject] = map[string][]rdf.Term{}
		}
		name := localName(q.Predicate)
		if m[q.Subject][name] = append(m[q.Subject][name], q.Object); name == "entries" {
			list = q.Object
		}
	}
	if entries = m.list(list); len(entries) == 0 {
		t.Fatal("the manifest has no entries")
	}
	return m, entries
}

func (m manifest) one(subject rdf.Term, name string) rdf.Term { return cmp.Or(m[subject][name]...) }

func (m manifest) list(head rdf.Term) (items []rdf.Term) {
	for ; m.one(head, "first").IsBound(); head = m.one(head, "rest") {
		items = append(items, m.one(head, "first"))
	}
	return items
}

func filesOf(names ...rdf.Term) (sources []sparql2dl.Source) {
	for _, name := range names {
		path, _ := iri.ToPath(name.Value())
		sources = append(sources, sparql2dl.File(path))
	}
	return sources
}

func textOf(t *testing.T, name rdf.Term) string {
	path, _ := iri.ToPath(name.Value())
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestW3CProtocol(t *testing.T) {
	m, entries := readManifest(t, "protocol")
	for _, entry := range entries {
		if strings.HasPrefix(localName(entry), "update") {
			continue
		}
		t.Run(localName(entry), func(t *testing.T) {
			var opts sparql2dl.Options
			for _, graph := range m[entry]["graphData"] {
				opts.Named = append(opts.Named, sparql2dl.NamedGraph{IRI: m.one(graph, "label").Value(), Source: filesOf(m.one(graph, "graph"))[0]})
			}
			for _, request := range m.list(m.one(m.one(entry, "action"), "requests")) {
				target, err := url.Parse(m.one(request, "absolutePath").Value())
				if err != nil {
					t.Fatal(err)
				}
				if len(opts.Named) == 0 { // a test that gives no data takes the graph that it names to exist
					for _, name := range target.Query()["default-graph-uri"] {
						opts.Named = append(opts.Named, sparql2dl.NamedGraph{IRI: name, Source: sparql2dl.Text("empty.ttl", "")})
					}
				}
				m.checkResponse(t, m.one(request, "resp"), m.send(serve(t, opts), request))
			}
		})
	}
}

func (m manifest) send(f *fixture, request rdf.Term) reply {
	var headers []string
	for _, header := range m.list(m.one(request, "headers")) {
		headers = append(headers, m.one(header, "fieldName").Value(), m.one(header, "fieldValue").Value())
	}
	body := m.one(request, "body")
	text := m.one(body, "chars").Value()
	if m.one(body, "characterEncoding").Value() == "UTF-16" {
		text, _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
	}
	return f.send(m.one(request, "methodName").Value(), strings.TrimPrefix(m.one(request, "absolutePath").Value(), Path), text, headers...)
}

func (m manifest) checkResponse(t *testing.T, want rdf.Term, got reply) {
	class := fmt.Sprintf("StatusCode%dxx", got.status/100)
	if !slices.ContainsFunc(m[want]["expectedStatus"], func(status rdf.Term) bool { return localName(status) == class }) {
		t.Fatalf("status %d: %s", got.status, got.body)
	}
	f, _ := format.ByMediaType(got.header.Get("Content-Type"))
	kind := m.one(want, "expectedFormat").Value()
	if kind == "" || kind == "RDF" && f.IsGraph() {
		return
	}
	set, err := results.Read(t.Context(), strings.NewReader(got.body), f, results.Options{})
	if err != nil || kind == "RDF" || (set.Boolean != nil) != (kind == "boolean") {
		t.Fatalf("want a %s result, got %s (%v)", kind, got.body, err)
	}
	if answer := m.one(want, "expectedBoolean"); answer.IsBound() && answer.Value() != strconv.FormatBool(*set.Boolean) {
		t.Errorf("want %s, got %s", answer.Value(), got.body)
	}
}

func TestW3CService(t *testing.T) {
	m, entries := readManifest(t, "service")
	for _, entry := range entries {
		t.Run(localName(entry), func(t *testing.T) {
			action := m.one(entry, "action")
			broken, _, _ := site(t, nil)
			endpoints := map[string]string{"http://invalid.endpoint.org/sparql": broken}
			servers := map[rdf.Term]*fixture{}
			for _, service := range m[action]["serviceData"] {
				servers[service] = listen(t)
				endpoints[m.one(service, "endpoint").Value()] = servers[service].url
			}
			for service, f := range servers {
				f.start(sparql2dl.Options{Data: filesOf(m[service]["data"]...), Endpoints: endpoints}, Config{})
			}
			f := serve(t, sparql2dl.Options{Data: filesOf(m[action]["data"]...), Endpoints: endpoints})
			got := f.send(http.MethodPost, "", textOf(t, m.one(action, "query")), "Content-Type", queryType, "Accept", format.XML.MediaType())
			if want := textOf(t, m.one(entry, "result")); !slices.Equal(solutionsOf(t, want), solutionsOf(t, got.body)) {
				t.Errorf("want:\n%s\ngot:\n%s", want, got.body)
			}
		})
	}
}

func solutionsOf(t *testing.T, document string) (solutions []string) {
	set, err := results.Read(t.Context(), strings.NewReader(document), format.XML, results.Options{})
	if err != nil {
		t.Fatalf("%v in %s", err, document)
	}
	for _, row := range set.Rows {
		bound := map[string]string{}
		for i, term := range row {
			bound[set.Columns[i]] = term.String()
		}
		sorted, _ := json.Marshal(bound)
		solutions = append(solutions, string(sorted))
	}
	slices.Sort(solutions)
	return solutions
}

func TestW3CFederatedSyntax(t *testing.T) {
	m, entries := readManifest(t, "syntax-fed")
	for _, entry := range entries {
		if _, err := sparql2dl.Compile(t.Context(), filesOf(m.one(entry, "action"))[0], sparql2dl.Options{Strict: true}); err != nil {
			t.Error(err)
		}
	}
}
