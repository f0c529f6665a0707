package input

import "testing"

func TestLanguageOf(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       Language
	}{
		{"a.ttl", "# select all.\nPREFIX : <http://e/#>\nselect(1 AS ?x) {}", SPARQL},
		{"a", "#select the trees.\nASK {}", SPARQL},
		{"a", "SELCT ?x { ?x ?p ?o }", SPARQL},
		{"a.RQ", "", SPARQL},
		{"a.rq", "PREFIX : <http://e/> ?x :p ?y", SPARQL},
		{"a.hex", "BASE <http://e/>\rconstruct WHERE {}", Construct},
		{"a.ttl", "@prefix : <http://e/> .\nCONSTRUCT {} WHERE {}", Construct},
		{"a.rq", "% trees\n", HEX},
		{"a.ttl", "#prefix : <http://e/>.\ntree(:elm).", HEX},
		{"a", "select(X) :- tree(X).", HEX},
		{"a", "rain.", HEX},
		{"a", ":- rain.", HEX},
		{"a", "#ask rain.", HEX},
		{"a.hex", "Tree(elm).", HEX},
		{"a.rq", "PREFIX : <http://e/>\n:a :b :c . CONSTRUCT WHERE { ?s ?p ?o }", RDF},
		{"a.hex", "<http://e/a> <http://e/b> <http://e/c?d> .", RDF},
		{"a", "PREFIX my.select: <http://e/> my.select:a a my.select:b .", RDF},
		{"a", "PREFIX select: <http://e/> select:a a select:b .", RDF},
		{"a", "GRAPH <http://e/g> { }", RDF},
		{"a.rq", `{"@id": "http://e/?a"}`, RDF},
		{"a.rq", `<?xml version="1.0"?>`, RDF},
		{"a.ttl", "", RDF},
	} {
		if got := LanguageOf(c.name, c.text); got != c.want {
			t.Errorf("LanguageOf(%q, %q) = %d, want %d", c.name, c.text, got, c.want)
		}
	}
}
