package check

import (
	"context"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/sparql/lint"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// checkVocabulary runs only if there is data, and all that could supply a
// predicate or a class was read.
func (c *checker) checkVocabulary(ctx context.Context) {
	queries := c.allQueries()
	for _, rule := range c.sources.Ready {
		queries = append(queries, rule.Query)
	}
	if len(queries) == 0 || c.incomplete || c.fail(c.job.Load(ctx, c.sources.All(), dataset.Everything())) {
		return
	}
	isGraph := map[string]bool{}
	for _, named := range c.sources.Named {
		isGraph[named.IRI] = true
	}
	data := lint.Data{Mentions: c.knows, Entails: c.mayEntail(), HasGraph: func(name string) bool {
		_, isFile := c.given(name)
		return isFile || isGraph[name]
	}}
	hasData := false
	for _, location := range c.sources.All() {
		document, _ := c.job.Loader.Loaded(location)
		predicates, classes := document.Vocabulary()
		data.Predicates, data.Classes = append(data.Predicates, predicates...), append(data.Classes, classes...)
		hasData = hasData || !slices.Contains(c.sources.Rules, location) && slices.ContainsFunc(predicates, isNoView)
		for _, name := range document.Graphs {
			isGraph[name.Value()] = true
		}
	}
	imports := c.regime != nil && c.regime.IsOWL() && slices.Contains(data.Predicates, rdf.IRI(vocab.OWL+"imports"))
	if hasData && !imports {
		c.warnings = append(c.warnings, lint.Vocabulary(queries, data)...)
	}
}

func isNoView(predicate rdf.Term) bool { return predicate != rdf.IRI(vocab.DefinedBy) }

// mayEntail returns a test of whether the regime could make a predicate or a class
// of a term: one of its own, or any that a schema can speak of.
func (c *checker) mayEntail() func(rdf.Term) bool {
	if c.regime == nil {
		return func(rdf.Term) bool { return false }
	}
	own := map[rdf.Term]bool{}
	for _, rule := range c.regime.Rules {
		for _, literal := range append(slices.Clip(rule.Body), rule.Head) {
			for term := range datalog.Terms(literal) {
				own[term.Value] = true
			}
		}
	}
	return func(term rdf.Term) bool {
		isBuiltIn := strings.HasPrefix(term.Value(), vocab.XSD) || c.regime.IsOWL() && strings.HasPrefix(term.Value(), vocab.OWL)
		return own[term] || isBuiltIn || c.knows(term)
	}
}

// knows reports whether a term was met in loading.
func (c *checker) knows(term rdf.Term) bool {
	_, known := c.job.Terms.Lookup(term)
	return known
}
