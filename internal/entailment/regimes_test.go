package entailment_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

func TestAnswers(t *testing.T) {
	const count = "CONSTRUCT { :wood :trees COUNT(?t : ?t a :Tree) } WHERE {} :Oak rdfs:subClassOf :Tree . :a a :Oak . :b a :Tree . "
	for name, c := range map[string]struct {
		regime            sparql2dl.Entailment
		data, query, want string
	}{
		"no reflexivity in rhodf": {"rhodf", ":C rdfs:subClassOf :D .", "SELECT * { ?c rdfs:subClassOf ?d }", "C D"},
		"no blank predicate":      {"rhodf", ":p rdfs:subPropertyOf [] . :a :p :b .", "SELECT ?p { :a ?p :b }", "p"},
		"no literal subject":      {"rhodf", ":p rdfs:range :C . :a :p 1 .", "", "a p 1, p range C"},
		"graphs apart":            {"rdfs", ":C rdfs:subClassOf :D . :g { :a a :C } :h { :b a :C . :C rdfs:subClassOf :D }", "SELECT * { GRAPH ?g { ?x a :D } }", "h b"},
		"no graph from axioms":    {"rdfs", ":g { :a :p :b }", "ASK { GRAPH :h { ?s ?p ?o } }", ""},
		"merged, then closed":     {"rdfs", ":g { :a a :C } :h { :C rdfs:subClassOf :D }", "SELECT * FROM :g FROM :h { ?x a :D }", "a"},
		"computed rdf:_n":         {"rdfs", `CONSTRUCT { :a ?p :b } WHERE { BIND(IRI(CONCAT(STR(rdf:), "_4")) AS ?p) }`, "SELECT * { :a rdfs:member ?x }", "b"},
		"literal by value":        {"d", `:a :p "01"^^xsd:byte . :b :p 1e0 . :g { :c :p 01 }`, "SELECT ?x { { ?x :p 1.0 } UNION { GRAPH ?g { ?x :p 1 } } }", "a, c"},
		"ill-typed under rdfs":    {"rdfs", `:a :p "tall"^^xsd:integer .`, "SELECT * { :a :p ?v }", "tall"},
		"aggregate":               {"rdfs", count, "SELECT ?n { :wood ?p ?n FILTER isLiteral(?n) }", "2"},
		"aggregate and equality":  {"owl-rl", count + ":a owl:sameAs :c .", "SELECT ?n { :wood ?p ?n FILTER isLiteral(?n) }", "3"},
		"zero is any duration":    {"d", `:p rdfs:range xsd:yearMonthDuration . :a :p "P0D"^^xsd:duration .`, "SELECT ?x { ?x :p [] }", "a"},
		"schema from an aggregate": {
			"owl-rl", count + "CONSTRUCT { :trees rdfs:domain :Forest } WHERE { :wood :trees ?n FILTER (?n > 1) }", "SELECT * { ?x a :Forest }", "wood",
		},
		"undefined schema": {
			"rhodf", ":a a :C, :E . :E rdfs:subClassOf :F . CONSTRUCT { :C rdfs:subClassOf :D } WHERE { FILTER NOT EXISTS { :a a :D } }",
			"SELECT * { :a a ?c }", "C, E, F",
		},
		"key over a list that never ends": {
			"owl-rl", ":C owl:hasKey :l . :l rdf:first :p ; rdf:rest :l, rdf:nil . :a a :C ; :p 1 . :b a :C ; :p 1 .", "SELECT * { :a owl:sameAs ?x }", "a, b",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			opts := under(c.regime, c.data)
			expect(t, opts, c.query, c.want)
			expect(t, generic(opts), c.query, c.want)
		})
	}
}

