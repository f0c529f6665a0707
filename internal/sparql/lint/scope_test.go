package lint

import (
	"maps"
	"slices"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// The parser sees scope in the syntax, the translation in the algebra, and the
// walker as it follows what may be unbound. They must not drift apart.
func TestScopeIsTheSameAtEveryStage(t *testing.T) {
	for pattern, want := range map[string][]string{
		"?a :p <<( ?b ?c [] )>> FILTER EXISTS { ?x :p ?y }":             {"a", "b", "c"},
		"?a :p [] OPTIONAL { ?a :p ?b } MINUS { ?a :p ?x }":             {"a", "b"},
		"{ ?a :p 1 } UNION { GRAPH ?b { BIND (?x AS ?c) } }":            {"a", "b", "c"},
		"VALUES ?a { UNDEF } LATERAL { SELECT ?a ?b { ?x :p ?a } }":     {"a", "b"},
		"SELECT ?a (COUNT(?x) AS ?b) { ?a :p ?x } GROUP BY ?a":          {"a", "b"},
		"{ SELECT * { ?a :p{2} ?b } VALUES ?c { 1 } }":                  {"a", "b", "c"},
		"SERVICE :x { ?a :p ?b } BIND (COUNT(?y : ?a :p ?y) AS ?c)":     {"a", "b", "c"},
		"SELECT (GROUP_CONCAT(?x) AS ?a) { SELECT ?x {} ORDER BY ?x } ": {"a"},
	} {
		query := parse(t, "ASK { "+pattern+" }")
		node := algebra.OfGroup(query.Where)
		for stage, got := range map[string][]string{
			"syntax":  algebra.Named(ast.InScope(query.Where)...).Sorted(),
			"algebra": algebra.InScope(node).Sorted(),
			"walker":  slices.Sorted(maps.Keys(walker{report: &report{query: query}}.pattern(node))),
		} {
			if !slices.Equal(got, want) {
				t.Errorf("%s: the %s has %v, want %v", pattern, stage, got, want)
			}
		}
	}
}

func TestLossesOfATemplate(t *testing.T) {
	losses := func(q *ast.Query) []*source.Diagnostic { return Losses([]*ast.Query{q}, Options{}) }
	checkExamples(t, losses, []example{
		{"CONSTRUCT { GRAPH »?g { ?s :p <<( ?s :q »?nam )>> } } { ?s :p ?name }", says("?g is never bound", "did you mean ?name?")},
		{"CONSTRUCT { ?s :p »?o } { { SELECT ?s { ?s :p ?o } } }", says("bound only inside the subquery")},
		{"CONSTRUCT { ?s :p COUNT(?o : ?s :p ?o), ?v } { ?s :p [] OPTIONAL { ?s :q ?v } FILTER (?typo) }", nil},
	})
}
