package entailment_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A large ontology is classified apart from the rules. Axioms about other names
// make a small one large, and must change no answer.
func TestLargeOntologyGetsTheAnswersOfTheRules(t *testing.T) {
	withoutKonclude(t)
	var padding strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&padding, "\n:Z%d rdfs:subClassOf :Z .", i)
	}
	for seed := range uint64(2 * randomDirectOntologies) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			a := author{Rand: rand.New(rand.NewPCG(seed, 2)), el: true, rl: seed%4 == 3}
			// Individuals and loops in class expressions would keep it with the rules.
			lines := slices.DeleteFunc(strings.Split(a.ontology()+"\n"+a.ontology(), "\n"), func(line string) bool {
				return strings.Contains(line, "hasValue") || strings.Contains(line, "oneOf") || strings.Contains(line, "hasSelf") ||
					seed%2 == 0 && strings.Contains(line, "propertyChainAxiom")
			})
			data := strings.Join(lines, "\n") + a.pick("", "\n:t a owl:TransitiveProperty . :p rdfs:subPropertyOf :t . :a :p :b . :b :t :c .")
			for _, query := range []string{subsumptionsQuery, a.question(), "SELECT * { ?x a " + some(":t", "?c") + " }"} {
				var outcomes [2]string
				for i, text := range []string{data, data + padding.String()} {
					opts, _ := direct(text)
					rows, err := answer(t.Context(), query, opts)
					rows = slices.DeleteFunc(rows, func(row string) bool { return strings.Contains(row, "Z") })
					outcomes[i] = fmt.Sprint(rows, err != nil)
				}
				if outcomes[0] != outcomes[1] {
					t.Errorf("%s\nsmall: %s\nlarge: %s\n%s", query, outcomes[0], outcomes[1], data)
				}
			}
		})
	}
}
