package shapes_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

func TestARuleThatCannotBeRunIsAnError(t *testing.T) {
	var doubling strings.Builder
	for level := range 40 {
		fmt.Fprintf(&doubling, `:f%d sh:parameter [ sh:path :x ] ; sh:select "SELECT (:f%d($x + $x) AS ?r) {}" . `, level, level+1)
	}
	for _, c := range []struct{ shapes, want string }{
		{":S sh:targetNode :a ; sh:rule :r .\n:r a sh:JSRule .", "shapes.ttl:2: the rule :r of :S cannot be run: it needs JavaScript"},
		{":S sh:targetNode :a ;" + hit + "\n:S sh:rule [ a :Own ] .", "shapes.ttl:2: rule 2 of :S cannot be run: rules of type :Own are not supported"},
		{`:S sh:rule [ sh:subject sh:this ] .`, "it has no type"},
		{`:S sh:rule :elsewhere .`, "the shapes say nothing about it"},
		{`:S sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:object 1 ] .`, "has no sh:predicate"},
		{`:S sh:rule [ a sh:SPARQLRule ] .`, "has no sh:construct"},
		{object("1,\n2"), "shapes.ttl:2: the rule of :S cannot be run: sh:object has more than one value"},
		{object(`1 ; sh:order "first"`), `sh:order must be a number, not "first"`},
		{object(`1 ; sh:deactivated "yes"`), "must be true or false"},
		{object(`[]`), "is not a node expression"},
		{object(`( 1 2 )`), "is not a node expression"},
		{object(`[ sh:count [ sh:path :p ] ]`), "node expressions with sh:count are not supported"},
		{object(`[ sh:path "p" ]`), "must be an IRI"},
		{object(`[ sh:path [ :p :q ] ]`), "not a property path"},
		{object(`[ sh:union :x ]`), "must be a list"},
		{object(`_:e`) + `_:e sh:path :p ; sh:nodes _:e .`, "a node expression contains itself"},
		{object(`[ sh:path _:p ]`) + `_:p sh:inversePath _:p .`, "a path contains itself"},
		{object(`[ sh:union _:l ]`) + `_:l rdf:first 1 ; rdf:rest _:l .`, "must be a list"},
		{object(`[ :f ( 1 ) ]`), "the function :f is not defined"},
		{object(`[ :f () ]`) + `:f sh:jsFunctionName "f" .`, "it needs JavaScript"},
		{object(`[ :f () ]`) + `:f sh:select "SELECT (:f() AS ?r) {}" .`, "the function :f calls itself"},
		{object(`[ :f ( 1 ) ]`) + `:f sh:ask "ASK {}" .`, "has 0 parameters"},
		{object(`[ :f () ]`) + `:f sh:select "SELECT * {}" .`, "exactly one variable"},
		{object(`[ sparql:strlen () ]`), "cannot take 0 arguments"},
		{object(`[ :f0 ( 1 ) ]`) + doubling.String() + `:f40 sh:parameter [ sh:path :x ] ; sh:select "SELECT ($x + $x AS ?r) {}" .`, "more than 100000 parts"},
		{when(`[ sh:js [] ]`), "it needs JavaScript"},
		{when(`[ sh:path :p ; sh:minCount -1 ]`), "must be a whole number"},
		{when(`[ sh:pattern "(" ]`), "not a valid regular expression"},
		{when(`[ sh:nodeKind :IRI ]`), "a kind of node"},
		{when(`[ sh:singleLine true ]`), "sh:singleLine is not supported"},
		{when(`[ sh:property [ sh:minCount 1 ] ]`), "has no sh:path"},
		{when(`"x"`), "must be a shape"},
		{`:S sh:target [ sh:jsFunctionName "f" ] ;` + hit, "it needs JavaScript"},
		{`:S sh:target [ a :Unknown ] ;` + hit, "has no sh:select"},
		{`:S sh:target [ sh:select "SELECT ?s { ?s ?p ?o }" ] ;` + hit, "must select ?this"},
		{construct("CONSTRUCT { $this :p ?o }\nWHERE {\n  $this nowhere:p ?o }"), "shapes.ttl:3:9: the rule of :S cannot be run: "},
		{construct(`SELECT * {}`), "sh:construct must be a CONSTRUCT query"},
		{construct("CONSTRUCT {} WHERE {\nBIND (1 AS $this) }"), "shapes.ttl:2:12: the rule of :S cannot be run: $this is pre-bound"},
		{construct(`CONSTRUCT {} WHERE { GRAPH $shapesGraph {} }`), "$shapesGraph is not supported"},
		{construct(`CONSTRUCT {} FROM :g WHERE {}`), "cannot have FROM"},
		{
			`:S sh:rule [ a sh:SPARQLRule ; sh:construct "" ; sh:prefixes [ sh:declare [ sh:prefix "m" ; sh:namespace "urn:a" ], [ sh:prefix "m" ; sh:namespace "urn:b" ] ] ] .`,
			"the prefix m: is declared as both <urn:a> and <urn:b>",
		},
	} {
		if got := infer(t, options(c.shapes, "")); !strings.Contains(got, c.want) || !strings.Contains(got, "cannot be run") {
			t.Errorf("%.200s\ngot  %s\nwant %s", c.shapes, got, c.want)
		}
	}
}

