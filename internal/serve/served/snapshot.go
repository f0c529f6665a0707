package served

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// snapshotAnswers reports whether a query has the same answer on the snapshot
// as on the documents and their rules.
func (d *Dataset) snapshotAnswers(query *ast.Query) bool {
	config := d.config
	switch {
	case d.snapshot == "", d.partial && config.Settings.Stable:
		return false
	case len(query.Dataset) > 0 && len(config.Rules)+len(config.Shapes) > 0: // they add to the graph that FROM makes
		return false
	case config.Entailment == entailment.OWLDirect: // what a pattern matches depends on its form
		return false
	case entails(config) && extendsRegime(query, config.Entailment):
		return false
	}
	for _, clauses := range datasetsOf(query) {
		merged := 0
		for _, c := range clauses {
			if !c.Named {
				merged++
			}
			// A new graph needs closing, and its rules can tell undefined from false.
			isNew := c.Construct != nil || !d.graphs[rdf.IRI(c.IRI)]
			if isNew && (d.partial || entails(config)) {
				return false
			}
		}
		if config.ClosedDataset || entails(config) && merged != 1 {
			return false
		}
	}
	return true
}

// datasetsOf returns the FROM clauses of a query and of each ASK nested in it.
func datasetsOf(query *ast.Query) (all [][]ast.From) {
	add := func(clauses []ast.From) {
		if len(clauses) > 0 {
			all = append(all, clauses)
		}
	}
	add(query.Dataset)
	ast.InspectQuery(query, func(n ast.Node) bool {
		if nested, ok := n.(*ast.Exists); ok {
			add(nested.Dataset)
		}
		return true
	})
	return all
}

// extendsRegime reports whether a query's own terms can add to what a regime
// entails: a literal that matches by value, a container membership property, or
// a class expression.
func extendsRegime(query *ast.Query, regime string) (extends bool) {
	byValue := regime == "d" || strings.HasPrefix(regime, "owl")
	isExtension := func(t rdf.Term) bool {
		if t.Kind() == rdf.KindLiteral {
			return byValue && t.Datatype() != vocab.String && t.Datatype() != vocab.LangString
		}
		return strings.HasPrefix(t.Value(), vocab.RDF+"_") || strings.HasPrefix(regime, "owl") && buildsExpression(t)
	}
	ast.InspectQuery(query, func(n ast.Node) bool {
		if triples, ok := n.(*ast.Triples); ok {
			ast.Inspect(triples, func(n ast.Node) bool {
				t, isTerm := n.(ast.Term)
				extends = extends || isTerm && isExtension(t.Value)
				return true
			})
		}
		return !extends
	})
	return extends
}

func buildsExpression(t rdf.Term) bool {
	name, isOWL := strings.CutPrefix(t.Value(), vocab.OWL)
	return isOWL && slices.Contains([]string{
		"onProperty", "onProperties", "onDatatype", "intersectionOf", "unionOf", "complementOf", "datatypeComplementOf", "oneOf", "inverseOf",
	}, name)
}
