package shapes_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

const (
	ns = "http://mill.example/"
	// prologue is one line, so a text that starts with a line break has its own lines from 2.
	prologue = "PREFIX : <" + ns + "> PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> " +
		"PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> " +
		"PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX fn: <http://www.w3.org/2005/xpath-functions#> PREFIX sparql: <http://www.w3.org/ns/sparql#> "
)

func options(shapes, data string) sparql2dl.Options {
	return sparql2dl.Options{
		Shapes: []sparql2dl.Source{sparql2dl.Text("shapes.ttl", prologue+shapes)},
		Data:   []sparql2dl.Source{sparql2dl.Text("data.ttl", prologue+data)},
	}
}

var short = strings.NewReplacer("<"+ns, "", "http://www.w3.org/1999/02/22-rdf-syntax-ns#type", "a",
	"^^<http://www.w3.org/2001/XMLSchema#", "^", "<", "", ">", "", " .", "")

// infer returns the derived triples, sorted, with commas between and bare local names; or the error.
func infer(t *testing.T, opts sparql2dl.Options) string {
	t.Helper()
	program, err := sparql2dl.Materialize(t.Context(), sparql2dl.InferredTriples, opts)
	if err != nil {
		return "error: " + err.Error()
	}
	var text strings.Builder
	result, err := program.Run(t.Context())
	if err == nil {
		err = result.Write(&text, sparql2dl.WriteOptions{Format: "ntriples"})
	}
	if err != nil {
		return "error: " + err.Error()
	}
	lines := strings.Split(strings.TrimSpace(short.Replace(text.String())), "\n")
	slices.Sort(lines)
	return strings.Join(lines, ", ")
}

// An example is shapes, data, and what [infer] gives for them.
type example struct{ name, shapes, data, want string }

func run(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			for _, plain := range []bool{false, true} {
				opts := options(e.shapes, e.data)
				opts.NoOptimize = plain
				if got := infer(t, opts); got != e.want {
					t.Errorf("not optimised: %t\ngot  %s\nwant %s", plain, got, e.want)
				}
			}
		})
	}
}

// construct is a shape for the class :Mill with one SPARQL rule.
func construct(query string) string {
	return `:S sh:targetClass :Mill ; sh:rule [ a sh:SPARQLRule ; sh:construct """` + query + `""" ] . `
}

// object is a shape for the class :Mill with a triple rule for :out.
func object(expression string) string {
	return `:S sh:targetClass :Mill ; sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate :out ; sh:object ` + expression + ` ] . `
}

// hit is a rule that marks each focus node.
const hit = ` sh:rule [ a sh:TripleRule ; sh:subject :all ; sh:predicate :hit ; sh:object sh:this ] . `

// when is a shape for the class :Mill that marks the focus nodes which meet a condition.
func when(condition string) string {
	return `:S sh:targetClass :Mill ; sh:rule [ a sh:TripleRule ; sh:subject :all ; sh:predicate :hit ; sh:object sh:this ; sh:condition ` + condition + ` ] . `
}

func hits(nodes ...string) string {
	for i, node := range nodes {
		nodes[i] = "all hit " + node
	}
	return strings.Join(nodes, ", ")
}
