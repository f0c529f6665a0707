package oracle

import (
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

// An example is a case that random ones seldom or never hit.
type example struct {
	name, rules, query string
	want               answer
}

// exampleData has two equal solutions for ?x :p ?ignored, and a game with a draw.
const exampleData = ":a :p 1, 2 . :b :p 1 . :a :move :b . :b :move :a .\n:g { :a :p 1 } :h { :a :p 1 }"

func checkExamples(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			opts := sparql2dl.Options{Data: text("data.trig", exampleData), Rules: text("rules.ttl", e.rules)}
			if err := checkEveryWay(compiling(e.query), opts, e.want, false); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestSubstitution(t *testing.T) {
	checkExamples(t, []example{
		{
			name:  "an aggregate must agree with the outer value",
			query: "SELECT ?n { VALUES ?n { 2 3 UNDEF } FILTER EXISTS { SELECT (COUNT(*) AS ?n) { ?x :p ?y } LIMIT 1 } }",
			want:  answer{{"3"}, {""}},
		},
		{
			name:  "an outer value reaches itself though the graph lacks it",
			query: "SELECT ?x { VALUES ?x { :absent UNDEF } FILTER EXISTS { ?x :p* ?y FILTER (?y = :absent) } }",
			want:  answer{{":absent"}},
		},
		{
			name:  "so do two",
			query: "SELECT * { VALUES (?x ?y) { (:absent :absent) (:absent :a) (UNDEF :other) (:a 2) } FILTER EXISTS { ?x :p* ?y } }",
			want:  answer{{":absent", ":absent"}, {"", ":other"}, {":a", "2"}},
		},
	})
}

func TestUndefinedRowsMakeNoGroup(t *testing.T) {
	opts := sparql2dl.Options{Data: text("data.trig", exampleData), Rules: text("rules.ttl", `
		CONSTRUCT { ?x :beats ?y } WHERE { ?x :move ?y FILTER NOT EXISTS { ?y :beats ?z } }
		CONSTRUCT { ?x :wins ?n } WHERE { SELECT ?x (COUNT(*) AS ?n) { ?x :beats ?y } GROUP BY ?x }`)}
	want := graph{{":a", ":beats", ":b"}, {":b", ":beats", ":a"}}.quads("")
	if err := checkEveryWay(materializing(sparql2dl.UndefinedTriples), opts, want, false); err != nil {
		t.Error(err)
	}
}

// The bound on facts is far above a few for each item, and far below one for each pair.
func TestUnboundVariablesMakeNoCrossProduct(t *testing.T) {
	const items = 500
	data := repeat(items, ":i%[1]d a :Item ; :code %[1]d ; :newName %[1]d ; :newCode %[1]d .", "\n")
	for operator, want := range map[string]int{"": items, "OPTIONAL": items, "FILTER EXISTS": items, "MINUS": 0} {
		query := "SELECT ?x { ?x a :Item OPTIONAL { ?x :name ?name } OPTIONAL { ?x :code ?code } " + operator + " { ?x :newName ?name ; :newCode ?code } }"
		rows, err := run(compiling(query)(sparql2dl.Options{Data: text("data.ttl", data), MaxFacts: 40 * items}))
		if err != nil || len(rows) != want {
			t.Errorf("%s: got %d rows and error %v, want %d rows", query, len(rows), err, want)
		}
	}
}

// Each query counts the different values that a volatile call gave.
func TestVolatileCallsAreOncePerSolution(t *testing.T) {
	count := func(name, where string, want term) example {
		return example{name: name, query: "SELECT (COUNT(DISTINCT ?r) AS ?n) { " + where + " }", want: answer{{want}}}
	}
	const twins = "{ SELECT ?x { ?x :p ?ignored } }"
	for _, call := range []string{"RAND()", "UUID()", "STRUUID()", "BNODE()", `BNODE("label")`} {
		bind := " BIND (" + call + " AS ?r) "
		t.Run(call, func(t *testing.T) {
			t.Parallel()
			checkExamples(t, []example{
				count("equal solutions", twins+bind, "3"),
				count("distinct solutions", "{ SELECT DISTINCT ?x { ?x :p ?y } }"+bind, "2"),
				count("blank nodes", "[] :p []"+bind, "3"),
				count("equal branches and rows", "{ VALUES ?x { 1 1 } } UNION { VALUES ?x { 1 } }"+bind, "3"),
				count("before a join", bind+"?x :p ?y", "1"),
				count("before an OPTIONAL", "?x :move ?z"+bind+"OPTIONAL { ?x :p ?y }", "2"),
				count("inside an OPTIONAL", twins+"OPTIONAL { ?x :move ?z"+bind+"}", "2"),
				count("in each graph", "GRAPH ?g {"+bind+"}", "2"),
				count("used twice", twins+bind+"BIND (?r AS ?copy) FILTER (sameTerm(?r, ?copy))", "3"),
				count("for each group", "{ SELECT ("+call+" AS ?r) { ?x :p ?y } GROUP BY ?x }", "2"),
				count("in a pattern aggregate", twins+"BIND (MIN(?own : { BIND ("+call+" AS ?own) }) AS ?r)", "3"),
			})
		})
	}
}

// Of a hundred tosses of a coin, some come out each way, but for a chance of 2 in 2^100.
func TestRandomConditionsAreTestedPerSolution(t *testing.T) {
	hundred := "VALUES ?n { " + repeat(100, "%[1]d", " ") + " } ?x :move :b "
	both := answer{{"false"}, {"true"}}
	checkExamples(t, []example{
		{name: "EXISTS", query: "SELECT DISTINCT (EXISTS { ?x :move ?y FILTER (RAND() < 0.5) } AS ?heads) { " + hundred + "}", want: both},
		{name: "OPTIONAL", query: "SELECT DISTINCT (BOUND(?y) AS ?heads) { " + hundred + "OPTIONAL { ?x :move ?y FILTER (RAND() < 0.5) } }", want: both},
		{name: "one toss for both rules", query: "SELECT (COUNT(*) AS ?rows) { " + hundred + "OPTIONAL { ?x :move ?y FILTER (RAND() < 0.5) } }", want: answer{{"100"}}},
	})
}

func TestVolatileCallsInRules(t *testing.T) {
	checkExamples(t, []example{{
		name:  "one value for all the triples of a template",
		rules: "CONSTRUCT { ?id :of ?x ; :value ?y } WHERE { ?x :p ?y BIND (UUID() AS ?id) }",
		query: "SELECT ?x ?y { ?id :of ?x ; :value ?y }",
		want:  answer{{":a", "1"}, {":a", "2"}, {":b", "1"}},
	}})
}
