package solver

import (
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/source"
)

// A bound on facts alone does not bound memory, since a recursion can make each
// string longer than the last. So it brings a bound on the text of new terms.
const (
	textPerFact = 100
	leastText   = 250e6
)

func rationText(config native.Config) (lift func()) {
	const mostFacts = 1 << 40 // keeps the product in range
	bytes := max(textPerFact*min(config.MaxFacts, mostFacts), leastText)
	return config.Terms.Ration(bytes, source.Span{}.Errorf("the rules computed more than the limit of %d MB of new values", bytes/1e6).
		WithHint("if they do end, raise --max-facts, which allows %d bytes for each fact; if not, bound the recursion with a filter", textPerFact))
}