func TestStableSemanticsReasonsByCases(t *testing.T) {
	opts := under("rhodf", `:a a :Tree . :Oak rdfs:subClassOf :Hardwood . :Ash rdfs:subClassOf :Hardwood .
		CONSTRUCT { ?x a :Oak } WHERE { ?x a :Tree FILTER NOT EXISTS { ?x a :Ash } }
		CONSTRUCT { ?x a :Ash } WHERE { ?x a :Tree FILTER NOT EXISTS { ?x a :Oak } }`)
	expect(t, opts, "SELECT * { :a a ?c }", "Tree")
	opts.Semantics = sparql2dl.Stable
	expect(t, opts, "SELECT * { :a a ?c }", "Hardwood, Tree")
}

func TestStrongSafetyFollowsTheSchema(t *testing.T) {
	const rule = ":a a :Tree . CONSTRUCT { ?x :seed _:s } WHERE { ?x a :Tree } "
	for schema, reason := range map[string]string{
		":seed rdfs:range :Tree .":                                                           ":seed rdfs:range :Tree (prp-rng)",
		"CONSTRUCT { :seed rdfs:range :Tree } WHERE { ?x :seed [] }":                         "(prp-rng)",
		":seed owl:inverseOf :from . :from rdfs:domain :Tree .":                              "(prp-inv1)",
		":Tree rdfs:subClassOf [ owl:onProperty :seed ; owl:allValuesFrom :Tree ] .":         "(cls-avf)",
		":seed rdfs:range :Small, :Green . :Tree owl:intersectionOf (:Small :Green) .":       "(cls-int1)",
		":Oak owl:sameAs :Tree . :seed rdfs:subPropertyOf :child . :child rdfs:range :Oak .": "(prp-spo1)",
	} {
		err := sparql2dl.Check(t.Context(), nil, under("owl-rl", rule+schema))
		expectError(t, err, "may never end", reason)
	}
	expect(t, under("owl-rl", rule+":seed rdfs:range :Seed ."), "SELECT * { ?s a :Seed }", "_")
}

func TestAggregateOverAllClasses(t *testing.T) {
	const data = ":a a :Oak ; :tag 1 . :Oak rdfs:subClassOf :Tree . CONSTRUCT { ?x :kinds COUNT(?c : ?x a ?c) } WHERE { ?x :tag 1 }"
	const query = "SELECT * { :a :kinds ?n }"
	opts := under("rdfs", data)
	expect(t, opts, query, "3") // with rdfs:Resource
	opts.Semantics = sparql2dl.Stable
	_, err := answer(t.Context(), query, opts)
	expectError(t, err, "aggregate", "--entailment rhodf")
	expect(t, under("rhodf", data), query, "2")
}

func TestInconsistencyShowsTheTriples(t *testing.T) {
	for data, shown := range map[string][]string{
		":g { :Oak owl:disjointWith :Ash . :a a :Oak, :Ash }":                                {"in the graph :g", ":Oak owl:disjointWith :Ash .", ":a rdf:type :Oak .", ":a rdf:type :Ash ."},
		":age a owl:FunctionalProperty . :a :age 80, 90 .":                                   {":a :age 80 .", ":a :age 90 ."},
		":id a owl:InverseFunctionalProperty . :a :id 1 ; owl:differentFrom :b . :b :id 1 .": {":a owl:sameAs :b .", ":a owl:differentFrom :b ."},
	} {
		_, err := answer(t.Context(), "SELECT * { { :x :y ?z } UNION { GRAPH ?g { :x :y ?z } } } LIMIT 1", under("owl-rl", data))
		expectError(t, err, shown...)
	}
}

// repeated returns a statement for each number below n. In its format, %[1]d is
// that number and %[2]d the next.
func repeated(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format+" # %[1]d %[2]d\n", i, i+1)
	}
	return text.String()
}

