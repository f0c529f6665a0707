package sparql2dl_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

// These tests hold the shortcuts of evaluation to the answers without them. A
// limit on facts, not a clock, shows that a shortcut was taken.

const shortcutPrefixes = "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> "

func answerOn(t *testing.T, data, query string, options sparql2dl.Options) string {
	t.Helper()
	options.Data = []sparql2dl.Source{sparql2dl.Text("data.ttl", shortcutPrefixes+data)}
	program, err := sparql2dl.Compile(t.Context(), sparql2dl.Text("query.rq", shortcutPrefixes+query), options)
	if err != nil {
		t.Fatal(err)
	}
	return printedBy(t, program)
}

func printedBy(t *testing.T, program *sparql2dl.Program) string {
	t.Helper()
	result, err := program.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := result.Write(&text, sparql2dl.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestEqualityJoinsFindWhatTheTestDoes(t *testing.T) {
	values := `1, 01, 1.0, 1e0, "1"^^xsd:float, "1"^^xsd:byte, 0, -0e0, "-0"^^xsd:float, "NaN"^^xsd:double, "INF"^^xsd:float, "INF"^^xsd:double,
		0.1, 0.1e0, "0.1"^^xsd:float, 16777216, 16777217, "16777216"^^xsd:float, 16777217e0, 9007199254740993, 9007199254740992e0,
		1.00000005960464477539062500001, "1.0000001"^^xsd:float, 1000000000000000000000000000000000000000000,
		true, "1"^^xsd:boolean, "1", "a", "A", "a"^^xsd:token, "a"^^xsd:NCName, " a"^^xsd:token, "a"@en, "a"@EN, "a"^^xsd:anyURI, "a"^^:own, "a"^^xsd:integer, :a, [],
		"0a"^^xsd:hexBinary, "0A"^^xsd:hexBinary, "YQ=="^^xsd:base64Binary, "Y Q=="^^xsd:base64Binary,
		"2020-01-01T12:00:00Z"^^xsd:dateTime, "2020-01-01T13:00:00.0+01:00"^^xsd:dateTime, "2020-01-01T12:00:00"^^xsd:dateTime,
		"2020-01-01T12:00:00Z"^^xsd:dateTimeStamp, "2020-01-01"^^xsd:date, "2020-01-01Z"^^xsd:date, "2020-01-01+00:00"^^xsd:date,
		"24:00:00"^^xsd:time, "00:00:00Z"^^xsd:time, "P1Y"^^xsd:duration, "P12M"^^xsd:yearMonthDuration, "PT0S"^^xsd:dayTimeDuration, "P0M"^^xsd:yearMonthDuration`
	data := ":x :p " + values + " . :y :q " + values + " ."
	for _, pattern := range []string{
		"?x :p ?a . ?y :q ?b FILTER (?a = ?b)",
		"?x :p ?a OPTIONAL { ?y :q ?b FILTER (?b = ?a) }",
		"?x :p ?a FILTER NOT EXISTS { ?y :q ?b FILTER (?a + 1 = ?b) }",
		"?x :p ?a . ?y :q ?b FILTER (LCASE(STR(?a)) = STR(?b) && ?a != ?b)",
		"?x :p ?a . ?y :q ?b BIND (?a * 2 AS ?c) FILTER (?c = ?b)",
		"?x :p ?a . ?y :q ?b . ?z :p ?c FILTER (?a = ?b && ?b = ?c && ?c = ?a)",
	} {
		query := "SELECT * { " + pattern + " }"
		got, want := answerOn(t, data, query, sparql2dl.Options{}), answerOn(t, data, query, sparql2dl.Options{NoOptimize: true})
		if got != want || strings.Count(got, "\n") < 10 {
			t.Errorf("%s gives\n%s\nwant\n%s", query, got, want)
		}
	}
}

func TestDistinctWithLimitStopsEarlyAndItsPagesFit(t *testing.T) {
	var data strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&data, ":n%d :in :club .\n", i)
	}
	page := func(slice string) []string {
		query := "SELECT DISTINCT ?a ?b { ?a :in ?c . ?b :in ?c } " + slice
		return strings.Split(strings.TrimSpace(answerOn(t, data.String(), query, sparql2dl.Options{MaxFacts: 200_000})), "\n")[1:]
	}
	pages := slices.Concat(page("LIMIT 3"), page("OFFSET 3 LIMIT 4"))
	whole := page("LIMIT 7")
	slices.Sort(pages)
	slices.Sort(whole)
	if !slices.Equal(pages, whole) || len(slices.Compact(whole)) != 7 {
		t.Errorf("two pages hold %q, and one %q", pages, whole)
	}
}

func TestProgressTellsOfEachPhase(t *testing.T) {
	var phases []string
	var last sparql2dl.Progress
	answerOn(t, ":a :b :c .", "ASK { ?s ?p ?o }", sparql2dl.Options{Progress: func(p sparql2dl.Progress) {
		if last = p; p.Phase != "" && !slices.Contains(phases, p.Phase) {
			phases = append(phases, p.Phase)
		}
	}})
	slices.Sort(phases)
	if want := []string{"load", "parse", "print", "rewrite", "solve", "sort", "translate"}; !slices.Equal(phases, want) || last.Phase != "" || last.Bytes == 0 {
		t.Errorf("the phases were %q, and the last report %+v", phases, last)
	}
}

func TestRowsWithNullAreStillASet(t *testing.T) {
	const rules = "a(1). b(1, null). c(X, Y) :- a(X), b(X, Y). c(X, null) :- a(X). n(N) :- &count[{c(_, _)}](N). #select ?n from n(N)."
	program, err := sparql2dl.ParseProgram(t.Context(), sparql2dl.Text("rules.hex", rules), sparql2dl.Options{NoOptimize: true})
	if err != nil {
		t.Fatal(err)
	}
	if got := printedBy(t, program); got != "?n\n1\n" {
		t.Errorf("got %q, want one row", got)
	}
}
