package solver

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// A scope numbers the variables of a rule and interns its constants. It also
// does away with =, by giving both sides the same term.
type scope struct {
	dictionary *store.Dictionary
	named      map[string]plan.Term
	equals     []plan.Term // for each variable, itself or a term that it is equal to
}

func (s *scope) fresh() plan.Term {
	v := plan.Variable(len(s.equals))
	s.equals = append(s.equals, v)
	return v
}

func (s *scope) term(t datalog.Term) plan.Term { return s.termAmong(s.named, t) }

// termAmong is term with the variables' names looked up in named.
func (s *scope) termAmong(named map[string]plan.Term, t datalog.Term) plan.Term {
	switch {
	case t.IsWildcard():
		return plan.Wildcard()
	case !t.IsVariable():
		return plan.Constant(s.dictionary.Intern(t.Value))
	}
	term, ok := named[t.Variable]
	if !ok {
		term = s.fresh()
		named[t.Variable] = term
	}
	return s.resolve(term)
}

func (s *scope) terms(terms []datalog.Term) []plan.Term {
	all := make([]plan.Term, len(terms))
	for i, t := range terms {
		all[i] = s.term(t)
	}
	return all
}

func (s *scope) resolve(t plan.Term) plan.Term {
	for {
		v, ok := t.Variable()
		if !ok || s.equals[v] == t {
			return t
		}
		t = s.equals[v]
		if isVariable(t) { // halve the path for the next time
			parent, _ := t.Variable()
			s.equals[v] = s.equals[parent]
		}
	}
}

// unify makes two terms the same from now on. It fails on different constants.
func (s *scope) unify(left, right datalog.Term) bool {
	a, b := s.term(left), s.term(right)
	if v, ok := a.Variable(); ok {
		s.equals[v] = b
	} else if v, ok := b.Variable(); ok {
		s.equals[v] = a
	} else {
		return a == b
	}
	return true
}

func isVariable(t plan.Term) bool {
	_, ok := t.Variable()
	return ok
}
