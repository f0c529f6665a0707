package strongsafety

import (
	"fmt"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/lexical"
	"github.com/sparql2dl/sparql2dl/internal/vocab"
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
	// Two topics overlap when one is the other or a wider form of it.
	for v := len(rules); v < len(g.topics); v++ {
		topic := g.topics[v]
		isWrite := g.writeVertex[topic] == v
		for _, wider := range []Topic{topic, {Graph: topic.Graph, Predicate: topic.Predicate}, {Graph: topic.Graph}} {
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

// longestShown is how many rules of a cycle a message lists.
const longestShown = 20

// describe words a cycle, given as rule, write, read, rule, …, write, read.
func (g *flow) describe(cycle []int, prefixes []vocab.Prefix) string {
	short := lexical.NewAbbreviator(append(prefixes[:len(prefixes):len(prefixes)], vocab.WellKnown()...))
	var text strings.Builder
	text.WriteString("the cycle:\n")
	for at := 0; at < len(cycle); at += 3 {
		if at/3 == longestShown {
			fmt.Fprintf(&text, "    and %d more steps\n", (len(cycle)-at)/3)
			break
		}
		rule := g.rules[cycle[at]]
		read, write := g.topics[cycle[(at+len(cycle)-1)%len(cycle)]], g.topics[cycle[at+1]]
		place := rule.Reason
		if rule.Span.File != nil {
			position := rule.Span.Position()
			position.Column = 0
			place = position.String()
		}
		fmt.Fprintf(&text, "    %s: reads %s, writes %s\n", place, read.spell(short), write.spell(short))
	}
	return text.String()
}

func (t Topic) spell(short *lexical.Abbreviator) string {
	var text string
	switch {
	case t.Class.IsBound():
		text = "class " + short.Term(t.Class)
	case t.Predicate == rdf.IRI(vocab.Type):
		text = "any class"
	case t.Predicate.IsBound():
		text = short.Term(t.Predicate)
	default:
		text = "any predicate"
	}
	if !datalog.IsSymbol(t.Graph) {
		text += " in " + short.Term(t.Graph)
	}
	return text
}
