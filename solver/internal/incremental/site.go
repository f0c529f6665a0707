package incremental

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// A site is a literal with selections, as a relation of its results. It has a
// group for each key that a rule has asked about. The site of a [Groups] literal
// has one for each key that has had rows, and a result while it has any.
type site struct {
	Literal
	number int32
	at     place
	key    []plan.Term
	// direction is -1 for MIN, +1 for MAX, and 0 for anything else.
	direction int

	outlined *outlined // see levels.of

	groups *relation // of keys
	states []groupState
	// results holds each key with its outputs. For a negated call it holds the keys for which that is true.
	results   *relation
	resultsOf *index

	values    []store.ID // the frame of an evaluation
	keySlots  []int
	inputs    []int
	outputs   matcher // of a negated call
	selectors []*selector

	buffer, arguments, row []store.ID
	views                  []store.Rows
}

type groupState struct {
	// best is the result of a MIN or MAX, or the best value so far if the group waits for its turn.
	best        store.ID
	isDue       bool
	isDeferred  bool // it is listed in schedule.deferred
	isEvaluated bool
}

// A group is a row of site.groups.
type group struct {
	site *site
	row  int32
}

func (g group) state() *groupState { return &g.site.states[g.row] }

// A selector is a selection of a site.
type selector struct {
	site     *site
	rows     lookup // from a key to the rows
	template []int
	// changed binds a changed row, and groups leads from there to the keys.
	changed matcher
	groups  lookup

	cells []store.ID
	// Making a view allocates, so a few rows are copied under one that is kept.
	short     []store.ID
	shortView store.Rows
	numbers   []uint32
}

const fewRows = 64

func (e *engine) newSite(l Literal, at place) *site {
	s := &site{Literal: l, number: int32(len(e.sites)), at: at, key: variablesOf(l.Needs())}
	selections, outputs := []Selection{{Atom: l.Atom}}, 0
	if l.Kind == Groups {
		s.key = variablesOf(l.Args)
	} else {
		selections, s.direction = l.Call.Selections, directionOf(l)
	}
	if l.Kind == Invoke && !l.Negated {
		outputs = len(l.Args)
	}
	s.groups, s.results = newRelation(-1, len(s.key)), e.newRelation(len(s.key)+outputs)
	s.resultsOf = s.results.indexOn(s.groups.all.columns)

	f := newFrame(e.Rules[at.rule].Variables)
	for _, selection := range selections {
		s.selectors = append(s.selectors, e.newSelector(s, selection, f))
	}
	s.bindKey(f)
	s.keySlots = f.slots(s.key)
	if l.Kind == Invoke {
		s.inputs, s.outputs = f.slots(l.Call.Values), f.matcher(l.Args, nil)
	}
	s.values, s.buffer, s.arguments = f.values, make([]store.ID, len(s.key)), make([]store.ID, len(s.inputs))
	e.sites = append(e.sites, s)
	return s
}

// directionOf tells MIN and MAX from other calls.
func directionOf(l Literal) int {
	call := l.Call
	if l.Negated || !l.selectsCycle() || len(call.Selections) != 1 || len(call.Values) > 0 || len(l.Args) != 1 || len(call.Selections[0].Template) == 0 {
		return 0
	}
	if value := call.Selections[0].Template[0]; slices.Contains(call.Narrowing, value) {
		return 0
	}
	return map[string]int{"min": -1, "max": +1}[call.Source.Name]
}

// bindKey makes the key all that f has bound.
func (s *site) bindKey(f *frame) {
	clear(f.bound)
	f.matcher(s.key, nil)
}

func (e *engine) newSelector(s *site, selection Selection, f *frame) *selector {
	w := &selector{site: s, short: make([]store.ID, fewRows*len(selection.Template))}
	var source *relation
	if selection.isOnCycle() {
		source = e.relations[selection.Predicate]
		source.watchers = append(source.watchers, w)
		clear(f.bound)
		w.changed = f.matcher(selection.Args, nil)
		w.groups = e.newLookup(nil, s.groups, s.key, f)
	}
	s.bindKey(f)
	w.rows = e.newLookup(selection.Table, source, selection.Args, f)
	w.template = f.slots(selection.Template)
	w.shortView = store.RowsOf(len(w.template), fewRows, w.short)
	for i := range uint32(fewRows) {
		w.numbers = append(w.numbers, i)
	}
	return w
}

// groupOf returns the group with a key, and whether it is new.
func (s *site) groupOf(key []store.ID) (g group, isNew bool) {
	row, isNew := s.groups.intern(key)
	if isNew {
		s.groups.link(row)
		s.states = append(grown(s.states, 1), groupState{})
	}
	return group{s, row}, isNew
}

// load makes g the group that its site's frame is about.
func (g group) load() (key []store.ID) {
	key = g.site.groups.row(g.row)
	for i, slot := range g.site.keySlots {
		g.site.values[slot] = key[i]
	}
	return key
}

// selected returns the rows of a selection for the loaded group, up to a limit if that is not negative.
func (e *engine) selected(w *selector, limit int) store.Rows {
	values, l, count := w.site.values, &w.rows, 0
	w.cells = w.cells[:0]
	add := func(row []store.ID) {
		if l.match(values, row) {
			count++
			for _, slot := range w.template {
				w.cells = append(w.cells, values[slot])
			}
		}
	}
	if r := l.relation; r != nil {
		for row := r.first(l.index, gather(l.buffer, values, l.key), wasLive); row != endOfChain && count != limit; row = r.after(l.index, row, wasLive) {
			add(r.row(row))
		}
	} else {
		for _, number := range e.tableRows(l, values) {
			add(l.table.Row(int(number)))
		}
	}
	if count > fewRows {
		return store.RowsOf(len(w.template), count, w.cells)
	}
	copy(w.short, w.cells)
	return w.shortView.Only(w.numbers[:count])
}

// evaluate replaces the results of a group with those for the step before.
func (e *engine) evaluate(g group) {
	s, key := g.site, g.load()
	if g.state().isEvaluated {
		for row := s.results.first(s.resultsOf, key, isLive); row != endOfChain; row = s.results.after(s.resultsOf, row, isLive) {
			e.adjustRow(fact{s.results, row}, -1, true)
		}
	}
	if best := g.state().best; e.monotone != nil && best != store.Null { // it has waited with its result
		*g.state() = groupState{best: best, isEvaluated: true}
		s.row = append(append(s.row[:0], key...), best)
		e.adjust(s.results, s.row, +1, true)
		return
	}
	*g.state() = groupState{isEvaluated: true}
	if s.Kind == Groups {
		if e.selected(s.selectors[0], 1).Len() > 0 {
			e.adjust(s.results, key, +1, true)
		}
		return
	}
	s.views = s.views[:0]
	for _, w := range s.selectors {
		s.views = append(s.views, e.selected(w, -1))
	}
	cells, count, err := s.Call.Evaluate(e.ctx, gather(s.arguments, s.values, s.inputs), s.views)
	if err != nil {
		e.fail(err)
		return
	}
	matches := false
	for i := range count {
		outputs := cells[i*len(s.Args):][:len(s.Args)]
		if s.Negated {
			matches = matches || s.outputs.match(s.values, outputs)
			continue
		}
		s.row = append(append(s.row[:0], key...), outputs...)
		e.adjust(s.results, s.row, +1, true)
	}
	if s.Negated && !matches {
		e.adjust(s.results, key, +1, true)
	}
	if s.direction != 0 && count == 1 {
		g.state().best = cells[0]
	}
}
