package why_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/explain/why"
	"github.com/sparql2dl/sparql2dl/rdf"
)

var cases = flag.Int("cases", 2, "how many random ontologies to try under each regime")

// ontology returns a few axioms and facts, which are always consistent.
func ontology(random *rand.Rand) string {
	shapes := []string{
		"C rdfs:subClassOf C", "P rdfs:subPropertyOf P", "P rdfs:domain C", "P rdfs:range C", "C owl:equivalentClass C",
		"P owl:inverseOf P", "P a owl:TransitiveProperty", "P a owl:FunctionalProperty", "I owl:sameAs I",
		"C owl:intersectionOf ( C C )", "C owl:unionOf ( C C )", "P owl:propertyChainAxiom ( P P )", "C owl:hasKey ( P )",
		"C owl:onProperty P ; owl:someValuesFrom C", "P rdfs:subPropertyOf [ owl:inverseOf P ; rdfs:domain C ]",
	}
	lines := []string{"I P I", "I P I", "I P I", "I a C", "I a C"}
	for range 5 {
		lines = append(lines, shapes[random.IntN(len(shapes))])
	}
	var data strings.Builder
	for _, line := range lines {
		for word := range strings.FieldsSeq(line) {
			if word == "C" || word == "P" || word == "I" {
				word = fmt.Sprint(":", word, random.IntN(3))
			}
			data.WriteString(word + " ")
		}
		data.WriteString(".\n")
	}
	return data.String()
}

// isInstance reports whether a rule, with a step's bindings, has the step's
// triple as its head and a premise for each of its triples. If it has no other
// atoms, there must be no other premises.
func isInstance(r datalog.Rule, step *why.Step) bool {
	values := map[string]rdf.Term{}
	for _, b := range step.Bindings {
		values[b.Variable] = b.Value
	}
	fits := func(a datalog.Atom, t why.Triple) bool {
		for i, term := range []rdf.Term{t.Subject, t.Predicate, t.Object} {
			arg := a.Args[i]
			if arg.IsNamed() && values[strings.ToLower(arg.Variable)] != term || !arg.IsVariable() && arg.Value != term {
				return false
			}
		}
		return true
	}
	if r.Head.Predicate != datalog.Triple && r.Head.Predicate != "axiom" || !fits(r.Head, step.Triple) {
		return false
	}
	triples, hasHelpers := 0, false
	for _, l := range r.Body {
		a, isAtom := l.(datalog.Atom)
		if hasHelpers = hasHelpers || isAtom && a.Predicate != datalog.Triple; a.Predicate != datalog.Triple {
			continue
		}
		if triples++; !slices.ContainsFunc(step.Premises, func(p why.Premise) bool { return fits(a, p.Triple) }) {
			return false
		}
	}
	return hasHelpers || len(step.Premises) <= triples
}

func TestEntailedTriplesHaveProofsByNamedRules(t *testing.T) {
	for _, name := range []string{"rhodf", "rdfs", "d", "owl-rl"} {
		regime, err := entailment.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		rulesNamed := map[string][]datalog.Rule{}
		for _, r := range regime.Rules {
			rulesNamed[entailment.RuleName(r.Origin)] = append(rulesNamed[entailment.RuleName(r.Origin)], r)
		}
		for seed := range uint64(*cases) {
			random := rand.New(rand.NewPCG(seed, 0))
			data := ontology(random)
			quads := materialized(t, name, data)
			random.Shuffle(len(quads), func(i, j int) { quads[i], quads[j] = quads[j], quads[i] })
			ours := slices.DeleteFunc(slices.Clone(quads), func(q rdf.Quad) bool {
				return !strings.Contains(q.Subject.Value(), "example.org/I") || strings.Contains(data, spell(q))
			})
			for _, q := range append(ours[:min(len(ours), 3)], quads[0]) {
				e := explain(t, name, data, spell(q))
				if e.Verdict != why.True || len(e.Steps) == 0 {
					t.Errorf("%s, seed %d: %s has no proof\n%s", name, seed, spell(q), data)
				}
				for _, step := range e.Steps {
					if step.By != why.ByData && !slices.ContainsFunc(rulesNamed[step.Name], func(r datalog.Rule) bool { return isInstance(r, step) }) {
						t.Errorf("%s, seed %d: %v is no instance of %q", name, seed, step.Triple, step.Name)
					}
				}
			}
		}
	}
}

func TestProofMayPassThroughTriplesThatRDFForbids(t *testing.T) {
	e := explain(t, "rhodf", ":feeds rdfs:subPropertyOf [ rdfs:domain :Water ] . :brook :feeds :pond .", ":brook a :Water")
	if !slices.ContainsFunc(e.Steps, func(s *why.Step) bool { return s.Name == "rdfs7" && s.Triple.Predicate.Kind() == rdf.KindBlank }) {
		t.Errorf("the proof is %v", e.Steps)
	}
}
