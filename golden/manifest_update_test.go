package golden_test

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/golden"
)

func TestManifestsOfUpdateAndVersion12(t *testing.T) {
	enter(t, `
-- before.ttl --
[] <u:height> 4 .
-- doubted.ttl --
_:a <u:height> 4 . <u:me> <u:doubts> <<( _:a <u:height> 4 )>> .
-- unrelated.ttl --
_:a <u:height> 4 . <u:me> <u:doubts> <<( _:b <u:height> 4 )>> .
-- doubt.ru --
INSERT { GRAPH <u:g> { ?s ?p ?o . <u:me> <u:doubts> <<( ?s ?p ?o )>> } } WHERE { ?s ?p ?o } ; CLEAR DEFAULT
-- loose.nt --
<u:s>   <u:p> "\u0041"@EN--ltr.
-- canonical.nt --
<u:s> <u:p> "A"@en--ltr .
`)
	const update = `<#t> a mf:UpdateEvaluationTest ; mf:action [ ut:request <doubt.ru> ; ut:data <before.ttl> ] ; mf:result `
	for entry, want := range map[string]string{
		update + `[ ut:graphData [ ut:graph <doubted.ttl> ; rdfs:label "u:g" ] ]`:   "passed",
		update + `[ ut:graphData [ ut:graph <unrelated.ttl> ; rdfs:label "u:g" ] ]`: "blank nodes are shared differently",
		update + `[ ut:data <doubted.ttl> ]`:                                        "2 missing (-), 2 extra (+)",

		`<#t> a mf:PositiveUpdateSyntaxTest11 ; mf:action <doubt.ru>`:           "doubt.ru:1:",
		`<sparql12#t> a mf:PositiveUpdateSyntaxTest ; mf:action <doubt.ru>`:     "passed",
		`<sparql12#t> a mf:NegativeSyntaxTest ; mf:action <doubt.ru>`:           "expected a syntax error",
		`<#t> a rdft:TestTurtleNegativeSyntax ; mf:action <doubted.ttl>`:        "passed",
		`<rdf12/m#t> a rdft:TestTurtlePositiveSyntax ; mf:action <doubted.ttl>`: "passed",

		`<#t> a rdft:TestNTriplesPositiveC14N ; mf:action <loose.nt> ; mf:result <canonical.nt>`: "passed",
		`<#t> a rdft:TestNTriplesPositiveC14N ; mf:action <loose.nt> ; mf:result <loose.nt>`:     "not the canonical spelling",
	} {
		node, _, _ := strings.Cut(entry, " ")
		write(t, "manifest.ttl", manifestPrefixes+`PREFIX ut: <http://www.w3.org/2009/sparql/tests/test-update#>
			PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> <> mf:entries ( `+node+" ) . "+entry+" .")
		expect(t, transcript(t, golden.Options{}, "manifest.ttl"), want)
	}
}
