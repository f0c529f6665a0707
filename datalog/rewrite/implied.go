package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// dropImplied drops an atom that holds wherever another atom of its body does.
// That spares a path of length zero from listing every node: a value that was
// read from the graph is a node of it.
func dropImplied(s *survey) *datalog.Program {
	changes := edit{}
	for i, r := range s.Rules {
		if len(r.Body) < 2 || len(r.Body) > maxJoin || r.IsConstraint() || s.stepwise(r.Head.Predicate) {
			continue
		}
		for at := len(r.Body) - 1; at >= 0; at-- {
			if isImplied(s, r, at) {
				r.Body = bodyWithout(r, at)
				changes.replace(i, r)
			}
		}
	}
	return changes.apply(s.Program)
}

func isImplied(s *survey, r datalog.Rule, at int) bool {
	goal, ok := r.Body[at].(datalog.Atom)
	if !ok {
		return false
	}
	var search *implication
	for i, l := range r.Body {
		given, ok := l.(datalog.Atom)
		if !ok || i == at || !covers(given, goal) || !s.settled(given.Predicate) || !s.settled(goal.Predicate) {
			continue
		}
		if search == nil {
			search = &implication{survey: s, fuel: implicationFuel}
			search.collect(goal)
		}
		if search.follows(given, implicationDepth) {
			return true
		}
	}
	return false
}

// covers reports whether each named variable of goal is an argument of given.
func covers(given, goal datalog.Atom) bool {
	return !slices.ContainsFunc(goal.Args, func(t datalog.Term) bool { return t.IsNamed() && !slices.Contains(given.Args, t) })
}

// The search for one implication looks at so many rules, and so far down.
const implicationFuel, implicationDepth = 64, 6

// An implication is a search for a table that both follows from one atom and
// suffices for another. In a table that follows, _ is some unknown value; in one
// that suffices, it is any value.
type implication struct {
	*survey
	sufficient []datalog.Literal
	fuel       int
}

// collect lists goal, and what suffices for it by rules that copy one table.
func (m *implication) collect(goal datalog.Atom) {
	m.sufficient = []datalog.Literal{goal}
	for next := 0; next < len(m.sufficient); next++ {
		atom, ok := m.sufficient[next].(datalog.Atom)
		if !ok {
			continue
		}
		for _, i := range m.usage(atom.Predicate).rules {
			r := m.Rules[i]
			if m.fuel--; m.fuel < implicationFuel/2 {
				return
			}
			if len(r.Body) == 1 && isTable(r.Body[0]) && isLinear(r.Body[0]) && derivesAll(r.Head, atom) {
				m.sufficient = append(m.sufficient, instance(r, atom).Literal(r.Body[0]))
			}
		}
	}
}

// follows reports whether every fact of given comes with a sufficient table.
func (m *implication) follows(given datalog.Literal, depth int) bool {
	if slices.ContainsFunc(m.sufficient, func(l datalog.Literal) bool { return subsumes(l, given) }) {
		return true
	}
	atom, ok := given.(datalog.Atom)
	if !ok || depth == 0 {
		return false
	}
	for _, i := range m.usage(atom.Predicate).rules {
		r := m.Rules[i]
		if m.fuel--; m.fuel < 0 {
			return false
		}
		s := instance(r, atom)
		if !slices.ContainsFunc(r.Body, func(l datalog.Literal) bool { return isTable(l) && m.follows(s.Literal(l), depth-1) }) {
			return false
		}
	}
	return true
}

// instance gives the variables of r's head the arguments of call, and blanks the others.
func instance(r datalog.Rule, call datalog.Atom) datalog.Substitution {
	s := datalog.Substitution{}
	for name := range occurrences(r.Body...) {
		s[name] = datalog.Wildcard()
	}
	for i, t := range r.Head.Args {
		if t.IsNamed() && !call.Args[i].IsWildcard() {
			s[t.Variable] = call.Args[i]
		}
	}
	return s
}

// derivesAll reports whether head can match call whatever its variables stand for.
func derivesAll(head, call datalog.Atom) bool {
	for i, t := range head.Args {
		if !call.Args[i].IsWildcard() && isConstant(t) && t != call.Args[i] {
			return false
		}
	}
	return isLinear(head)
}

// isLinear reports whether no variable stands twice in l.
func isLinear(l datalog.Literal) bool {
	for _, count := range occurrences(l) {
		if count > 1 {
			return false
		}
	}
	return true
}

// subsumes reports whether a match of the table specific is one of general.
func subsumes(general, specific datalog.Literal) bool {
	wide, _ := asTable(general)
	args, _ := asTable(specific)
	if len(wide) != len(args) {
		return false
	}
	for i, t := range wide {
		if !t.IsWildcard() && t != args[i] {
			return false
		}
	}
	return sameLiteral(withoutArgs(general), withoutArgs(specific))
}

func withoutArgs(table datalog.Literal) datalog.Literal {
	if source, ok := asSource(table); ok {
		source.Outputs = nil
		return source
	}
	return datalog.Atom{Predicate: table.(datalog.Atom).Predicate}
}
