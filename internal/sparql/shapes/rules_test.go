package shapes_test

import (
	"strings"
	"testing"
)

func TestTargets(t *testing.T) {
	const data = `:a a :Mill ; :grinds :rye . :b a :Windmill ; :grinds "oats" . :Windmill rdfs:subClassOf :Mill . :c a :Barn .`
	const ofGrain = `:Grinding a sh:SPARQLTargetType ; sh:parameter [ sh:path :grain ], [ sh:path :kind ; sh:optional true ] ;
		sh:select "SELECT ?this { ?this a $kind { SELECT ?this { ?this :grinds ?g FILTER (?g = $grain) } } }" . `
	run(t, []example{
		{"class", `:S sh:targetClass :Mill ;` + hit, data, hits("a", "b")},
		{"implicit class", `:Mill a sh:NodeShape, rdfs:Class ;` + hit, data, hits("a", "b")},
		{"implicit OWL class", `:Windmill a sh:NodeShape, owl:Class ;` + hit, data, hits("b")},
		{"implicit by a metaclass", `:Kind rdfs:subClassOf rdfs:Class . :Barn a sh:NodeShape, :Kind ;` + hit, data, hits("c")},
		{"a shape that is no class", `:Mill a sh:NodeShape ;` + hit, data, ""},
		{"subclasses come from the data", `:Barn rdfs:subClassOf :Mill . :S sh:targetClass :Mill ;` + hit, data, hits("a", "b")},
		{"nodes, in the data or not", `:S sh:targetNode :c, :nowhere, "x" ;` + hit, data, hits(`"x"`, "c", "nowhere")},
		{"subjects", `:S sh:targetSubjectsOf :grinds ;` + hit, data, hits("a", "b")},
		{"objects", `:S sh:targetObjectsOf :grinds ;` + hit, data, hits(`"oats"`, "rye")},
		{"several", `[] sh:targetClass :Barn, :Windmill ; sh:targetNode :z ;` + hit, data, hits("b", "c", "z")},
		{"SPARQL", `:S sh:target [ a sh:SPARQLTarget ; sh:select "SELECT ?this { ?this :grinds ?g } ORDER BY DESC(?this) LIMIT 1" ] ;` + hit, data, hits("b")},
		{"target type", ofGrain + `:S sh:target [ a :Grinding ; :grain :rye ] ;` + hit, data, hits("a")},
		{"optional parameter", ofGrain + `:S sh:target [ a :Grinding ; :grain :rye ; :kind :Barn ], [ a :Grinding ; :grain "oats" ; :kind :Windmill ] ;` + hit, data, hits("b")},
		{"missing parameter", ofGrain + `:S sh:target [ a :Grinding ] ;` + hit, data, ""},
		{"deactivated shape", `:S sh:deactivated true ; sh:targetClass :Mill ;` + hit, data, ""},
		{"deactivated rule that could not run", `:S sh:targetClass :Mill ; sh:rule [ a sh:JSRule ; sh:deactivated true ] .`, data, ""},
		{
			"derived targets", `:S sh:targetClass :Windmill ;` + hit +
				`:T sh:targetClass :Barn ; sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate rdf:type ; sh:object :Windmill ] .`,
			data, hits("b", "c") + ", c a Windmill",
		},
	})
}

