package incremental

import (
	"math"

	"github.com/sparql2dl/sparql2dl/internal/data/memo"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// A schedule says when each group is evaluated. With neither monotone nor levels
// set, every group that is due is evaluated in the next step.
type schedule struct {
	monotone *monotone // if set, the best value goes first
	levels   *levels   // if set, a group with a level waits for those above it

	hasStarted bool
	asked      []group // new groups, to evaluate within this step
	deferred   []group // new groups, to schedule once this step is published
	next       []group // those for the next step
	waiting    []turn  // a heap of those that wait until next is empty
	batch      []group // those of this step

	keys *memo.Cache[order.Key]
}

// A turn is a group's place in the heap. Equal priorities go by value.
type turn struct {
	priority float64
	value    store.ID
	site     int32
	row      int32
}

// ask makes sure that a group will have its results. It reports false if it cannot have any yet.
func (e *engine) ask(s *site, key []store.ID) bool {
	g, isNew := s.groupOf(key)
	if !isNew {
		return g.state().isEvaluated
	}
	g.state().isDue = true
	if !s.selectsCycle() || e.hasStarted && e.monotone == nil && e.levels.of(g) == 0 {
		e.asked = append(e.asked, g)
	} else {
		g.state().isDeferred = true
		e.deferred = append(grown(e.deferred, 1), g)
	}
	return false
}

// answerAsked evaluates the groups that rules wait for, and reports whether there were any.
func (e *engine) answerAsked() bool {
	asked := len(e.asked)
	for _, g := range e.asked {
		e.evaluate(g)
	}
	e.asked = e.asked[:0]
	return asked > 0
}

// touch schedules the groups whose selection has gained or lost a row.
func (e *engine) touch(w *selector, row []store.ID, isAdded bool) {
	s := w.site
	if !w.changed.match(s.values, row) {
		return
	}
	key := gather(w.groups.buffer, s.values, w.groups.key)
	if s.Kind == Groups {
		if g, _ := s.groupOf(key); !isAdded || s.results.first(s.resultsOf, key, isLive) == endOfChain {
			e.makeDue(g)
		}
		return
	}
	var value store.ID
	if s.direction != 0 {
		value = s.values[w.template[0]]
	}
	for at := s.groups.first(w.groups.index, key, anyRow); at != endOfChain; at = s.groups.after(w.groups.index, at, anyRow) {
		g := group{s, at}
		switch state := g.state(); {
		case state.isDeferred:
		case s.direction == 0:
			e.makeDue(g)
		case state.best != store.Null && isAdded && !e.isBetter(value, state.best, s.direction):
		case state.best != store.Null && !isAdded && value != state.best:
		case e.monotone == nil:
			e.makeDue(g)
		case !isAdded, state.isEvaluated && state.best != store.Null:
			e.fail(ErrGiveUp) // a value that was taken for final is not
		default:
			e.offer(g, value)
		}
	}
}

func (e *engine) isBetter(a, b store.ID, direction int) bool {
	if a == b {
		return false
	}
	first := *e.keys.Get(a)
	return first.Compare(e.keys.Get(b)) == direction
}

func (e *engine) makeDue(g group) {
	if g.state().isDue {
		return
	}
	g.state().isDue = true
	if level := e.levels.of(g); level > 0 {
		e.push(g, -float64(level), store.Null)
	} else {
		e.next = append(e.next, g)
	}
}

// offer lets a MIN or MAX wait with the best value that it has so far.
func (e *engine) offer(g group, value store.ID) {
	state := g.state()
	state.best, state.isDue = value, true
	priority := 0.0
	if number := e.keys.Get(value).Value(); value == store.Null {
		priority = math.Inf(1)
	} else if number.Kind().IsNumeric() && !math.IsNaN(number.Float64()) {
		priority = number.Float64()
		if priority < 0 && e.monotone.multiplies {
			e.fail(ErrGiveUp)
		}
		priority *= -float64(g.site.direction)
	}
	e.push(g, priority, value)
}

// scheduleDeferred gives the new groups their turns.
func (e *engine) scheduleDeferred() {
	for _, g := range e.deferred {
		*g.state() = groupState{}
		if e.monotone == nil || g.site.direction == 0 {
			e.makeDue(g)
			continue
		}
		g.load()
		rows, best := e.selected(g.site.selectors[0], -1), store.Null
		for i := range rows.Len() {
			if value := rows.At(i, 0); i == 0 || e.isBetter(value, best, g.site.direction) {
				best = value
			}
		}
		e.offer(g, best)
	}
	e.deferred = e.deferred[:0]
}

// takeBatch chooses the groups of the next step. It reports whether they are
// all that are due, short of those that wait, as in a step of the definition.
func (e *engine) takeBatch() (isWholeStep bool) {
	if len(e.next) > 0 {
		e.batch, e.next = e.next, e.batch[:0]
		return true
	}
	e.batch = e.batch[:0]
	for last := (turn{}); len(e.waiting) > 0; {
		first := e.waiting[0]
		if len(e.batch) > 0 && (first.priority != last.priority || first.value != last.value) {
			break
		}
		e.pop()
		if g := (group{e.sites[first.site], first.row}); g.state().isDue {
			g.state().isDue = false
			e.batch, last = append(e.batch, g), first
		}
	}
	return false
}

// The heap is written out because container/heap would allocate for each turn.

func (e *engine) goesBefore(a, b turn) bool {
	if a.priority != b.priority || a.value == b.value {
		return a.priority < b.priority
	}
	return e.isBetter(a.value, b.value, e.monotone.direction)
}

func (e *engine) push(g group, priority float64, value store.ID) {
	t := turn{priority, value, g.site.number, g.row}
	e.waiting = append(grown(e.waiting, 1), t)
	at := len(e.waiting) - 1
	for ; at > 0 && e.goesBefore(t, e.waiting[(at-1)/2]); at = (at - 1) / 2 {
		e.waiting[at] = e.waiting[(at-1)/2]
	}
	e.waiting[at] = t
}

func (e *engine) pop() {
	size := len(e.waiting) - 1
	last, at := e.waiting[size], 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && e.goesBefore(e.waiting[child+1], e.waiting[child]) {
			child++
		}
		if !e.goesBefore(e.waiting[child], last) {
			break
		}
		e.waiting[at], at = e.waiting[child], child
	}
	e.waiting[at] = last
	e.waiting = e.waiting[:size]
}