// warnings returns the derived triples or the error, and then each warning on a line.
func warnings(t *testing.T, opts sparql2dl.Options) string {
	var text strings.Builder
	opts.Warn = func(d *sparql2dl.Diagnostic) { fmt.Fprint(&text, "\n", d.Error()) }
	return infer(t, opts) + text.String()
}

func TestWhatIsNotRunGetsOneWarning(t *testing.T) {
	const swrl = `[] <http://www.w3.org/2003/11/swrl#body> () .`
	for _, c := range []struct{ shapes, data, want string }{
		{`:S sh:name "x" ;` + hit + `:S` + hit, "", ":S has no target"},
		{object(`1`) + `:r a sh:SPARQLRule ; sh:construct "" .`, "", "belongs to no shape"},
		{object(`1`) + `:S sh:property [ sh:path :p ; sh:values 1 ] .`, "", "sh:values is not run"},
		{`:S sh:targetClass :Mill .`, "", "no sh:rule"},
		{when(`:Mispelt`), "", "say nothing about :Mispelt"},
		{when(`[ sh:path :p ; sh:mincount 1 ]`), "", "sh:mincount is not a constraint"},
		{object(`1`) + `:o owl:imports <urn:a>, <urn:b> .`, "", "<urn:a> and 1 more"},
		{object(`1`) + `CONSTRUCT { ?s :p ?o } WHERE { ?o :q ?s }`, "", "--rules shapes.ttl"},
		{object(`1`), object(`2`), "add --shapes data.ttl"},
		{object(`1`), swrl + swrl, "its SWRL rules are loaded as data, and are not run"},
	} {
		if got := warnings(t, options(c.shapes, c.data)); !strings.Contains(got, c.want) || strings.Count(got, "warning:") != 1 {
			t.Errorf("%s\ngot  %s\nwant %s", c.shapes, got, c.want)
		}
	}
}

func TestImportsAndAFileThatIsAlsoData(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"main.ttl": `<> owl:imports <more.ttl> . :a a :Mill . ` + object(`:y`),
		"more.ttl": `<> owl:imports <main.ttl> . :T sh:targetSubjectsOf :out ;` + hit,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(prologue+text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	got := warnings(t, sparql2dl.Options{Dir: folder, Shapes: []sparql2dl.Source{sparql2dl.File("main.ttl")}, Data: []sparql2dl.Source{sparql2dl.File("./main.ttl")}})
	if !strings.HasPrefix(got, "a out y, all hit a") || strings.Contains(got, "--shapes") {
		t.Error(got)
	}
}
