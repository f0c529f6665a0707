// Package strongsafety proves that rules end, whatever the data.
//
// Rules that only rearrange the terms they read can derive finitely many
// triples. One that makes a new value (a blank node, a call, an aggregate) can
// go on for ever, but only if that value can come back to what it is made from.
// So values are followed by position, through the subjects, predicates and
// objects of each kind of triple (positions.go). An aggregate or a slice need
// not settle if its result can come back to its input in any way (flow.go).
//
// Rules that cannot be proved can still be run: the solver guards them.
package strongsafety

import (
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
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
	// Datalog has the rule's translation, which shows where each value goes.
	// Without it, any value that the rule reads may go anywhere that it writes.
	Datalog []datalog.Rule
	// Reason stands in for the place of a rule that has no source, such as a
	// statement of the schema.
	Reason string
}

// A Refusal is a cycle that cannot be proved to end, and the error that shows it.
type Refusal struct {
	Err   error
	Cycle []Step
	// Shown is the part of the error's hint that lists the cycle.
	Shown string
	// Involved has every rule that feeds the cycle and is fed by it.
	Involved []int
	// Selects says that it passes through an aggregate or a slice.
	Selects bool
}

// A Step is a rule's part in a cycle. What it writes overlaps what the next reads.
type Step struct {
	Rule        int
	Read, Write Topic
}

// MayRunAway reports whether r makes a new value, or has an aggregate or a slice.
func (r Rule) MayRunAway() bool {
	marked := func(a Access) bool { return a.Marked }
	return slices.ContainsFunc(r.Reads, marked) || slices.ContainsFunc(r.Writes, marked)
}

// MayFeedBack reports whether a rule that may run away lies on a cycle of
// rules. That is quick to tell, and false for most that [Refusals] accepts.
func MayFeedBack(rules []Rule) bool {
	if !slices.ContainsFunc(rules, Rule.MayRunAway) {
		return false
	}
	involvedIn := newFlow(rules).cycleTest()
	for i, rule := range rules {
		if rule.MayRunAway() && involvedIn(i, i) != nil {
			return true
		}
	}
	return false
}

// Refusals yields one cycle that cannot be proved to end for each set of rules
// that feed one another. With allowUnsafe it yields none.
func Refusals(rules []Rule, prefixes []rdf.Prefix, allowUnsafe bool) iter.Seq[Refusal] {
	return func(yield func(Refusal) bool) {
		if allowUnsafe || !slices.ContainsFunc(rules, Rule.MayRunAway) {
			return
		}
		g := newFlow(rules)
		involvedIn := g.cycleTest()
		for i, rule := range rules {
			for _, read := range rule.Reads {
				if !read.Marked {
					continue
				}
				from := g.readVertex[read.Topic]
				if involved := involvedIn(i, from); involved != nil {
					cycle := g.steps(digraph.ShortestPath(i, from, g.next))
					if !yield(refusal(read, Refusal{Cycle: cycle, Shown: g.describe(cycle, prefixes), Involved: involved, Selects: true})) {
						return
					}
				}
			}
		}
		for _, loop := range valueLoops(rules) {
			involved := involvedIn(loop.steps[0].Rule, loop.steps[0].Rule)
			if involved != nil && !yield(refusal(loop.write, Refusal{Cycle: loop.steps, Shown: g.describe(loop.steps, prefixes), Involved: involved})) {
				return
			}
		}
	}
}

// refusal adds the error to r.
func refusal(at Access, r Refusal) Refusal {
	problem := "this triple holds a new value and feeds its own rule, so the rules may never end"
	if r.Selects {
		problem = "an aggregate, LIMIT or OFFSET over this pattern depends on its own result, so it may never settle"
	}
	r.Err = at.Span.Errorf("%s", problem).
		WithHint("%sthe rules can still be run, and are stopped if they go on too long; --allow-unsafe accepts them here", r.Shown)
	return r
}
