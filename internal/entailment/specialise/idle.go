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

// withoutIdleRules drops the rules that search every triple for a rare sort of
// term, if neither the data nor the program can hold one.
func (p *Plan) withoutIdleRules(rules []datalog.Rule) []datalog.Rule {
	isRespelled := func(t rdf.Term) bool {
		key, known := values.Key(t)
		return known && key != t
	}
	isNeeded := map[string]func() bool{
		"dt-eq":       func() bool { return p.dataMayHold(isRespelled) },
		"ill-typed":   func() bool { return p.mayHold(values.IsIllTyped, "strdt") },
		"rdf-members": func() bool { return p.mayHold(values.IsNumbered, "iri", "uri") },
	}
	idle := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(rules), func(r datalog.Rule) bool {
		name := entailment.RuleName(r.Origin)
		if needed := isNeeded[name]; needed != nil {
			idle[name] = !needed()
			delete(isNeeded, name)
		}
		return idle[name]
	})
}

func (p *Plan) dataMayHold(sought func(rdf.Term) bool) bool {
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
	byHead := map[string][]datalog.Rule{}
	for _, r := range rules {
		byHead[r.Head.Predicate] = append(byHead[r.Head.Predicate], r)
	}
	needed := map[string]bool{}
	pending := []string{datalog.Triple, entailment.Graph, entailment.Literal}
	for next := 0; next < len(pending); next++ {
		if needed[pending[next]] {
			continue
		}
		needed[pending[next]] = true
		for _, r := range byHead[pending[next]] {
			for _, l := range r.Body {
				for read := range datalog.Reads(l) {
					pending = append(pending, read.Predicate)
				}
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(rules), func(r datalog.Rule) bool { return !needed[r.Head.Predicate] })
}
