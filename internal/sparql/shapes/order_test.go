package shapes_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

// unless is a rule that gives a mill a :power unless it has one.
func unless(power, more string) string {
	return `[ a sh:SPARQLRule ; sh:construct "CONSTRUCT { $this :power ` + power + ` } WHERE { FILTER NOT EXISTS { $this :power ?any } }" ; ` + more + ` ]`
}

func TestTheEarliestRuleWins(t *testing.T) {
	const shape, data = ` sh:targetClass :Mill ; sh:rule `, `:a a :Mill . :b a :Mill ; :power :ox .`
	run(t, []example{
		{"as written", `:S` + shape + unless(":wind", "") + `, ` + unless(":water", "") + ` .`, data, "a power wind"},
		{"by value", `:S` + shape + unless(":wind", "sh:order 10") + `, ` + unless(":water", "sh:order 9.5") + ` .`, data, "a power water"},
		{"no order is 0", `:S` + shape + unless(":wind", "") + `, ` + unless(":water", "sh:order -1") + ` .`, data, "a power water"},
		{
			"the shape's order comes first",
			`:S sh:order 2 ;` + shape + unless(":wind", "sh:order 1") + ` . :T sh:order 1 ;` + shape + unless(":water", "sh:order 5") + ` .`, data, "a power water",
		},
	})
	for order, want := range map[string]string{"sh:order -1": "a power wind", "": "a power steam"} {
		opts := options(`:S`+shape+unless(":wind", order)+` .`, data)
		opts.Rules = []sparql2dl.Source{sparql2dl.Text("rules.rq", prologue+`CONSTRUCT { ?m :power :steam } WHERE { ?m a :Mill FILTER NOT EXISTS { ?m :power ?any } }`)}
		if got := infer(t, opts); got != want {
			t.Errorf("beside a plain rule, %q gives %s, want %s", order, got, want)
		}
	}
}

func TestRulesThatTestForTheirOwnConclusion(t *testing.T) {
	derive := func(triple, condition string) string {
		parts := strings.Fields(triple)
		return fmt.Sprintf(`:S sh:targetClass :Mill ; sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate %s ; sh:object %s ; sh:condition %s ] .`, parts[0], parts[1], condition)
	}
	run(t, []example{
		{"no value yet", derive(":power :wind", `[ sh:path :power ; sh:maxCount 0 ]`), `:a a :Mill . :b a :Mill ; :power :ox .`, "a power wind"},
		{"room for one more", derive(":power :wind", `[ sh:path :power ; sh:maxCount 1 ]`), `:a a :Mill ; :power :ox . :b a :Mill ; :power :ox, :ass .`, "a power wind"},
		{
			"room for one more, by a count", derive(":power :wind", `[ sh:path :power ; sh:maxCount 2 ]`),
			`:a a :Mill ; :power :ox, :ass . :b a :Mill ; :power :ox, :ass, :mule .`, "a power wind",
		},
		{
			"all parts are sound, and a cycle does not support itself", derive("rdf:type :Sound", `[ sh:path :part ; sh:class :Sound ]`),
			`:a a :Mill ; :part :b . :b a :Mill . :c a :Mill ; :part :d . :d a :Mill ; :part :c .`, "a a Sound, b a Sound",
		},
		{
			"some part is sound", derive("rdf:type :Sound", `[ sh:path :part ; sh:qualifiedValueShape [ sh:class :Sound ] ; sh:qualifiedMinCount 1 ]`),
			`:a a :Mill ; :part :b . :b a :Mill ; :part :z . :z a :Sound . :c a :Mill ; :part :c .`, "a a Sound, b a Sound",
		},
		{
			"inside an aggregate", construct(`CONSTRUCT { $this :power ?p } WHERE {
				{ SELECT $this (COUNT(DISTINCT ?q) AS ?n) { FILTER NOT EXISTS { $this :power ?any } $this :site/:power ?q } GROUP BY $this }
				FILTER (?n = 1) $this :site/:power ?p }`),
			`:a a :Mill ; :site :hill . :b a :Mill ; :site :hill, :weir . :c a :Mill ; :site :a . :hill :power :wind . :weir :power :water .`, "a power wind, c power wind",
		},
	})
}

func TestManyConstantRules(t *testing.T) {
	var shapes strings.Builder
	for i := range 50 {
		fmt.Fprintf(&shapes, "\n:C%d a owl:Class ; sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate :tag ; sh:object :t%[1]d ] .", i)
	}
	shapes.WriteString(`:C7 sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate :tag ; sh:object :new ; sh:condition [ sh:not [ sh:class :C8 ] ] ] .`)
	for i := range 10 {
		fmt.Fprintf(&shapes, ":Wide sh:targetClass :W ; sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate :tag ; sh:object :w%d ; sh:deactivated %t ] .", i, i == 3)
	}
	const data = `:c a :W . :a a :C8 . :C8 rdfs:subClassOf :C7 . :b a :C7 .`
	run(t, []example{{"derived", shapes.String(), data, "a tag t7, a tag t8, b tag new, b tag t7, c tag w0, c tag w1, c tag w2, c tag w4, c tag w5, c tag w6, c tag w7, c tag w8, c tag w9"}})

	program, err := sparql2dl.Materialize(t.Context(), sparql2dl.AllTriples, options(shapes.String(), data))
	if err != nil {
		t.Fatal(err)
	}
	printed := program.String()
	if !strings.Contains(printed, "% shapes.ttl:44: :C42\n") || strings.Count(printed, "triple(This, :tag") > 12 {
		t.Errorf("want a few rules, and each row under its shape's name:\n%s", printed)
	}
}

func TestALoadedDatasetHasWhatShapesDerive(t *testing.T) {
	dataset, err := sparql2dl.Load(t.Context(), options(object(`:y`), `:a a :Mill . :g { :b a :Mill }`))
	if err != nil {
		t.Fatal(err)
	}
	for from, want := range map[string]string{"": "?m\na\n", "FROM :g": "?m\nb\n"} {
		var text strings.Builder
		result, err := dataset.Query(t.Context(), sparql2dl.Text("query", prologue+`SELECT ?m `+from+` { ?m :out :y }`))
		if err == nil {
			err = result.Write(&text, sparql2dl.WriteOptions{Format: "tsv"})
		}
		if got := short.Replace(text.String()); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", from, got, err, want)
		}
	}
}
