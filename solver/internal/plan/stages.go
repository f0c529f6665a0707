package plan

import "slices"

// mostBranches bounds a [Choose], whose size is the square of its branches.
const mostBranches = 8

// A stage is one goal, or several that are intersected on the same new variables.
type stage struct {
	goals []*Goal
	fresh []int // the variables that it binds
	estimate
	witness *Step // if set, it stands for several stages: see foldWitnesses
}

// stagesOf groups the goals of an order. A table that would only check what
// an earlier one has enumerated joins that one's stage.
func stagesOf(q *Query, o order) []stage {
	stages := make([]stage, 0, len(o.goals))
	bound := make([]bool, q.Variables)
	taken := make([]bool, len(o.goals))
	for i, goal := range o.goals {
		if taken[i] {
			continue
		}
		g := &q.Goals[goal]
		s := stage{goals: []*Goal{g}, fresh: unbound(g, bound), estimate: o.estimates[i]}
		if len(s.fresh) > 0 && canBranch(g, bound) {
			for j := i + 1; j < len(o.goals) && len(s.goals) < mostBranches; j++ {
				if other := &q.Goals[o.goals[j]]; !taken[j] && canBranch(other, bound) && bindsExactly(other, s.fresh, bound) {
					s.goals, taken[j] = append(s.goals, other), true
					s.fanOut *= o.estimates[j].fanOut
				}
			}
		}
		for _, v := range s.fresh {
			bound[v] = true
		}
		stages = append(stages, s)
	}
	return stages
}

// unbound returns the variables among g's arguments that are not bound, each once.
func unbound(g *Goal, bound []bool) []int {
	var fresh []int
	for v := range variablesOf(g.Args) {
		if !bound[v] && !slices.Contains(fresh, v) {
			fresh = append(fresh, v)
		}
	}
	return fresh
}

// canBranch reports whether g is a lookup whose number of matches depends on the row.
func canBranch(g *Goal, bound []bool) bool {
	if g.Table == nil || g.Negated || g.leads() {
		return false
	}
	for v := range variablesOf(g.Args) {
		if bound[v] {
			return true
		}
	}
	return false
}

// bindsExactly reports whether fresh are all the variables of g that are not bound.
func bindsExactly(g *Goal, fresh []int, bound []bool) bool {
	for v := range variablesOf(g.Args) {
		if !bound[v] && !slices.Contains(fresh, v) {
			return false
		}
	}
	return len(unbound(g, bound)) == len(fresh)
}
