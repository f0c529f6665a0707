package solver

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/ground"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// A grounder writes the instances of rules into a propositional program. Only
// open facts, those that are possible but not certain, become atoms. Everything
// else in a body is decided by the join that finds the instances.
type grounder struct {
	program *ground.Program
	// first is the atom of a declared predicate's first open fact. The others follow it.
	first map[*predicate]ground.Atom
	// unknown stands for each open fact of the other predicates. It is undefined.
	unknown *ground.Atom
	// some has the atoms that mean "one of these facts holds", for literals with wildcards.
	some map[group]ground.Atom
}

// A group is the rows that share a key in an index, known by the first of them.
type group struct {
	predicate *predicate
	index     *store.Index
	first     uint32
}

func newGrounder() *grounder {
	return &grounder{program: &ground.Program{}, first: map[*predicate]ground.Atom{}, some: map[group]ground.Atom{}}
}

// declare makes an atom for each open fact of p, and returns the first.
func (g *grounder) declare(p *predicate) ground.Atom {
	g.first[p] = g.program.NewAtoms(p.possible.Len() - p.certain.Len())
	return g.first[p]
}

// A pattern finds the facts that a literal stands for in an instance.
type pattern struct {
	predicate *predicate
	negated   bool
	index     *store.Index // nil if the literal has only wildcards
	from, to  int          // where an instance has its key

	first    ground.Atom // see grounder.first
	declared bool
	all      []uint32 // without an index: every row

	// For a batch of instances.
	keys   []store.ID
	found  []store.Span
	lowest []uint32 // the first row of each span
}

// instanceBatch is how many instances are looked up together, so that their cache misses overlap.
const instanceBatch = 256

// lookUp finds the facts for a range of instances.
func (p *pattern) lookUp(instances *store.Table, from, to int) {
	p.keys, p.found, p.lowest = p.keys[:0], slices.Grow(p.found[:0], to-from)[:to-from], p.lowest[:0]
	if p.index == nil {
		for i := range p.found {
			p.found[i] = store.Span{Count: uint32(len(p.all))}
		}
	} else {
		for i := from; i < to; i++ {
			p.keys = append(p.keys, instances.Row(i)[p.from:p.to]...)
		}
		p.index.LookupAll(p.found, p.keys, p.to-p.from)
	}
	numbers := p.numbers()
	for _, span := range p.found {
		if p.lowest = append(p.lowest, 0); span.Count > 0 {
			p.lowest[len(p.lowest)-1] = numbers[span.Start]
		}
	}
}

func (p *pattern) numbers() []uint32 {
	if p.index == nil {
		return p.all
	}
	return p.index.Numbers()
}

// addRules adds the instances of rules and constraints whose body is not false.
func (g *grounder) addRules(ctx context.Context, r *run, rules ...*rule) error {
	for _, rule := range rules {
		q := rule.over(overestimate)
		q.Head = nil
		var patterns []pattern
		if rule.head != nil {
			patterns = append(patterns, g.patternOf(&q, rule.head, rule.query.Head, false))
		}
		for _, read := range rule.reads {
			if !read.twoValued && read.predicate.isOpen() {
				patterns = append(patterns, g.patternOf(&q, read.predicate, q.Goals[read.goal].Args, read.negated))
			}
		}
		instances, err := r.collect(ctx, &q, &intake{rule: rule})
		if err == nil && instances.Len() > 0 {
			err = g.addInstances(ctx, instances, patterns, rule.source)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// patternOf adds the key of a literal to what q asks for.
func (g *grounder) patternOf(q *plan.Query, p *predicate, args []plan.Term, negated bool) pattern {
	found := pattern{predicate: p, negated: negated, from: len(q.Head)}
	found.first, found.declared = g.first[p]
	var columns []int
	for column, t := range args {
		if !t.IsWildcard() {
			columns, q.Head = append(columns, column), append(q.Head, t)
		}
	}
	if found.to = len(q.Head); columns != nil {
		found.index = p.possible.Index(columns)
		return found
	}
	for row := range uint32(p.possible.Len()) {
		found.all = append(found.all, row)
	}
	return found
}

// addInstances adds a ground rule for each instance. If there is a head, it is the first pattern.
func (g *grounder) addInstances(ctx context.Context, instances *store.Table, patterns []pattern, of *datalog.Rule) error {
	hasHead := !of.IsConstraint()
	for _, p := range patterns {
		if p.index != nil {
			if err := p.index.Update(ctx); err != nil {
				return err
			}
		}
	}
	var positive, negative []ground.Atom
	for i := 0; i < instances.Len() && ctx.Err() == nil; i++ {
		if i%instanceBatch == 0 {
			for j := range patterns {
				patterns[j].lookUp(instances, i, min(i+instanceBatch, instances.Len()))
			}
		}
		positive, negative = positive[:0], negative[:0]
		for j := range patterns {
			p := &patterns[j]
			atom, open := g.atomOf(p, i%instanceBatch)
			switch {
			case open && p.negated:
				negative = append(negative, atom)
			case open:
				positive = append(positive, atom)
			}
			if j == 0 && hasHead && !open {
				break // the head is certain already
			}
		}
		if !hasHead {
			g.program.AddConstraint(positive, negative)
		} else if len(positive) > 0 {
			g.program.AddRule(positive[0], positive[1:], negative)
			if of.Order > 0 {
				g.program.SetOrder(of.Order)
			}
		}
	}
	return ctx.Err()
}

// atomOf returns the atom for a literal of an instance in the batch. There is none if no
// fact matches or a certain one does; either way the join has seen to the literal.
func (g *grounder) atomOf(p *pattern, instance int) (atom ground.Atom, open bool) {
	span, lowest := p.found[instance], p.lowest[instance]
	rows := p.numbers()[span.Start:][:span.Count]
	certain := uint32(p.predicate.certain.Len())
	switch {
	case len(rows) == 0 || lowest < certain:
		return 0, false
	case !p.declared:
		return g.unknownAtom(), true
	case len(rows) == 1:
		return p.first + ground.Atom(lowest-certain), true
	}
	key := group{p.predicate, p.index, lowest}
	some, ok := g.some[key]
	if !ok {
		some = g.program.NewAtoms(1)
		g.some[key] = some
		for _, row := range rows {
			g.program.AddRule(some, []ground.Atom{p.first + ground.Atom(row-certain)}, nil)
		}
	}
	return some, true
}

func (g *grounder) unknownAtom() ground.Atom {
	if g.unknown == nil {
		g.unknown = new(g.program.NewAtoms(1))
		g.program.AddRule(*g.unknown, nil, []ground.Atom{*g.unknown})
	}
	return *g.unknown
}
