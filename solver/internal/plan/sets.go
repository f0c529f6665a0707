package plan

import (
	"math"
	"slices"
)

// A SetJoin is a query split around a variable of the head, the member, so that
// its values can be handled as sets. In
//
//	reads(U, D) :- in(U, G), grant(G, F), below(D, F), not barred(U, D), U != D.
//
// the member D comes from below, which has a set for each F. The first two goals
// pair each key U with some of those sets. From their union the set of barred is
// taken away, and each member that is left is tested.
type SetJoin struct {
	Member Term
	Key    []Term // the other variables of the head
	Source Goal
	// Pairing has the goals without the member.
	Pairing []Goal
	// Excluded has the negated goals on the member and the whole key.
	Excluded []Goal
	Tests    []Goal
	// SetSize estimates the members of a set of Source, when all its rows are in.
	SetSize float64
}

// SetJoinOn returns the set join for a column of q's head, or nil if q has not the form.
func SetJoinOn(q *Query, column int) *SetJoin {
	j := &SetJoin{Member: q.Head[column]}
	member, ok := j.Member.Variable()
	if !ok || count(q.Head, j.Member) > 1 {
		return nil
	}
	for _, t := range q.Head {
		if t.kind == variable && t != j.Member && !slices.Contains(j.Key, t) {
			j.Key = append(j.Key, t)
		}
	}
	for _, g := range q.Goals {
		if !j.place(g, member, q.Head) {
			return nil
		}
	}
	if j.Source.Table == nil || j.Key == nil || !j.pairsEveryKey(q.Variables) {
		return nil
	}
	keys := 1.0
	for column, t := range j.Source.Args {
		if t.kind == variable && t != j.Member {
			spread := j.Source.Table.Spread(column)
			keys = max(keys, spread.Distinct/math.Sqrt(spread.Skew))
		}
	}
	j.SetSize = float64(j.Source.Table.Len()) / keys
	return j
}

func count(terms []Term, sought Term) (n int) {
	for _, t := range terms {
		if t == sought {
			n++
		}
	}
	return n
}

// place gives a goal its role, and reports whether there is one for it.
func (j *SetJoin) place(g Goal, member int, head []Term) bool {
	hasMember, withinHead, variables := false, true, 0
	for v := range g.mentions {
		hasMember = hasMember || v == member
		withinHead = withinHead && slices.Contains(head, Variable(v))
		variables++
	}
	isFamily := g.Table != nil && count(g.Args, j.Member) == 1 && variables > 1
	lacks := func(t Term) bool { return !slices.Contains(g.Args, t) }
	switch {
	case !hasMember:
		j.Pairing = append(j.Pairing, g)
	case !withinHead:
		if !isFamily || g.Negated || j.Source.Table != nil {
			return false
		}
		j.Source = g
	case g.leads():
		return false
	case isFamily && g.Negated && !slices.ContainsFunc(j.Key, lacks):
		j.Excluded = append(j.Excluded, g)
	default:
		g.Checks = true
		j.Tests = append(j.Tests, g)
	}
	return true
}

// pairsEveryKey reports whether the goals without the member can run, and bind the key.
func (j *SetJoin) pairsEveryKey(variables int) bool {
	p := newPart(&Query{Goals: j.Pairing, Variables: variables})
	for v := range variablesOf(j.KeyOf(j.Source.Args)) {
		p.bound[v] = true
	}
	p.addReady(func(int) bool { return true })
	return !slices.Contains(p.has, false) && p.binds(j.Key)
}

// KeyOf returns the arguments of a goal that say which of its sets is meant.
func (j *SetJoin) KeyOf(args []Term) []Term {
	return slices.DeleteFunc(slices.Clone(args), func(t Term) bool { return t == j.Member || t.IsWildcard() })
}

// An EarlyUnion unites sets halfway along a chain of goals. In
//
//	same(X, Y) :- flow(Z, X), link(Z, W), flow(W, Y).
//
// the sets of all the W of a Z are united once, and not again for each X.
type EarlyUnion struct {
	Key          []Term // of the united sets
	Inner, Outer []Goal
	// Demand, if it has a goal, gives the values that a delta in Outer will ask for.
	Demand Query
}

// EarlyUnionOf splits the goals that pair key with sourceKey, so that the inner
// ones are done with the variables of sourceKey that are not in key. It returns
// nil if there is no such split.
func EarlyUnionOf(goals []Goal, key, sourceKey []Term, variables int) *EarlyUnion {
	inner := newPart(&Query{Goals: goals, Variables: variables})
	for v := range variablesOf(sourceKey) {
		inner.bound[v] = true
	}
	hasDropped := func(goal int) bool {
		for v := range goals[goal].mentions {
			if slices.Contains(sourceKey, Variable(v)) && !slices.Contains(key, Variable(v)) {
				return true
			}
		}
		return false
	}
	inner.addReady(func(goal int) bool { return hasDropped(goal) || !goals[goal].enumerates() })
	for i := range goals {
		if hasDropped(i) && !inner.has[i] {
			return nil
		}
	}
	early := &EarlyUnion{Inner: inner.goals(true), Outer: inner.goals(false)}
	enumerates := func(g Goal) bool { return g.enumerates() }
	for v, isNeeded := range (&Query{Head: key, Goals: early.Outer, Variables: variables}).mentioned() {
		if isNeeded && inner.bound[v] {
			early.Key = append(early.Key, Variable(v))
		}
	}
	if early.Key == nil || !slices.ContainsFunc(early.Inner, enumerates) || !slices.ContainsFunc(early.Outer, enumerates) {
		return nil
	}
	for _, g := range early.Outer {
		if g.leads() && inner.touches(g.Args) {
			asked := slices.DeleteFunc(slices.Clone(early.Key), func(t Term) bool { return !slices.Contains(g.Args, t) })
			early.Demand = Query{Head: asked, Goals: []Goal{g}, Variables: variables}
		}
	}
	return early
}
