package strongsafety

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A position is the subject, predicate or object of the triples of a topic, as
// rules read them or as they write them.
type position struct {
	Topic
	column  int
	written bool
}

// positions is the graph along which values travel. Rules are tied to each
// other only through positions; all their other nodes are their own.
type positions struct {
	digraph.Flow
	nodes map[position]int
	at    map[int]position // the inverse of nodes
	owner map[int]int      // the rule of each other node
	// computed has the nodes that make new values.
	computed map[int]bool
}

// A valueLoop is a way for a new value to come back to what it is made from.
type valueLoop struct {
	write Access // where the value is first written
	steps []Step
}

// valueLoops returns one loop for each set of positions that feed one another.
func valueLoops(rules []Rule) []valueLoop {
	g := &positions{nodes: map[position]int{}, at: map[int]position{}, owner: map[int]int{}, computed: map[int]bool{}}
	for i, rule := range rules {
		if rule.Datalog == nil {
			g.addOpaque(i, rule)
		} else {
			newTracer(g, i, rule).trace()
		}
	}
	g.linkOverlaps()
	var loops []valueLoop
	for _, nodes := range g.Feedback() {
		if steps := g.stepsWithin(nodes); len(steps) > 0 {
			loops = append(loops, valueLoop{writeOf(rules[steps[0].Rule], steps[0].Write), steps})
		}
	}
	slices.SortStableFunc(loops, func(a, b valueLoop) int { return a.steps[0].Rule - b.steps[0].Rule })
	return loops
}

func (g *positions) node(p position) int {
	if _, ok := g.nodes[p]; !ok {
		g.nodes[p] = g.Add(digraph.Union)
		g.at[g.nodes[p]] = p
	}
	return g.nodes[p]
}

func (g *positions) own(rule int, kind digraph.FlowKind) int {
	node := g.Add(kind)
	g.owner[node], g.computed[node] = rule, kind == digraph.Computed
	return node
}

// addOpaque adds a rule of which only the topics are known.
func (g *positions) addOpaque(index int, rule Rule) {
	read := g.own(index, digraph.Union)
	made := g.own(index, digraph.Computed)
	g.Link(read, made)
	for column := range datalog.GraphColumn {
		for _, a := range rule.Reads {
			g.Link(g.node(position{a.Topic, column, false}), read)
		}
		for _, a := range rule.Writes {
			from := read
			if a.Marked {
				from = made
			}
			g.Link(from, g.node(position{a.Topic, column, true}))
		}
	}
}

// linkOverlaps leads from each position written to those read that overlap it.
func (g *positions) linkOverlaps() {
	for node := range len(g.at) + len(g.owner) {
		p, ok := g.at[node]
		if !ok {
			continue
		}
		for _, wider := range p.Widenings() {
			other, ok := g.nodes[position{wider, p.column, !p.written}]
			if ok && p.written {
				g.Link(node, other)
			} else if ok {
				g.Link(other, node)
			}
		}
	}
}

// stepsWithin returns the rules on a shortest cycle through the first computation among sorted nodes.
func (g *positions) stepsWithin(nodes []int) []Step {
	start := nodes[slices.IndexFunc(nodes, func(node int) bool { return g.computed[node] })]
	next := map[int][]int{}
	for _, node := range nodes {
		for _, source := range g.Sources(node) {
			if _, inside := slices.BinarySearch(nodes, source); inside {
				next[source] = append(next[source], node)
			}
		}
	}
	path := digraph.ShortestPath(next[start][0], start, func(node int) []int { return next[node] })
	var steps []Step
	step := Step{Rule: g.owner[start]}
	for _, node := range path {
		switch p, isPosition := g.at[node]; {
		case !isPosition:
			step.Rule = g.owner[node]
		case p.written:
			step.Write = p.Topic
			steps = append(steps, step)
		default:
			step.Read = p.Topic
		}
	}
	if len(steps) > 0 {
		steps[0].Read = step.Read
	}
	return steps
}

// writeOf returns the template triple of a rule that writes a topic, and with a new value if any does.
func writeOf(rule Rule, topic Topic) Access {
	found := Access{Topic: topic, Span: rule.Span}
	widenings := topic.Widenings()
	for _, write := range slices.Backward(rule.Writes) {
		if slices.Contains(widenings[:], write.Topic) && (write.Marked || !found.Marked) {
			found = write
		}
	}
	return found
}

// topicsOf returns the topics of a triple in a graph, given the constants that its terms can be.
func topicsOf(graph rdf.Term, predicates, objects []rdf.Term) []Topic {
	if predicates == nil {
		return []Topic{{Graph: graph}}
	}
	var topics []Topic
	for _, predicate := range predicates {
		if predicate != rdf.IRI(vocab.Type) || objects == nil {
			topics = append(topics, Topic{Graph: graph, Predicate: predicate})
			continue
		}
		for _, class := range objects {
			topics = append(topics, Topic{graph, predicate, class})
		}
	}
	return topics
}
