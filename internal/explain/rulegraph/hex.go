package rulegraph

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// AddProgram adds the rules of a HEX program, without its facts. If it was
// refused, its cycles through a selection or "not true" are marked.
func (b *Builder) AddProgram(file string, program *datalog.Program, refused bool) {
	short := lexical.NewAbbreviator(slices.Concat(program.Prefixes, vocab.WellKnown()))
	kinds := map[strongsafety.Access]EdgeKind{}
	f := &flow{Builder: b, readKind: func(read strongsafety.Access) EdgeKind { return kinds[read] }}
	f.topicNode = func(topic strongsafety.Topic) (int, bool) {
		node := Node{Kind: Predicate, Label: topic.Graph.Value(), Group: file}
		if node.Label == datalog.Triple {
			node = topicNode(topic, file, short)
			node.Label = datalog.Triple + ": " + node.Label
		}
		return b.node(nodeKey{topic: topic, name: file}, node), true
	}

	var rules []strongsafety.Rule
	for _, r := range program.Rules {
		if len(r.Body) > 0 {
			rules = append(rules, flowOf(r, kinds))
			f.add(rules[len(rules)-1], Rule)
		}
	}
	f.linkOverlaps()
	if refused {
		for refusal := range strongsafety.Refusals(rules, program.Prefixes, false) {
			if refusal.Selects {
				f.refuse(rules, refusal.Cycle)
			}
		}
	}
}

// flowOf returns what a rule reads and writes, and notes the kind of each read.
func flowOf(r datalog.Rule, kinds map[strongsafety.Access]EdgeKind) strongsafety.Rule {
	rule, invents := strongsafety.Rule{Span: r.Origin}, false
	for i, literal := range r.Body {
		kind, needsAll := Read, false
		switch l := literal.(type) {
		case datalog.Negation:
			kind, needsAll = Negation, l.OfTruth
		case datalog.External:
			kind, needsAll, invents = Aggregate, true, invents || computesFor(l, r.Head)
		}
		for atom := range datalog.Reads(literal) {
			// Literals have no places, so an index stands in for one.
			read := strongsafety.Access{Topic: topicOf(atom), Span: source.Span{Start: r.Origin.Start, End: i}, Marked: needsAll}
			rule.Reads, kinds[read] = append(rule.Reads, read), kind
		}
	}
	if !r.IsConstraint() {
		rule.Writes = []strongsafety.Access{{Topic: topicOf(r.Head), Marked: invents}}
	}
	return rule
}

func computesFor(call datalog.External, head datalog.Atom) bool {
	inHead := func(t datalog.Term) bool { return t.IsNamed() && slices.Contains(head.Args, t) }
	return call.Name != datalog.ReadRDF && call.Name != datalog.ListGraphs && !call.Negated && slices.ContainsFunc(call.Outputs, inHead)
}

// topicOf puts an atom's predicate in the place of the graph, and divides
// triple/4 by RDF predicate and class.
func topicOf(atom datalog.Atom) strongsafety.Topic {
	topic := strongsafety.Topic{Graph: datalog.Symbol(atom.Predicate).Value}
	if atom.Predicate == datalog.Triple && len(atom.Args) > 2 {
		if topic.Predicate = atom.Args[1].Value; topic.Predicate == rdf.IRI(vocab.Type) {
			topic.Class = atom.Args[2].Value
		}
	}
	return topic
}
