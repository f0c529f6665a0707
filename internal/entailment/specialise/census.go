package specialise

import (
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Census watches the terms of documents that are not in memory. It keeps one
// of each rare sort that [Plan.dropIdleRules] asks about, and must know them all.
type Census struct {
	examples [4]rdf.Term
}

// Note looks at a term, which may be borrowed.
func (c *Census) Note(t rdf.Term) {
	key, hasValue := values.Key(t)
	for i, isRare := range [...]bool{hasValue && key != t, values.IsIllTyped(t), values.IsNumbered(t), isTripleTerm(t)} {
		if isRare && !c.examples[i].IsBound() {
			c.examples[i] = termkey.Clone(t)
		}
	}
}
