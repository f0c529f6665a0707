package shapes_test

import (
	"fmt"
	"strings"
	"testing"
)

// TestValueConstraints tries each constraint on nodes of every kind, as targets.
func TestValueConstraints(t *testing.T) {
	nodes := []string{`:n`, `3`, `3.5`, `"x"^^xsd:integer`, `300`, `"300"^^xsd:byte`, `"Oat"`, `"oat"@en-GB`, `"2020-01-01"^^xsd:date`, `"q"^^:own`, `[]`}
	var data strings.Builder
	for i, node := range nodes {
		fmt.Fprintf(&data, ":%c a :Mill ; :v %s .\n", 'a'+i, node)
	}
	var examples []example
	for constraint, want := range map[string]string{
		`sh:datatype xsd:integer`:           "be",
		`sh:datatype xsd:byte`:              "",
		`sh:datatype xsd:string`:            "g",
		`sh:datatype rdf:langString`:        "h",
		`sh:datatype :own`:                  "j",
		`sh:nodeKind sh:BlankNodeOrIRI`:     "ak",
		`sh:nodeKind sh:Literal`:            "bcdefghij",
		`sh:minInclusive 3.5`:               "ce",
		`sh:minExclusive 3.5`:               "e",
		`sh:maxInclusive 3`:                 "b",
		`sh:maxExclusive 3`:                 "",
		`sh:not [ sh:maxInclusive 3 ]`:      "acdefghijk",
		`sh:minLength 4`:                    "ai",
		`sh:minLength 0`:                    "abcdefghij",
		`sh:maxLength 1`:                    "bdj",
		`sh:pattern "^o"`:                   "h",
		`sh:pattern "^o|n$" ; sh:flags "i"`: "agh",
		`sh:languageIn ( "de" "en" )`:       "h",
		`sh:languageIn ()`:                  "",
		`sh:in ( :n 3.0 300 "oat"@en-gb )`:  "aeh",
		`sh:hasValue 3`:                     "b",
		`sh:in () ; sh:deactivated true`:    "abcdefghijk",
		`sh:in () ; sh:severity sh:Warning`: "",

		`sh:minInclusive "2019-12-31"^^xsd:date`: "i",
	} {
		examples = append(examples, example{constraint, when(`[ sh:property [ sh:path :v ; ` + constraint + ` ] ]`), data.String(), hits(strings.Split(want, "")...)})
	}
	run(t, examples)
}

func TestConstraintsOnSeveralValues(t *testing.T) {
	const data = `:a a :Mill ; :v 1, 2 ; :w 2, 3 ; :label "x"@en, "y"@de, "z", "zz" . :b a :Mill ; :v 1 ; :w "2" ; :label "x"@en, "y"@en . :c a :Mill ; :v 1 ; :w 2 .`
	run(t, []example{
		{"less than", when(`[ sh:path :v ; sh:lessThan :w ]`), data, hits("c")},
		{"less than or equal", when(`[ sh:path :v ; sh:lessThanOrEquals :w ]`), data, hits("a", "c")},
		{"unique languages", when(`[ sh:path :label ; sh:uniqueLang true ]`), data, hits("a", "c")},
		{"only the term true", when(`[ sh:path :label ; sh:uniqueLang "1"^^xsd:boolean ]`), data, hits("a", "b", "c")},
		{"closed", when(`[ sh:closed true ; sh:ignoredProperties ( rdf:type ) ; sh:property [ sh:path :v ], [ sh:path :w ] ]`), data, hits("c")},
		{"closed, with nothing listed", when(`[ sh:closed true ]`), data, ""},
		{"not closed", when(`[ sh:closed false ]`), data, hits("a", "b", "c")},
		{
			"disjoint qualified shapes", when(`[ sh:property
				[ sh:path :v ; sh:qualifiedValueShape [ sh:minInclusive 1 ] ; sh:qualifiedMaxCount 1 ; sh:qualifiedMinCount 1 ; sh:qualifiedValueShapesDisjoint true ],
				[ sh:path :v ; sh:qualifiedValueShape [ sh:hasValue 2 ] ; sh:qualifiedMinCount 1 ] ]`), data, hits("a"),
		},
	})
}

func TestShapesThatReferToThemselves(t *testing.T) {
	const sound = `:Sound sh:class :Part ; sh:property [ sh:path :part ; sh:node :Sound ] . `
	var doubling strings.Builder
	for level := range 40 {
		fmt.Fprintf(&doubling, ":L%d sh:and ( :L%d [ sh:node :L%[2]d ] ) .\n", level, level+1)
	}
	const data = `:a a :Mill, :Part ; :part :p . :p a :Part ; :part :q . :q a :Part ; :part :p .
		:b a :Mill, :Part ; :part :r . :r a :Part ; :part :s . :s a :Part ; :part :r, :rust .`
	run(t, []example{
		{"a cycle conforms unless it leads to a fault", sound + when(`:Sound`), data, hits("a")},
		{"negated", sound + when(`[ sh:not :Sound ]`), data, hits("b")},
		{"in a filter shape", sound + object(`[ sh:nodes [ sh:union ( :p :r ) ] ; sh:filterShape :Sound ]`), data, "a out p, b out p"},
		{"shared parts do not double the rule", doubling.String() + `:L40 sh:hasValue :b . ` + when(`:L0`), data, hits("b")},
	})
}
