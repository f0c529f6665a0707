package rulegraph

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// AddSurvey adds a survey of the given queries. The refusals refer to its Flow.
// Of the statements of a schema there, only those on a refused cycle are drawn.
func (b *Builder) AddSurvey(survey *translate.Survey, queries []*ast.Query, refusals []strongsafety.Refusal) {
	short := lexical.NewAbbreviator(slices.Concat(survey.Program.Prefixes, vocab.WellKnown()))
	kinds := readKinds{}
	for _, query := range slices.Concat(survey.Rules, queries) {
		kinds.noteQuery(query, Read)
	}
	f := &flow{Builder: b, readKind: kinds.of, topicNode: func(topic strongsafety.Topic) (int, bool) {
		group := survey.Titles[topic.Graph]
		if topic.Graph.IsBound() && !datalog.IsSymbol(topic.Graph) {
			group, topic.Graph = "graph "+short.Term(topic.Graph), rdf.IRI(topic.Graph.String())
		} else if topic.Graph = rdf.IRI(group); group == "" {
			return 0, false
		}
		return b.node(nodeKey{topic: topic}, topicNode(topic, group, short)), true
	}}

	onCycle := map[int]bool{}
	for _, refusal := range refusals {
		for _, step := range refusal.Cycle {
			onCycle[step.Rule] = true
		}
	}
	for i, rule := range survey.Flow {
		if rule.Span.File != nil || onCycle[i] {
			f.add(rule, Rule)
		}
	}
	for _, query := range survey.Queries {
		f.add(query, Query)
	}
	f.linkOverlaps()
	for _, refusal := range refusals {
		f.refuse(survey.Flow, refusal.Cycle)
	}
}

func topicNode(topic strongsafety.Topic, group string, short *lexical.Abbreviator) Node {
	node := Node{Kind: Predicate, Label: topic.Name(short.Term), Term: topic.Predicate, Group: group}
	if topic.Predicate == rdf.IRI(vocab.Type) {
		node.Kind, node.Term = Class, topic.Class
	}
	return node
}
