package rewrite

import "github.com/sparql2dl/sparql2dl/datalog"

// A Supply has rules that are written only once [SplitWith] knows which patterns
// are read. That is how an entailment regime adds just the instances of its
// rules that bear on the output.
type Supply struct {
	// Keys lists the columns to split by, for predicates other than triple/4.
	Keys map[string][]int
	// Rules returns rules for the facts of a pattern, whose arguments are
	// constants and wildcards. Any negation in them must be stratified.
	Rules func(pattern datalog.Atom) []datalog.Rule
}

// withPlace ends p with a fact that nothing reads. It stands for the supplied
// rules wherever a rule is known by its index.
func (supply Supply) withPlace(p *datalog.Program) *datalog.Program {
	if supply.Rules == nil {
		return p
	}
	return withRules(p, append(p.Rules, datalog.Rule{Head: datalog.Atom{Predicate: predicateScope(p).fresh("supplied")}}))
}

func (supply Supply) withKeys(keys keyColumns) keyColumns {
	for predicate, columns := range supply.Keys {
		for _, index := range columns {
			keys.any[column{predicate, index}] = true
		}
	}
	return keys
}

// defineSupplied writes the supplied rules of v.
func (s *splitter) defineSupplied(v version, supply Supply) {
	if supply.Rules == nil {
		return
	}
	for _, r := range supply.Rules(v.Atom) {
		if r, ok := v.restrict(r); ok {
			r.Head = v.atom(r.Head)
			s.add(r, len(s.program.Rules)-1)
		}
	}
}
