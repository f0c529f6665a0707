package entailment_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

func withoutKonclude(t *testing.T) { t.Helper(); t.Setenv("PATH", t.TempDir()) }

// direct returns the options for a text under owl-direct, and where their warnings go.
func direct(data string) (sparql2dl.Options, *strings.Builder) {
	opts, warnings := under(sparql2dl.OWLDirect, data), &strings.Builder{}
	opts.Warn = func(w *sparql2dl.Diagnostic) { warnings.WriteString(w.Error()) }
	return opts, warnings
}

type directCase struct{ name, data, query, want string }

func (c directCase) check(t *testing.T) {
	t.Helper()
	t.Parallel()
	opts, warnings := direct(c.data)
	if expect(t, opts, c.query, c.want); isThorough {
		expect(t, generic(opts), c.query, c.want)
	}
	if warnings.Len() > 0 {
		t.Errorf("unexpected warning: %s", warnings)
	}
}

func some(property, filler string) string { return restriction(property, "someValuesFrom", filler) }

func restricted(datatype, facets string) string {
	return "[ owl:onDatatype " + datatype + " ; owl:withRestrictions (" + facets + ") ]"
}

func TestDirectNatively(t *testing.T) {
	withoutKonclude(t)
	nests := ":Jay rdfs:subClassOf " + some(":nestsIn", ":Oak") + " . :Oak rdfs:subClassOf :Tree . :j a :Jay . "
	for _, c := range []directCase{
		{"existential", nests, "SELECT ?x { ?x a " + some(":nestsIn", ":Tree") + " }", "j"},
		{"no witness is an answer", nests, "SELECT * { { ?x :nestsIn ?y } UNION { ?x a :Tree } UNION { ?x :nestsIn [] } }", ""},
		{"no expression is a class", nests, "SELECT ?c { ?x a " + some(":nestsIn", ":Tree") + ", ?c }", "Jay, Thing"},
		{"subclasses of an expression", nests, "SELECT ?c { ?c rdfs:subClassOf " + some(":nestsIn", ":Tree") + " }", "Jay, Nothing"},
		{"superclasses of an expression", nests + ":nestsIn rdfs:domain :Bird .", "SELECT ?c { " + some(":nestsIn", ":Oak") + " rdfs:subClassOf ?c }", "Bird, Thing"},
		{"variables in an expression", nests, "SELECT ?p ?c { :j a " + some("?p", "?c") + " }", "nestsIn Oak, nestsIn Thing, nestsIn Tree"},
		{"a variable value", ":j :eats :nut . :j :age 3 .", "SELECT ?p ?v { :j a " + restriction("?p", "hasValue", "?v") + " }", "age 3, eats nut"},
		{"range of a witness", nests + ":nestsIn rdfs:range :Home .", "SELECT ?x { ?x a " + some(":nestsIn", ":Home") + " }", "j"},
		{"chain into a witness", nests + ":k :childOf :j . :raisedIn owl:propertyChainAxiom (:childOf :nestsIn) .", "SELECT ?x { ?x a " + some(":raisedIn", ":Tree") + " }", "k"},
		{"chain through a witness", nests + ":Oak rdfs:subClassOf " + restriction(":in", "hasValue", ":wood") + " . :livesIn owl:propertyChainAxiom (:nestsIn :in) .", "SELECT * { ?x :livesIn ?y }", "j wood"},
		{"nominal", nests + ":Oak rdfs:subClassOf [ owl:oneOf (:old) ] .", "SELECT * { :j :nestsIn ?y . ?y a :Tree }", "old"},
		{"self", ":Jay rdfs:subClassOf " + restriction(":preens", "hasSelf", "true") + " . :j a :Jay .", "SELECT * { ?x :preens ?y }", "j j"},
		{"a cycle is no loop", ":Jay rdfs:subClassOf " + some(":feeds", ":Jay") + " . :j a :Jay .", "SELECT * { ?x a " + restriction(":feeds", "hasSelf", "true") + " }", ""},
		{"reflexive", ":near a owl:ReflexiveProperty . :j a :Jay .", "SELECT * { ?x :near ?y }", "j j"},
		{"inverse in an expression", ":j :eats :nut .", "SELECT * { ?x a " + some("[ owl:inverseOf :eats ]", "owl:Thing") + " }", "nut"},
		{"data existential", ":Jay rdfs:subClassOf " + some(":ring", "xsd:string") + " . :j a :Jay .", "SELECT * { ?x a " + restriction(":ring", "minCardinality", "1") + " }", "j"},
		{"bounds", ":e :g 7 . :f :g 4 . :h :g 06 . :i :g 9.5 . :k :g 5e0 .", "SELECT * { ?x a " + some(":g", restricted("xsd:decimal", "[ xsd:minInclusive 5 ] [ xsd:maxExclusive 9.5 ]")) + " }", "e, h"},
		{"patterns", `:e :ring "AB1" . :f :ring "xAB1" . :h :ring "AB1"@en .`, "SELECT * { ?x a " + some(":ring", restricted("xsd:string", `[ xsd:pattern "[A-Z]+1" ]`)) + " }", "e"},
		{"a name that only the query has", nests + ":partOf a owl:TransitiveProperty . :j a " + some(":partOf", ":Flock") + " .", "SELECT * { ?x a [ owl:oneOf (:j :stranger) ] }", "j"},
		{"subproperties", ":p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :r .", "SELECT * { :p rdfs:subPropertyOf ?q }", "p, q, r"},
		{"annotations", `:note a owl:AnnotationProperty ; rdfs:domain :Noted . :j :note "x" ; rdfs:label "J" ; :age 3 .`, "SELECT * { { ?x ?p ?v } UNION { ?x a :Noted } }", "j age 3"},
		{"negation", nests + ":k a :Crow .", "SELECT ?x { ?x a owl:Thing FILTER NOT EXISTS { ?x a " + some(":nestsIn", ":Tree") + " } }", "k"},
		{"graphs apart", ":g { " + nests + " } :h { :j a :Jay }", "SELECT * { GRAPH ?g { ?x a " + some(":nestsIn", ":Tree") + " } }", "g j"},
		{"graphs merged", ":g { " + nests + " } :h { :k a :Jay }", "SELECT * FROM :g FROM :h { ?x a " + some(":nestsIn", ":Tree") + " }", "j, k"},
		{"rules both ways", nests + ":k :heard :j . CONSTRUCT { ?x a :Jay } WHERE { ?x :heard [ a " + some(":nestsIn", ":Tree") + " ] } :m :heard :k .", "SELECT * { ?x a :Jay }", "j, k, m"},
		{"a rule derives an existential", ":Jay :dwells :Oak . :j a :Jay . CONSTRUCT { ?c rdfs:subClassOf " + some(":nestsIn", "?d") + " } WHERE { ?c :dwells ?d }", "SELECT * { ?x a " + some(":nestsIn", ":Oak") + " }", "j"},
		{"a rule with negation", nests + ":k a :Crow . CONSTRUCT { ?x a :Stray } WHERE { ?x a :Crow FILTER NOT EXISTS { ?x a :Jay } }", "SELECT * { ?x a :Stray }", "k"},
		{"describe", `:Jay rdfs:subClassOf :Bird . :j a :Jay .`, "DESCRIBE :j", "j type Bird, j type Jay"},
		{"materialize", `:Jay rdfs:subClassOf :Bird . :j a :Jay ; rdfs:label "J" .`, "", "Jay subClassOf Bird, j label J, j type Bird, j type Jay"},
	} {
		t.Run(c.name, c.check)
	}
}

