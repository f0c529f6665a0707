// Package strongsafety decides whether rules are sure to end.
//
// Rules that only rearrange the terms they read can derive finitely many
// triples. One that makes a new value (a blank node, a call, an aggregate) can
// go on for ever, but only if what it writes can come back to what it reads.
// So rules are taken as edges between predicates and classes, from those read to
// those written, and no cycle may pass through a write with a new value. Nor may
// one pass through an aggregate or a slice, whose input must be complete.
package strongsafety

import (
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Topic is a kind of triple in one graph. A zero Predicate is any predicate;
// Class narrows rdf:type, and is zero for any class.
type Topic struct {
	Graph, Predicate, Class rdf.Term
}

// Widenings returns t and the wider topics that cover it. Two topics overlap
// when one is among those of the other.
func (t Topic) Widenings() [3]Topic {
	return [...]Topic{t, {Graph: t.Graph, Predicate: t.Predicate}, {Graph: t.Graph}}
}

// An Access is a triple pattern or a template triple of a rule.
type Access struct {
	Topic
	Span source.Span
	// Marked says of a write that it holds a new value, and of a read that it
	// feeds an aggregate, a LIMIT or an OFFSET.
	Marked bool
}

// A Rule is what safety needs to know of a rule.
type Rule struct {
	Span          source.Span
	Reads, Writes []Access
	// Reason stands in for the place of a rule that has no source, such as a
	// statement of the schema.
	Reason string
}

// A Refusal is a forbidden cycle, and the error that shows it.
type Refusal struct {
	Err   error
	Cycle []Step
}

// A Step is a rule's part in a cycle. What it writes overlaps what the next reads.
type Step struct {
	Rule        int
	Read, Write Topic
}

// Check returns an error that shows the first forbidden cycle. With
// allowNewValues only those through aggregates and slices are forbidden.
func Check(rules []Rule, prefixes []rdf.Prefix, allowNewValues bool) error {
	for refusal := range Refusals(rules, prefixes, allowNewValues) {
		return refusal.Err
	}
	return nil
}

// Refusals yields one forbidden cycle for each set of rules that feed one another.
func Refusals(rules []Rule, prefixes []rdf.Prefix, allowNewValues bool) iter.Seq[Refusal] {
	return func(yield func(Refusal) bool) {
		if !slices.ContainsFunc(rules, hasMark) {
			return
		}
		g := newFlow(rules)
		isNewCycle := g.cycleTest()
		for i, rule := range rules {
			for _, read := range rule.Reads {
				if from := g.readVertex[read.Topic]; read.Marked && isNewCycle(i, from) {
					cycle := g.steps(digraph.ShortestPath(i, from, g.next))
					if !yield(Refusal{incompleteInput(read, g.describe(cycle, prefixes)), cycle}) {
						return
					}
				}
			}
		}
		for i, rule := range rules {
			for _, write := range rule.Writes {
				if to := g.writeVertex[write.Topic]; write.Marked && !allowNewValues && isNewCycle(i, to) {
					back := digraph.ShortestPath(to, i, g.next)
					cycle := g.steps(append([]int{i}, back[:len(back)-1]...))
					if !yield(Refusal{endlessValues(write, g.describe(cycle, prefixes)), cycle}) {
						return
					}
				}
			}
		}
	}
}

func hasMark(rule Rule) bool {
	marked := func(a Access) bool { return a.Marked }
	return slices.ContainsFunc(rule.Reads, marked) || slices.ContainsFunc(rule.Writes, marked)
}

func incompleteInput(read Access, cycle string) error {
	return read.Span.Errorf("an aggregate, LIMIT or OFFSET over this pattern depends on its own result").
		WithHint("%swrite the result to a predicate or graph that the pattern cannot read", cycle)
}

func endlessValues(write Access, cycle string) error {
	return write.Span.Errorf("this triple holds a new value and feeds its own rule, so the rules may never end").
		WithHint("%swrite it to a predicate or class outside the cycle or, if the data bounds the recursion, pass --allow-unsafe", cycle)
}
