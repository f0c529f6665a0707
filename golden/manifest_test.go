package golden_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/golden"
)

const manifestPrefixes = `
PREFIX mf: <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#>
PREFIX qt: <http://www.w3.org/2001/sw/DataAccess/tests/test-query#>
PREFIX sd: <http://www.w3.org/ns/sparql-service-description#>
PREFIX ent: <http://www.w3.org/ns/entailment/>
PREFIX rdft: <http://www.w3.org/ns/rdftest#>
`

const suiteFiles = `
-- tides.ttl --
<u:mon> <u:height> 4 . <u:tue> <u:height> 4 . <u:wed> <u:height> 05 .
-- heights.rq --
SELECT ?h { ?day <u:height> ?h } ORDER BY DESC(?h)
-- sum.rq --
SELECT (SUM(?h) AS ?sum) { GRAPH <tides.ttl> { ?day <u:height> ?h } }
-- copy.rq --
CONSTRUCT WHERE { <u:mon> ?p ?o }
-- bad.rq --
SELECT { }
-- heights.csv --
h
05
4
4
-- reversed.csv --
h
4
4
05
-- once.srj --
{"head": {"vars": ["h"]}, "results": {"bindings": [
  {"h": {"type": "literal", "value": "05", "datatype": "http://www.w3.org/2001/XMLSchema#integer"}},
  {"h": {"type": "literal", "value": "4", "datatype": "http://www.w3.org/2001/XMLSchema#integer"}}]}}
-- sum.srx --
<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head><variable name="sum"/></head><results><result>
<binding name="sum"><literal datatype="http://www.w3.org/2001/XMLSchema#integer">+13</literal></binding></result></results></sparql>
-- unordered.ttl --
PREFIX rs: <http://www.w3.org/2001/sw/DataAccess/tests/result-set#>
[] a rs:ResultSet ; rs:solution [ rs:binding [ rs:variable "h" ; rs:value 4 ] ],
  [ rs:binding [ rs:variable "h" ; rs:value 05 ] ], [ rs:binding [ rs:variable "h" ; rs:value 4 ] ] .
-- indexed.ttl --
PREFIX rs: <http://www.w3.org/2001/sw/DataAccess/tests/result-set#>
[] a rs:ResultSet ; rs:solution [ rs:index 2 ; rs:binding [ rs:variable "h" ; rs:value 05 ] ],
  [ rs:index 1 ; rs:binding [ rs:variable "h" ; rs:value 4 ] ], [ rs:index 3 ; rs:binding [ rs:variable "h" ; rs:value 4 ] ] .
-- monday.ttl --
<u:mon> <u:height> 4 .
-- relative.ttl --
[] <p> <#o> .
-- relative.nt --
_:x <http://example.org/suite/p> <http://example.org/suite/relative.ttl#o> .
`

func TestManifestEntries(t *testing.T) {
	const heights = "a mf:QueryEvaluationTest ; mf:action [ qt:query <heights.rq> ; qt:data <tides.ttl> "
	enter(t, suiteFiles)
	for _, c := range []struct{ entry, want string }{
		{heights + "] ; mf:result <heights.csv>", "passed"},
		{heights + "] ; mf:result <reversed.csv>", "their order differs"},
		{heights + "] ; mf:result <once.srj>", "0 missing (-), 1 extra (+)"},
		{heights + "] ; mf:result <once.srj> ; mf:resultCardinality mf:LaxCardinality", "passed"},
		{heights + "] ; mf:result <unordered.ttl>", "passed"},
		{heights + "] ; mf:result <indexed.ttl>", "their order differs"},
		{heights + "] ; mf:result <monday.ttl>", "expected a graph"},
		{heights + "]", "the test has no mf:result"},
		{heights + "; qt:data <http://example.org/far.ttl> ] ; mf:result <heights.csv>", "qt:data must name a local file"},
		{heights + "; sd:entailmentRegime ( ent:Simple ent:RIF ) ] ; mf:result <heights.csv>", "passed manifest.ttl#t@Simple\nskipped manifest.ttl#t@RIF"},
		{heights + "; qt:serviceData [ ] ] ; mf:result <heights.csv>", "skipped"},
		{"a mf:QueryEvaluationTest ; mf:action [ qt:query <sum.rq> ; qt:graphData <tides.ttl> ] ; mf:result <sum.srx>", "passed"},
		{"a mf:QueryEvaluationTest ; mf:action [ qt:query <copy.rq> ; qt:data <tides.ttl> ] ; mf:result <monday.ttl>", "passed"},
		{"a mf:QueryEvaluationTest ; mf:action [ qt:query <copy.rq> ; qt:data <tides.ttl> ] ; mf:result <tides.ttl>", "2 missing"},
		{"a mf:PositiveSyntaxTest11 ; mf:action <sum.rq>", "passed"},
		{"a mf:PositiveSyntaxTest ; mf:action <bad.rq>", "bad.rq:1:"},
		{"a mf:NegativeSyntaxTest11 ; mf:action <bad.rq>", "passed"},
		{"a mf:NegativeSyntaxTest ; mf:action <sum.rq>", "expected a syntax error"},
		{"a mf:NegativeSyntaxTest ; mf:action <lost.rq>", "failed"},
		{"a rdft:TestNTriplesNegativeSyntax ; mf:action <monday.ttl>", "passed"},
		{"a rdft:TestTurtleNegativeSyntax ; mf:action <monday.ttl>", "expected a syntax error"},
		{"a rdft:TestTurtleEval ; mf:action <relative.ttl> ; mf:result <relative.nt>", "passed"},
		{"a rdft:TestTurtleEval ; mf:action <monday.ttl> ; mf:result <relative.nt>", "1 missing (-), 1 extra (+)"},
		{"a mf:ProtocolTest", "skipped manifest.ttl#t\nunsupported kind of test: ProtocolTest\nfailed .\nevery test is skipped"},
		{`mf:name "untyped"`, "has no rdf:type"},
	} {
		write(t, "manifest.ttl", manifestPrefixes+"<> mf:assumedTestBase <http://example.org/suite/> ; mf:entries ( <#t> ) . <#t> "+c.entry+" .")
		got := transcript(t, golden.Options{}, ".")
		if expect(t, got, c.want); c.want == "passed" && got != "passed manifest.ttl#t\n" {
			t.Errorf("%s: %s", c.entry, got)
		}
	}
}

func TestManifestIncludes(t *testing.T) {
	enter(t, `
-- manifest.ttl --`+manifestPrefixes+`<> mf:include ( <inner/suite.ttl> <manifest.ttl> <lost.ttl> ) .
-- inner/suite.ttl --`+manifestPrefixes+`<> mf:include ( <../manifest.ttl> ) ;
  mf:entries ( [ a mf:PositiveSyntaxTest ; mf:name "no IRI" ; mf:action <q.rq> ] ) .
-- inner/q.rq --
ASK { }
-- inner/manifest-loop.ttl --`+manifestPrefixes+`PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
<> mf:entries _:list . _:list rdf:first <#t> ; rdf:rest _:list .
-- own.rq --
# sparql2dl: --results-only
ASK { }
-- own.result --
true
`)
	verdicts := regexp.MustCompile(`(?m)^(passed|failed) .*`).FindAllString(transcript(t, golden.Options{}, "."), -1)
	expectExactly(t, strings.Join(verdicts, "\n"), "failed inner/manifest-loop.ttl\npassed inner/suite.ttl#no IRI\nfailed lost.ttl\npassed own.rq")
}
