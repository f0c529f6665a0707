package entailment_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
)

// A firing is data that sets off a rule, and the triples that the rule then
// concludes. A rule that finds an inconsistency concludes nothing.
type firing struct{ rule, data, conclusion string }

func rdfsFirings() []firing {
	return []firing{
		{"rdfD2", ":a :p :b", ":p a rdf:Property"},
		{"rdf-axioms", "", "rdf:nil a rdf:List"},
		{"axioms", "", "rdf:first a rdf:Property"},
		{"rdf-members", ":a :p rdf:_7", "rdf:_7 a rdf:Property"},
		{"rdfs-members", "rdf:_7 :p :b", "rdf:_7 rdfs:range rdfs:Resource"},
		{"rdfs-axioms", "", "rdf:Bag rdfs:subClassOf rdfs:Container"},
		{"rdfs1", "", "xsd:string a rdfs:Datatype"},
		{"rdfs2", ":p rdfs:subPropertyOf [ rdfs:domain :C ] . :a :p :b", ":a a :C"},
		{"rdfs3", ":p rdfs:range :C . :a :p :b", ":b a :C"},
		{"rdfs4a", ":a :p :b", ":a a rdfs:Resource"},
		{"rdfs4b", ":a :p :b", ":b a rdfs:Resource"},
		{"rdfs5", ":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :r", ":p rdfs:subPropertyOf :r"},
		{"rdfs6", ":a :p :b", ":p rdfs:subPropertyOf :p"},
		{"rdfs7", ":p rdfs:subPropertyOf :q . :a :p :b", ":a :q :b"},
		{"rdfs8", ":a a :C", ":C rdfs:subClassOf rdfs:Resource"},
		{"rdfs9", ":C rdfs:subClassOf :D . :a a :C", ":a a :D"},
		{"rdfs10", ":a a :C", ":C rdfs:subClassOf :C"},
		{"rdfs11", ":C rdfs:subClassOf :D . :D rdfs:subClassOf :E", ":C rdfs:subClassOf :E"},
		{"rdfs12", ":a rdf:_3 :b", ":a rdfs:member :b"},
		{"rdfs13", ":D a rdfs:Datatype", ":D rdfs:subClassOf rdfs:Literal"},
		{"ill-typed", `:a :p "tall"^^xsd:integer`, ""},
		{"dt-type1", "", "xsd:byte a rdfs:Datatype"},
		{"dt-eq", ":a :p 02 . :b :q 2.0", ":a :p ?v . :b :q ?v"},
		{"dt-not-type", ":p rdfs:range xsd:byte . :a :p 300", ""},
		{"rdfs-reifies", ":a rdf:reifies :b", ":b a rdfs:Proposition"},
		{"dt-direction", `:p rdfs:range rdf:dirLangString . :a :p "x"@en`, ""},
		{"answers", ":p rdfs:range :C . :a :p :b, 1", "?x a :C FILTER NOT EXISTS { ?y a :C FILTER isLiteral(?y) }"},
	}
}

