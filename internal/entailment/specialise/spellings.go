package specialise

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
)

// findRestated finds the properties that have a stated value with another
// spelling. Only their patterns need to skip restated triples.
func (p *Plan) findRestated(ctx context.Context) error {
	rules := rulesFor(p.own, entailment.Restated)
	if !headsOf(rules)[entailment.EqualValue] {
		return nil
	}
	const asked = "restated_property"
	property := datalog.Var("P")
	rules = append(rules, derive(atom(asked, property), atom(entailment.Restated, datalog.Wildcard(), property, datalog.Wildcard(), datalog.Wildcard())))
	facts, err := p.solve(ctx, rewrite.Split(&datalog.Program{Settings: p.probeSettings(), Rules: rules, Output: show(asked)}))
	if err != nil {
		return err
	}
	for row := range facts[asked].Len() {
		p.restated = append(p.restated, datalog.Const(p.term(facts[asked].Row(row)[0])))
	}
	return nil
}

// mayBeRestated reports whether a pattern could match a stated triple in another spelling.
func (p *Plan) mayBeRestated(pattern datalog.Atom) bool {
	property := pattern.Args[datalog.PredicateColumn]
	isRespelled := slices.Contains(p.restated, property) || property.IsVariable() && len(p.restated) > 0
	return isRespelled && !pattern.Args[datalog.ObjectColumn].IsWildcard()
}
