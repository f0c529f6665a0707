package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// A closure is the rules of a predicate, sorted by how they read it.
//
//	path(X, Y) :- edge(X, Y).                  an exit
//	path(X, Z) :- path(X, Y), edge(Y, Z).      a step that moves column 1 and carries column 0
//	path(X, Z) :- path(X, Y), path(Y, Z).      one of the others
type closure struct {
	exits, others []placedRule
	steps         []step
	exitKeys      map[string]bool // of the exits with a body, if there are steps
}

// A step is a rule that reads its own predicate once, in a positive atom.
type step struct {
	placedRule
	self datalog.Atom
	rest []datalog.Literal
	uses map[string]int // the occurrences in rest
}

func closureOf(s *survey, predicate string) closure {
	var c closure
	for _, i := range s.usage(predicate).rules {
		r := placedRule{s.Rules[i], i}
		selves := selfReads(r.Rule)
		if len(selves) == 0 {
			c.exits = append(c.exits, r)
		} else if self, positive := r.Body[selves[0]].(datalog.Atom); positive && len(selves) == 1 {
			rest := bodyWithout(r.Rule, selves[0])
			c.steps = append(c.steps, step{r, self, rest, occurrences(rest...)})
		} else {
			c.others = append(c.others, r)
		}
	}
	if len(c.steps) > 0 {
		c.exitKeys = map[string]bool{}
		for _, exit := range c.exits {
			if len(exit.Body) > 0 {
				c.exitKeys[ruleKey(exit.Rule)] = true
			}
		}
	}
	return c
}

// selfReads returns the indexes of the literals that read the head's predicate.
func selfReads(r datalog.Rule) []int {
	var selves []int
	for at, atom := range ruleReads(r) {
		if atom.Predicate == r.Head.Predicate {
			selves = append(selves, at)
		}
	}
	return selves
}

func (s step) keeps(column int) bool { return s.Head.Args[column] == s.self.Args[column] }

// carries reports whether the step copies a column without looking at it.
func (s step) carries(column int) bool {
	t := s.Head.Args[column]
	return s.keeps(column) && t.IsNamed() && s.uses[t.Variable] == 0 && occurrences(s.Head, s.self)[t.Variable] == 2
}

// moves reports whether the step changes only the given column, along a
// relation that the rest of its body gives by itself.
func (s step) moves(column int) bool {
	if !areDistinctVariables(s.Head.Args) || !areDistinctVariables(s.self.Args) {
		return false
	}
	for i := range s.Head.Args {
		if s.keeps(i) == (i == column) {
			return false
		}
	}
	order, bound := analysis.Schedule(s.rest, s.GlobalVariables(), nil)
	return len(order) == len(s.rest) && bound[s.Head.Args[column].Variable] && bound[s.self.Args[column].Variable]
}

// asExit returns the key of the exit that would give the relation along which
// the step moves one column, between that column and another end.
func (s step) asExit(moved, end int) string {
	relation := datalog.Rule{Head: s.Head, Body: s.rest}
	relation.Head.Args = slices.Clone(s.Head.Args)
	relation.Head.Args[end] = s.self.Args[moved]
	return ruleKey(relation)
}

// followsExit reports whether there is such an exit.
func (c closure) followsExit(s step, moved, end int) bool {
	return s.carries(end) && c.exitKeys[s.asExit(moved, end)]
}

// walkedExits returns the other end and the keys of the exits that the steps
// which move a column follow. It returns no keys unless each follows one.
func (c closure) walkedExits(column int) (end int, keys map[string]bool) {
	moving := slices.DeleteFunc(slices.Clone(c.steps), func(s step) bool { return s.keeps(column) })
	for end := range moving[0].Head.Args {
		if !slices.ContainsFunc(moving, func(s step) bool { return !c.followsExit(s, column, end) }) {
			keys = map[string]bool{}
			for _, s := range moving {
				keys[s.asExit(column, end)] = true
			}
			return end, keys
		}
	}
	return 0, nil
}

// invariant reports whether recursion leaves a column as it is.
func (c closure) invariant(column int) bool {
	return len(c.others) == 0 && !slices.ContainsFunc(c.steps, func(s step) bool { return !s.keeps(column) })
}

// separable reports whether the steps that move a column commute with the
// others. It returns the columns that they look at besides, which no step changes.
func (c closure) separable(column int) (parameters []int, ok bool) {
	var moving []step
	for _, s := range c.steps {
		if s.moves(column) {
			moving = append(moving, s)
		} else if !s.carries(column) {
			return nil, false
		}
	}
	if len(c.others) > 0 || len(moving) == 0 {
		return nil, false
	}
	for i := range moving[0].Head.Args {
		looks := !moving[0].carries(i)
		if slices.ContainsFunc(moving, func(s step) bool { return s.carries(i) == looks }) {
			return nil, false
		}
		if i != column && looks {
			if !c.invariant(i) {
				return nil, false
			}
			parameters = append(parameters, i)
		}
	}
	return parameters, true
}

// isTransitive reports whether the steps that move a column give pairs that the
// predicate would hold itself, so that following them from many values costs no
// more than the whole predicate.
func (c closure) isTransitive(column int) bool {
	if _, keys := c.walkedExits(column); keys != nil {
		return true
	}
	return slices.ContainsFunc(c.exits, func(exit placedRule) bool {
		return occurrences(exit.Head)[exit.Head.Args[column].Variable] > 1 // a path of length zero
	})
}
