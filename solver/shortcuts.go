package solver

import (
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

// A shortcut solves a component without deriving all its facts, where what reads
// them cannot tell: they are only aggregated (foldreads.go), or only the first
// few are taken (limitreads.go).
type shortcut func(context.Context, component) error

// withShortcuts finds the predicates that have a shortcut, and returns the program to run.
func (s *solver) withShortcuts(program *datalog.Program, graph *analysis.Graph) (*datalog.Program, *analysis.Graph) {
	if s.Keep == nil || s.Externals == nil { // every fact is wanted
		return program, graph
	}
	s.shortcuts = map[string]shortcut{}
	for _, apply := range []func(*datalog.Program, *analysis.Graph) []datalog.Rule{s.withFolds, s.withLimits} {
		if rules := apply(program, graph); rules != nil {
			program, graph = withRules(program, rules), analysis.Dependencies(rules)
		}
	}
	return program, graph
}

// isSettled reports whether each fact of c is plainly true or false, and found
// by semi-naive rounds alone.
func isSettled(c analysis.Component) bool {
	return !c.MayBeUndefined && !c.MayVary && !c.ThroughSelection
}

// readersOf returns the rules that read each predicate, by index and each once.
func readersOf(rules []datalog.Rule) map[string][]int {
	readers := map[string][]int{}
	for i := range rules {
		noteReader(readers, rules, i)
	}
	return readers
}

func noteReader(readers map[string][]int, rules []datalog.Rule, i int) {
	for name := range predicatesRead([]*datalog.Rule{&rules[i]}) {
		if known := readers[name]; len(known) == 0 || known[len(known)-1] != i {
			readers[name] = append(known, i)
		}
	}
}

// selectedPredicates returns the predicates that a selection reads.
func selectedPredicates(rules []datalog.Rule) map[string]bool {
	selected := map[string]bool{}
	for i := range rules {
		for name, l := range predicatesRead([]*datalog.Rule{&rules[i]}) {
			if _, isSelection := l.(datalog.External); isSelection {
				selected[name] = true
			}
		}
	}
	return selected
}
