package entailment_test

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

func TestATripleIsOneSolution(t *testing.T) {
	const (
		lines  = `:a :n 1 . :b :n 1 . :c :n 4 . :z :other 01, 1.0, "4"^^xsd:byte . `
		total  = "SELECT (SUM(?n) AS ?t) (COUNT(*) AS ?rows) { ?x :n ?n }"
		listed = "SELECT * { ?x :n ?n }"
	)
	for name, c := range map[string]struct{ data, query, want string }{
		"spellings elsewhere": {lines, total, "6 3"},
		"whole graph":         {lines, "SELECT ?o { :a ?p ?o FILTER isLiteral(?o) }", "1"},
		"derived":             {lines + ":m rdfs:subPropertyOf :n . :d :m 04 .", listed, "a 1, b 1, c 4, d 04"},
		"stated and derived":  {lines + ":m rdfs:subPropertyOf :n . :c :m 04 .", listed, "a 1, b 1, c 4"},
		"stated twice":        {lines + ":n a owl:FunctionalProperty . :a :n 01 .", listed, "a 01, a 1, b 1, c 4"},
		"hasValue":            {lines + `:One owl:onProperty :n ; owl:hasValue "1"^^xsd:int . :d a :One .`, total, "7 4"},
		"in a rule":           {lines + "CONSTRUCT { :all :sum SUM(?n, ?x : ?x :n ?n) } WHERE {}", "SELECT * { :all :sum ?t }", "6"},
		"groups":              {":a :n 1 . :b :n 01, 2 .", "SELECT ?n (COUNT(*) AS ?rows) { ?x :n ?n } GROUP BY ?n", "01 1, 1 1, 2 1"},
		"join":                {lines, "SELECT ?x ?n { ?x :n ?n . :z :other ?n }", "a 1, b 1, c 4"},
		"self-join":           {":a :n 1 . :b :n 01 .", "SELECT ?x ?y { ?x :n ?n . ?y :n ?n FILTER (?x != ?y) }", "a b, b a"},
		"OPTIONAL":            {lines + ":d :n 5 .", "SELECT ?x ?y { ?x :n ?n OPTIONAL { ?y :other ?n } }", "a z, b z, c z, d"},
		"NOT EXISTS":          {lines + ":d :n 5 .", "SELECT ?x { ?x :n ?n FILTER NOT EXISTS { ?y :other ?n FILTER (?y != ?x) } }", "d"},
		"MINUS":               {lines + ":d :n 5 .", "SELECT ?x { ?x :n ?n MINUS { ?y :other ?n } }", "d"},
		"VALUES":              {":a :n 01 .", "SELECT ?x ?n { ?x :n ?n VALUES ?n { 1 2 } }", "a 1"},
		"BIND":                {":a :n 03 .", "SELECT ?x ?n { BIND (1 + 2 AS ?n) ?x :n ?n }", "a 3"},
		"across graphs":       {":a :n 1 . :g { :b :n 01 }", "SELECT ?x ?y { ?x :n ?n GRAPH ?g { ?y :n ?n } }", "a b"},
		"aggregate term":      {lines + ":y :other 4.0 .", "SELECT (COUNT(?y : ?y :other ?n) AS ?k) { :c :n ?n }", "2"},
		"XML": {
			`:n a owl:FunctionalProperty . :a :n "<i b='2' a='&#49;'/>"^^rdf:XMLLiteral, '<i a="1" b="2"></i>'^^rdf:XMLLiteral .`,
			`SELECT ?x { ?x :n "<i a='1'  b='2' />"^^rdf:XMLLiteral }`, "a",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			opts := under(sparql2dl.OWLRL, c.data)
			expect(t, opts, c.query, c.want)
			expect(t, generic(opts), c.query, c.want)
			if !strings.Contains(c.data, "hasValue") {
				expect(t, under(sparql2dl.D, c.data), c.query, c.want)
			}
		})
	}
}

func TestEveryClashIsListedOnce(t *testing.T) {
	const strings3 = `:note rdfs:range xsd:string . :a :note "x"@en . :b :note "y"@de . :n a owl:FunctionalProperty . :a :n 1, 2 .`
	const disjoint = ":A owl:disjointWith :B . :B owl:disjointWith :A . "
	for data, want := range map[string]struct {
		clashes int
		parts   []string
	}{
		strings3: {3, []string{`:a :note "x"@en .`, `:b :note "y"@de .`, ":a :n 2 ."}},
		disjoint + repeated(25, ":x%[1]d a :A, :B ."):  {20, []string{"the first 20 of 25 clashes"}},
		":a owl:sameAs :b ; owl:differentFrom :b .":    {1, []string{":a owl:sameAs :b ."}},
		":a a owl:Nothing . :g { :a a owl:Nothing . }": {2, []string{"in the graph :g"}},
	} {
		_, err := answer(t.Context(), "", under(sparql2dl.OWLRL, data))
		expectError(t, err, want.parts...)
		if err != nil && strings.Count(err.Error(), "(rule ") != want.clashes {
			t.Errorf("want %d clashes, got: %v", want.clashes, err)
		}
	}
}

func TestTripleTermsAreNoSubjects(t *testing.T) {
	const data = ":says rdfs:range :Claim ; owl:inverseOf :saidBy . :a :says :b, <<( :s :p :o )>> ."
	for _, regime := range []sparql2dl.Entailment{sparql2dl.RhoDF, sparql2dl.RDFS, sparql2dl.OWLRL} {
		for _, opts := range []sparql2dl.Options{under(regime, data), generic(under(regime, data))} {
			expect(t, opts, "SELECT * { ?x a :Claim }", "b")
			expect(t, opts, "ASK { ?x ?p ?y FILTER (!isIRI(?x)) }", "")
		}
	}
}
