package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
	"github.com/sparql2dl/sparql2dl/source"
)

// CheckStratified is [Graph.CheckStratified] for a whole program. Its message
// shows the predicates in p.Parts as triple patterns, with p's prefixes.
func CheckStratified(p *datalog.Program) error {
	return Dependencies(p.Rules).checkStratified(p)
}

// CheckStratified reports a cycle that passes through a selection or "not
// true". Both need their predicate complete, so such a cycle has no meaning.
// The message shows the predicates in parts as what they were split off.
func (g *Graph) CheckStratified(parts ...datalog.Part) error {
	return g.checkStratified(&datalog.Program{Parts: parts})
}

func (g *Graph) checkStratified(naming *datalog.Program) error {
	for from, p := range g.predicates {
		for i, to := range p.reads {
			if p.edges[i].kind.needsComplete() && g.predicates[to].component == p.component {
				return g.cycleError(g.cycleThrough(step{from, to, p.edges[i]}), newNamer(naming))
			}
		}
	}
	return nil
}

// A step is an edge with its ends.
type step struct {
	from, to int
	edge
}

func (g *Graph) cycleThrough(first step) []step {
	cycle := []step{first}
	path := digraph.ShortestPath(first.to, first.from, g.successors)
	for i, to := range path[1:] {
		p := g.predicates[path[i]]
		cycle = append(cycle, step{path[i], to, p.edges[slices.Index(p.reads, to)]})
	}
	return cycle
}

func (g *Graph) cycleError(cycle []step, names namer) *source.Diagnostic {
	through, advice := `"not true"`, `write plain "not", or break the cycle`
	if cycle[0].kind == asSelection {
		through, advice = "an aggregate, a limit or another selection", "it needs all its input first: write its result to a predicate that the input does not depend on"
	}
	var hint strings.Builder
	hint.WriteString("the cycle:\n")
	for _, s := range cycle[:min(len(cycle), maxReported)] {
		fmt.Fprintf(&hint, "    %s %s %s", names.predicate(g.predicates[s.from].name), s.kind.verb(), names.predicate(g.predicates[s.to].name))
		if place := g.rules[s.rule].Origin.Position().String(); place != "" {
			fmt.Fprintf(&hint, " (%s)", place)
		}
		hint.WriteByte('\n')
	}
	if len(cycle) > maxReported {
		fmt.Fprintf(&hint, "    and %d more\n", len(cycle)-maxReported)
	}
	return g.rules[cycle[0].rule].Origin.Errorf("recursion passes through %s", through).WithHint("%s%s", hint.String(), advice)
}

func (r reading) verb() string {
	switch r {
	case negatively, asAbsent:
		return "negates"
	case asSelection:
		return "needs all of"
	default:
		return "reads"
	}
}

// RecursesThroughSelection reports whether a cycle of the rules passes through
// an aggregate, a slice or another selection.
func RecursesThroughSelection(rules []datalog.Rule) bool {
	return slices.ContainsFunc(Dependencies(rules).components, func(c Component) bool { return c.ThroughSelection })
}