func TestCostStaysLinear(t *testing.T) {
	const (
		n      = 2000
		names  = "SELECT (COUNT(*) AS ?n) { :x7 :tag ?t }"
		tagged = ":x%[1]d :tag %[1]d ; "
	)
	for name, c := range map[string]struct{ data, query string }{
		"stated":     {repeated(n, tagged+"owl:sameAs :x%[2]d ."), names},
		"functional": {":p a owl:FunctionalProperty . " + repeated(n, tagged+"a :C . :a :p :x%[1]d ."), names},
		"cascade":    {":p a owl:FunctionalProperty . :x0 :p :x0 . " + repeated(n, tagged+":p :x%[2]d ."), names},
		"inverse":    {":p a owl:InverseFunctionalProperty . " + repeated(n, tagged+":p :a ."), names},
		"key":        {":C owl:hasKey (:p :q) . " + repeated(n, tagged+"a :C ; :p :a ; :q :b ."), names},
		"joined": {
			":near a owl:TransitiveProperty . " + repeated(n, tagged+"owl:sameAs :x%[2]d ; :near :x%[2]d ."),
			"SELECT (COUNT(DISTINCT ?t) AS ?n) { ?x :near ?y . ?y :tag ?t }",
		},
		"superclasses": {":a a :C1 . " + repeated(n, ":C%[1]d rdfs:subClassOf :C%[2]d ."), "SELECT (COUNT(*) AS ?n) { :a a ?c }"},
		"members":      {repeated(n, ":x%[1]d a :C1999 . :C%[1]d rdfs:subClassOf :C%[2]d ."), "SELECT (COUNT(*) AS ?n) { ?x a :C2000 }"},
		"intersection": {
			":I owl:intersectionOf (" + repeated(n/4, ":C%[1]d") + ") . " + repeated(n/4, ":a a :C%[1]d .") + repeated(n, ":a :tag %[1]d ."),
			"SELECT (COUNT(*) AS ?n) { ?x a :I ; :tag ?t }",
		},
		"subclasses": {repeated(n, ":C%[1]d rdfs:subClassOf :C%[2]d ."), "SELECT (COUNT(*) AS ?n) { ?c rdfs:subClassOf :C2000 }"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			opts := under("owl-rl", c.data)
			opts.MaxFacts = 50 * n
			expect(t, opts, c.query, fmt.Sprint(n))
		})
	}
}

