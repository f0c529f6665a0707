package why_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/explain/inquiry"
	"github.com/sparql2dl/sparql2dl/internal/explain/why"
)

// links is the length of a chain whose closure is far beyond mostFacts.
const (
	links     = 400
	mostFacts = 20_000
)

func explainWithin(t *testing.T, regime, data, triple string) (*why.Explanation, error) {
	t.Helper()
	e, err := engine.New(engine.Config{
		Inputs: resolve.Inputs{Data: []resolve.Input{{Name: "data.ttl", Text: prologue + data, InText: true}}}, Entailment: regime, MaxFacts: mostFacts,
	})
	if err != nil {
		t.Fatal(err)
	}
	return inquiry.Why(context.Background(), e, triple, "")
}

const (
	oneStep   = "CONSTRUCT { ?x :after ?y } WHERE { ?x :next ?y } "
	leftSteps = oneStep + "CONSTRUCT { ?x :after ?z } WHERE { ?x :after ?y . ?y :next ?z } "
	doubling  = oneStep + "CONSTRUCT { ?x :after ?z } WHERE { ?x :after ?y . ?y :after ?z } "
	noHeight  = -1
)

func TestExplanationsBesideAClosureThatIsTooLarge(t *testing.T) {
	classes := strings.ReplaceAll(chain(links), ":next", "rdfs:subClassOf") + ":it a :n0 ."
	for _, c := range []struct {
		name, regime, data, triple string
		verdict                    why.Verdict
		height                     int
		remark                     string
	}{
		{"unrelated", "", chain(links) + doubling + spreading, ":n3 a :Wet", why.True, 3, ""},
		{"by subject", "", chain(links) + leftSteps, ":n2 :after :n7", why.True, 5, ""},
		{"by object", "", chain(links) + oneStep + "CONSTRUCT { ?x :after ?z } WHERE { ?x :next ?y . ?y :after ?z }", ":n2 :after :n7", why.True, 5, ""},
		{"misspelt", "", chain(links) + leftSteps + ":n0 :colour :red .", ":n0 :color :red", why.Missing, noHeight, "Did you mean :colour?"},
		{"blank node", "", chain(links) + leftSteps + ":n0 :has [] . CONSTRUCT { ?x a :Owner } WHERE { ?x :has ?y }", ":n0 a :Owner", why.True, 1, "not labelled as materialize would"},
		{"doubling", "", chain(links) + doubling, ":n2 :after :n7", why.True, 5, "A lower proof may exist"},
		{"doubling, missing", "", chain(links) + doubling, ":n7 :after :n2", why.Missing, noHeight, "No reason is given"},
		{"negated", "", chain(links) + doubling + "CONSTRUCT { ?x a :Cut } WHERE { ?x :next [] FILTER NOT EXISTS { :n5 :after ?x } ?x :after ?y . ?y :next :n9 }", ":n2 a :Cut", why.True, noHeight, "No reason is given"},
		{"member", "rdfs", classes, ":it a :n9", why.True, 9, "A lower proof may exist"},
		{"subclass", "rdfs", classes, ":n2 rdfs:subClassOf :n6", why.True, 3, "A lower proof may exist"},
		{"stated", "rdfs", classes, ":it a :n0", why.True, 0, ""},
		{"no member", "rdfs", classes, ":n0 a :n9", why.Missing, noHeight, "No reason is given"},
		{"unrelated under a regime", "owl-rl", chain(links) + doubling + ":next rdfs:domain :Link .", ":n3 a :Link", why.True, 1, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			e, err := explainWithin(t, c.regime, c.data, c.triple)
			if err != nil {
				t.Fatal(err)
			}
			height := noHeight
			if len(e.Steps) > 0 {
				height = e.Steps[0].Height
			}
			remarks := strings.Join(e.Remarks, " ")
			if e.Verdict != c.verdict || height != c.height || !strings.Contains(remarks, c.remark) || c.remark == "" && remarks != "" {
				t.Errorf("it is %s at height %d: %s", e.Verdict, height, remarks)
			}
		})
	}
}

