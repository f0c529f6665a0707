// Package cycle guards the cycles of rules that cannot be proved to end. It
// holds what the back ends share: which cycles those are, their bounds, and the
// words for one that passes them.
package cycle

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// The bounds. They grow with the input, since a recursion that ends can walk all of it.
const (
	LeastRounds    = 10_000
	LeastFacts     = 10_000_000
	factsPerTriple = 20
)

// A Guard watches one component of a program.
type Guard struct {
	// Watched has the indexes of the rules that make the new values. Each counts
	// the rounds in which it derives a new fact, so the helper predicates on the
	// way back to it do not use up the bound. In a component that recurs through
	// a selection it is empty, and each step is a round.
	Watched []int

	rules        []datalog.Rule
	component    analysis.Component
	prefixes     []rdf.Prefix
	limitsRounds bool
}

// Of returns the guard for component c of a program's graph, or nil if it is sure to end.
func Of(program *datalog.Program, graph *analysis.Graph, c int) *Guard {
	g := Guard{rules: program.Rules, component: graph.Components()[c], prefixes: program.Prefixes}
	if g.component.ThroughSelection {
		g.limitsRounds = program.Settings.Rounds != datalog.UnlimitedRounds
		return new(g)
	}
	g.Watched = graph.Inventors(c)
	if len(g.Watched) == 0 {
		return nil
	}
	g.limitsRounds = program.Settings.Rounds == datalog.LimitedRounds
	return new(g)
}

// Bounds say how far a guarded component may go.
type Bounds struct {
	Rounds int64 // 0 for any number
	Facts  int64
}

// Bounds returns the bounds for an input of so many triples. A maxFacts above 0 is the user's own.
func (g *Guard) Bounds(inputTriples, maxFacts int64) Bounds {
	b := Bounds{Facts: maxFacts}
	if maxFacts <= 0 {
		b.Facts = max(LeastFacts, factsPerTriple*inputTriples)
	}
	if g.limitsRounds {
		b.Rounds = LeastRounds + inputTriples
	}
	return b
}

// places returns where the rules on a shortest cycle through r are written, from r on.
func (g *Guard) places(r *datalog.Rule) []source.Span {
	// The nodes are the component's rules, and then its predicates.
	members := g.component.Rules
	node := map[string]int{}
	for i, name := range g.component.Predicates {
		node[name] = len(members) + i
	}
	next := make([][]int, len(members)+len(node))
	self := 0
	for i, index := range members {
		member := g.rules[index]
		next[i] = []int{node[member.Head.Predicate]}
		for _, l := range member.Body {
			for atom := range datalog.Reads(l) {
				if read, ok := node[atom.Predicate]; ok {
					next[read] = append(next[read], i)
					if member.Origin == r.Origin && member.Head.Predicate == r.Head.Predicate {
						self = i
					}
				}
			}
		}
	}
	places, seen := []source.Span{r.Origin}, map[source.Span]bool{r.Origin: true}
	for _, i := range digraph.ShortestPath(next[self][0], self, func(n int) []int { return next[n] }) {
		if i < len(members) && !seen[g.rules[members[i]].Origin] {
			origin := g.rules[members[i]].Origin
			seen[origin], places = true, append(places, origin)
		}
	}
	return places
}
