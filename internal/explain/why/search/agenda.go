package search

import (
	"cmp"
	"container/heap"
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// An agenda is the tables of one search, and the order in which to work on them.
type agenda struct {
	*Searcher
	level
	tables  map[tableKey]*table
	queue   queue[*table]
	tickets int
}

type tableKey struct {
	predicate *predicate
	pattern   string
}

// A table holds the facts that match a pattern, the lowest first.
type table struct {
	predicate *predicate // nil if it holds instances, for [Searcher.Matches]
	pattern   []store.ID
	facts     []*Fact
	has       map[string]bool
	expected  int // it is full when it has so many

	// depth is how much higher than its facts a proof of the goal through them is.
	depth   int32
	demands []demand
	tasks   queue[task]
	queued  rank    // under which it stands in the agenda's queue
	waiting []*wait // those that have had all its facts
}

// A demand leads to a table that a rule of the given cost reads.
type demand struct {
	table *table
	cost  int32
}

// A task is to give a waiting instance its next fact or, without one, to start
// the rules of some cost.
type task struct {
	wait *wait
	cost int32
}

// A wait is an instance that takes the facts of a table for one of its atoms.
type wait struct {
	instance     *Instance
	position     int32
	owner, reads *table
	next         int
	once         bool // any one fact is as good as all
}

func (t *table) isFull() bool { return len(t.facts) >= t.expected }

// isAwaited reports whether the next fact of a table would be of use to another.
func (t *table) isAwaited() bool {
	for len(t.waiting) > 0 && t.waiting[0].owner.isFull() {
		t.waiting = t.waiting[1:]
	}
	return len(t.waiting) > 0
}

func (s *Searcher) agenda(l level) *agenda {
	if s.agendas[l] == nil {
		s.agendas[l] = &agenda{Searcher: s, level: l, tables: map[tableKey]*table{}}
	}
	return s.agendas[l]
}

// below returns the search that answers this one's negations and selections.
func (a *agenda) below(reading Reading) *agenda {
	if a.number > len(a.predicates) { // each level is for a lower predicate, unless they form a cycle
		a.fail(errors.New("these rules cannot be explained: they have a cycle through negation that passes through no triple"))
	}
	return a.agenda(level{a.number + 1, reading})
}

func keyOf(row []store.ID) string {
	key := make([]byte, 0, 64)
	for _, id := range row {
		key = binary.LittleEndian.AppendUint32(key, uint32(id))
	}
	return string(key)
}

// table returns the table of a pattern, which is wanted at the given depth.
func (a *agenda) table(p *predicate, pattern []store.ID, depth int32) *table {
	key := tableKey{p, keyOf(pattern)}
	if t := a.tables[key]; t != nil {
		a.raise(t, depth)
		return t
	}
	t := &table{predicate: p, pattern: pattern, expected: math.MaxInt, depth: depth, queued: notQueued}
	a.tables[key] = t
	a.spend()
	switch {
	case p.file != nil:
		t.facts, t.expected = a.fileFacts(p.file, pattern), 0
	case p.isTriple && a.number > 0:
		t.facts, t.expected = a.knownFacts(p, pattern, a.reading), 0
	case p.isTriple:
		t.expected = a.count(pattern, a.reading)
		a.add(t, task{cost: 1}, rank{height: 1})
	case !slices.Contains(pattern, Free):
		t.expected = 1
	}
	a.add(t, task{}, rank{})
	return t
}

// raise moves a table, and those that it reads, nearer to the goal.
func (a *agenda) raise(t *table, depth int32) {
	if depth >= t.depth {
		return
	}
	t.depth = depth
	for raised := []*table{t}; len(raised) > 0 && !a.stopped(); raised = raised[1:] {
		t := raised[0]
		a.enqueue(t)
		for _, d := range t.demands {
			if t.depth+d.cost < d.table.depth {
				d.table.depth = t.depth + d.cost
				raised = append(raised, d.table)
			}
		}
	}
}

func (a *agenda) add(t *table, work task, r rank) {
	if !t.isFull() {
		a.tickets++
		heap.Push(&t.tasks, entry[task]{r, a.tickets, work})
		a.enqueue(t)
	}
}

// enqueue sees that a table stands in the queue no later than its next task is due.
func (a *agenda) enqueue(t *table) {
	if len(t.tasks) == 0 {
		return
	}
	if due := (rank{t.depth + t.tasks[0].height, t.tasks[0].size}); due.compare(t.queued) < 0 {
		a.tickets++
		t.queued = due
		heap.Push(&a.queue, entry[*table]{due, a.tickets, t})
	}
}

// run works until a table is full, has the facts wanted, or can get no more.
func (a *agenda) run(goal *table, wanted int) {
	a.enqueue(goal)
	for len(goal.facts) < wanted && !goal.isFull() && len(a.queue) > 0 && !a.stopped() {
		due := heap.Pop(&a.queue).(entry[*table])
		t := due.item
		if due.rank != t.queued || len(t.tasks) == 0 {
			continue
		}
		if t.queued = notQueued; t != goal && !t.isAwaited() {
			continue // it rests until an instance wants its next fact
		}
		if work := heap.Pop(&t.tasks).(entry[task]).item; work.wait != nil {
			a.feed(work.wait)
		} else {
			a.startRules(t, work.cost)
		}
		a.enqueue(t)
	}
}

func (a *agenda) first(p *predicate, pattern []store.ID) *Fact {
	t := a.table(p, pattern, 0)
	if a.run(t, 1); len(t.facts) == 0 {
		return nil
	}
	return t.facts[0]
}

func (a *agenda) all(p *predicate, pattern []store.ID) []*Fact {
	t := a.table(p, pattern, 0)
	a.run(t, math.MaxInt)
	return t.facts
}

func (a *agenda) startRules(t *table, cost int32) {
	for _, r := range t.predicate.rulesFor(t.pattern) {
		if r.cost != cost || a.stopped() {
			continue
		}
		if in, ok := a.start(r, t.pattern); ok {
			a.advance(t, in)
		}
	}
}

// costIn is what an instance adds to the height of the facts it makes for a table.
func costIn(t *table, in *Instance) int32 {
	if t.predicate == nil {
		return 0
	}
	return in.Rule.cost
}

// await makes an instance wait for the facts of one of its atoms.
func (a *agenda) await(owner *table, in *Instance, position int32) {
	l, cost := &in.Rule.body[position], costIn(owner, in)
	w := &wait{instance: in, position: position, owner: owner, once: !in.isOpen(l)}
	a.spend()
	w.reads = a.table(l.predicate, in.pattern(l.args), owner.depth+cost)
	if !w.reads.isFull() {
		owner.demands = append(owner.demands, demand{w.reads, cost})
	}
	a.resume(w)
}

// resume schedules a wait for its next fact, or lets it sleep until there is one.
func (a *agenda) resume(w *wait) {
	switch {
	case w.next < len(w.reads.facts):
		r := w.instance.rankWith(w.reads.facts[w.next])
		r.height += costIn(w.owner, w.instance)
		a.add(w.owner, task{wait: w}, r)
	case !w.reads.isFull():
		w.reads.waiting = append(w.reads.waiting, w)
		a.enqueue(w.reads)
	}
}

func (in *Instance) rankWith(fact *Fact) rank {
	const largestSize = math.MaxInt32 / 4 // as a tree, a proof can be exponential
	return rank{max(in.height, fact.Height), min(in.size+fact.size, largestSize)}
}

func (a *agenda) feed(w *wait) {
	fact := w.reads.facts[w.next]
	if w.next++; !w.once {
		a.resume(w)
	}
	if next, ok := w.instance.past(w.position, fact.Args); ok {
		r := w.instance.rankWith(fact)
		next.height, next.size, next.last = r.height, r.size, &match{w.position, fact, w.instance.last}
		a.advance(w.owner, next)
	}
}

// conclude adds the head of a finished instance to its table, unless it is there.
func (a *agenda) conclude(t *table, in *Instance) {
	row := in.pattern(in.Rule.head)
	if slices.Contains(t.pattern, Free) {
		key := keyOf(row)
		if t.has[key] || t.predicate.isTriple && a.count(row, a.reading) == 0 { // the model may leave some out
			return
		}
		if t.has == nil {
			t.has = map[string]bool{}
		}
		t.has[key] = true
	}
	cost := costIn(t, in)
	a.spend()
	t.facts = append(t.facts, &Fact{Args: row, By: in, Height: in.height + cost, size: in.size + cost})
	if t.isFull() {
		t.has, t.tasks, t.demands = nil, nil, nil
	}
	woken := t.waiting
	t.waiting = nil
	for _, w := range woken {
		a.resume(w)
	}
}

// A rank says when work is due: the lower first, and then the smaller.
type rank struct{ height, size int32 }

var notQueued = rank{height: math.MaxInt32}

func (r rank) compare(other rank) int {
	return cmp.Or(cmp.Compare(r.height, other.height), cmp.Compare(r.size, other.size))
}

// A queue is a heap. Entries of one rank leave it in the order of their tickets.
type queue[T any] []entry[T]

type entry[T any] struct {
	rank
	ticket int
	item   T
}

func (q queue[T]) Len() int      { return len(q) }
func (q queue[T]) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue[T]) Push(e any)   { *q = append(*q, e.(entry[T])) }

func (q queue[T]) Less(i, j int) bool {
	return cmp.Or(q[i].compare(q[j].rank), cmp.Compare(q[i].ticket, q[j].ticket)) < 0
}

func (q *queue[T]) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