func TestThisIsPreBound(t *testing.T) {
	const data = `:a a :Mill ; :sails 4, 6 ; :shut true . :b a :Mill ; :sails 8 . :c a :Mill . :x :sails 9 .`
	run(t, []example{
		{"template only", construct(`CONSTRUCT { $this :out :y } WHERE {}`), data, "a out y, b out y, c out y"},
		{"filter in a group", construct(`CONSTRUCT { $this :out :y } WHERE { { FILTER ($this = :b) } }`), data, "b out y"},
		{"BOUND", construct(`CONSTRUCT { ?this :out :y } WHERE { { FILTER (!BOUND(?this)) } }`), data, ""},
		{"BIND comes first", construct(`CONSTRUCT { ?m :out :y } WHERE { BIND ($this AS ?m) ?m :shut true }`), data, "a out y"},
		{"UNION", construct(`CONSTRUCT { $this :out :y } WHERE { { $this :shut true } UNION { FILTER ($this = :c) } }`), data, "a out y, c out y"},
		{"OPTIONAL comes first", construct(`CONSTRUCT { $this :out :y } WHERE { OPTIONAL { $this :sails ?n } FILTER (!BOUND(?n)) }`), data, "c out y"},
		{"MINUS", construct(`CONSTRUCT { $this :out :y } WHERE { $this :sails ?n MINUS { $this :shut true } }`), data, "b out y"},
		{
			"subquery that does not select it", construct(`CONSTRUCT { $this :out ?n } WHERE { { SELECT (COUNT(*) AS ?n) { $this :sails ?s } } }`),
			data, `a out "2"^integer, b out "1"^integer, c out "0"^integer`,
		},
		{
			"grouped subquery", construct(`CONSTRUCT { $this :out ?n } WHERE { { SELECT $this (SUM(?s) AS ?n) { $this :sails ?s } GROUP BY $this } }`),
			data, `a out "10"^integer, b out "8"^integer`,
		},
		{"SELECT * in SELECT", construct(`CONSTRUCT { ?m :out :y } WHERE { { SELECT ?m { { SELECT * { ?m :shut true FILTER (?m = $this) } } } } }`), data, "a out y"},
		{
			"LIMIT is for each focus node", construct(`CONSTRUCT { $this :out ?s } WHERE { $this :sails ?s } ORDER BY DESC(?s) LIMIT 1`),
			data, `a out "6"^integer, b out "8"^integer`,
		},
		{"HAVING", construct(`CONSTRUCT { $this :out :y } WHERE { $this :sails ?s } GROUP BY $this HAVING (COUNT(*) > 1)`), data, "a out y"},
		{"CONSTRUCT WHERE", construct(`CONSTRUCT WHERE { $this :sails ?s }`), data, ""},
		{"no targets, no solutions", construct(`CONSTRUCT { ?m :out :y } WHERE { ?m :sails 9 }`), `:x :sails 9 .`, ""},
		{"not mentioned", construct(`CONSTRUCT { ?m :out :y } WHERE { ?m :sails 9 }`), data, "x out y"},
		{"current shape", construct(`CONSTRUCT { $this :out $currentShape } WHERE { $this :shut true }`), data, "a out S"},
		{
			"empty path at a node that the data lacks",
			`:S sh:targetNode :z ; sh:rule [ a sh:SPARQLRule ; sh:construct "CONSTRUCT { $this :out ?o } WHERE { $this :next* ?o }" ] .`, data, "z out z",
		},
	})
}

func TestEachFocusNodeGetsItsOwnBlankNode(t *testing.T) {
	got := strings.Fields(infer(t, options(construct(`CONSTRUCT { :all :wheel [] } WHERE {}`), `:a a :Mill . :b a :Mill .`)))
	if len(got) != 6 {
		t.Errorf("got %q, want two triples", got)
	}
}

func TestPrefixes(t *testing.T) {
	const rule = `:S sh:targetNode :a ; sh:rule [ a sh:SPARQLRule ; sh:prefixes :one ; sh:construct "CONSTRUCT { $this m:out :y } WHERE {}" ] . `
	const declare = `sh:declare [ sh:prefix "m" ; sh:namespace "` + ns + `"^^xsd:anyURI ] . `
	run(t, []example{
		{"declared", rule + `:one ` + declare, "", "a out y"},
		{"through a cycle of imports", rule + `:one owl:imports :two . :two owl:imports :one, :three . :three ` + declare, "", "a out y"},
		{"a declaration beats the file", `PREFIX m: <urn:other:> ` + rule + `:one ` + declare, "", "a out y"},
	})
}

