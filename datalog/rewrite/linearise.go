package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// lineariseClosures replaces path(X, Z) :- path(X, Y), path(Y, Z), which finds
// a pair once for each node between, with a rule that adds one edge at a time.
// The edges are whatever the predicate's other rules derive.
func lineariseClosures(s *survey) *datalog.Program {
	changes := edit{}
	var names scope
	for i, r := range s.Rules {
		t, ok := asTransitivity(r)
		if _, done := changes[i]; !ok || done || s.stepwise(r.Head.Predicate) {
			continue
		}
		c := closureOf(s, r.Head.Predicate)
		mirrors := t.takeMirrors(s, &c)
		extended, ok := t.linearEnd(c)
		if !ok {
			continue
		}
		if names == nil {
			names = predicateScope(s.Program)
		}
		edge := names.fresh(r.Head.Predicate + "_edge")
		t.linearise(c, extended, edge, changes)
		for _, mirror := range mirrors { // the closure of symmetric edges is symmetric
			mirror.Head.Predicate, mirror.self.Predicate = edge, edge
			mirror.Body = append([]datalog.Literal{mirror.self}, mirror.rest...)
			changes.replace(mirror.at, mirror.Rule)
		}
	}
	return changes.apply(s.Program)
}

// A transitivity is a rule that joins two facts of its predicate end to end.
// Any further columns, such as a graph, are the same in all three atoms.
type transitivity struct {
	datalog.Rule
	ends [2]int // the atom Body[k] shares the column ends[k] with the head
	// unlessLoop is the test that the ends differ, if there is one. It loses no
	// other pair, since a shortest path never comes back to its start.
	unlessLoop []datalog.Literal
}

func asTransitivity(r datalog.Rule) (t transitivity, ok bool) {
	if len(r.Body) > 3 || len(selfReads(r)) != 2 || !areDistinctVariables(r.Head.Args) {
		return t, false
	}
	if i := slices.IndexFunc(r.Body, isFilter); i >= 0 {
		t.unlessLoop, r.Body = r.Body[i:i+1], bodyWithout(r, i)
	}
	if t.Rule = r; len(r.Body) != 2 {
		return t, false
	}
	var middle [2]datalog.Term
	for k, l := range r.Body {
		atom, _ := l.(datalog.Atom)
		var changed []int
		for i, arg := range atom.Args {
			if arg != r.Head.Args[i] {
				changed = append(changed, i)
			}
		}
		if len(changed) != 1 || !areDistinctVariables(atom.Args) {
			return t, false
		}
		t.ends[1-k], middle[k] = changed[0], atom.Args[changed[0]]
	}
	a, b := r.Head.Args[t.ends[0]], r.Head.Args[t.ends[1]]
	for _, l := range t.unlessLoop {
		if c, _ := l.(datalog.Comparison); (c.Left != a || c.Right != b) && (c.Left != b || c.Right != a) {
			return t, false
		}
	}
	return t, a != b && middle[0] == middle[1]
}

// takeMirrors removes from c the steps that only swap the ends, and returns
// them, provided that no other step has work to do.
func (t transitivity) takeMirrors(s *survey, c *closure) (mirrors []step) {
	var others []step
	for _, candidate := range c.steps {
		if t.isMirror(s, candidate) {
			mirrors = append(mirrors, candidate)
		} else if others = append(others, candidate); !t.redundant(*c, candidate) {
			return nil
		}
	}
	c.steps = others
	return mirrors
}

// isMirror allows for the test that the new subject is a resource. If every
// subject is one, that holds all along a path once it holds at the end.
func (t transitivity) isMirror(s *survey, candidate step) bool {
	swapped := slices.Clone(candidate.self.Args)
	swapped[t.ends[0]], swapped[t.ends[1]] = swapped[t.ends[1]], swapped[t.ends[0]]
	if !areDistinctVariables(swapped) || !slices.Equal(swapped, candidate.Head.Args) {
		return false
	}
	subject, object := swapped[min(t.ends[0], t.ends[1])], swapped[max(t.ends[0], t.ends[1])]
	if len(candidate.rest) != 1 {
		return len(candidate.rest) == 0
	}
	tested, kind, ok := asKindTest(candidate.rest[0])
	return ok && tested == subject && s.columnsOf(kind).includes(object, []datalog.Literal{candidate.self})
}

// redundant reports whether transitivity does the work of a step.
func (t transitivity) redundant(c closure, s step) bool {
	return t.unlessLoop == nil && (s.moves(t.ends[0]) && c.followsExit(s, t.ends[0], t.ends[1]) ||
		s.moves(t.ends[1]) && c.followsExit(s, t.ends[1], t.ends[0]))
}

// linearEnd returns the index of the atom that should read single edges. Steps
// that remain must all extend that end, or some paths would be missed.
func (t transitivity) linearEnd(c closure) (int, bool) {
	if t.unlessLoop != nil && len(c.steps) > 0 {
		return 0, false
	}
	preferred := 0
	if t.ends[1] > t.ends[0] {
		preferred = 1
	}
	for _, k := range []int{preferred, 1 - preferred} {
		fits := func(s step) bool { return t.redundant(c, s) || s.moves(t.ends[k]) && s.carries(t.ends[1-k]) }
		if len(c.others) == 1 && !slices.ContainsFunc(c.steps, func(s step) bool { return !fits(s) }) {
			return k, true
		}
	}
	return 0, false
}

func (t transitivity) linearise(c closure, extended int, edge string, changes edit) {
	for _, exit := range c.exits {
		exit.Head.Predicate = edge
		changes.replace(exit.at, exit.Rule)
	}
	for _, s := range c.steps {
		if t.redundant(c, s) {
			changes.replace(s.at)
		}
	}
	first, next := t.Rule, t.Rule
	first.Body = []datalog.Literal{datalog.Atom{Predicate: edge, Args: t.Head.Args}}
	next.Body = slices.Concat(t.Body, t.unlessLoop)
	next.Body[extended] = datalog.Atom{Predicate: edge, Args: t.Body[extended].(datalog.Atom).Args}
	changes.replace(c.others[0].at, first, next)
}
