package entailment_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl"
)

// genericDataset returns rules with variable predicates and classes, and data
// for them. It has no RDFS term, so rhodf adds nothing to it.
func (g generator) genericDataset() string {
	const (
		property = "(:p|:q|:r|:s|:opposite)"
		term     = "(:a|:b|:c|:p|:q|:A)"
		class    = "(:A|:B|:C)"
	)
	words := strings.NewReplacer("$P", property, "$T", term, "$C", class)
	var lines []string
	add := func(n int, templates ...string) {
		for range n {
			lines = append(lines, choice.ReplaceAllStringFunc(words.Replace(g.oneOf(templates...)), func(options string) string {
				return g.oneOf(strings.Split(strings.Trim(options, "()"), "|")...)
			}))
		}
	}
	add(8+g.IntN(10), "$T $P $T .", "$T $P $T .", "$T a $C .", "$P :opposite $P .", "$C :like $C .", "$P a :Symmetric .",
		"[] :from $P ; :to $P .", `$T :attribute [ :name "q" ; :value $T ] .`, ":g { $T $P $T . $P :opposite $P }")
	add(2+g.IntN(4),
		"CONSTRUCT { ?o ?q ?s } WHERE { ?p :opposite ?q . ?s ?p ?o }",
		"CONSTRUCT { ?o ?p ?s } WHERE { ?p a :Symmetric . ?s ?p ?o ; a $C }",
		"CONSTRUCT { ?s ?q ?o } WHERE { [] :from ?p ; :to ?q . ?s ?p ?o FILTER NOT EXISTS { ?o ?q [] } }",
		"CONSTRUCT { ?s ?q ?o } WHERE { { ?p :opposite ?q } UNION { ?q :opposite ?p } ?s ?p ?o OPTIONAL { ?o $P ?w } FILTER (!BOUND(?w) || ?w != :a) }",
		"CONSTRUCT { ?s ?q ?o } WHERE { ?p :opposite+ ?q { SELECT DISTINCT ?s ?p ?o { ?s ?p ?o } } }",
		"CONSTRUCT { ?s ?q ?o } WHERE { ?s $P ?o OPTIONAL { ?o :opposite ?q } }",
		"CONSTRUCT { ?s ?q ?o } WHERE { VALUES ?q { :p :r } ?o ?q ?s MINUS { ?s a $C } }",
		"CONSTRUCT { ?s ?q ?o } WHERE { GRAPH ?g { ?p :opposite ?q . ?s ?p ?o } }",
		"CONSTRUCT { ?s ?p ?v } WHERE { ?s :attribute [ :name ?n ; :value ?v ] BIND (IRI(CONCAT(STR(:), ?n)) AS ?p) }",
		"CONSTRUCT { ?s ?p ?o } WHERE { ?s $P ?x . ?x ?p ?o }",
		"CONSTRUCT { ?s a ?d } WHERE { ?s a ?c . ?c :like ?d }",
		"CONSTRUCT { ?s a $C } WHERE { ?s $P [] FILTER NOT EXISTS { ?s a $C } }",
		"CONSTRUCT { ?s $P ?o } WHERE { ?s $P ?o FILTER NOT EXISTS { ?o $P ?s } }",
		"CONSTRUCT { $P :opposite $P } WHERE { FILTER NOT EXISTS { $T $P [] } }",
		"CONSTRUCT { ?p a :Symmetric } WHERE { ?s ?p ?s }")
	return strings.Join(lines, "\n")
}

var choice = regexp.MustCompile(`\(:\w+(\|:\w+)+\)`)

func TestFittedRulesEqualGenericOnes(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*seeds*5; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			g := generator{rand.New(rand.NewPCG(seed, 6))}
			data := g.genericDataset()
			opts := under(sparql2dl.RhoDF, data)
			opts.AllowUnsafe = true
			for _, query := range []string{"", "SELECT * { ?x " + g.oneOf(":p", ":q", ":r", "a") + " ?y }", "SELECT * { ?x a :A }"} {
				want := outcome(t, query, generic(opts))
				for _, regime := range []sparql2dl.Entailment{sparql2dl.Simple, sparql2dl.RhoDF} {
					opts := opts
					opts.Entailment = regime
					if diff := cmp.Diff(want, outcome(t, query, opts)); diff != "" || slices.Contains(want, "error") {
						t.Fatalf("under %s, %q on\n%s\n(-generic +fitted):\n%s%s", regime, query, data, diff, want[:min(len(want), 2)])
					}
				}
			}
		})
	}
}

func TestGenericRulesAreFitted(t *testing.T) {
	const data = `:has :opposite :of . :a :owns :b ; :attribute [ :name "size" ; :value 3 ] . [] :from :owns ; :to :has .
		CONSTRUCT { ?x :lonely true } WHERE { ?x :owns [] FILTER NOT EXISTS { ?x :knows [] } } `
	for _, rule := range []string{
		"CONSTRUCT { ?o ?q ?s } WHERE { ?p :opposite ?q . ?s ?p ?o }",
		"CONSTRUCT { ?s ?q ?o } WHERE { [] :from ?p ; :to ?q . ?s ?p ?o FILTER (STR(?o) != STR(?q)) }",
		"CONSTRUCT { ?s ?q ?o } WHERE { { ?p :opposite ?q } UNION { ?q :opposite ?p } ?s ?p ?o OPTIONAL { ?o :w ?w } FILTER (!BOUND(?w) || ?w != 1) }",
		"CONSTRUCT { ?s ?q ?o } WHERE { ?p :opposite+ ?q { SELECT DISTINCT ?s ?p ?o { ?s ?p ?o } } }",
		"CONSTRUCT { ?s ?p ?v } WHERE { ?s :attribute [ :name ?n ; :value ?v ] BIND (IRI(CONCAT(STR(:), ?n)) AS ?p) }",
	} {
		for _, regime := range []sparql2dl.Entailment{sparql2dl.Simple, sparql2dl.RhoDF} {
			program, err := compile(t.Context(), "SELECT * { ?x :lonely ?y }", under(regime, data+rule))
			if err != nil {
				t.Fatal(err)
			}
			// The rule derives nothing that the query needs, so none of it should be left.
			text, err := program.Export(t.Context(), sparql2dl.ExportOptions{Optimized: true})
			if err != nil || strings.Contains(text, ":opposite") || strings.Contains(text, ":from") || strings.Contains(text, ":attribute") {
				t.Errorf("under %s, %s\nis not fitted (error: %v):\n%s", regime, rule, err, text)
			}
		}
	}
}
