package specialise

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Census watches the terms of documents that are not in memory. It keeps one
// of each rare sort that [Plan.withoutIdleRules] asks about, and must know them all.
type Census struct {
	examples [3]rdf.Term
}

// Note looks at a term, which may be borrowed.
func (c *Census) Note(t rdf.Term) {
	key, hasValue := values.Key(t)
	for i, isRare := range [...]bool{hasValue && key != t, values.IsIllTyped(t), values.IsNumbered(t)} {
		if isRare && !c.examples[i].IsBound() {
			c.examples[i] = termkey.Clone(t)
		}
	}
}

// neededRules is [Plan.withoutIdleRules], with a census standing in for the data if there is one.
func (p *Plan) neededRules() []datalog.Rule {
	judge := *p
	if p.data.Census != nil {
		judge.data = Data{Terms: store.NewDictionary(), InMemory: true}
		for _, t := range p.data.Census.examples {
			judge.data.Terms.Intern(t)
		}
	}
	return judge.withoutIdleRules(p.regime.Rules)
}
