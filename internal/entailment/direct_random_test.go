package entailment_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/entailment/konclude"
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An author writes random ontologies in OWL 2 EL, in RL, or in a mixture.
type author struct {
	*rand.Rand
	el, rl bool
}

func (a author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }
func (a author) class() string                 { return a.pick(":A", ":B", ":C", ":D", ":E") }
func (a author) individual() string            { return a.pick(":a", ":b", ":c", ":d") }

// Only :s and :t are the results of chains, so :p and :q stay simple.
func (a author) simple() string   { return a.pick(":p", ":q") }
func (a author) property() string { return a.pick(":p", ":p", ":q", ":s", ":t") }

func restriction(property, how, filler string) string {
	return fmt.Sprintf("[ owl:onProperty %s ; owl:%s %s ]", property, how, filler)
}

// expression returns a class expression for the left side of a subclass axiom, or for the right.
func (a author) expression(right bool, depth int) string {
	if depth == 0 {
		return a.class()
	}
	inner := func() string { return a.expression(right, depth-1) }
	switch n := a.IntN(20); {
	case n < 3:
		return "[ owl:intersectionOf (" + inner() + " " + inner() + ") ]"
	case n < 10 && (a.el || !right):
		return restriction(a.property(), "someValuesFrom", inner())
	case n == 10:
		return restriction(a.property(), "hasValue", a.individual())
	case n == 11 && (a.el || !right) && a.IntN(2) == 0:
		return "[ owl:oneOf (" + a.individual() + ") ]"
	case n == 12 && a.el:
		return restriction(a.simple(), "hasSelf", "true")
	case n == 13 && a.rl && !right:
		return "[ owl:unionOf (" + inner() + " " + inner() + ") ]"
	case n < 15 && a.rl && right:
		return a.pick(restriction(a.property(), "allValuesFrom", inner()), restriction(a.simple(), "maxCardinality", "1"))
	}
	return a.class()
}

func (a author) axiom() string {
	switch n := a.IntN(40); {
	case n < 6:
		return a.individual() + " a " + a.expression(true, 1)
	case n < 12:
		return a.individual() + " " + a.property() + " " + a.individual()
	case n < 14:
		return a.pick(":p rdfs:subPropertyOf :q", ":q rdfs:subPropertyOf :s", ":p rdfs:subPropertyOf :t", ":s rdfs:subPropertyOf :t")
	case n < 17:
		return a.pick(":s a owl:TransitiveProperty", ":t a owl:TransitiveProperty", ":s owl:propertyChainAxiom (:p :q)", ":t owl:propertyChainAxiom (:s :p)")
	case n < 19:
		return a.property() + " rdfs:domain " + a.class()
	case n < 21:
		return a.simple() + " rdfs:range " + a.class()
	case n == 21 && a.IntN(2) == 0:
		return ":A owl:disjointWith :B"
	case n < 24 && a.rl:
		return a.pick(":p owl:inverseOf :q", ":q a owl:SymmetricProperty", ":p a owl:FunctionalProperty", ":q a owl:InverseFunctionalProperty", ":a owl:sameAs :b")
	case n < 32:
		return a.class() + " rdfs:subClassOf " + a.expression(true, 2)
	}
	return a.expression(false, 2) + " rdfs:subClassOf " + a.expression(true, a.IntN(2))
}

func (a author) ontology() string {
	var text strings.Builder
	for sort, names := range [...]string{":A :B :C :D :E", ":p :q :s :t", ":a :b :c :d"} {
		for name := range strings.FieldsSeq(names) {
			fmt.Fprintf(&text, "%s a owl:%s . ", name, [...]string{"Class", "ObjectProperty", "NamedIndividual"}[sort])
		}
	}
	for range 8 + a.IntN(10) {
		text.WriteString("\n" + a.axiom() + " .")
	}
	return text.String()
}

func readOntology(t *testing.T, data string) *owl.Ontology {
	t.Helper()
	program, err := compile(t.Context(), "", under(sparql2dl.Simple, data))
	if err != nil {
		t.Fatal(err)
	}
	result, err := program.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var triples []owl.Triple
	for q := range result.Quads() {
		triples = append(triples, owl.Triple{S: q.Subject, P: q.Predicate, O: q.Object})
	}
	o, err := owl.Read(t.Context(), slices.Values(triples))
	if err != nil || len(o.Unread) > 0 {
		t.Fatal(err, o.Unread)
	}
	return o
}

const (
	assertionsQuery   = `SELECT ?x ?p ?y { { ?x ?p ?y } UNION { ?x a ?y BIND(rdf:type AS ?p) } UNION { ?x owl:sameAs ?y BIND(owl:sameAs AS ?p) } }`
	subsumptionsQuery = `SELECT ?c ?d { ?c rdfs:subClassOf ?d }`
)

