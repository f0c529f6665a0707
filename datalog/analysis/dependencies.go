// Package analysis answers what can be known of a Datalog program without
// running it: which variables a literal needs and binds, whether the rules are
// safe, and how the predicates depend on each other. The analyses take time
// linear in the program and give the same result on every run.
package analysis

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
)

// A Graph has an edge from the head of each rule to each predicate that its
// body reads. Constraints add predicates but no edges.
type Graph struct {
	rules      []datalog.Rule
	number     map[string]int
	predicates []predicate
	components []Component
}

type predicate struct {
	name      string
	component int
	reads     []int  // the predicates that its rules read
	edges     []edge // how and where each of them is read
}

type edge struct {
	rule int
	kind reading
}

// A reading is a way in which a literal depends on a predicate.
type reading uint8

const (
	positively reading = iota
	asGuard
	negatively
	asAbsent    // not true
	asSelection // {… : atom}
)

// needsComplete reports whether the predicate must be solved before it is read.
func (r reading) needsComplete() bool { return r == asAbsent || r == asSelection }

func readingOf(l datalog.Literal) reading {
	switch l := l.(type) {
	case datalog.Guard:
		return asGuard
	case datalog.External:
		return asSelection
	case datalog.Negation:
		if l.OfTruth {
			return asAbsent
		}
		return negatively
	}
	return positively
}

// A Component is a largest set of predicates that all depend on each other.
type Component struct {
	Predicates []string // in order of first mention
	Rules      []int    // the indexes of the rules that define them, ascending

	Recursive       bool // one of its rules reads one of its predicates
	ThroughNegation bool // one of them does so under "not"
	// ThroughSelection is set if one of them does so in a selection. Such a
	// component is solved in steps, and a fact of one step may be gone in the next.
	ThroughSelection bool
	// MayBeUndefined is set if the well-founded model may leave some of its facts undefined.
	MayBeUndefined bool
	// MayVary is set if its facts may differ between answer sets. Unlike
	// undefinedness, that passes through selections and "not true".
	MayVary bool
}

// Dependencies returns the dependency graph of rules.
func Dependencies(rules []datalog.Rule) *Graph {
	g := &Graph{rules: rules, number: map[string]int{}}
	heads := make([]int, len(rules))
	for i, rule := range rules {
		heads[i] = g.addRule(i, rule)
	}
	groups := digraph.Components(len(g.predicates), g.successors)
	g.components = make([]Component, len(groups))
	for c, members := range groups {
		g.addComponent(c, members)
	}
	for i, head := range heads {
		if head != noHead {
			component := &g.components[g.predicates[head].component]
			component.Rules = append(component.Rules, i)
		}
	}
	return g
}

const noHead = -1

// addRule adds the edges of a rule and returns the number of its head.
func (g *Graph) addRule(index int, rule datalog.Rule) int {
	head := noHead
	if !rule.IsConstraint() {
		head = g.intern(rule.Head.Predicate)
	}
	for _, l := range rule.Body {
		for atom := range datalog.Reads(l) {
			if read := g.intern(atom.Predicate); head != noHead {
				p := &g.predicates[head]
				p.reads, p.edges = append(p.reads, read), append(p.edges, edge{index, readingOf(l)})
			}
		}
	}
	return head
}

func (g *Graph) intern(name string) int {
	n, known := g.number[name]
	if !known {
		n = len(g.predicates)
		g.number[name] = n
		g.predicates = append(g.predicates, predicate{name: name})
	}
	return n
}

func (g *Graph) successors(n int) []int { return g.predicates[n].reads }

// addComponent describes component c. Those that it reads are described already.
func (g *Graph) addComponent(c int, members []int) {
	component := &g.components[c]
	for _, n := range members {
		g.predicates[n].component = c
		component.Predicates = append(component.Predicates, g.predicates[n].name)
	}
	for _, n := range members {
		for i, read := range g.predicates[n].reads {
			component.noteRead(&g.components[g.predicates[read].component], g.predicates[n].edges[i].kind)
		}
	}
}

func (c *Component) noteRead(read *Component, kind reading) {
	if read == c {
		c.Recursive = true
		c.ThroughSelection = c.ThroughSelection || kind == asSelection
		if kind == negatively || kind == asAbsent {
			c.ThroughNegation, c.MayBeUndefined, c.MayVary = true, true, true
		}
	}
	if read.MayBeUndefined && (kind == positively || kind == negatively) {
		c.MayBeUndefined = true
	}
	if read.MayVary && kind != asGuard {
		c.MayVary = true
	}
}

// Components returns the components, each after those that it reads. A
// predicate that is read but not defined is a component with no rules.
// Constraints belong to none.
func (g *Graph) Components() []Component { return g.components }

// ComponentOf returns the index in Components of the one that holds predicate.
// It reports false if no rule mentions the predicate.
func (g *Graph) ComponentOf(predicate string) (int, bool) {
	n, known := g.number[predicate]
	if !known {
		return -1, false
	}
	return g.predicates[n].component, true
}

// MayBeUndefined reports whether the well-founded model may leave a fact of
// predicate undefined.
func (g *Graph) MayBeUndefined(predicate string) bool {
	c, known := g.ComponentOf(predicate)
	return known && g.components[c].MayBeUndefined
}

// MayVary reports whether the facts of predicate may differ between answer sets.
func (g *Graph) MayVary(predicate string) bool {
	c, known := g.ComponentOf(predicate)
	return known && g.components[c].MayVary
}
