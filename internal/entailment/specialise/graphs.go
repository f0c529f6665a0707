package specialise

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
)

// With many named graphs, a probe of each would repeat the axioms and much the
// same schema in all of them. So the probes read them merged into one. Its schema
// includes each graph's, and an instance asks each graph whether its part holds:
//
//	triple(X, rdf:type, :Tree, G) :- triple(:Oak, rdfs:subClassOf, :Tree, G), triple(X, rdf:type, :Oak, G).

// mostGraphsApart is how many graphs are still probed one by one.
const mostGraphsApart = 16

// mergedGraph stands for all the named graphs.
func mergedGraph() datalog.Term { return datalog.Symbol("named") }

// errNamesAcrossGraphs ends a probe of the merged graphs, since equal names must be known for each graph.
var errNamesAcrossGraphs = errors.New("the merged graphs have equal names")

// hasManyGraphs reports whether the probes should merge the named graphs. They
// may if only files fill them, and no rule that feeds a graph reads them.
func (p *Plan) hasManyGraphs(ctx context.Context) (bool, error) {
	feeding := FeedingRules(p.own)
	if !slices.ContainsFunc(feeding, func(r datalog.Rule) bool { return calls(r, datalog.ListGraphs) }) {
		return false, nil
	}
	isNamed := func(a datalog.Atom) bool { return isGraphAtom(a) && graphOf(a) != datalog.DefaultGraph() }
	if slices.ContainsFunc(feeding, func(r datalog.Rule) bool { return !loadsNamedGraphs(r) && slices.ContainsFunc(atomsOf(r), isNamed) }) {
		return false, nil
	}
	list := &datalog.Program{Settings: p.probeSettings(), Rules: rulesFor(p.own, entailment.Graph), Output: show(entailment.Graph)}
	facts, err := p.solve(ctx, rewrite.Split(list))
	return err == nil && facts[entailment.Graph].Len() > mostGraphsApart, err
}

func loadsNamedGraphs(r datalog.Rule) bool {
	return (calls(r, datalog.ReadRDF) || calls(r, datalog.ListGraphs)) && len(r.Head.Args) > 0 && graphOf(r.Head).IsVariable()
}

// withMergedGraphs returns rules that load every named graph into [mergedGraph].
func withMergedGraphs(rules []datalog.Rule) []datalog.Rule {
	rules = slices.Clone(rules)
	for i, r := range rules {
		if loadsNamedGraphs(r) {
			rules[i].Head.Args = append(slices.Clone(r.Head.Args[:len(r.Head.Args)-1]), mergedGraph())
		}
	}
	return rules
}

// matches is [schema.matches] on the plan's schema. A match in the merged graphs
// leaves the graph open.
func (p *Plan) matches(r rule, yield func(datalog.Substitution) bool) {
	if !p.mergesGraphs {
		p.schema.matches(p.data.Terms, r, yield)
		return
	}
	r.schema = slices.Clone(r.schema)
	for i, a := range r.schema {
		if graph := graphOf(a); hasGraph(a) && !graph.IsVariable() && graph != datalog.DefaultGraph() {
			r.schema[i].Args = append(slices.Clone(a.Args[:len(a.Args)-1]), mergedGraph())
		}
	}
	p.schema.matches(p.data.Terms, r, func(match datalog.Substitution) bool {
		if match["G"] == mergedGraph() {
			delete(match, "G")
		}
		return yield(match)
	})
}

// hasGraph reports whether the last argument of an atom about the schema is a graph.
func hasGraph(a datalog.Atom) bool { return a.Predicate != axiom && a.Predicate != "datatype" }

// hasMatch reports whether [Plan.matches] would yield anything.
func (p *Plan) hasMatch(r rule) (found bool) {
	p.matches(r, func(datalog.Substitution) bool {
		found = true
		return false
	})
	return found
}

// isCertain reports whether an atom about the schema, which has a match, is sure to hold.
func (p *Plan) isCertain(a datalog.Atom) bool {
	if p.mergesGraphs && hasGraph(a) && graphOf(a) != datalog.DefaultGraph() {
		return false
	}
	isCertain := p.certain == nil
	if !isCertain {
		p.certain.matches(p.data.Terms, rule{schema: []datalog.Atom{a}}, func(datalog.Substitution) bool {
			isCertain = true
			return false
		})
	}
	return isCertain
}