func TestNodeExpressions(t *testing.T) {
	const data = `:a a :Mill ; :grinds :rye, :oats ; :sells :oats, :eggs ; :sails 4, 6 ; :name "Ash" . :rye a :Grain ; :from :east . :east :from :far . :k :owns :a .`
	run(t, []example{
		{"focus", object(`sh:this`), data, "a out a"},
		{"path", object(`[ sh:path :grinds ]`), data, "a out oats, a out rye"},
		{"inverse and alternative", object(`[ sh:path [ sh:alternativePath ( [ sh:inversePath :owns ] :name ) ] ]`), data, `a out "Ash", a out k`},
		{"one or more", object(`[ sh:path ( :grinds [ sh:oneOrMorePath :from ] ) ]`), data, "a out east, a out far"},
		{"zero or one", object(`[ sh:nodes :rye ; sh:path [ sh:zeroOrOnePath :from ] ]`), data, "a out east, a out rye"},
		{"zero or more", object(`[ sh:nodes [ sh:path :grinds ] ; sh:path [ sh:zeroOrMorePath :from ] ]`), data, "a out east, a out far, a out oats, a out rye"},
		{"filter shape", object(`[ sh:nodes [ sh:path :grinds ] ; sh:filterShape [ sh:class :Grain ] ]`), data, "a out rye"},
		{"filter of a constant", object(`[ sh:nodes :rye ; sh:filterShape [ sh:not [ sh:class :Grain ] ] ]`), data, ""},
		{"union", object(`[ sh:union ( sh:this :z [ sh:path :sells ] ) ]`), data, "a out a, a out eggs, a out oats, a out z"},
		{"intersection", object(`[ sh:intersection ( [ sh:path :grinds ] [ sh:union ( [ sh:path :sells ] :z ) ] ) ]`), data, "a out oats"},
		{"intersection with a constant", object(`[ sh:intersection ( :rye [ sh:path :grinds ] ) ]`), data, "a out rye"},
		{"bundled function", object(`[ fn:concat ( [ sh:path :name ] [ sh:path :sails ] ) ]`), data, `a out "Ash4", a out "Ash6"`},
		{"no argument, no call", object(`[ fn:concat ( "x" [ sh:path :none ] ) ]`), data, ""},
		{"operator", object(`[ sparql:multiply ( [ sh:path :sails ] [ sparql:strlen ( [ sh:path :name ] ) ] ) ]`), data, `a out "12"^integer, a out "18"^integer`},
		{
			"all three positions", `:S sh:targetClass :Mill ; sh:rule [ a sh:TripleRule ; sh:subject [ sh:union ( [ sh:path :name ] :k ) ] ;
				sh:predicate [ sh:path :grinds ] ; sh:object sh:this ] .`, data, "k oats a, k rye a",
		},
	})
}

