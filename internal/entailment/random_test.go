package entailment_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the seed of the first random ontology")
	seeds     = flag.Uint64("seeds", defaultSeeds, "how many random ontologies to try")
)

// A generator fills in templates. Each of $i, $c, $p and $v becomes a random
// individual, class, property or value, $e a class expression and $t any term.
type generator struct{ *rand.Rand }

func (g generator) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

var placeholder = regexp.MustCompile(`\$[icpvet]`)

func (g generator) fill(templates ...string) string {
	return placeholder.ReplaceAllStringFunc(g.oneOf(templates...), func(kind string) string {
		switch rare := g.IntN(25) == 0; {
		case kind == "$t" || rare && kind == "$i":
			return g.fill("$c", "$p", ":a", ":b")
		case kind == "$i":
			return g.oneOf(":a", ":b", ":c", ":d", ":e")
		case kind == "$c" && rare:
			return g.oneOf("owl:Thing", "owl:Class", "rdfs:Class", "owl:TransitiveProperty", "owl:FunctionalProperty", "rdf:Property")
		case kind == "$c":
			return g.oneOf(":A", ":B", ":C", ":D", ":E")
		case kind == "$p" && rare:
			return g.oneOf("rdf:type", "rdfs:subClassOf", "rdfs:subPropertyOf", "owl:sameAs", "rdfs:domain", "rdf:_2", "rdfs:member")
		case kind == "$p":
			return g.oneOf(":p", ":q", ":r", ":s")
		case kind == "$v":
			return g.fill("$i", "$i", "$i", "$i", "$i", "1", "01", "1.0", `"x"`)
		}
		return g.expression()
	})
}

func (g generator) expression() string {
	return g.fill("$c", "$c", "$c",
		"[ owl:intersectionOf ($c $e) ]", "[ owl:unionOf ($c $c) ]", "[ owl:oneOf ($i $i) ]",
		"[ owl:onProperty $p ; owl:someValuesFrom $e ]", "[ owl:onProperty $p ; owl:allValuesFrom $c ]",
		"[ owl:onProperty $p ; owl:someValuesFrom xsd:integer ]", "[ owl:onProperty [ owl:inverseOf $p ] ; owl:someValuesFrom $c ]",
		"[ owl:onProperty $p ; owl:hasValue $v ]", "[ owl:onProperty $p ; owl:maxCardinality 1 ]",
		"[ owl:onProperty $p ; owl:maxQualifiedCardinality 1 ; owl:onClass $c ]")
}

func (g generator) statement() string {
	switch n := g.IntN(20); {
	case n < 9:
		return g.fill("$i $p $v .", "$i $p $i .", "$i a $c .")
	case n < 13:
		return g.fill("$c rdfs:subClassOf $c .", "$p rdfs:subPropertyOf $p .", "$p rdfs:domain $c .", "$p rdfs:range $c .")
	case n < 15:
		return g.fill("$e rdfs:subClassOf $e .", "$c owl:equivalentClass $e .", "$i a $e .", "$c a owl:Class .", "$p a owl:ObjectProperty .")
	case n < 17:
		return g.fill("$p a owl:FunctionalProperty .", "$p a owl:InverseFunctionalProperty .", "$p a owl:TransitiveProperty .",
			"$p a owl:SymmetricProperty .", "$p owl:inverseOf $p .", "$p owl:equivalentProperty $p .",
			"$p owl:propertyChainAxiom ($p $p) .", "$c owl:hasKey ($p) .", "$c owl:hasKey ($p $p) .")
	case n < 18:
		return g.fill("$i owl:sameAs $i .", "$i owl:sameAs $v .", "$c owl:sameAs $c .", "$p owl:sameAs $p .")
	case n < 19:
		return g.rule()
	}
	return g.fill("$i $p $i .", "$i $p $i .", "$c owl:disjointWith $c .", "$i owl:differentFrom $i .", "$p a owl:IrreflexiveProperty .",
		"[] a owl:AllDifferent ; owl:members ($i $i) .", "$t $p $t .")
}

func (g generator) rule() string {
	return g.fill(
		"CONSTRUCT { ?x $p ?y } WHERE { ?y $p ?x }",
		"CONSTRUCT { ?y ?q ?x } WHERE { ?p :opposite ?q . ?x ?p ?y } $p :opposite $p .",
		"CONSTRUCT { ?x a ?d } WHERE { ?c :like ?d . ?x a ?c FILTER NOT EXISTS { ?x $p [] } } $c :like $c .",
		"CONSTRUCT { ?x a $c } WHERE { ?x $p ?y FILTER NOT EXISTS { ?x a $c } }",
		"CONSTRUCT { ?c rdfs:subClassOf $c } WHERE { $i a ?c }",
		"CONSTRUCT { $p rdfs:range $c } WHERE { ?x a $c }",
		"CONSTRUCT { $c rdfs:subClassOf $c } WHERE { FILTER NOT EXISTS { $i a $c } }",
		"CONSTRUCT { $p a owl:FunctionalProperty } WHERE { $i $p ?y }",
		"CONSTRUCT { ?x owl:sameAs ?y } WHERE { ?x $p ?y ; a $c }",
		"CONSTRUCT { ?x owl:sameAs $i } WHERE { ?x a $c MINUS { ?x $p ?y } }",
		"CONSTRUCT { ?x $p ?c } WHERE { ?x rdfs:subClassOf ?c }")
}

func (g generator) dataset() string {
	statements := func(n int) string {
		var lines []string
		for range n {
			lines = append(lines, g.statement())
		}
		return strings.Join(lines, "\n")
	}
	data := statements(6 + g.IntN(14))
	if g.IntN(3) == 0 {
		data += "\n:g {\n" + statements(8) + "\n}"
	}
	return data
}