func owlFirings() []firing {
	const on = ":R owl:onProperty :p ; "
	return []firing{
		{"lists", ":C owl:oneOf (:a :b :c :d :e :f :g :h :i :j :k :l)", ":l a :C"},
		{"eq-ref", ":a :p :b", ":a owl:sameAs :a . :p owl:sameAs :p . :b owl:sameAs :b"},
		{"eq-sym", ":a owl:sameAs :b", ":b owl:sameAs :a"},
		{"eq-trans", ":a owl:sameAs :b . :b owl:sameAs :c", ":a owl:sameAs :c"},
		{"eq-rep-s", ":a owl:sameAs :b . :a :p :c", ":b :p :c"},
		{"eq-rep-p", ":p owl:sameAs :q . :a :p :c", ":a :q :c"},
		{"eq-rep-o", ":C owl:sameAs :D . :a a :C ; :p :C", ":a a :D ; :p :D"},
		{"eq-diff1", ":a owl:sameAs :b . :c owl:sameAs :b . :a owl:differentFrom :c", ""},
		{"eq-diff2", "[] a owl:AllDifferent ; owl:members (:a :b :c) . :c owl:sameAs :a", ""},
		{"eq-diff3", "[] a owl:AllDifferent ; owl:distinctMembers (:a :b :a)", ""},
		{"prp-ap", "", "rdfs:label a owl:AnnotationProperty"},
		{"prp-dom", ":p rdfs:domain :C . :a :p :b", ":a a :C"},
		{"prp-rng", ":p rdfs:range :C . :a :p :b", ":b a :C"},
		{"prp-fp", ":p a owl:FunctionalProperty . :a :p :b, :c", ":b owl:sameAs :c"},
		{"prp-ifp", ":p a owl:InverseFunctionalProperty . :a :p 1 . :b :p 1.0", ":a owl:sameAs :b"},
		{"prp-irp", ":p a owl:IrreflexiveProperty . :a :p :a", ""},
		{"prp-symp", ":p a owl:SymmetricProperty . :a :p :b", ":b :p :a"},
		{"prp-asyp", ":p a owl:AsymmetricProperty . :a :p :b . :b :p :a", ""},
		{"prp-trp", ":p a owl:TransitiveProperty . :a :p :b . :b :p :c", ":a :p :c"},
		{"prp-spo1", ":p rdfs:subPropertyOf :q . :a :p :b", ":a :q :b"},
		{"prp-spo2", ":r owl:propertyChainAxiom (:p [ owl:inverseOf :q ] :p) . :a :p :b . :c :q :b ; :p :d", ":a :r :d"},
		{"prp-eqp1", ":p owl:equivalentProperty :q . :a :p :b", ":a :q :b"},
		{"prp-eqp2", ":p owl:equivalentProperty :q . :a :q :b", ":a :p :b"},
		{"prp-pdw", ":p owl:propertyDisjointWith :q . :a :p :b ; :q :b", ""},
		{"prp-adp", "[] a owl:AllDisjointProperties ; owl:members (:p :q :r) . :a :p :b ; :r :b", ""},
		{"prp-inv1", ":p owl:inverseOf :q . :a :p :b", ":b :q :a"},
		{"prp-inv2", ":p owl:inverseOf :q . :a :q :b", ":b :p :a"},
		{
			"prp-key", ":C owl:hasKey (:p :q) . :a a :C ; :p 1 ; :q 2 . :b a :C ; :p 1 ; :q 2 . :c a :C ; :p 1 ; :q 3 . :d :p 1 ; :q 2",
			":a owl:sameAs :b FILTER NOT EXISTS { :a owl:sameAs :c } FILTER NOT EXISTS { :a owl:sameAs :d }",
		},
		{"prp-npa1", "[] owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetIndividual :b . :a :p :b", ""},
		{"prp-npa2", "[] owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetValue 1 . :a :p 01", ""},
		{"cls-thing", "", "owl:Thing a owl:Class"},
		{"cls-nothing1", "", "owl:Nothing a owl:Class"},
		{"cls-nothing2", ":C rdfs:subClassOf owl:Nothing . :a a :C", ""},
		{"cls-int1", ":C owl:intersectionOf (:D :E :F) . :a a :D, :E, :F . :b a :E, :F", ":a a :C FILTER NOT EXISTS { :b a :C }"},
		{"cls-int2", ":C owl:intersectionOf (:D :E) . :a a :C", ":a a :D, :E"},
		{"cls-uni", ":C owl:unionOf (:D :E) . :a a :E", ":a a :C"},
		{"cls-com", ":C owl:complementOf :D . :a a :C, :D", ""},
		{"cls-svf1", on + "owl:someValuesFrom :C . :a :p :b . :b a :C", ":a a :R"},
		{"cls-svf2", on + "owl:someValuesFrom owl:Thing . :a :p :b", ":a a :R"},
		{"cls-avf", on + "owl:allValuesFrom :C . :a a :R ; :p :b", ":b a :C"},
		{"cls-hv1", on + "owl:hasValue :b . :a a :R", ":a :p :b"},
		{"cls-hv2", on + `owl:hasValue "3"^^xsd:int . CONSTRUCT { :a :p ?n } WHERE { BIND(1 + 2 AS ?n) } :b :p :c`, ":a a :R"},
		{"cls-maxc1", on + `owl:maxCardinality "0"^^xsd:nonNegativeInteger . :a a :R ; :p :b`, ""},
		{"cls-maxc2", on + "owl:maxCardinality 1 . :a a :R ; :p :b, :c", ":b owl:sameAs :c"},
		{"cls-maxqc1", on + "owl:maxQualifiedCardinality 0 ; owl:onClass :C . :a a :R ; :p :b . :b a :C", ""},
		{"cls-maxqc2", on + "owl:maxQualifiedCardinality 0 ; owl:onClass owl:Thing . :a a :R ; :p :b", ""},
		{
			"cls-maxqc3", on + "owl:maxQualifiedCardinality 1 ; owl:onClass :C . :a a :R ; :p :b, :c, :d . :b a :C . :c a :C",
			":b owl:sameAs :c FILTER NOT EXISTS { :b owl:sameAs :d }",
		},
		{"cls-maxqc4", on + "owl:maxQualifiedCardinality 1 ; owl:onClass owl:Thing . :a a :R ; :p :b, :c", ":b owl:sameAs :c"},
		{"cls-oo", ":C owl:oneOf (:a :b)", ":a a :C . :b a :C"},
		{"cax-sco", ":C rdfs:subClassOf :D . :a a :C", ":a a :D"},
		{"cax-eqc1", ":C owl:equivalentClass :D . :a a :C", ":a a :D"},
		{"cax-eqc2", ":C owl:equivalentClass :D . :a a :D", ":a a :C"},
		{"cax-dw", ":C owl:disjointWith :D . :a a :C, :D", ""},
		{"cax-adc", "[] a owl:AllDisjointClasses ; owl:members (:C :D :E) . :a a :C, :E", ""},
		{"dt-type2", on + "owl:someValuesFrom [ owl:unionOf (xsd:byte xsd:date) ] . :a :p 7.0 . :b :p 700", ":a a :R FILTER NOT EXISTS { :b a :R }"},
		{"dt-diff", on + "owl:maxQualifiedCardinality 1 ; owl:onClass owl:Thing . :a a :R ; :p 1, 2", ""},
		{"cax-dw", `:p rdfs:range :C . :C owl:disjointWith rdfs:Literal . :a :p "x"`, ""},
		{"cax-adc", `:p rdfs:range :C . [] a owl:AllDisjointClasses ; owl:members (:C xsd:byte) . :a :p 1`, ""},
		{"cls-com", `:p rdfs:range [ owl:complementOf xsd:string ] . :a :p "x"`, ""},
		{"cls-maxqc1", on + "owl:maxQualifiedCardinality 0 ; owl:onClass xsd:integer . :a a :R ; :p 1", ""},
		{"dt-diff", on + "owl:maxQualifiedCardinality 1 ; owl:onClass xsd:integer . :a a :R ; :p 1, 2", ""},
		{"dt-diff", ":p a owl:FunctionalProperty . :a :p 1, 2", ""},
		{"dt-diff", `:p a owl:FunctionalProperty . :a :p "<i/>"^^rdf:XMLLiteral, "<b/>"^^rdf:XMLLiteral`, ""},
		{"dt-maxqc1", on + "owl:maxQualifiedCardinality 0 ; owl:onDataRange [ owl:oneOf (01 2) ] . :a a :R ; :p 1", ""},
		{"dt-maxqc3", on + "owl:maxQualifiedCardinality 1 ; owl:onDataRange xsd:byte . :a a :R ; :p 1, 2.0", ""},
		{"dt-maxqc3", on + `owl:maxQualifiedCardinality 1 ; owl:onDataRange rdfs:Literal . :a a :R ; :p 1, "x"`, ""},
		{"prp-pdw", ":p owl:propertyDisjointWith :q . :a :p 1 ; :q 01", ""},
		{"prp-adp", "[] a owl:AllDisjointProperties ; owl:members (:p :q) . :a :p 1.0 ; :q 01", ""},
		{"prp-key", ":C owl:hasKey (:p :q) . :a a :C ; :p 01 ; :q 2 . :b a :C ; :p 1.0 ; :q 02", ":a owl:sameAs :b"},
		{"dt-type2", on + "owl:someValuesFrom :D . :D a rdfs:Datatype . :q rdfs:range :D . :b :q 01 . :a :p 1", ":a a :R"},
		{"dt-not-type", on + `owl:allValuesFrom xsd:date . :a a :R ; :p "today"`, ""},
		{"scm-cls", ":C a owl:Class", ":C rdfs:subClassOf :C, owl:Thing ; owl:equivalentClass :C . owl:Nothing rdfs:subClassOf :C"},
		{"scm-sco", ":C rdfs:subClassOf :D . :D rdfs:subClassOf :E", ":C rdfs:subClassOf :E"},
		{"scm-eqc1", ":C owl:equivalentClass :D", ":C rdfs:subClassOf :D . :D rdfs:subClassOf :C"},
		{"scm-eqc2", ":C rdfs:subClassOf :D . :D rdfs:subClassOf :C", ":C owl:equivalentClass :D"},
		{"scm-op", ":p a owl:ObjectProperty", ":p rdfs:subPropertyOf :p ; owl:equivalentProperty :p"},
		{"scm-dp", ":p a owl:DatatypeProperty", ":p rdfs:subPropertyOf :p ; owl:equivalentProperty :p"},
		{"scm-spo", ":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :r", ":p rdfs:subPropertyOf :r"},
		{"scm-eqp1", ":p owl:equivalentProperty :q", ":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :p"},
		{"scm-eqp2", ":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :p", ":p owl:equivalentProperty :q"},
		{"scm-dom1", ":p rdfs:domain :C . :C rdfs:subClassOf :D", ":p rdfs:domain :D"},
		{"scm-dom2", ":q rdfs:domain :C . :p rdfs:subPropertyOf :q", ":p rdfs:domain :C"},
		{"scm-rng1", ":p rdfs:range :C . :C rdfs:subClassOf :D", ":p rdfs:range :D"},
		{"scm-rng2", ":q rdfs:range :C . :p rdfs:subPropertyOf :q", ":p rdfs:range :C"},
		{"scm-hv", on + "owl:hasValue :a . :S owl:onProperty :q ; owl:hasValue :a . :p rdfs:subPropertyOf :q", ":R rdfs:subClassOf :S"},
		{"scm-svf1", on + "owl:someValuesFrom :C . :S owl:onProperty :p ; owl:someValuesFrom :E . :C rdfs:subClassOf [ rdfs:subClassOf :E ] . :a a :R", ":a a :S"},
		{"scm-svf2", on + "owl:someValuesFrom :C . :S owl:onProperty :q ; owl:someValuesFrom :C . :p rdfs:subPropertyOf :q", ":R rdfs:subClassOf :S"},
		{"scm-avf1", on + "owl:allValuesFrom :C . :S owl:onProperty :p ; owl:allValuesFrom :D . :C rdfs:subClassOf :D", ":R rdfs:subClassOf :S"},
		{"scm-avf2", on + "owl:allValuesFrom :C . :S owl:onProperty :q ; owl:allValuesFrom :C . :p rdfs:subPropertyOf :q", ":S rdfs:subClassOf :R"},
		{"scm-int", ":C owl:intersectionOf (:D :E)", ":C rdfs:subClassOf :D, :E"},
		{"scm-uni", ":C owl:unionOf (:D :E)", ":D rdfs:subClassOf :C . :E rdfs:subClassOf :C"},
		{"ext-thing", ":p a owl:ObjectProperty", ":p rdfs:domain owl:Thing ; rdfs:range owl:Thing"},
		{"ext-inv", ":p owl:inverseOf :q ; rdfs:domain :C . :q rdfs:domain :D", ":q rdfs:range :C . :p rdfs:range :D"},
	}
}

