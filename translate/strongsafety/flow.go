package strongsafety

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A flow is the graph rule → written topic → read topic → rule. The rules are
// its first vertices.
type flow struct {
	rules                   []Rule
	topics                  []Topic // by vertex
	successors              [][]int
	readVertex, writeVertex map[Topic]int
}

func newFlow(rules []Rule) *flow {
	g := &flow{rules, make([]Topic, len(rules)), make([][]int, len(rules)), map[Topic]int{}, map[Topic]int{}}
	for i, rule := range rules {
		for _, read := range rule.Reads {
			g.link(g.vertex(g.readVertex, read.Topic), i)
		}
		for _, write := range rule.Writes {
			g.link(i, g.vertex(g.writeVertex, write.Topic))
		}
	}
	for v := len(rules); v < len(g.topics); v++ {
		topic := g.topics[v]
		isWrite := g.writeVertex[topic] == v
		for _, wider := range topic.Widenings() {
			if read, ok := g.readVertex[wider]; ok && isWrite {
				g.link(v, read)
			}
			if write, ok := g.writeVertex[wider]; ok && !isWrite {
				g.link(write, v)
			}
		}
	}
	return g
}

func (g *flow) vertex(known map[Topic]int, topic Topic) int {
	if _, ok := known[topic]; !ok {
		known[topic] = len(g.topics)
		g.topics, g.successors = append(g.topics, topic), append(g.successors, nil)
	}
	return known[topic]
}

func (g *flow) link(from, to int)     { g.successors[from] = append(g.successors[from], to) }
func (g *flow) next(vertex int) []int { return g.successors[vertex] }

// cycleTest returns a function that gives the rules of the component in which
// two vertices lie, if they share one. It gives each component only once.
func (g *flow) cycleTest() func(a, b int) []int {
	component := make([]int, len(g.successors))
	members := digraph.Components(len(g.successors), g.next)
	for id, vertices := range members {
		for _, vertex := range vertices {
			component[vertex] = id
		}
	}
	return func(a, b int) []int {
		vertices := members[component[a]]
		if component[a] != component[b] || len(vertices) < 2 {
			return nil
		}
		members[component[a]] = nil
		rules, _ := slices.BinarySearch(vertices, len(g.rules))
		return vertices[:rules]
	}
}

// steps reads a cycle that is given as rule, write, read, rule, …, write, read.
func (g *flow) steps(cycle []int) []Step {
	var steps []Step
	for at := 0; at < len(cycle); at += 3 {
		steps = append(steps, Step{cycle[at], g.topics[cycle[(at+len(cycle)-1)%len(cycle)]], g.topics[cycle[at+1]]})
	}
	return steps
}

// longestShown is how many rules of a cycle a message lists.
const longestShown = 20

func (g *flow) describe(cycle []Step, prefixes []rdf.Prefix) string {
	short := lexical.NewAbbreviator(append(prefixes[:len(prefixes):len(prefixes)], vocab.WellKnown()...))
	var text strings.Builder
	text.WriteString("the cycle:\n")
	for i, step := range cycle {
		if i == longestShown {
			fmt.Fprintf(&text, "    and %d more steps\n", len(cycle)-i)
			break
		}
		rule := g.rules[step.Rule]
		place := rule.Reason
		if rule.Span.File != nil {
			position := rule.Span.Position()
			position.Column = 0
			place = position.String()
		}
		fmt.Fprintf(&text, "    %s: reads %s, writes %s\n", place, step.Read.spell(short), step.Write.spell(short))
	}
	return text.String()
}

// Name says which triples t stands for, whatever their graph.
func (t Topic) Name(spell func(rdf.Term) string) string {
	switch {
	case t.Class.IsBound():
		return "class " + spell(t.Class)
	case t.Predicate == rdf.IRI(vocab.Type):
		return "any class"
	case t.Predicate.IsBound():
		return spell(t.Predicate)
	}
	return "any predicate"
}

func (t Topic) spell(short *lexical.Abbreviator) string {
	text := t.Name(short.Term)
	if !datalog.IsSymbol(t.Graph) {
		text += " in " + short.Term(t.Graph)
	}
	return text
}