const eitherWay = ":Egg rdfs:subClassOf [ owl:unionOf (:Blue :Green) ] . :Blue rdfs:subClassOf :Bright . :Green rdfs:subClassOf :Bright . :e a :Egg . "

func TestDirectWithKonclude(t *testing.T) {
	testenv.Peer(t, "Konclude")
	atLeast := func(n string) string { return some(":grams", restricted("xsd:integer", "[ xsd:minInclusive "+n+" ]")) }
	for _, c := range []directCase{
		{"cases", eitherWay, "SELECT * { ?x a :Bright }", "e"},
		{"subsumption", eitherWay, "SELECT * { :Egg rdfs:subClassOf ?c }", "Bright, Egg, Thing"},
		{"property assertion", eitherWay + ":f :likes :g . :f a " + some(":loves", "owl:Thing") + " . :loves rdfs:subPropertyOf :likes . :likes a owl:FunctionalProperty .", "SELECT * { ?x :loves ?y }", "f g"},
		{"equality", ":x a [ owl:oneOf (:a :b) ] ; owl:differentFrom :a .", "SELECT * { :x owl:sameAs ?y }", "b, x"},
		{"difference", ":A owl:disjointWith :B . :a a :A . :b a :B .", "SELECT * { :a owl:differentFrom ?y }", "b"},
		{"disjointness", ":A owl:disjointWith :B . :C rdfs:subClassOf :B .", "SELECT * { :C owl:disjointWith ?c }", "A, Nothing"},
		{"facets", ":e a " + atLeast("7") + " . :f a " + atLeast("4") + " . :g :grams 06 .", "SELECT * { ?x a " + atLeast("5") + " }", "e, g"},
		{"kinds of integer", eitherWay + `:e :grams 7 . :f :grams 700 . :g :grams "7"@en .`, "SELECT * { ?x a " + some(":grams", "[ owl:unionOf (xsd:byte xsd:string) ]") + " }", "e"},
		{"keys", eitherWay + `:Bright owl:hasKey (:mark) . :e :mark 1 . :f a :Egg ; :mark 1 ; a [ owl:complementOf :Blue ] .`, "SELECT * { ?x a :Green }", "e, f"},
		{"rules in a cycle", eitherWay + ":e :next :f . :f :next :g . CONSTRUCT { ?y a :Egg } WHERE { ?x a :Bright ; :next ?y }", "SELECT * { ?x a :Bright }", "e, f, g"},
		{
			"text stays text", eitherWay + `<http://example.org/a)(b> :note "\") SubClassOf(\\ \n é" . :b :note "x" .`,
			"SELECT * { ?x a " + some(":note", restricted("xsd:string", "[ xsd:minLength 3 ]")) + " }", "a)(b",
		},
	} {
		t.Run(c.name, c.check)
	}
	t.Run("inconsistent", func(t *testing.T) {
		opts, _ := direct(":e a [ owl:unionOf (:A :B) ] . :A rdfs:subClassOf owl:Nothing . :B rdfs:subClassOf owl:Nothing . :f a :C .")
		_, err := answer(t.Context(), "ASK {}", opts)
		if expectError(t, err, "inconsistent", "ClassAssertion(ObjectUnionOf(:A :B) :e)"); err != nil && strings.Contains(err.Error(), ":f") {
			t.Errorf("the error shows an axiom that has no part in it: %v", err)
		}
	})
	t.Run("negation does not reach it", func(t *testing.T) {
		opts, warnings := direct(eitherWay + ":f a :Stone . CONSTRUCT { ?x a :Egg } WHERE { ?x a :Stone FILTER NOT EXISTS { ?x a :Hard } }")
		if expect(t, opts, "SELECT * { ?x a :Egg }", "e, f"); !strings.Contains(warnings.String(), "rules with negation") {
			t.Errorf("got the warnings %q", warnings)
		}
	})
}

