package ground

import (
	"container/heap"
	"context"
	"slices"
)

// Ordered returns a total model that extends the well-founded one.
//
// While atoms are undefined, it takes a strongly connected group of them that
// depends on no other. Of the group's rules that are ready, it accepts the heads
// of those with the least order as facts, and takes the well-founded model
// again. A rule is ready if its body holds with the undefined atoms read as
// false. If none is, those atoms are false.
//
// A rule without an order is a helper. It is never accepted; its head is read
// as its body would be. Helpers that involve negation must not form a cycle.
func Ordered(ctx context.Context, p *Program) ([]Truth, error) {
	w, err := propagateAll(ctx, p)
	if err != nil || len(w.decided) == p.atoms {
		return w.truth, err
	}
	o := newOrdering(w)
	for len(o.pending) > 0 {
		g := o.pending[len(o.pending)-1]
		if !o.isConnected(g) {
			continue
		}
		seen := len(w.decided)
		o.takeTurn(g)
		if err := w.settle(ctx); err != nil {
			return nil, err
		}
		for _, l := range w.decided[seen:] {
			o.noteDamage(l)
			if l.positive() {
				o.wakeReaders(l.atom())
			}
		}
	}
	return w.truth, nil
}

// An ordering is a well-founded model that is being made total.
type ordering struct {
	*propagation
	rules index[Atom] // by head
	groups

	// negates marks the heads of helpers that involve negation. No other
	// undefined atom can hold while the undefined are read as false.
	negates []bool
	// visited and verdicts are for one walk through helpers, whose number is walk.
	walk     int32
	visited  []int32
	verdicts []bool
}

func newOrdering(w *propagation) *ordering {
	p := w.program
	o := &ordering{
		propagation: w, rules: newIndex(p.atoms, p.definitions),
		negates: make([]bool, p.atoms), visited: make([]int32, p.atoms), verdicts: make([]bool, p.atoms),
	}
	var undefined, queue []Atom
	mark := func(helpers []ruleID) {
		for _, r := range helpers {
			if head := p.head(r); o.isOpen(r) && p.order(r) == 0 && !o.negates[head] {
				o.negates[head], queue = true, append(queue, head)
			}
		}
	}
	for a := range Atom(p.atoms) {
		if w.truth[a] == Undefined {
			undefined = append(undefined, a)
			mark(w.readers.at(fails(a)))
		}
	}
	for next := 0; next < len(queue); next++ {
		mark(w.readers.at(holds(queue[next])))
	}
	o.groups = newGroups(p.atoms)
	o.pending = o.split(undefined)
	return o
}

// isOpen reports whether r can still decide its head.
func (o *ordering) isOpen(r ruleID) bool {
	return !o.blocked(r) && o.truth[o.program.head(r)] == Undefined
}

// takeTurn decides some atoms of a group that depends on no other.
func (o *ordering) takeTurn(g *group) {
	var accepted []Atom
	turn := int32(0)
	o.walk++
	for len(g.candidates) > 0 && (accepted == nil || g.candidates[0].order == turn) {
		c := heap.Pop(&g.candidates).(candidate)
		if head := o.program.head(c.rule); o.isOpen(c.rule) && o.groupOf[head] == g && o.bodyHolds(c.rule) {
			accepted, turn = append(accepted, head), c.order
		}
	}
	for _, a := range accepted {
		o.decide(holds(a))
	}
	if accepted != nil {
		return
	}
	absent := o.members(g)
	isHelper := func(a Atom) bool { return o.negates[a] }
	if slices.ContainsFunc(absent, func(a Atom) bool { return !isHelper(a) }) {
		absent = slices.DeleteFunc(absent, isHelper)
	}
	for _, a := range absent {
		o.decide(fails(a))
	}
}

// bodyHolds reports whether the body of r holds with the undefined atoms read as false.
func (o *ordering) bodyHolds(r ruleID) bool {
	return !slices.ContainsFunc(o.program.body(r), func(l literal) bool { return o.atomHolds(l.atom()) != l.positive() })
}

func (o *ordering) atomHolds(a Atom) bool {
	if o.truth[a] != Undefined || !o.negates[a] {
		return o.truth[a] == True
	}
	if o.visited[a] != o.walk {
		o.visited[a], o.verdicts[a] = o.walk, false
		o.verdicts[a] = slices.ContainsFunc(o.rules.at(a), func(r ruleID) bool {
			return o.program.order(r) == 0 && !o.blocked(r) && o.bodyHolds(r)
		})
	}
	return o.verdicts[a]
}

// wakeReaders offers the rules that may be ready now that a is true.
func (o *ordering) wakeReaders(a Atom) {
	o.walk++
	for queue := []Atom{a}; len(queue) > 0; queue = queue[1:] {
		for _, l := range [...]literal{holds(queue[0]), fails(queue[0])} {
			for _, r := range o.readers.at(l) {
				head := o.program.head(r)
				switch {
				case !o.isOpen(r):
				case o.program.order(r) > 0:
					o.offer(r)
				case o.negates[head] && o.visited[head] != o.walk:
					o.visited[head], queue = o.walk, append(queue, head)
				}
			}
		}
	}
}

// offer makes r a candidate for the next turn of its group. A group that has had
// no turn yet finds its candidates when it does.
func (o *ordering) offer(r ruleID) {
	if g := o.groupOf[o.program.head(r)]; g.hasTrees {
		heap.Push(&g.candidates, candidate{r, o.program.order(r)})
	}
}

// A candidate is a rule that may be ready.
type candidate struct {
	rule  ruleID
	order int32
}

// candidates is a heap with the least order first.
type candidates []candidate

func (c candidates) Len() int           { return len(c) }
func (c candidates) Less(i, j int) bool { return c[i].order < c[j].order }
func (c candidates) Swap(i, j int)      { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)        { *c = append(*c, x.(candidate)) }

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
