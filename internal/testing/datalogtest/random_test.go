package datalogtest

import (
	"reflect"
	"slices"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

func TestRandomProgramsKeepTheirPromises(t *testing.T) {
	for seed := range uint64(200) {
		features := (All | Stable).Some(seed)
		p := Random(seed, features)
		if !reflect.DeepEqual(p, Random(seed, features)) {
			t.Fatalf("seed %d gives two programs", seed)
		}
		if err := analysis.CheckSafety(p); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if err := analysis.CheckStratified(p); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if analysis.InventsValues(p) {
			t.Fatalf("seed %d invents values", seed)
		}
		for _, c := range analysis.Dependencies(p.Rules).Components() {
			if c.ThroughNegation && features&NegationInRecursion == 0 {
				t.Fatalf("seed %d: %v recurse through negation", seed, c.Predicates)
			}
		}
	}
}

// A census says how much there is to get wrong in some random programs.
type census struct {
	models, undefined  int // programs with a model, and with undefined facts in it
	rules, firing      int // rules with a body, and those of them that derive something
	predicates, filled int // derived predicates, and those of them that have facts
}

func (c *census) add(p *datalog.Program) {
	m, err := Naive(p)
	if err != nil {
		return
	}
	c.models++
	c.undefined += min(len(m.undefined), 1)
	possible := m.certain.union(m.undefined)
	for _, r := range p.Rules {
		if len(r.Body) > 0 && !r.IsConstraint() {
			c.rules++
			c.firing += len(view{possible, m.certain, possible, m.certain}.consequences([]datalog.Rule{r}))
		}
	}
	for _, name := range slices.DeleteFunc(m.Predicates, func(name string) bool { return name[0] == 'e' }) {
		c.predicates++
		c.filled += min(len(possible[name]), 1)
	}
}

func TestRandomProgramsHaveRichModels(t *testing.T) {
	const programs = 100
	for name, features := range map[string]Features{
		"positive": 0, "stratified": Stratified, "triples": Triples | Negation,
		"negation": NegationInRecursion, "all": All, "stable": All | Stable,
	} {
		t.Run(name, func(t *testing.T) {
			var c census
			for seed := range uint64(programs) {
				c.add(Random(seed, features))
			}
			t.Logf("%+v", c)
			if c.models < programs/2 || c.firing < c.rules/2 || c.filled < c.predicates*2/3 {
				t.Errorf("the models are too poor: %+v", c)
			}
			if features&NegationInRecursion != 0 && c.undefined < c.models/3 {
				t.Errorf("too few models have undefined facts: %+v", c)
			}
		})
	}
}
