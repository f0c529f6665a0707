package sparql2dl_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const orchard = `PREFIX : <urn:x:>
	:a :bears :pear, :plum; :height 3 . :b :bears :pear; :height 5; :felled true . :c :bears "x\" } #"; :height 7 .`

func rowsOf(t *testing.T, program *sparql2dl.Program, err error) string {
	t.Helper()
	var result *sparql2dl.Result
	if err == nil {
		result, err = program.Run(t.Context())
	}
	var text strings.Builder
	if err == nil {
		err = result.Write(&text, sparql2dl.WriteOptions{Format: "csv"})
	}
	if err != nil {
		return err.Error()
	}
	return strings.NewReplacer("\r\n", " ", "urn:x:", "").Replace(strings.TrimSpace(text.String()))
}

func TestParametersStandWhereverTheirVariablesDo(t *testing.T) {
	for _, c := range []struct{ query, value, want string }{
		{"SELECT ?t { ?t :bears ?p }", ":plum", "t a"},
		{"SELECT * { ?t :bears ?p }", ":plum", "t,p a,plum"},
		{"SELECT ?t { ?t ?p true }", "<urn:x:felled>", "t b"},
		{"SELECT ?t { ?t :height ?h { FILTER (BOUND(?p) && ?p > 1) } FILTER (?h > ?p) }", "4", "t b c"},
		{"SELECT ?n { { SELECT (COUNT(*) AS ?n) { ?t :bears ?p } } }", ":pear", "n 2"},
		{"SELECT ?p (MAX(?h) AS ?m) { { SELECT ?p ?h { ?t :bears ?p; :height ?h } } } GROUP BY ?p", ":pear", "p,m pear,5"},
		{"SELECT ?h { ?p :height ?h MINUS { ?p :felled [] } }", ":b", "h"},
		{"SELECT ?h { ?p :height ?h MINUS { ?p :felled [] } }", ":a", "h 3"},
		{"SELECT ?h { :a :height ?h MINUS { ?p :felled [] } }", ":b", "h 3"},
		{"SELECT ?t FROM { CONSTRUCT { ?t :ok 1 } { ?t :bears ?p } } { ?t :ok 1 }", ":plum", "t a"},
		{"SELECT ?t { ?t :bears ?p }", `'x" } #'`, "t c"},
		{"SELECT ?t { ?t ?p ?o }", `"no predicate"`, "t"},
		{"SELECT ?t { ?t :bears ?p }", ":pear } #", "the parameter p is not one term"},
		{"SELECT ?t { ?t :bears ?p }", ":pear, :plum", "the parameter p is not one term"},
		{"SELECT ?t { ?t :bears ?p }", "pear", "the parameter p is not one term"},
		{"SELECT ?t { ?t :bears ?p }", "_:b", "the parameter p is a blank node"},
		{"SELECT ?t { ?t :bears ?q }", "1", "the query has no variable ?p"},
		{"SELECT * { BIND (1 AS ?p) }", "1", "q:1:42: ?p is a parameter"},
	} {
		program, err := sparql2dl.Compile(t.Context(), sparql2dl.Text("q", "PREFIX : <urn:x:>  "+c.query), sparql2dl.Options{
			Data: []sparql2dl.Source{sparql2dl.Text("orchard.ttl", orchard)}, Parameters: map[string]string{"p": c.value},
		})
		if got := rowsOf(t, program, err); got != c.want && (err == nil || !strings.HasPrefix(got, c.want)) {
			t.Errorf("%s with %s: got %q, want %q", c.query, c.value, got, c.want)
		}
	}
}

func TestEachKindOfSourceIsRead(t *testing.T) {
	files := fstest.MapFS{
		"data/orchard.ttl": {Data: []byte(orchard)}, "data/.hidden/bad.ttl": {Data: []byte("?")},
		"queries/tall.rq": {Data: []byte("SELECT ?t { ?t <urn:x:height> 7 }")},
	}
	tall := rdf.Quad{Subject: rdf.IRI("urn:x:c"), Predicate: rdf.IRI("urn:x:height"), Object: rdf.Int(7)}
	for want, sources := range map[string][]sparql2dl.Source{
		"t c": {
			sparql2dl.FS(files, "data"), sparql2dl.FS(files, "*/*.ttl"), sparql2dl.Reader("stream", strings.NewReader(orchard)),
			sparql2dl.Quads("trees", slices.Values([]rdf.Quad{tall})),
		},
		"no file matches *.nt": {sparql2dl.FS(files, "*.nt")},
		"stream: cut":          {sparql2dl.Reader("stream", iotest.ErrReader(errors.New("cut")))},
	} {
		for i, data := range slices.Repeat(sources, 2) { // a source can be used again
			program, err := sparql2dl.Compile(t.Context(), sparql2dl.FS(files, "queries/*.rq"), sparql2dl.Options{Data: []sparql2dl.Source{data}})
			if got := rowsOf(t, program, err); got != want {
				t.Errorf("source %d: got %q, want %q", i, got, want)
			}
		}
	}
}
