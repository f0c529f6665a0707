package rulegraph_test

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/explain/check"
	"github.com/sparql2dl/sparql2dl/internal/explain/rulegraph"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

const prologue = "PREFIX : <http://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> "

func text(name, content string) resolve.Input {
	return resolve.Input{Name: name, Text: content, InText: true}
}

// edges spells each edge as "from -kind-> to", with ! before a refused one.
func edges(g *rulegraph.Graph) (all []string) {
	spell := func(n rulegraph.Node) string {
		if graph, isNamed := strings.CutPrefix(n.Group, "graph "); isNamed {
			return n.Label + "@" + graph
		}
		return n.Label
	}
	for _, e := range g.Edges {
		line := fmt.Sprintf("%s -%s-> %s", spell(g.Nodes[e.From]), e.Kind, spell(g.Nodes[e.To]))
		if e.Refused {
			line = "!" + line
		}
		all = append(all, line)
	}
	slices.Sort(all)
	return all
}

func TestEdges(t *testing.T) {
	for _, c := range []struct {
		name, text, regime string
		want               []string
	}{
		{
			name: "kinds of read",
			text: prologue + `ASK { ?s :a/:b ?o OPTIONAL { ?s :c ?c } OPTIONAL { ?s :d ?d } FILTER (!BOUND(?d)) MINUS { ?s :e+ ?o }
				FILTER (EXISTS { ?s :f ?o } || NOT EXISTS { ?s a :G }) FILTER (COUNT(?x : ?s :h ?x) > 1) }`,
			want: []string{
				":a -read-> f:1", ":b -read-> f:1", ":c -optional-> f:1", ":d -negation-> f:1", ":e -negation-> f:1",
				":f -read-> f:1", ":h -aggregate-> f:1", "class :G -negation-> f:1",
			},
		},
		{
			name: "views",
			text: prologue + "GRAPH :g { CONSTRUCT { ?s :b [] } FROM :h FROM :i WHERE { ?s :a ?o } } GRAPH :h {} GRAPH :i {}",
			want: []string{":a@:h -read-> f:1", ":a@:i -read-> f:1", "f:1 -new-value-> :b@:g"},
		},
		{
			name: "a cycle through any predicate",
			text: prologue + "CONSTRUCT { ?s :b [] } WHERE { ?s ?p ?o }\nCONSTRUCT { ?s :c 1 } WHERE { ?s :a ?o }",
			want: []string{
				"!:b -overlap-> any predicate", "!any predicate -read-> f:1", "!f:1 -new-value-> :b",
				":a -read-> f:2", ":c -overlap-> any predicate", "f:2 -write-> :c",
			},
		},
		{
			name: "a cycle through the schema", regime: "rhodf",
			text: prologue + ":B rdfs:subClassOf :A . :C rdfs:subClassOf :D . CONSTRUCT { [] a :B } WHERE { ?s a :A }",
			want: []string{
				"!:B rdfs:subClassOf :A (rdfs9) -write-> class :A", "!class :A -read-> f:1",
				"!class :B -read-> :B rdfs:subClassOf :A (rdfs9)", "!f:1 -new-value-> class :B",
			},
		},
		{
			name: "HEX",
			text: "a(1).\nb(X) :- a(X), not c(X).\nc(N) :- &count[{X : b(X)}](N). #set semantics = stable.",
			want: []string{"!b -aggregate-> f:3", "!c -negation-> f:2", "!f:2 -write-> b", "!f:3 -new-value-> c", "a -read-> f:2"},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			g, err := check.Run(t.Context(), engine.Config{Entailment: c.regime}, check.List{Files: []resolve.Input{text("f", c.text)}, Draw: true})
			if refused := strings.HasPrefix(c.want[0], "!"); refused != (err != nil) {
				t.Errorf("the error is %v", err)
			}
			if diff := cmp.Diff(c.want, edges(g)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestGraphOfAQueryOverALoadedDataset(t *testing.T) {
	d, err := served.Load(t.Context(), engine.Config{Inputs: resolve.Inputs{Data: []resolve.Input{text("d", prologue+":s :a 1 . CONSTRUCT { ?s :b ?o } WHERE { ?s :a ?o }")}}})
	if err != nil {
		t.Fatal(err)
	}
	request := served.Request{Query: text("q", prologue+"CONSTRUCT WHERE { ?s :b ?o }")}
	layer, err := d.Sealed().Begin(request)
	if err != nil {
		t.Fatal(err)
	}
	g, err := check.Query(t.Context(), layer.Job, request.Query, "")
	if err != nil {
		t.Fatal(err)
	}
	got, _ := json.Marshal(g)
	const want = `{"nodes":[{"kind":"rule","label":"d:1","file":"d","line":1},` +
		`{"kind":"predicate","label":":a","group":"default graph"},{"kind":"predicate","label":":b","group":"default graph"},` +
		`{"kind":"query","label":"q:1","file":"q","line":1}],` +
		`"edges":[{"from":1,"to":0,"kind":"read"},{"from":0,"to":2,"kind":"write"},{"from":2,"to":3,"kind":"read"}]}`
	if string(got) != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestGraphvizShowsTextAsItIs(t *testing.T) {
	testenv.Peer(t, "dot")
	const label = `a"]; x -> y [\N &lt; \`
	g := rulegraph.Graph{Nodes: []rulegraph.Node{{Label: label, Group: label}, {Label: strings.Repeat("é", 50_000)}}}
	dot := exec.Command("dot", "-Tjson")
	dot.Stdin = strings.NewReader(g.DOT())
	out, err := dot.Output()
	if err != nil {
		t.Fatal(err)
	}
	var drawn struct {
		Objects []struct {
			Label []struct{ Text string } `json:"_ldraw_"`
		}
	}
	if err := json.Unmarshal(out, &drawn); err != nil || len(drawn.Objects) != 3 {
		t.Fatalf("want a frame and two nodes, got %v in\n%s", err, out)
	}
	for _, object := range drawn.Objects[:2] {
		if got := object.Label[len(object.Label)-1].Text; got != label {
			t.Errorf("Graphviz shows %q, want %q", got, label)
		}
	}
}
