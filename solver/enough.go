package solver

import (
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// errEnough ends a run whose goal is reached.
var errEnough = errors.New("enough facts")

// aimAtGoal adopts [Config.Enough], unless what is left undone could still refute the facts found.
func (s *solver) aimAtGoal(todo agenda, graph *analysis.Graph) {
	if s.Enough == nil || len(todo.constraints) > 0 {
		return
	}
	if s.stable && slices.ContainsFunc(graph.Components(), func(c analysis.Component) bool { return c.MayVary }) {
		return
	}
	s.goal = s.Enough
	if last, ok := graph.ComponentOf(s.goal.Predicate); ok {
		joinRecursionBelow(todo.components, graph, last)
	}
}

// joinRecursionBelow moves the recursions that the goal's component builds on
// into it, with the rules in between. The goal then gains facts while they are
// under way, and can cut them short.
func joinRecursionBelow(components []component, graph *analysis.Graph, goal int) {
	movable := readOnlyForGoal(components, graph, goal)
	moved := make([]bool, goal)
	for i := range goal {
		moved[i] = movable[i] && graph.Components()[i].Recursive
		for name := range predicatesRead(components[i].rules) {
			read, _ := graph.ComponentOf(name)
			moved[i] = moved[i] || moved[read]
		}
		if moved[i] {
			components[goal].rules, components[i].rules = append(components[goal].rules, components[i].rules...), nil
		}
	}
}

// readOnlyForGoal finds the components that need not be complete before the
// goal's: until then they are read only by plain atoms, and only on its behalf.
func readOnlyForGoal(components []component, graph *analysis.Graph, goal int) []bool {
	movable, pinned := make([]bool, goal+1), make([]bool, goal+1)
	movable[goal] = true
	for i := goal; i >= 0; i-- {
		movable[i] = movable[i] && !pinned[i] && !graph.Components()[i].MayBeUndefined
		for name, l := range predicatesRead(components[i].rules) {
			read, _ := graph.ComponentOf(name)
			if _, plain := l.(datalog.Atom); plain && movable[i] {
				movable[read] = true
			} else {
				pinned[read] = true
			}
		}
	}
	return movable
}
