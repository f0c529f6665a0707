package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// DropColumns returns p without the columns that nothing looks at, in the
// predicates that may change. Its rules stay as many, and in their order.
func DropColumns(p *datalog.Program, mayChange func(predicate string) bool) *datalog.Program {
	s := newSurvey(nameShown(p))
	return withRules(p, dropColumnsOf(s, func(predicate string) bool { return mayChange(predicate) && !s.pinned(predicate) }).Rules)
}

// dropColumns drops the columns that nothing looks at. A column is looked at
// if a read joins, tests or counts by it, or copies it to one that is.
func dropColumns(s *survey) *datalog.Program {
	return dropColumnsOf(s, func(predicate string) bool { return !s.pinned(predicate) })
}

func dropColumnsOf(s *survey, mayChange func(predicate string) bool) *datalog.Program {
	needed := map[column]bool{}
	feeds := map[column][]column{}
	var pending []column
	for _, r := range s.Rules {
		if len(r.Body) == 0 {
			continue
		}
		count, pinned := occurrences(r.Body...), !mayChange(r.Head.Predicate)
		for at, atom := range ruleReads(r) {
			for j, t := range atom.Args {
				read := column{atom.Predicate, j}
				if isConstant(t) || count[t.Variable] > 1 || countsDuplicates(r.Body[at]) || r.IsConstraint() && t.IsNamed() {
					pending = append(pending, read)
					continue
				}
				for i, formal := range r.Head.Args {
					if head := (column{r.Head.Predicate, i}); formal == t && pinned {
						pending = append(pending, read)
					} else if formal == t {
						feeds[head] = append(feeds[head], read)
					}
				}
			}
		}
	}
	for next := 0; next < len(pending); next++ {
		if c := pending[next]; !needed[c] {
			needed[c] = true
			pending = append(pending, feeds[c]...)
		}
	}
	return removeColumns(s.Program, func(c column) bool { return !needed[c] && mayChange(c.predicate) })
}

// dropConstantColumns drops the columns that hold one and the same constant in
// every head, and gives that constant to the readers.
func dropConstantColumns(s *survey) *datalog.Program {
	constants := constantColumns(s)
	changes := edit{}
	for i, r := range s.Rules {
		var equalities []datalog.Literal
		for _, atom := range ruleReads(r) {
			for j, t := range atom.Args {
				if value, ok := constants[column{atom.Predicate, j}]; ok && t != value && !t.IsWildcard() {
					equalities = append(equalities, datalog.Comparison{Left: t, Right: value})
				}
			}
		}
		if len(equalities) > 0 {
			r.Body = slices.Concat(r.Body, equalities)
			changes.replace(i, r)
		}
	}
	return removeColumns(changes.apply(s.Program), func(c column) bool {
		_, constant := constants[c]
		return constant
	})
}

// constantColumns returns the columns with one value that only positive atoms
// compare with anything else.
func constantColumns(s *survey) map[column]datalog.Term {
	constants := map[column]datalog.Term{}
	for i, r := range s.Rules {
		if !slices.ContainsFunc(r.Head.Args, isConstant) {
			continue
		}
		rules := s.usage(r.Head.Predicate).rules
		if rules[0] != i || s.pinned(r.Head.Predicate) {
			continue
		}
		for j, t := range r.Head.Args {
			if isConstant(t) && !slices.ContainsFunc(rules, func(k int) bool { return s.Rules[k].Head.Args[j] != t }) {
				constants[column{r.Head.Predicate, j}] = t
			}
		}
	}
	for _, r := range s.Rules {
		for at, atom := range ruleReads(r) {
			if _, positive := r.Body[at].(datalog.Atom); positive {
				continue
			}
			for j, t := range atom.Args {
				if c := (column{atom.Predicate, j}); !t.IsWildcard() && t != constants[c] {
					delete(constants, c)
				}
			}
		}
	}
	return constants
}

// removeColumns removes columns from every head and every read.
func removeColumns(p *datalog.Program, removed func(column) bool) *datalog.Program {
	kept := map[string][]int{} // nil for a predicate that keeps all
	keptOf := func(a datalog.Atom) []int {
		columns, known := kept[a.Predicate]
		if !known {
			columns = []int{}
			for i := range a.Args {
				if !removed(column{a.Predicate, i}) {
					columns = append(columns, i)
				}
			}
			if len(columns) == len(a.Args) {
				columns = nil
			}
			kept[a.Predicate] = columns
		}
		return columns
	}
	narrow := func(a datalog.Atom) datalog.Atom {
		if columns := keptOf(a); columns != nil {
			a.Args = pick(a.Args, columns)
		}
		return a
	}
	changes := edit{}
	for i, r := range p.Rules {
		affected := keptOf(r.Head) != nil
		for _, atom := range ruleReads(r) {
			affected = affected || keptOf(atom) != nil
		}
		if affected {
			r.Head = narrow(r.Head)
			changes.replace(i, r.MapReads(narrow))
		}
	}
	return changes.apply(p)
}
