package parser_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

func nested(open, core, end string, depth int) string {
	return strings.Repeat(open, depth) + core + strings.Repeat(end, depth)
}

// deepQueries nest each kind of bracket. A grammar that backtracked would never finish them.
func deepQueries(depth int) map[string]string {
	return map[string]string{
		"groups":      "ASK " + nested("{", "", "}", depth),
		"subqueries":  nested("SELECT * {", "?s ?p ?o", "}", depth),
		"brackets":    "ASK { FILTER " + nested("(", "1", ")", depth) + "}",
		"calls":       "CONSTRUCT { ?s ?p " + nested(":f(", "1", ")", depth) + "} {}",
		"aggregates":  "ASK {" + nested("FILTER MAX(?v : ", "?s ?p ?v", ")", depth) + "}",
		"paths":       "ASK { ?s " + nested("(", ":p", ")*", depth) + " ?o }",
		"collections": "ASK { ?s ?p " + nested("(", "1", ")", depth) + "}",
		"blank nodes": "ASK { ?s ?p " + nested("[ :p ", "1", "]", depth) + "}",
		"datasets":    nested("CONSTRUCT {} FROM {", "CONSTRUCT {} {}", "} {}", depth),
	}
}

func TestNesting(t *testing.T) {
	for name, text := range deepQueries(999) {
		if _, err := parse(text, false); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	for name, text := range deepQueries(100_000) {
		if _, err := parse(text, false); err == nil || !strings.Contains(err.Error(), "nested deeper than the limit of 1000") {
			t.Errorf("%s: got %v, want the limit on nesting", name, err)
		}
	}
}

func longQueries(n int) map[string]string {
	return map[string]string{
		"or":      "ASK { FILTER (?a" + strings.Repeat(" || ?a", n) + ") }",
		"sum":     "ASK { FILTER (?a" + strings.Repeat(" + ?a", n) + ") }",
		"union":   "ASK { {}" + strings.Repeat(" UNION { ?s :p 1 }", n) + " }",
		"values":  "ASK { VALUES (?a ?b ?c) {" + strings.Repeat(` (:bed 12 "moss")`, n) + " } }",
		"triples": "ASK {" + strings.Repeat(` ?plant :growsBeside <http://example.org/garden/beds/north> ; :label "maidenhair spleenwort"@en .`+"\n", n) + " }",
	}
}

func TestLongQueries(t *testing.T) {
	const n = 10_000
	for name, text := range longQueries(n) {
		parts := 0
		ast.InspectQuery(mustParse(t, text), func(node ast.Node) bool {
			if values, ok := node.(*ast.Values); ok {
				parts += len(values.Rows)
			}
			parts++
			return true
		})
		if parts < n {
			t.Errorf("%s: the tree has %d parts, want at least %d", name, parts, n)
		}
	}
}

func TestErrorsInLargeInput(t *testing.T) {
	for want, text := range map[string]string{
		"more arithmetic operators than the limit of 50000": "ASK { FILTER (1" + strings.Repeat("+1", 50_001) + ") }",
		"reaches the limit of 1000000 terms":                "ASK { ?s ?p ?o" + strings.Repeat(";", 1_000_000) + "}",
		`"." is missing before ?t`:                          "ASK {" + strings.Repeat("?s :p ?o . ", 2000) + "?s :p ?o ?t :p ?o }",
		"longer than the limit of 128 MiB":                  "PREFIX : <e:" + strings.Repeat("x", 1<<20) + "> DESCRIBE" + strings.Repeat(" :a", 10_000),
		"is a bare word":                                    "SELECT " + strings.Repeat("x", 1_000_000),
		"not valid UTF-8":                                   "ASK { ?s ?p 'caf\xe9' }",
	} {
		_, err := parse(text, false)
		if requireAdvice(t, err); !strings.Contains(err.Error(), want) || len(err.Error()) > 1000 {
			t.Errorf("got %.1000v, want a short error with: %s", err, want)
		}
	}
}

func TestErrorsAreCapped(t *testing.T) {
	_, err := parse("ASK {"+strings.Repeat("FILTER STR() ", 100)+"}", false)
	if got := strings.Count(fmt.Sprint(err), "q.rq:"); got != 20 {
		t.Errorf("got %d errors, want 20", got)
	}
}

func TestParseContext(t *testing.T) {
	file := &source.File{Text: "ASK { FILTER (?a" + strings.Repeat(" || ?a", 10_000) + ") }"}
	if q, err := parser.ParseContext(t.Context(), file, parser.Options{}); err != nil || q.Form != ast.Ask {
		t.Errorf("got %v, want an ASK query", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := parser.ParseContext(cancelled, file, parser.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the cancellation", err)
	}
}

func BenchmarkLongQuery(b *testing.B) {
	for name, text := range longQueries(10_000) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				mustParse(b, text)
			}
		})
	}
}
