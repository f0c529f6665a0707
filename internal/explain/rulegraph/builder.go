package rulegraph

import (
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// A Builder gathers rules into a graph. A rule, predicate or class that is
// added twice is one node. The zero Builder is ready for use.
type Builder struct {
	graph Graph
	nodes map[nodeKey]int
	edges map[Edge]int // by their value before any is refused
}

// A nodeKey tells apart rules on one line, and makes one node of a term that
// two files abbreviate differently.
type nodeKey struct {
	span  source.Span
	topic strongsafety.Topic
	name  string
}

// Graph returns all that has been added.
func (b *Builder) Graph() *Graph {
	return &Graph{Nodes: append([]Node{}, b.graph.Nodes...), Edges: append([]Edge{}, b.graph.Edges...)}
}

func (b *Builder) node(key nodeKey, node Node) int {
	if b.nodes == nil {
		b.nodes, b.edges = map[nodeKey]int{}, map[Edge]int{}
	}
	if _, known := b.nodes[key]; !known {
		b.nodes[key], b.graph.Nodes = len(b.graph.Nodes), append(b.graph.Nodes, node)
	}
	return b.nodes[key]
}

func (b *Builder) edge(from, to int, kind EdgeKind) {
	edge := Edge{From: from, To: to, Kind: kind}
	if _, known := b.edges[edge]; !known {
		b.edges[edge], b.graph.Edges = len(b.graph.Edges), append(b.graph.Edges, edge)
	}
}

func (b *Builder) ruleNode(rule strongsafety.Rule, kind NodeKind) int {
	if rule.Span.File == nil {
		return b.node(nodeKey{name: rule.Reason}, Node{Kind: Schema, Label: rule.Reason})
	}
	place := rule.Span.Position()
	place.Column = 0
	return b.node(nodeKey{span: rule.Span}, Node{Kind: kind, Label: place.String(), File: place.File, Line: place.Line})
}

// A flow is a set of rules, and the way to draw them.
type flow struct {
	*Builder
	// topicNode returns false for a topic that is not to be drawn.
	topicNode func(strongsafety.Topic) (int, bool)
	readKind  func(read strongsafety.Access) EdgeKind

	read, written []strongsafety.Topic
}

func (f *flow) add(rule strongsafety.Rule, kind NodeKind) {
	at := f.ruleNode(rule, kind)
	for _, read := range rule.Reads {
		if from, ok := f.topicNode(read.Topic); ok {
			f.edge(from, at, f.readKind(read))
			f.read = append(f.read, read.Topic)
		}
	}
	for _, write := range rule.Writes {
		to, ok := f.topicNode(write.Topic)
		switch {
		case !ok:
			continue
		case write.Marked:
			f.edge(at, to, NewValue)
		default:
			f.edge(at, to, Write)
		}
		f.written = append(f.written, write.Topic)
	}
}

// linkOverlaps joins each written topic to the other topics that can read it.
func (f *flow) linkOverlaps() {
	link := func(written, read strongsafety.Topic) {
		from, _ := f.topicNode(written)
		if to, _ := f.topicNode(read); from != to {
			f.edge(from, to, Overlap)
		}
	}
	eachCovered(f.written, f.read, link)
	eachCovered(f.read, f.written, func(read, written strongsafety.Topic) { link(written, read) })
}

// eachCovered visits each of the topics with each of the others that covers it.
func eachCovered(topics, others []strongsafety.Topic, visit func(topic, wider strongsafety.Topic)) {
	isOther := map[strongsafety.Topic]bool{}
	for _, other := range others {
		isOther[other] = true
	}
	for _, topic := range topics {
		for _, wider := range topic.Widenings() {
			if isOther[wider] {
				visit(topic, wider)
			}
		}
	}
}

// refuse marks a cycle among the rules.
func (f *flow) refuse(rules []strongsafety.Rule, cycle []strongsafety.Step) {
	var path []int
	for _, step := range cycle {
		read, _ := f.topicNode(step.Read)
		written, _ := f.topicNode(step.Write)
		path = append(path, read, f.ruleNode(rules[step.Rule], Rule), written)
	}
	for i, from := range path {
		f.graph.Nodes[from].Refused = true
		for _, kind := range [...]EdgeKind{Read, Optional, Negation, Aggregate, Write, NewValue, Overlap} {
			if at, ok := f.edges[Edge{From: from, To: path[(i+1)%len(path)], Kind: kind}]; ok {
				f.graph.Edges[at].Refused = true
			}
		}
	}
}
