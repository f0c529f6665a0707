package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// bindFilteredEnds lets a filter restrict a closure. A filter cannot be a seed,
// since it lists no values. So the read is joined with a predicate of all the
// values that the column could hold, which is cheap, and demand does the rest.
func bindFilteredEnds(s *survey) *datalog.Program {
	changes := edit{}
	var names scope
	for _, c := range s.graph().Components() {
		predicate := c.Predicates[0]
		if !c.Recursive || len(c.Predicates) > 1 || s.pinned(predicate) || !s.settled(predicate) {
			continue
		}
		readers := slices.DeleteFunc(slices.Clone(s.usage(predicate).readers), func(i int) bool { return s.Rules[i].Head.Predicate == predicate })
		if len(readers) != 1 || changes[readers[0]] != nil {
			continue
		}
		r := s.Rules[readers[0]]
		variable, column, ok := filteredEnd(r, predicate)
		if !ok {
			continue
		}
		if rules, ok := columnValues(s, c.Rules, column); ok {
			if names == nil {
				names = predicateScope(s.Program)
			}
			name := names.fresh(predicate + "_end")
			for i := range rules {
				rules[i].Head.Predicate, rules[i].Comment = name, r.Comment
			}
			r.Body = append(slices.Clip(r.Body), datalog.Atom{Predicate: name, Args: []datalog.Term{variable}})
			changes.replace(readers[0], append(rules, r)...)
		}
	}
	return changes.apply(s.Program)
}

// filteredEnd finds an argument of r's atom of the predicate that is compared
// with a constant and that no other table binds.
func filteredEnd(r datalog.Rule, predicate string) (variable datalog.Term, column int, ok bool) {
	for at, l := range r.Body {
		atom, _ := l.(datalog.Atom)
		if atom.Predicate != predicate || len(atom.Args) < 2 || slices.ContainsFunc(atom.Args, isConstant) {
			continue
		}
		others := chain(tablesOf(bodyWithout(r, at)))
		for i, t := range atom.Args {
			if !others.binds(t) && slices.ContainsFunc(r.Body, func(l datalog.Literal) bool { return selects(l, atom.Args[i:i+1]) }) {
				return t, i, true
			}
		}
	}
	return variable, 0, false
}

// columnValues returns rules, without a predicate, for a superset of the values
// in a column. Each takes one table from a rule that brings new values there.
func columnValues(s *survey, rules []int, column int) ([]datalog.Rule, bool) {
	var values []datalog.Rule
	for _, i := range rules {
		r := s.Rules[i]
		value, tables := r.Head.Args[column], tablesOf(r.Body)
		isSelf := func(l datalog.Literal) bool {
			return sameLiteral(withoutArgs(l), datalog.Atom{Predicate: r.Head.Predicate})
		}
		if slices.ContainsFunc(tables, func(l datalog.Literal) bool { return isSelf(l) && l.(datalog.Atom).Args[column] == value }) {
			continue
		}
		k := slices.IndexFunc(tables, func(l datalog.Literal) bool { return !isSelf(l) && chain{l}.binds(value) })
		r.Head, r.Body = datalog.Atom{Args: []datalog.Term{value}}, nil
		if k >= 0 {
			r.Body = []datalog.Literal{tables[k]}
		} else if value.IsVariable() {
			return nil, false
		}
		values = append(values, r)
	}
	return values, true
}
