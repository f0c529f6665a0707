package solver

import (
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/datalog/analysis"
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

// joinRecursionBelow moves the rules from the nearest recursive component on
// into the last one, provided that they read each other only positively. The
// goal then gains facts while the recursion is under way, and can cut it short.
func joinRecursionBelow(components []component, graph *analysis.Graph, last int) {
	mustPrecede := -1 // the latest component that one of those passed reads as complete
	for first := last; first > mustPrecede && !graph.Components()[first].MayBeUndefined; first-- {
		if graph.Components()[first].Recursive {
			for i := first; i < last; i++ {
				components[last].rules, components[i].rules = append(components[last].rules, components[i].rules...), nil
			}
			return
		}
		for name, l := range predicatesRead(components[first].rules) {
			if _, positive := l.(datalog.Atom); !positive {
				read, _ := graph.ComponentOf(name)
				mustPrecede = max(mustPrecede, read)
			}
		}
	}
}
