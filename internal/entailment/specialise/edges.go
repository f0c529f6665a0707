package specialise

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// check shows strong safety the dependencies that the schema makes: one for each
// instance of a rule that leads from some properties or classes to another.
func (p *Plan) check(l *layers) error {
	if p.checkEdges == nil || len(p.schema) == 0 {
		return nil
	}
	short := lexical.NewAbbreviator(append(slices.Clip(p.program.Prefixes), vocab.WellKnown()...))
	merged := mergedGraphs(p.own)
	var edges []strongsafety.Rule
	for _, r := range l.lower {
		if !makesEdges(r) {
			continue
		}
		p.matches(r, func(match datalog.Substitution) bool {
			if instance := r.substituted(match); !p.restsOnAxioms(instance) {
				edges = append(edges, edgeOf(instance, merged, short))
			}
			return true
		})
	}
	return p.checkEdges(edges)
}

// makesEdges reports whether the schema says which properties a rule reads and writes.
func makesEdges(r rule) bool {
	given := variablesOf(r.schema...)
	isVague := func(a datalog.Atom) bool {
		if !isTriple(a) {
			return isClosed(a)
		}
		return a.Args[datalog.PredicateColumn].IsVariable() && !slices.Contains(given, a.Args[datalog.PredicateColumn])
	}
	reads := positiveAtoms(r.Body)
	typesLiterals := calls(r.Rule, values.InDatatype) // which no pattern can read
	return len(r.schema) > 0 && len(reads) > 0 && !typesLiterals && r.Head.Predicate != keyed && !slices.ContainsFunc(append(reads, r.Head), isVague)
}

func edgeOf(instance rule, merged map[rdf.Term][]rdf.Term, short *lexical.Abbreviator) strongsafety.Rule {
	edge := strongsafety.Rule{Writes: []strongsafety.Access{{Topic: topicOf(instance.Head)}}, Reason: entailment.RuleName(instance.Origin)}
	for _, a := range positiveAtoms(instance.Body) {
		topic := topicOf(a)
		for _, graph := range append([]rdf.Term{topic.Graph}, merged[topic.Graph]...) {
			topic.Graph = graph
			edge.Reads = append(edge.Reads, strongsafety.Access{Topic: topic})
		}
	}
	if isTriple(instance.Head) && !slices.ContainsFunc(instance.Body, bindsOutsideTriples) {
		edge.Datalog = []datalog.Rule{instance.Rule}
	}
	if at := slices.IndexFunc(instance.schema, isTriple); at >= 0 {
		edge.Reason = spellTriple(instance.schema[at], short) + " (" + edge.Reason + ")"
	}
	return edge
}

// bindsOutsideTriples reports whether l gives a value that cannot be followed by its position in a triple.
func bindsOutsideTriples(l datalog.Literal) bool {
	a, isAtom := l.(datalog.Atom)
	return len(analysis.Binds(l)) > 0 && (!isAtom || !isTriple(a))
}

// topicOf returns the topic of a triple, or one of its own for a step along a list.
func topicOf(a datalog.Atom) strongsafety.Topic {
	topic := strongsafety.Topic{Graph: graphOf(a).Value}
	switch {
	case has(a, vocab.Type):
		topic.Predicate, topic.Class = a.Args[datalog.PredicateColumn].Value, a.Args[datalog.ObjectColumn].Value
	case isTriple(a):
		topic.Predicate = a.Args[datalog.PredicateColumn].Value
	default:
		topic.Predicate = a.Args[0].Value
	}
	return topic
}

// mergedGraphs returns, for each graph, those that FROM merges into it.
func mergedGraphs(rules []datalog.Rule) map[rdf.Term][]rdf.Term {
	merged := map[rdf.Term][]rdf.Term{}
	for _, r := range rules {
		if from, ok := entailment.MergedFrom(r); ok && isTriple(r.Head) {
			merged[graphOf(r.Head).Value] = append(merged[graphOf(r.Head).Value], from.Value)
		}
	}
	return merged
}

func spellTriple(a datalog.Atom, short *lexical.Abbreviator) string {
	var words []string
	for _, t := range a.Args[:datalog.GraphColumn] {
		if t.IsVariable() {
			words = append(words, "[]")
		} else {
			words = append(words, short.Term(t.Value))
		}
	}
	return strings.Join(words, " ")
}
