package inquiry

import (
	"context"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// suggestions are the regimes worth trying, the weakest first. Each has those that
// it adds to, and words of which the data must use one for it to add anything.
var suggestions = []struct {
	regime, namespace string
	words             string
	above             []string
}{
	{"rdfs", vocab.RDFS, "subClassOf subPropertyOf domain range", []string{"", entailment.Simple, "rdf"}},
	{
		entailment.OWLRL, vocab.OWL,
		"sameAs equivalentClass equivalentProperty inverseOf onProperty intersectionOf unionOf oneOf propertyChainAxiom hasKey " +
			"TransitiveProperty SymmetricProperty FunctionalProperty InverseFunctionalProperty",
		[]string{"", entailment.Simple, "rdf", "rhodf", "rdfs", "d"},
	},
}

// regimeThatGives returns the weakest regime under which a missing goal is true, or "".
func (q *inquiry) regimeThatGives(ctx context.Context) string {
	if q.hasBlankNode() { // labels differ from regime to regime
		return ""
	}
	for _, s := range suggestions {
		isUsed := func(word string) bool {
			_, known := q.Terms.Lookup(rdf.IRI(s.namespace + word))
			return known
		}
		if !slices.Contains(s.above, q.Config().Entailment) || !slices.ContainsFunc(strings.Fields(s.words), isUsed) {
			continue
		}
		trial := *q
		config := q.Config()
		config.Entailment, config.Fetch = s.regime, nil
		trial.Job = q.Quietly(config)
		// A trial that fails, on inconsistent data for instance, suggests nothing.
		if _, model, err := trial.ask(ctx); err == nil && model.True.Len() > 0 {
			return s.regime
		}
	}
	return ""
}
