package entailment_test

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

func qualified(property, how, count, class string) string {
	return "[ owl:onProperty " + property + " ; owl:" + how + "QualifiedCardinality " + count + " ; owl:onClass " + class + " ]"
}

func TestDirectReasonsAboutValuesAndCounts(t *testing.T) {
	testenv.Peer(t, "Konclude")
	const oneSize = ":size a owl:DatatypeProperty, owl:FunctionalProperty . "
	below := func(class, property, value string) string {
		return class + " rdfs:subClassOf " + restriction(property, "hasValue", value) + " . "
	}
	for _, c := range []directCase{
		{"a negative fraction", ":size rdfs:range " + restricted("xsd:decimal", "[ xsd:maxInclusive 0 ]") + " . :a :size -0.5 .", "SELECT * { :a :size ?v }", "-0.5"},
		{
			"zones", eitherWay + `:e :laid "2031-05-06T13:00:00+02:00"^^xsd:dateTime . :f :laid "2031-05-06T11:00:00-02:00"^^xsd:dateTime .`,
			"SELECT * { ?x a " + some(":laid", restricted("xsd:dateTime", `[ xsd:maxInclusive "2031-05-06T12:00:00Z"^^xsd:dateTime ]`)) + " }", "e",
		},
		{"any value", eitherWay + `:e a [ owl:unionOf (` + some(":size", "xsd:date") + some(":size", "xsd:token") + `) ] .`, "SELECT * { ?x a " + some(":size", "rdfs:Literal") + " }", "e"},
		{
			"a complement by counting", ":nest a " + qualified(":holds", "max", "1", ":Jay") + " ; :holds :a, :b . :a a :Jay ; owl:differentFrom :b .",
			"SELECT * { ?x a [ owl:complementOf :Jay ] }", "b",
		},
		{"disjoint by value", oneSize + below(":A", ":size", "1") + below(":B", ":size", "2") + below(":C", ":size", "1.0"), "SELECT * { :A owl:disjointWith ?c }", "B, Nothing"},
		{"disjoint properties", ":size owl:propertyDisjointWith :age . :a :size 1 . :b :age 1 . :c :age 2 .", "SELECT * { :a owl:differentFrom ?x }", "b"},
		{"a forced value", ":size rdfs:range xsd:nonNegativeInteger . :a a " + some(":size", "xsd:nonPositiveInteger") + " .", "SELECT * { ?x :size 0 }", "a"},
		{
			"the other truth value", ":a a " + some(":flies", "xsd:boolean") + ", [ owl:complementOf " + restriction(":flies", "hasValue", "true") + " ] .",
			"SELECT * { ?x :flies false }", "a",
		},
		{"all of an enumeration", ":Pair owl:oneOf (:a :b) . :x a " + qualified(":feeds", "min", "2", ":Pair") + " .", "SELECT * { :x :feeds ?y }", "a, b"},
	} {
		t.Run(c.name, c.check)
	}
	for name, data := range map[string]string{
		"no float between":    ":a a " + some(":size", restricted("xsd:float", `[ xsd:minExclusive "0"^^xsd:float ] [ xsd:maxExclusive "1e-45"^^xsd:float ]`)) + " .",
		"too few individuals": ":Pair owl:oneOf (:a :b) . :x a " + qualified(":feeds", "min", "3", ":Pair") + " .",
		"too few values":      ":flies rdfs:range xsd:boolean . :x a " + restriction(":flies", "minCardinality", "3") + " .",
		"every case is empty": "owl:Thing rdfs:subClassOf [ owl:unionOf (:A :B) ] . :A rdfs:subClassOf owl:Nothing . :B rdfs:subClassOf owl:Nothing .",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			opts, _ := direct(data)
			_, err := answer(t.Context(), "ASK {}", opts)
			expectError(t, err, "inconsistent")
		})
	}
	t.Run("counting few values is doubtful", func(t *testing.T) {
		opts, warnings := direct(":flies rdfs:range xsd:boolean . :x a " + restriction(":flies", "minCardinality", "2") + ", " + restriction(":name", "minCardinality", "2") + ` ; :name "x" .`)
		expect(t, opts, "SELECT * { ?x :flies true }", "x")
		if got := warnings.String(); !strings.Contains(got, "DataMinCardinality(2 :flies") || strings.Contains(got, ":name") {
			t.Errorf("got the warnings %q", got)
		}
	})
}

func TestDirectDomainIsNeverEmpty(t *testing.T) {
	withoutKonclude(t)
	opts, _ := direct("owl:Thing rdfs:subClassOf :A, :B . :A owl:disjointWith :B .")
	_, err := answer(t.Context(), "ASK {}", opts)
	expectError(t, err, "inconsistent")
}
