package solver

import (
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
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
}

func (s *solver) agendaOf(rules []datalog.Rule, graph *analysis.Graph) agenda {
	var todo agenda
	for i := range rules {
		if rules[i].IsConstraint() {
			todo.constraints = append(todo.constraints, &rules[i])
		}
	}
	todo.components = make([]component, len(graph.Components()))
	for i, c := range graph.Components() {
		own := make([]*datalog.Rule, len(c.Rules))
		for j, index := range c.Rules {
			own[j] = &rules[index]
		}
		todo.components[i].rules = own
	}
	s.aimAtGoal(todo, graph)
	if s.Keep != nil {
		todo.noteLastReads()
	}
	return todo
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