// inFolder writes Turtle files, and returns options that read main.ttl and collect warnings.
func inFolder(t *testing.T, files map[string]string, warnings *[]string) sparql2dl.Options {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(prologue+text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return sparql2dl.Options{
		Entailment: sparql2dl.OWLRL, Dir: folder, Data: []sparql2dl.Source{sparql2dl.File("data/main.ttl")},
		Warn: func(d *sparql2dl.Diagnostic) { *warnings = append(*warnings, d.Message+"\n"+d.Hint) },
	}
}

func TestImports(t *testing.T) {
	var warnings []string
	opts := inFolder(t, map[string]string{
		"data/main.ttl":   "<> owl:imports <first.ttl>, :byName, :declared, :beside, :absent, <../outside.ttl> . :a a :A .",
		"data/first.ttl":  "<> owl:imports <second.ttl>, <main.ttl> . :A rdfs:subClassOf :B .",
		"data/second.ttl": ":B rdfs:subClassOf :C .",
		"outside.ttl":     ":A rdfs:subClassOf :Outside .",
		"named.ttl":       ":C rdfs:subClassOf :D .",
		"declared.trig":   ":g { :declared a owl:Ontology . :D rdfs:subClassOf :E } :h { :h owl:imports :declared . :b a :D }",
		"beside.ttl":      "[] owl:versionIRI :beside . :E rdfs:subClassOf :F .",
	}, &warnings)
	opts.Data = append(opts.Data, sparql2dl.File("declared.trig"), sparql2dl.File("beside.ttl"))
	opts.Named = []sparql2dl.NamedGraph{{IRI: "http://example.org/byName", Source: sparql2dl.File("named.ttl")}}
	expect(t, opts, "SELECT * { :a a ?c }", "A, B, C, D, E, F")
	if len(warnings) != 2 || !strings.Contains(warnings[0], "/absent>") || !strings.Contains(warnings[1], "outside that file's folder") {
		t.Errorf("warnings: %q", warnings)
	}
	expect(t, opts, "SELECT * { GRAPH ?g { ?x a :E } }", "h b")
	opts.Entailment = sparql2dl.RhoDF
	expect(t, opts, "SELECT * { :a a ?c }", "A")
}

func TestAxiomsBeyondRL(t *testing.T) {
	for data, want := range map[string]string{
		"[ owl:intersectionOf (:A [ owl:onProperty :p ; owl:someValuesFrom :B ]) ] rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ] .": "",
		":A owl:equivalentClass [ owl:intersectionOf (:B [ owl:onProperty :p ; owl:someValuesFrom :C ]) ] .":                                       "about :A: owl:someValuesFrom :C as a superclass",
		"[ owl:onProperty :p ; owl:allValuesFrom :B ] rdfs:subClassOf :A .":                                                                        "about :A: owl:allValuesFrom :B as a subclass",
		"[ owl:onProperty :p ; owl:someValuesFrom owl:real ] rdfs:subClassOf :A .":                                                                 "about :p: owl:someValuesFrom owl:real",
		":p rdfs:range [ owl:unionOf (:A :B) ] .":                                                                                                  "about :p: owl:unionOf [...] as a superclass",
		"owl:Thing owl:hasKey (:p) .":                                    "about owl:Thing: owl:hasKey [...]",
		"owl:Thing owl:equivalentClass :A .":                             "about owl:Thing: owl:equivalentClass :A",
		":A owl:equivalentClass [ owl:intersectionOf (:B owl:Thing) ] .": "about :A: owl:intersectionOf owl:Thing as a subclass",
		":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxQualifiedCardinality 1 ; owl:onDataRange xsd:int ] .": "",
		repeated(100, ":p%[1]d a owl:ReflexiveProperty ."):                                                     "and 95 more",
	} {
		var warnings []string
		expect(t, inFolder(t, map[string]string{"data/main.ttl": data}, &warnings), "ASK {}", "yes")
		if len(warnings) != min(len(want), 1) || !strings.Contains(strings.Join(warnings, ""), want) {
			t.Errorf("%.100s\nwant a warning with %q, got %q", data, want, warnings)
		}
	}
}

func TestPrintedProgram(t *testing.T) {
	opts := inFolder(t, map[string]string{"data/main.ttl": ":Oak rdfs:subClassOf :Tree . :a a :Oak ; owl:sameAs :b ."}, new([]string))
	program, err := compile(t.Context(), "SELECT * { ?x a :Tree }", opts)
	if err != nil {
		t.Fatal(err)
	}
	text := program.String()
	const sameSubject = "triple(T, P, O, G) :-"
	if !strings.Contains(text, "% eq-rep-s: another name for the subject\n"+sameSubject) {
		t.Fatalf("the rule eq-rep-s is not printed under its name:\n%s", text)
	}
	for text, want := range map[string]string{text: "a, b", strings.Replace(text, sameSubject, "unused(T, P, O, G) :-", 1): "a"} {
		parsed, err := sparql2dl.ParseProgram(t.Context(), sparql2dl.Text("printed.hex", text), sparql2dl.Options{Dir: opts.Dir})
		if err != nil {
			t.Fatal(err)
		}
		if rows, err := run(t.Context(), parsed); strings.Join(rows, ", ") != want {
			t.Errorf("got %q and %v, want %s", rows, err, want)
		}
		prepared, err := parsed.Export(t.Context(), sparql2dl.ExportOptions{Optimized: true})
		if isEdited := want == "a"; err != nil || strings.Contains(prepared, "owl:disjointWith") != isEdited {
			t.Errorf("only an edited program should keep the generic rules (error: %v):\n%s", err, prepared)
		}
	}
}