func (g generator) query() string {
	return "SELECT * " + g.fill("{ ?x a $c }", "{ $i a ?c }", "{ ?x $p ?y }", "{ $i ?p ?y }", "{ ?x ?p $v }",
		"{ ?x $p ?y . ?y a $c }", "{ ?x a ?c . ?c rdfs:subClassOf $c }", "{ ?x owl:sameAs $i }", "{ $p rdfs:range ?c }",
		"{ ?x a $c OPTIONAL { ?x $p ?y } }", "{ ?x $p [] FILTER NOT EXISTS { ?x a $c } }", "{ $i $p+ ?y }",
		"{ GRAPH ?g { ?x a $c } }", "{ GRAPH ?g { ?x $p ?y } }", "{ ?x $p ?v . ?y $p ?v }", "{ ?x $p ?v OPTIONAL { ?y $p ?v } }")
}

// outcome is the answer or, since either may name any of several clashes, the
// bare word "inconsistent".
func outcome(t *testing.T, query string, opts sparql2dl.Options) []string {
	t.Helper()
	lines, err := answer(t.Context(), query, opts)
	if err != nil && strings.Contains(err.Error(), "is inconsistent") {
		return []string{"inconsistent"}
	} else if err != nil {
		return []string{"error", err.Error()}
	}
	return lines
}

func TestSpecialisedRulesEqualGenericOnes(t *testing.T) {
	regimes := []sparql2dl.Entailment{sparql2dl.OWLRL, sparql2dl.RDFS, sparql2dl.OWLRL, sparql2dl.RhoDF, sparql2dl.OWLRL, sparql2dl.D, sparql2dl.OWLRL}
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			g := generator{rand.New(rand.NewPCG(seed, 5))}
			compareWithGeneric(t, regimes[seed%uint64(len(regimes))], g.dataset(), "", g.query(), g.query())
		})
	}
}

func compareWithGeneric(t *testing.T, regime sparql2dl.Entailment, data string, queries ...string) {
	t.Helper()
	opts := under(regime, data)
	for _, query := range queries {
		want, got := outcome(t, query, generic(opts)), outcome(t, query, opts)
		if diff := cmp.Diff(want, got); diff != "" || slices.Contains(want, "error") {
			t.Fatalf("under %s, %q on\n%s\n(-generic +specialised):\n%s%s", regime, query, data, diff, want[:min(len(want), 2)])
		}
	}
}

// Each class has too many subclasses to get rules of its own. By the seed, there
// are also enough properties to share steps, or too many to get rules of their own.
func TestLargeOntologiesEqualGenericRules(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			g := generator{rand.New(rand.NewPCG(seed, 7))}
			data := ":Z rdfs:subClassOf :A, :B, :C, :D, :E . " + repeated(110, ":Z%[1]d rdfs:subClassOf :Z .")
			data += repeated([]int{0, 5, 110}[seed%3], `:Z%[1]d owl:onProperty :z%[1]d ; owl:hasValue :b . :z%[1]d rdfs:subPropertyOf :q ; rdfs:domain :Z .`)
			data += repeated(int(seed%3)*5, `:A rdfs:subClassOf [ owl:onProperty :z%[1]d ; owl:allValuesFrom :B ] . :c :z%[1]d :d ; a :Z%[1]d .
				[ owl:onProperty :z%[1]d ; owl:someValuesFrom :C ] rdfs:subClassOf :D .`)
			for range 25 {
				data += g.fill("$i $p $i .", "$i a $c .", "$i a $e .", "$c rdfs:subClassOf $c .", "$c a owl:Class .", "$p rdfs:subPropertyOf $p .",
					"[ owl:onProperty :p ; owl:someValuesFrom $e ] owl:equivalentClass $c .", "[ owl:onProperty :p ; owl:allValuesFrom $c ] owl:equivalentClass $c .",
					"$c owl:equivalentClass [ owl:intersectionOf ($c [ owl:onProperty $p ; owl:someValuesFrom $c ]) ] .",
					"$c owl:equivalentClass [ owl:intersectionOf ($c $c $e) ] .", "[ owl:intersectionOf ($c) ] rdfs:subClassOf $c .") + "\n"
			}
			compareWithGeneric(t, sparql2dl.OWLRL, data, g.fill("SELECT * { ?x a $c }"), g.fill("SELECT * { $i a ?c }"), g.fill("SELECT * { ?c rdfs:subClassOf $c }"))
		})
	}
}

// There are too many graphs to probe one by one.
func TestManyGraphsEqualGenericRules(t *testing.T) {
	regimes := []sparql2dl.Entailment{sparql2dl.RDFS, sparql2dl.OWLRL, sparql2dl.D}
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			g := generator{rand.New(rand.NewPCG(seed, 8))}
			statement := func() string {
				return g.fill("$i $p $v .", "$i a $c .", "$i a $c .", "$c rdfs:subClassOf $c .", "$p rdfs:subPropertyOf $p .", "$p rdfs:range $c .",
					"$p owl:inverseOf $p .", "$c owl:intersectionOf ($c $c) .", "[ owl:onProperty $p ; owl:someValuesFrom $c ] rdfs:subClassOf $c .")
			}
			data := statement() + statement() + g.oneOf("", "", ":g3 { :a owl:sameAs :b }", ":g3 { :A owl:disjointWith :B }")
			for graph := range 18 {
				data += fmt.Sprintf("\n:g%d { %s %s %s %s }", graph, statement(), statement(), statement(), statement())
			}
			compareWithGeneric(t, regimes[seed%uint64(len(regimes))], data, "", g.fill("SELECT * { GRAPH ?g { ?x a $c } }"), g.fill("SELECT * { GRAPH :g3 { ?x $p ?y } }"))
		})
	}
}