func TestEachRuleFires(t *testing.T) {
	for regime, firings := range map[sparql2dl.Entailment][]firing{sparql2dl.D: rdfsFirings(), sparql2dl.OWLRL: owlFirings()} {
		for _, f := range firings {
			t.Run(f.rule, func(t *testing.T) {
				t.Parallel()
				opts := under(regime, ":z :z :z . "+f.data+strings.Repeat(" .", min(len(f.data), 1)))
				for _, opts := range modes(opts) {
					if f.conclusion != "" {
						expect(t, opts, "ASK { "+f.conclusion+" }", "yes")
						continue
					}
					_, err := answer(t.Context(), "ASK { :z :z :z }", opts)
					expectError(t, err, "inconsistent", "(rule "+f.rule+")")
				}
				if opts.Entailment = sparql2dl.Simple; f.conclusion != "" {
					expect(t, opts, "ASK { "+f.conclusion+" }", "")
				}
			})
		}
	}
}

func TestEachRuleHasANameAndAFiring(t *testing.T) {
	firings := slices.Concat(rdfsFirings(), owlFirings())
	for _, name := range []string{"rhodf", "rdf", "rdfs", "d", "owl-rl"} {
		regime, err := entailment.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range regime.Rules {
			if rule := entailment.RuleName(r.Origin); !slices.ContainsFunc(firings, func(f firing) bool { return f.rule == rule }) {
				t.Errorf("%s: no test fires the rule %q", r.Origin.Position(), rule)
			}
		}
	}
}