// peerAnswers returns Konclude's rows for the two queries.
func peerAnswers(t *testing.T, peer *konclude.Reasoner, o *owl.Ontology) (map[string][]string, error) {
	t.Helper()
	task := konclude.Task{Axioms: o.Axioms, Individuals: owl.Sorted(o.Individuals)}
	for _, assertion := range o.Assertions {
		task.Axioms = append(task.Axioms, o.Axiom(assertion))
	}
	var meanings []string
	ask := func(class *owl.Expr, predicate string, object rdf.Term) {
		task.Classes, meanings = append(task.Classes, class), append(meanings, predicate+" "+spell(object))
	}
	classes := owl.Sorted(o.Classes)
	for _, class := range classes {
		ask(owl.Leaf(owl.Class, class), "type", class)
	}
	subsumptions, err := peer.Subsumptions(t.Context(), task, task.Classes)
	if err != nil {
		return nil, err
	}
	rows := map[string][]string{}
	for _, pair := range subsumptions {
		rows[subsumptionsQuery] = append(rows[subsumptionsQuery], spell(classes[pair.Below], classes[pair.Above]))
	}
	for _, value := range task.Individuals {
		ask(owl.New(owl.OneOf, owl.Leaf(owl.Individual, value)), "sameAs", value)
		for _, p := range owl.Sorted(o.Properties) {
			ask(owl.New(owl.HasValue, owl.Leaf(owl.Property, p), owl.Leaf(owl.Individual, value)), spell(p), value)
		}
	}
	members, err := peer.Members(t.Context(), task)
	for _, pair := range members {
		rows[assertionsQuery] = append(rows[assertionsQuery], spell(task.Individuals[pair.Below])+" "+meanings[pair.Above])
	}
	return rows, err
}

func missingFrom(rows, wanted []string) []string {
	return slices.DeleteFunc(slices.Clone(wanted), func(row string) bool { return slices.Contains(rows, row) })
}

// The rules must prove nothing that Konclude does not, and all that it does unless they warn.
func TestNativeAnswersEqualKonclude(t *testing.T) {
	peer := &konclude.Reasoner{Path: testenv.Peer(t, "Konclude"), Timeout: 20 * time.Second}
	withoutKonclude(t)
	for seed := range uint64(randomDirectOntologies) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			a := author{Rand: rand.New(rand.NewPCG(seed, 0)), el: seed%4 != 2, rl: seed%4 >= 2}
			data := a.ontology()
			want, verdict := peerAnswers(t, peer, readOntology(t, data))
			if verdict != nil && !errors.Is(verdict, konclude.ErrInconsistent) {
				t.Fatalf("%v\n%s", verdict, data)
			}
			for _, query := range []string{assertionsQuery, subsumptionsQuery} {
				opts, warnings := direct(data)
				got, err := answer(t.Context(), query, opts)
				isComplete := warnings.Len() == 0
				if !isComplete && query == assertionsQuery && a.el != a.rl && !strings.Contains(data, "rdfs:range") {
					t.Errorf("a warning within a profile: %s\n%s", warnings, data)
				}
				switch isClash := err != nil && strings.Contains(err.Error(), "inconsistent"); {
				case verdict != nil && (isClash || !isComplete):
				case verdict != nil || err != nil:
					t.Errorf("%s: got the error %v, want %v\n%s", query, err, verdict, data)
				case len(missingFrom(want[query], got)) > 0, isComplete && len(missingFrom(got, want[query])) > 0:
					t.Errorf("%s: extra %q, missing %q, %s\n%s", query, missingFrom(want[query], got), missingFrom(got, want[query]), warnings, data)
				}
			}
		})
	}
}

func (a author) question() string {
	return "SELECT * { " + a.pick(
		"?x a "+a.expression(false, 2), "?x a "+some(a.property(), "?c"),
		"?c rdfs:subClassOf "+a.expression(false, 2), a.expression(true, 2)+" rdfs:subClassOf ?c",
		"?p rdfs:domain ?c", "?p rdfs:range ?c", "?p rdfs:subPropertyOf ?q",
	) + " }"
}

// An axiom about other names brings Konclude in. It must have nothing to add
// where the rules gave no warning.
func TestKoncludeAddsNothingToCompleteAnswers(t *testing.T) {
	testenv.Peer(t, "Konclude")
	const beyond = "\n:Z rdfs:subClassOf [ owl:unionOf (:Z1 :Z2) ] ."
	type answered struct {
		data, query string
		rows        []string
	}
	var complete []answered
	t.Run("natively", func(t *testing.T) {
		withoutKonclude(t)
		for seed := range uint64(randomDirectOntologies) {
			a := author{Rand: rand.New(rand.NewPCG(seed, 1)), el: seed%4 != 2, rl: seed%4 >= 2}
			data, query := a.ontology(), a.question()
			opts, warnings := direct(data)
			if rows, err := answer(t.Context(), query, opts); err == nil && warnings.Len() == 0 {
				complete = append(complete, answered{data, query, rows})
			}
		}
	})
	if len(complete) < randomDirectOntologies/4 {
		t.Errorf("only %d answers are complete", len(complete))
	}
	for i, c := range complete {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			opts, _ := direct(c.data + beyond)
			rows, err := answer(t.Context(), c.query, opts)
			rows = slices.DeleteFunc(rows, func(row string) bool { return strings.Contains(row, "Z") })
			if err != nil || !slices.Equal(rows, c.rows) {
				t.Errorf("%s: Konclude adds %q, and the error %v\n%s", c.query, missingFrom(c.rows, rows), err, c.data)
			}
		})
	}
}
