package rewrite

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// A survey is a program together with what the passes ask about it. Each
// answer is worked out on first use.
type survey struct {
	*datalog.Program

	dependencies *analysis.Graph
	uses         map[string]*usage
	pins         map[string]bool
	kinds        [termKinds]*kindColumns
}

// A usage says where a predicate stands, by the indexes of rules.
type usage struct {
	rules   []int
	readers []int // a rule is listed once for each read
}

// constraints stands for the predicate in the head of a constraint.
const constraints = ""

func newSurvey(p *datalog.Program) *survey { return &survey{Program: p} }

func (s *survey) graph() *analysis.Graph {
	if s.dependencies == nil {
		s.dependencies = analysis.Dependencies(s.Rules)
	}
	return s.dependencies
}

func (s *survey) component(predicate string) int {
	c, _ := s.graph().ComponentOf(predicate)
	return c
}

// settled reports whether each fact of the predicate is plainly true or false.
func (s *survey) settled(predicate string) bool {
	return !s.graph().MayBeUndefined(predicate) && (!s.Settings.Stable || !s.graph().MayVary(predicate))
}

func (s *survey) usage(predicate string) usage {
	if s.uses == nil {
		s.indexUses()
	}
	if u := s.uses[predicate]; u != nil {
		return *u
	}
	return usage{}
}

func (s *survey) indexUses() {
	s.uses = map[string]*usage{}
	of := func(predicate string) *usage {
		u := s.uses[predicate]
		if u == nil {
			u = &usage{}
			s.uses[predicate] = u
		}
		return u
	}
	for i, r := range s.Rules {
		head := of(r.Head.Predicate)
		head.rules = append(head.rules, i)
		for _, atom := range ruleReads(r) {
			read := of(atom.Predicate)
			read.readers = append(read.readers, i)
		}
	}
}

// observed lists the predicates that bear on the answer though no rule may read
// them: the constraints, what is printed and, under stable semantics, the
// negative cycles, which can rule out answer sets.
func (s *survey) observed() []string {
	names := []string{constraints, s.Output.Atom.Predicate}
	if s.Output.Form == datalog.ShowAll {
		names = append(names, s.Output.Shown...)
	}
	if s.Settings.Stable {
		for _, c := range s.graph().Components() {
			if c.ThroughNegation {
				names = append(names, c.Predicates...)
			}
		}
	}
	return names
}

// roots lists the predicates that must keep their names and all their facts: those
// observed, those solved in steps, and the recorded parts, whose undefined facts
// are reported.
func (s *survey) roots() []string {
	names := s.observed()
	for _, part := range s.Parts {
		names = append(names, part.Atom.Predicate)
	}
	for _, c := range s.graph().Components() {
		if s.isStepwise(c) {
			names = append(names, c.Predicates...)
		}
	}
	return names
}

// isStepwise reports whether c is solved by computing one model after another: it
// aggregates itself, or under ordered semantics negates itself. Which model comes
// last depends on its rules as they stand, so no pass may regroup them.
func (s *survey) isStepwise(c analysis.Component) bool {
	return c.ThroughSelection || c.ThroughNegation && s.Settings.Ordered
}

// stepwise reports whether a predicate is in such a component.
func (s *survey) stepwise(predicate string) bool {
	c := s.component(predicate)
	return c >= 0 && s.isStepwise(s.graph().Components()[c])
}

// pinned reports whether predicate is one of the roots.
func (s *survey) pinned(predicate string) bool {
	if s.pins == nil {
		s.pins = map[string]bool{}
		for _, name := range s.roots() {
			s.pins[name] = true
		}
	}
	return s.pins[predicate]
}