func TestFunctions(t *testing.T) {
	const data = `:a a :Mill ; :sails 4 ; :grinds :rye, :oats . :b a :Mill . :rye :price 3 . :oats :price 5 .`
	const functions = `
		:less a sh:SPARQLFunction ; sh:parameter [ sh:path :y ], [ sh:path :x ] ; sh:select "SELECT ($x - $y AS ?r) {}" .
		:from a sh:SPARQLFunction ; sh:parameter [ sh:path :y ; sh:order 1 ], [ sh:path :x ; sh:order 2 ] ; sh:select "SELECT (:less($x, $y) AS ?r) {}" .
		:or a sh:SPARQLFunction ; sh:parameter [ sh:path :a ], [ sh:path :b ; sh:optional true ] ; sh:select "SELECT (IF(BOUND($b), $b, $a) AS ?r) {}" .
		:orElse a sh:SPARQLFunction ; sh:parameter [ sh:path :a ], [ sh:path :b ; sh:optional true ] ; sh:select "SELECT ?r { BIND (COALESCE($b, $a) AS ?r) }" .
		:seven a sh:SPARQLFunction ; sh:parameter [ sh:path :x ] ; sh:select "SELECT (7 AS ?r) {}" .
		:dearest a sh:SPARQLFunction ; sh:parameter [ sh:path :m ] ; sh:select "SELECT ?g { $m :grinds ?g . ?g :price ?p } ORDER BY DESC(?p)" .
		:kinds a sh:SPARQLFunction ; sh:parameter [ sh:path :m ] ; sh:select "SELECT (COUNT(?g) AS ?n) { $m :grinds ?g }" .
		:turns a sh:SPARQLFunction ; sh:parameter [ sh:path :m ] ; sh:ask "ASK { $m :sails ?g }" . `
	value := func(expression string) string {
		return functions + construct(`CONSTRUCT { $this :out ?r } WHERE { OPTIONAL { $this :sails ?g } BIND (`+expression+` AS ?r) }`)
	}
	run(t, []example{
		{"parameters by name", value(`:less(?g, 1)`), data, `a out "3"^integer`},
		{"parameters by order", value(`:from(?g, 1)`), data, `a out "-3"^integer`},
		{"nested", value(`:less(:less(10, ?g), :kinds($this))`), data, `a out "4"^integer`},
		{"optional", value(`:or(0, ?g)`), data, `a out "4"^integer, b out "0"^integer`},
		{"optional in a pattern", value(`:orElse(0, ?g)`), data, `a out "4"^integer, b out "0"^integer`},
		{"optional left out", value(`:or(?g)`), data, `a out "4"^integer`},
		{"mandatory though unused", value(`:seven(?g)`), data, `a out "7"^integer`},
		{"first solution, with names that clash", value(`:dearest($this)`), data, "a out oats"},
		{"aggregate", value(`:kinds($this)`), data, `a out "2"^integer, b out "0"^integer`},
		{"ASK as a value", value(`:turns($this)`), data, `a out "true"^boolean, b out "false"^boolean`},
		{"ASK of an unbound argument", value(`:turns(?g)`), data, `a out "false"^boolean`},
		{"ASK in a filter", functions + construct(`CONSTRUCT { $this :out :y } WHERE { FILTER (!:turns($this)) }`), data, "b out y"},
		{"in a node expression", functions + object(`[ :dearest ( sh:this ) ]`), data, "a out oats"},
		{"an empty set for an optional parameter", functions + object(`[ :or ( 0 [ sh:path :sails ] ) ]`), data, `a out "4"^integer, b out "0"^integer`},
		{"in a target", functions + `:S sh:target [ sh:select "SELECT ?this { ?this a :Mill FILTER (:kinds(?this) = 0) }" ] ;` + hit, data, hits("b")},
	})
}

func TestConditionsBeyondCore(t *testing.T) {
	const data = `:a a :Mill ; :sails 4, 6 ; :shut true . :b a :Mill ; :sails 3 . :c a :Mill .`
	const components = `
		:Multiple a sh:ConstraintComponent ; sh:parameter [ sh:path :multipleOf ] ; sh:validator [ sh:ask "ASK { FILTER (fn:numeric-mod($value, $multipleOf) = 0) }" ] .
		:Total a sh:ConstraintComponent ; sh:parameter [ sh:path :total ], [ sh:path :slack ; sh:optional true ] ;
			sh:propertyValidator [ sh:select "SELECT $this { $this $PATH ?v } GROUP BY $this HAVING (SUM(?v) > $total + COALESCE($slack, 0))" ] . `
	run(t, []example{
		{"sh:sparql", when(`[ sh:sparql [ sh:select "SELECT $this { $this :sails ?n MINUS { $this :shut true } }" ] ]`), data, hits("a", "c")},
		{"$PATH", when(`[ sh:property [ sh:path [ sh:alternativePath ( :sails :none ) ] ; sh:sparql [ sh:select "SELECT $this ?value { $this $PATH ?value FILTER (?value > 5) }" ] ] ]`), data, hits("b", "c")},
		{"ASK validator", components + when(`[ sh:path :sails ; :multipleOf 1, 2 ]`), data, hits("a", "c")},
		{"SELECT validator", components + when(`[ sh:path :sails ; :total 2 ; :slack 1 ]`), data, hits("b", "c")},
		{"without its mandatory parameter", components + when(`[ sh:path :sails ; :slack 1 ]`), data, hits("a", "b", "c")},
		{"sh:expression", when(`[ sh:expression [ sparql:lt ( [ sh:path :sails ] 5 ) ] ]`), data, hits("b")},
	})
}
