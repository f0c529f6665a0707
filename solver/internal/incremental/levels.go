package incremental

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// Which group can depend on which is found by solving an outline of the program:
// its rules without the columns that hold results, and without every condition
// that a step could change. The outline has a fact for each fact and each group
// of any step, and its derivations are all the dependencies there can be.
//
// A group from which no cycle can be reached has one final result, whatever the
// steps before it did. It waits until its inputs are final.

// levels holds, for each such group, the length of the longest way down from it.
type levels struct {
	groups map[place]outlined
	level  []int32 // by node; 0 where a cycle can be reached
	key    []store.ID
}

// outlined says where the groups of a site are in the outline.
type outlined struct {
	predicate int
	relation  *relation
	key       []int // the columns of a group's key that the outline has
}

// of returns the level of a group, or 0 if it must keep to the steps.
func (l *levels) of(g group) int32 {
	if l == nil {
		return 0
	}
	if g.site.outlined == nil {
		g.site.outlined = new(l.groups[g.site.at])
	}
	o, whole := g.site.outlined, g.site.groups.row(g.row)
	l.key = l.key[:0]
	for _, column := range o.key {
		l.key = append(l.key, whole[column])
	}
	row := o.relation.first(o.relation.all, l.key, anyRow)
	if row == endOfChain {
		return 0 // it can have no rows
	}
	return l.level[o.relation.nodes[row]]
}

// An outline may be far larger than any model, and is then not worth having.
const (
	leastBudget  = 100_000
	budgetPerRow = 40
)

// levels returns nil if there is no outline of a reasonable size.
func (r *results) levels(ctx context.Context) (*levels, error) {
	o := &outliner{results: r, groups: map[place]outlined{}, tables: map[*store.Table]bool{}}
	if !o.outline() {
		return nil, nil
	}
	e, err := newEngine(ctx, &o.program)
	if err != nil {
		return nil, err
	}
	e.trace, e.budget = &trace{}, leastBudget+budgetPerRow*int64(len(r.Rules))
	for table := range o.tables {
		e.budget += budgetPerRow * int64(table.Len())
	}
	e.start()
	if e.err != nil { // a call may fail on values that no step reaches
		return nil, errors.Join(ctx.Err(), r.Terms.Err())
	}
	for at, groups := range o.groups {
		kept := e.relations[groups.predicate]
		kept.readers, kept.stratum = nil, nil // lets go of the other relations
		groups.relation = kept
		o.groups[at] = groups
	}
	return &levels{groups: o.groups, level: e.trace.levels()}, nil
}

type outliner struct {
	*results
	program Program
	groups  map[place]outlined
	tables  map[*store.Table]bool
}

// outline reports false for a call with several selections on the cycle.
func (o *outliner) outline() bool {
	o.program = Program{Terms: o.Terms, Bounds: cycle.Bounds{Facts: math.MaxInt64}}
	for _, columns := range o.columns {
		o.program.Arities = append(o.program.Arities, len(slices.DeleteFunc(slices.Clone(columns), func(isResult bool) bool { return isResult })))
	}
	for i, rule := range o.Rules {
		// The head depends on the others, but may hold without them.
		var body, others []Literal
		for at, l := range rule.withWildcards().Body {
			switch {
			case l.Kind == Groups:
				body = append(body, o.addGroups(place{i, at}, l.Atom, variablesOf(l.Args)))
			case l.selectsCycle():
				selections := slices.DeleteFunc(slices.Clone(l.Call.Selections), func(s Selection) bool { return !s.isOnCycle() })
				if len(selections) > 1 {
					return false
				}
				others = append(others, o.addGroups(place{i, at}, selections[0].Atom, variablesOf(l.Needs())))
			case l.readsCycle() && l.Negated:
				others = append(others, Literal{Atom: o.withoutResults(i, o.plainColumns(l.Atom))})
			case l.readsCycle():
				body = append(body, Literal{Atom: o.plainColumns(l.Atom)})
			case !o.anyResult(i, l.Needs()):
				body = append(body, l)
			}
			if l.Table != nil {
				o.tables[l.Table] = true
			}
		}
		rule.Head, rule.Body = o.plainColumns(rule.Head), body
		o.program.Rules = append(o.program.Rules, rule)
		for _, other := range others {
			rule.Body = append(slices.Clip(body), other)
			o.program.Rules = append(o.program.Rules, rule)
		}
	}
	return true
}

func (o *outliner) plainColumns(a Atom) Atom {
	plain := Atom{Predicate: a.Predicate}
	for column, t := range a.Args {
		if !o.columns[a.Predicate][column] {
			plain.Args = append(plain.Args, t)
		}
	}
	return plain
}

// withoutResults returns a with the wildcard for each result, which could be any value.
func (o *outliner) withoutResults(rule int, a Atom) Atom {
	a.Args = slices.Clone(a.Args)
	for column, t := range a.Args {
		if o.isResult(rule, t) {
			a.Args[column] = plan.Wildcard()
		}
	}
	return a
}

// addGroups adds a predicate for the groups of a site that can have rows, and returns the literal that reads it.
func (o *outliner) addGroups(at place, rows Atom, key []plan.Term) Literal {
	rows = o.plainColumns(rows)
	groups := outlined{predicate: len(o.program.Arities)}
	head := Atom{Predicate: groups.predicate}
	for column, t := range key {
		if slices.Contains(rows.Args, t) {
			groups.key, head.Args = append(groups.key, column), append(head.Args, t)
		}
	}
	o.groups[at] = groups
	o.program.Arities = append(o.program.Arities, len(head.Args))
	o.program.Rules = append(o.program.Rules, Rule{Head: head, Body: []Literal{{Atom: rows}}, Variables: o.Rules[at.rule].Variables})
	return Literal{Atom: o.withoutResults(at.rule, head)}
}

// A trace is the graph of which facts have a part in deriving which.
type trace struct {
	nodes []traceNode
	edges []traceEdge
}

type traceNode struct {
	lastEdge   int32 // of those that lead to it
	successors int32
}

type traceEdge struct{ from, previous int32 }

func (t *trace) node(f fact) int32 {
	r := f.relation
	for len(r.nodes) <= int(f.row) {
		r.nodes = append(grown(r.nodes, 1), int32(len(t.nodes)))
		t.nodes = append(grown(t.nodes, 1), traceNode{lastEdge: endOfChain})
	}
	return r.nodes[f.row]
}

func (t *trace) link(premise, head fact) {
	from, to := t.node(premise), t.node(head)
	t.edges = append(grown(t.edges, 1), traceEdge{from, t.nodes[to].lastEdge})
	t.nodes[to].lastEdge = int32(len(t.edges) - 1)
	t.nodes[from].successors++
}

// levels takes away the nodes without successors, again and again. What is left can reach a cycle.
func (t *trace) levels() []int32 {
	level, queue := make([]int32, len(t.nodes)), make([]int32, 0, len(t.nodes))
	for node, n := range t.nodes {
		if n.successors == 0 {
			level[node], queue = 1, append(queue, int32(node))
		}
	}
	for next := 0; next < len(queue); next++ {
		node := queue[next]
		for edge := t.nodes[node].lastEdge; edge != endOfChain; edge = t.edges[edge].previous {
			from := t.edges[edge].from
			t.nodes[from].successors--
			if t.nodes[from].successors == 0 {
				level[from], queue = level[node]+1, append(queue, from)
			}
		}
	}
	return level
}