func TestTripleThatNeedsTooManyFactsIsAnError(t *testing.T) {
	data := chain(links) + leftSteps + "CONSTRUCT { :all :pairs ?n } WHERE { SELECT (COUNT(*) AS ?n) { ?x :after ?y } }"
	_, err := explainWithin(t, "", data, ":all :pairs 3")
	if want := fmt.Sprintf("more than %d facts before the triple could be explained", mostFacts); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}

func TestRuleThatCannotFireFailsAtTheRightClause(t *testing.T) {
	e := explain(t, "", chain(3)+leftSteps+"CONSTRUCT { ?x a :Gate } WHERE { ?x :after :n3 . ?x a :Never }", ":n0 a :Gate")
	if failure := e.Attempts[0].Failures[0]; len(failure.Held) != 1 || failure.Failed.Text != ":n0 a :Never" {
		t.Errorf("it fails with %v", failure)
	}
}

// A crowd makes the tables large enough to be looked up by their ends, and gives
// the search patterns with more matches than it binds ahead.
func crowd(size int) string {
	var data strings.Builder
	data.WriteString(`:plays rdfs:domain :Player ; rdfs:subPropertyOf :owns ; owl:inverseOf :playedBy . :Player rdfs:subClassOf :Member .
		:Soloist owl:intersectionOf ( :Member [ owl:onProperty :owns ; owl:someValuesFrom :Horn ] ) . :horn a :Horn .`)
	for i := range size {
		fmt.Fprintf(&data, ":m%d :plays :horn ; :badge %d .\n", i, i)
	}
	return data.String()
}

func TestProofsInACrowdAreLowest(t *testing.T) {
	for triple, want := range map[string]int{":m7 a :Soloist": 3, ":horn :playedBy :m7": 1, ":plays owl:sameAs :plays": 1} {
		if e := explain(t, "owl-rl", crowd(2100), triple); len(e.Steps) == 0 || e.Steps[0].Height != want {
			t.Errorf("%s has the proof %v, want one of height %d", triple, e.Steps, want)
		}
	}
}

func BenchmarkProofInACrowd(b *testing.B) {
	data := crowd(50_000)
	for _, triple := range []string{":m7 a :Soloist", ":horn a :Soloist"} {
		b.Run(triple, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				explain(b, "owl-rl", data, triple)
			}
		})
	}
}

const birds = `:Finch rdfs:subClassOf :Bird , [ owl:onProperty :eats ; owl:someValuesFrom :Seed ] .
	:Grazer owl:equivalentClass [ owl:onProperty :eats ; owl:someValuesFrom :Seed ] .
	:eats a owl:ObjectProperty . :Bird rdfs:subClassOf :Animal . :Fowl owl:equivalentClass :Bird . :pip a :Finch .`

func TestDirectSemanticsCallsNoAnswerMissing(t *testing.T) {
	for _, triple := range []string{
		":pip a :Grazer", // materialize prints it, and none of the others
		":pip a owl:Thing", ":Bird owl:equivalentClass :Fowl", ":Seed a owl:Class",
	} {
		e := explain(t, "owl-direct", birds, triple)
		isUnnamed := func(s *why.Step) bool { return s.By != why.ByData && s.Name == "" }
		isExplained := len(e.Steps) > 0 || strings.Contains(strings.Join(e.Remarks, " "), "owl-direct")
		if e.Verdict != why.True || !isExplained || slices.ContainsFunc(e.Steps, isUnnamed) {
			t.Errorf("%s is %s, by %v %v", triple, e.Verdict, e.Steps, e.Remarks)
		}
	}
	if e := explain(t, "owl-direct", birds, ":pip a :Seed"); e.Verdict != why.Missing {
		t.Errorf("a finch is a seed, by %v", e.Steps)
	}
}
