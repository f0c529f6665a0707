package specialise

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// dropIdleRules drops the rules that search every triple for a rare sort of
// term, if neither the data nor the program can hold one.
func (p *Plan) dropIdleRules() {
	isRespelled := func(t rdf.Term) bool {
		key, known := values.Key(t)
		return known && key != t
	}
	isIdle := func(r datalog.Rule) bool {
		switch {
		case reads(r, entailment.Literal) && calls(r, values.Value):
			return !p.dataMayHold(isRespelled)
		case calls(r, values.IllTyped):
			return !p.mayHold(values.IsIllTyped, "strdt")
		case calls(r, values.Numbered):
			return !p.mayHold(values.IsNumbered, "iri", "uri")
		}
		return false
	}
	p.hasTripleTerms = p.mayHold(isTripleTerm, "triple")
	if slices.ContainsFunc(p.own, func(r datalog.Rule) bool { return r.Head.Predicate == entailment.EqualValue }) && !p.dataMayHold(isRespelled) {
		p.own = slices.DeleteFunc(slices.Clone(p.own), func(r datalog.Rule) bool { return r.Head.Predicate == entailment.EqualValue })
	}
	p.generic = withoutUnfedRules(slices.DeleteFunc(slices.Clone(p.regime.Rules), isIdle), p.own)
}

func isTripleTerm(t rdf.Term) bool { return t.Kind() == rdf.KindTriple }

// withoutUnfedRules drops the rules that read a predicate which can have no
// facts. Those that the other rules define may have some.
func withoutUnfedRules(rules, others []datalog.Rule) []datalog.Rule {
	mayHold := headsOf(others)
	mayHold[datalog.Triple] = true
	isUnfed := func(r datalog.Rule) bool {
		return slices.ContainsFunc(positiveAtoms(r.Body), func(a datalog.Atom) bool { return !mayHold[a.Predicate] })
	}
	for known := 0; known < len(mayHold); {
		known = len(mayHold)
		for _, r := range rules {
			if !mayHold[r.Head.Predicate] && !isUnfed(r) {
				mayHold[r.Head.Predicate] = true
			}
		}
	}
	return slices.DeleteFunc(rules, isUnfed)
}

func (p *Plan) dataMayHold(sought func(rdf.Term) bool) bool {
	if p.data.Census != nil {
		return slices.ContainsFunc(p.data.Census.examples[:], sought)
	}
	if !p.data.InMemory {
		return true
	}
	for id := range store.ID(p.data.Terms.Len()) {
		if sought(p.term(id)) {
			return true
		}
	}
	return false
}

// mayHold also asks whether the program's own rules can come up with such a
// term. The makers are the standard functions that can.
func (p *Plan) mayHold(sought func(rdf.Term) bool, makers ...string) bool {
	mayMake := func(name string) bool {
		isStandard := !strings.Contains(name, ":") || strings.HasPrefix(name, vocab.XSD) || strings.HasPrefix(name, vocab.Fn)
		return !isStandard || name == "service" || slices.Contains(makers, name)
	}
	for _, r := range FeedingRules(p.own) {
		for _, l := range append([]datalog.Literal{r.Head}, r.Body...) {
			if call, ok := l.(datalog.External); ok && (mayMake(call.Name) || callsAny(call.Inputs, mayMake)) {
				return true
			}
			for t := range datalog.Terms(l) {
				if sought(t.Value) {
					return true
				}
			}
		}
	}
	return p.dataMayHold(sought)
}

func callsAny(inputs []datalog.Input, sought func(function string) bool) bool {
	return slices.ContainsFunc(inputs, func(in datalog.Input) bool {
		call, ok := in.(datalog.Call)
		return ok && (sought(call.Function) || callsAny(call.Args, sought))
	})
}

// FeedingRules returns those of a program's own rules that a graph, or the
// regime, may depend on. That leaves out the query.
func FeedingRules(rules []datalog.Rule) []datalog.Rule {
	return rulesFor(rules, datalog.Triple, entailment.Graph, entailment.Literal, entailment.EqualValue, entailment.Restated, entailment.Given)
}
