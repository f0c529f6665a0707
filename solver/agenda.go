package solver

import (
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
)

// An agenda is the work of solving a program, in order.
type agenda struct {
	components  []component
	constraints []*datalog.Rule
}

// A component is a set of rules that are solved together.
type component struct {
	rules     []*datalog.Rule
	lastReads []string // the predicates that nothing after it reads

	watches []*watch  // for its cycles that may never end
	steps   *stepwise // if it recurs through a selection
}

// components returns the components of a program's graph, in its order.
func components(program *datalog.Program, graph *analysis.Graph) []component {
	all := make([]component, len(graph.Components()))
	for i, c := range graph.Components() {
		own := make([]*datalog.Rule, len(c.Rules))
		for j, index := range c.Rules {
			own[j] = &program.Rules[index]
		}
		all[i].rules = own
		if c.ThroughSelection {
			all[i].steps = newStepwise(program, graph, i)
		} else if guard := cycle.Of(program, graph, i); guard != nil {
			all[i].watches = []*watch{newWatch(guard, program.Rules, own)}
		}
	}
	return all
}

func (s *solver) agendaOf(program *datalog.Program, graph *analysis.Graph) agenda {
	todo := agenda{components: components(program, graph)}
	for i, r := range program.Rules {
		if r.IsConstraint() {
			todo.constraints = append(todo.constraints, &program.Rules[i])
		} else if len(r.Body) == 0 {
			s.statedFacts++
		}
	}
	if !slices.ContainsFunc(todo.components, func(c component) bool { return c.steps != nil }) {
		s.aimAtGoal(todo, graph)
	}
	if s.goal != nil {
		todo.moveWatches(graph, s.goal.Predicate)
	}
	if s.Keep != nil {
		todo.noteLastReads()
	}
	return todo
}

// moveWatches hands the watches of the components that were joined to the goal's over to that one.
func (a agenda) moveWatches(graph *analysis.Graph, goal string) {
	last, _ := graph.ComponentOf(goal)
	for i := range last {
		if c := &a.components[i]; c.rules == nil {
			a.components[last].watches = append(a.components[last].watches, c.watches...)
		}
	}
}

func (a agenda) noteLastReads() {
	read := map[string]bool{}
	for name := range predicatesRead(a.constraints) {
		read[name] = true
	}
	for i := range slices.Backward(a.components) {
		c := &a.components[i]
		for name := range predicatesRead(c.rules) {
			if !read[name] {
				read[name], c.lastReads = true, append(c.lastReads, name)
			}
		}
	}
}

// predicatesRead yields the predicate of each atom that the rules read, with the literal that reads it.
func predicatesRead(rules []*datalog.Rule) iter.Seq2[string, datalog.Literal] {
	return func(yield func(string, datalog.Literal) bool) {
		for _, r := range rules {
			for _, l := range r.Body {
				for atom := range datalog.Reads(l) {
					if !yield(atom.Predicate, l) {
						return
					}
				}
			}
		}
	}
}
