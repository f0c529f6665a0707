package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
	"github.com/sparql2dl/sparql2dl/source"
)

// CheckStratified reports a cycle that has no meaning: one that passes through
// "not true" but no selection or, under stable semantics, through a selection.
// The message shows the predicates in p.Parts as triple patterns.
func CheckStratified(p *datalog.Program) error {
	if !slices.ContainsFunc(p.Rules, needsComplete) {
		return nil
	}
	return Dependencies(p.Rules).checkStratified(p)
}

// CheckStratified reports any cycle through a selection or "not true", for a
// back end that cannot take steps. The message shows the predicates in parts as
// what they were split off.
func (g *Graph) CheckStratified(parts ...datalog.Part) error {
	return g.checkStratified(&datalog.Program{Parts: parts, Settings: datalog.Settings{Stable: true}})
}

func needsComplete(r datalog.Rule) bool {
	for _, l := range r.Body {
		for range datalog.Reads(l) {
			if readingOf(l).needsComplete() {
				return true
			}
		}
	}
	return false
}

func (g *Graph) checkStratified(p *datalog.Program) error {
	takesSteps := func(c int) bool { return g.components[c].ThroughSelection && !p.Settings.Stable }
	for from, own := range g.predicates {
		for i, to := range own.reads {
			if own.edges[i].kind.needsComplete() && g.predicates[to].component == own.component && !takesSteps(own.component) {
				return g.cycleError(g.cycleThrough(step{from, to, own.edges[i]}), newNamer(p))
			}
		}
	}
	for c := range g.components {
		if takesSteps(c) {
			if err := Dependencies(g.Steps(c).Rules).checkStratified(p); err != nil {
				return err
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
		through, advice = "an aggregate, a limit or another selection", "stable semantics gives such a cycle no meaning: use the default semantics, or write the result where the input cannot read it"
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
