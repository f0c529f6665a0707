package ast_test

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

func parse(t *testing.T, text string) *ast.Query {
	t.Helper()
	q, err := parser.Parse(&source.File{Text: text}, parser.Options{Base: "e:"})
	if err != nil {
		t.Fatal(err)
	}
	return q
}

func names(terms []ast.Term) string {
	var all strings.Builder
	for _, t := range terms {
		all.WriteString(t.Variable)
	}
	return all.String()
}

func TestProjected(t *testing.T) {
	for text, want := range map[string]string{
		"SELECT * { ?b ?a [ ?c ?b ] ; ?d (?e) }":                            "bacde",
		"SELECT * { ?a <p> 1 FILTER (?x) MINUS { ?y <p> 1 } } ORDER BY ?z":  "a",
		"SELECT * { GRAPH ?a { ?b <p> 1 } SERVICE ?c { ?d <p> 1 } }":        "abcd",
		"SELECT * { { ?a <p> 1 } UNION { OPTIONAL { BIND (?x AS ?b) } } }":  "ab",
		"SELECT * { { SELECT ?a (1 AS ?b) { ?a ?x ?y } } VALUES ?c { 1 } }": "abc",
		"SELECT * { SELECT * { ?a <p> 1 } VALUES ?b {} } VALUES (?c ?a) {}": "abc",
		"SELECT ?b ?a ?b { ?a ?x ?b } VALUES ?y {}":                         "ba",
		"DESCRIBE <i> ?a { ?a ?x ?y }":                                      "a",
		"ASK { ?x ?y ?z }":                                                  "",
	} {
		if got := names(parse(t, text).Projected()); got != want {
			t.Errorf("%s projects %q, want %q", text, got, want)
		}
	}
}

func TestInspectQuery(t *testing.T) {
	q := parse(t, `CONSTRUCT { ?a ?b MAX(?c : ?d <p> 1) } FROM { CONSTRUCT WHERE { ?x ?y ?z } }
		WHERE { FILTER EXISTS { SELECT (SUM(?e) AS ?f) { MINUS { ?g <p> 1 } } } }
		GROUP BY (?h AS ?i) HAVING (COUNT(*) > ?j) ORDER BY ?k VALUES ?l {}`)
	var terms []ast.Term
	ast.InspectQuery(q, func(node ast.Node) bool {
		if term, ok := node.(ast.Term); ok {
			terms = append(terms, term)
		}
		return true
	})
	if got, want := names(terms), "abcdefghijkl"; got != want {
		t.Errorf("visited %q, want %q", got, want)
	}
}

func TestFormatGroupNeedsNoPrologue(t *testing.T) {
	q := parse(t, `PREFIX x: <x:> ASK { _:b1 x:says [], "} #\n\"" }`)
	const want = `{
  _:b1 <x:says> _:b1_ .
  _:b1 <x:says> "} #\n\"" .
}`
	if got := ast.FormatGroup(q.Where); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}