func TestDirectWarns(t *testing.T) {
	withoutKonclude(t)
	for _, c := range []directCase{
		{"union", eitherWay, "ASK {}", "SubClassOf(:Egg ObjectUnionOf(:Blue :Green))\ninstall the reasoner Konclude"},
		{"in a pattern", ":a :p :b .", "ASK { :a a " + restriction(":p", "allValuesFrom", ":C") + " }", "a pattern asks about ObjectAllValuesFrom(:p :C)"},
		{"profiles mixed", ":A rdfs:subClassOf " + some(":p", ":B") + " . :p a owl:FunctionalProperty .", "ASK {}", "FunctionalObjectProperty(:p)"},
		{"endless list", ":A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .", "ASK {}", "does not end in rdf:nil"},
		{"cyclic expression", ":A rdfs:subClassOf _:c . _:c owl:complementOf _:c .", "ASK {}", "contains itself"},
		{"mixed values", ":a :p :b, 1 .", "ASK {}", "all literals or all individuals"},
		{"annotation", `:a rdfs:label "a" .`, "ASK { ?x rdfs:label ?l }", "has no answers"},
		{"characteristic", ":p a owl:TransitiveProperty .", "ASK { ?p a owl:TransitiveProperty }", "only what is stated"},
	} {
		t.Run(c.name, func(t *testing.T) {
			opts, warnings := direct(c.data)
			if _, err := answer(t.Context(), c.query, opts); err != nil || !strings.Contains(warnings.String(), c.want) {
				t.Errorf("got the error %v and the warnings %q, want a warning with %q", err, warnings, c.want)
			}
		})
	}
}

