package specialise

import (
	"fmt"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// Tables are facts that the specialiser has worked out, by predicate. They may
// be many, so an external atom holds their place until the rewrites are done.
type tables map[string][][]datalog.Term

func (t tables) add(predicate string, args ...datalog.Term) {
	t[predicate] = append(t[predicate], args)
}

// holder names the external atom for a table, and the predicate that takes its place.
func holder(predicate string) string { return predicate + "_table" }

// rules defines a table's predicate, unless it has no facts.
func (t tables) rules(predicate string) []datalog.Rule {
	if len(t[predicate]) == 0 {
		return nil
	}
	var args []datalog.Term
	for i := range t[predicate][0] {
		args = append(args, datalog.Var(fmt.Sprint("V", i+1)))
	}
	return []datalog.Rule{derive(atom(predicate, args...), datalog.External{Name: holder(predicate), Outputs: args})}
}

// into returns a rewritten program with the facts of the tables that it reads.
func (t tables) into(p *datalog.Program) *datalog.Program {
	if len(t) == 0 {
		return p
	}
	held := map[string]string{}
	for predicate := range t {
		held[holder(predicate)] = predicate
	}
	isRead := map[string]bool{}
	filled := p.MapExternals(func(call datalog.External) datalog.Literal {
		if held[call.Name] == "" {
			return call
		}
		isRead[call.Name] = true
		facts := atom(call.Name, call.Outputs...)
		if call.Negated {
			return datalog.Negation{Atom: facts}
		}
		return facts
	})
	for _, name := range slices.Sorted(maps.Keys(isRead)) {
		first := len(filled.Rules)
		for _, args := range t[held[name]] {
			filled.Rules = append(filled.Rules, derive(atom(name, args...)))
		}
		filled.Rules[first].Comment = "the facts of " + held[name] + ", found in the data"
	}
	return filled
}

// knownHelpers puts tables in place of the helpers that the probes have
// computed, so that the program need not compute them again.
func (p *Plan) knownHelpers(l *layers) tables {
	known := tables{}
	if p.certain != nil || p.mergesGraphs || !p.data.InMemory {
		return known
	}
	var rules []datalog.Rule
	for _, r := range l.helpers {
		predicate := r.Head.Predicate
		facts := p.schema[shape{predicate: predicate}]
		if facts == nil || len(r.Body) == 0 {
			rules = append(rules, r)
			continue
		}
		if known[predicate] != nil {
			continue
		}
		for _, row := range p.sortedRows(facts.Table) {
			args := make([]datalog.Term, len(row))
			for i, id := range row {
				args[i] = datalog.Const(p.term(id))
			}
			known.add(predicate, args...)
		}
		rules = append(rules, known.rules(predicate)...)
	}
	l.helpers = rules
	return known
}