func TestDirectWhenKoncludeFails(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "Konclude"), []byte("#!"+testenv.Peer(t, "sh")+"\nexit 3\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
	opts, warnings := direct(eitherWay)
	expect(t, opts, "SELECT * { ?x a :Egg }", "e")
	if got := warnings.String(); !strings.Contains(got, "ObjectUnionOf(:Blue :Green)") || !strings.Contains(got, "exit status 3") {
		t.Errorf("got the warnings %q", got)
	}
	opts, warnings = direct(":e a :Egg .") // it is not asked
	if expect(t, opts, "SELECT * { ?x a :Egg }", "e"); warnings.Len() > 0 {
		t.Errorf("unexpected warning: %s", warnings)
	}
}

func TestDirectErrors(t *testing.T) {
	withoutKonclude(t)
	for _, c := range []directCase{
		{"empty witness", ":a a " + some(":p", "[ owl:intersectionOf (:A :B) ]") + " . :A owl:disjointWith :B .", "ASK {}", "inconsistent"},
		{"empty world", "owl:Thing rdfs:subClassOf " + some(":p", "owl:Nothing") + " .", "ASK {}", "inconsistent"},
		{"through a rule", ":A owl:disjointWith :B . :a a :A . CONSTRUCT { ?x a :B } WHERE { ?x a :A }", "ASK {}", "cax-dw"},
		{"half a restriction", "", "ASK { ?x a [ owl:onProperty :p ] }", "no class expression of OWL 2"},
		{"variable cardinality", "", "ASK { ?x a " + restriction(":p", "minCardinality", "?n") + " }", "a variable where owl-direct allows none"},
		{"misplaced", "", "ASK { ?x :p " + some(":p", ":A") + " }", "cannot stand here"},
		{"unused", "", "ASK { " + some(":p", ":A") + " }", "says nothing about"},
	} {
		t.Run(c.name, func(t *testing.T) {
			opts, _ := direct(c.data)
			_, err := answer(t.Context(), c.query, opts)
			expectError(t, err, c.want)
		})
	}
}

func TestDirectOnDataset(t *testing.T) {
	withoutKonclude(t)
	opts, _ := direct(":Jay rdfs:subClassOf " + some(":nestsIn", ":Oak") + ` . :j a :Jay ; :age 3 ; rdfs:label "J" .`)
	data, err := sparql2dl.Load(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	result, err := data.Query(t.Context(), sparql2dl.Text("q.rq", prologue+"SELECT * { ?x ?p ?v ; a "+some(":nestsIn", ":Oak")+" }"))
	if err != nil {
		t.Fatal(err)
	}
	var rows []string
	for row := range result.Rows() {
		rows = append(rows, spell(row...))
	}
	if fmt.Sprint(rows) != "[j age 3]" {
		t.Errorf("got %q", rows)
	}
}
