package incremental

import "github.com/sparql2dl/sparql2dl/internal/data/store"

// A variant is a rule planned for a change to one of its relations, the driver.
// It finds the derivations that the changed fact has a part in.
//
// If the relation stands in the rule again, goals before the driver see that
// fact and goals after it do not. So each derivation is found once.
type variant struct {
	driver matcher
	sign   int32 // -1 if the driver is negated
	steps  []step
	values []store.ID

	head        *relation
	args        []int // the slots of the head's values
	row         []store.ID
	isRecursive bool // the rule reads the stratum of its head
}

// A step is a goal in a variant.
type step struct {
	lookup
	kind        Kind
	negated     bool
	hidesDriver bool

	call    *Call
	subject int // the slot of the one variable of a call with verdicts

	site *site
	asks []int // the slots of the key of site's group

	matched int32 // the row of relation that the join is at
}

// A lookup finds rows by the values in some slots.
type lookup struct {
	matcher
	key    []int
	buffer []store.ID

	relation *relation
	index    *index

	table      *store.Table
	tableIndex *store.Index
	isIndexed  bool     // tableIndex is up to date
	everyRow   []uint32 // for want of a key
}

func (e *engine) tableRows(l *lookup, values []store.ID) []uint32 {
	if l.tableIndex == nil {
		return l.everyRow
	}
	if !l.isIndexed {
		if err := l.tableIndex.Update(e.ctx); err != nil {
			e.fail(err)
			return nil
		}
		l.isIndexed = true
	}
	return l.tableIndex.Lookup(gather(l.buffer, values, l.key))
}

// pollEvery is how much work passes between looks at the context and the budget.
const pollEvery = 1 << 12

// join runs the steps of v from one on, and adds change to the count of each head that it reaches.
func (e *engine) join(v *variant, from int, change int32) {
	e.work++
	if e.work%pollEvery == 0 {
		e.poll()
	}
	if e.err != nil {
		return
	}
	if from == len(v.steps) {
		e.derive(v, change)
		return
	}
	switch s := &v.steps[from]; {
	case s.kind == Differ:
		if v.values[s.key[0]] != v.values[s.key[1]] {
			e.join(v, from+1, change)
		}
	case s.kind == Invoke:
		e.joinCall(v, from, change)
	case s.table != nil:
		e.joinTable(v, from, change)
	default:
		e.joinRelation(v, from, change)
	}
}

func (e *engine) joinTable(v *variant, from int, change int32) {
	s := &v.steps[from]
	rows := e.tableRows(&s.lookup, v.values)
	if s.negated {
		if len(rows) == 0 {
			e.join(v, from+1, change)
		}
		return
	}
	for _, number := range rows {
		if s.match(v.values, s.table.Row(int(number))) {
			e.join(v, from+1, change)
		}
	}
}

func (e *engine) joinRelation(v *variant, from int, change int32) {
	s := &v.steps[from]
	r := s.relation
	if s.site != nil && !e.ask(s.site, gather(s.site.buffer, v.values, s.asks)) {
		return
	}
	found := false
	for row := r.first(s.index, gather(s.buffer, v.values, s.key), isLive); row != endOfChain; row = r.after(s.index, row, isLive) {
		if s.hidesDriver && row == e.driver.row || !s.match(v.values, r.row(row)) {
			continue
		}
		found, s.matched = true, row
		if !s.negated {
			e.join(v, from+1, change)
		}
	}
	if s.negated && !found {
		e.join(v, from+1, change)
	}
}

func (e *engine) joinCall(v *variant, from int, change int32) {
	s := &v.steps[from]
	verdicts := s.call.Verdicts
	if verdicts != nil {
		if holds, known := verdicts.Get(v.values[s.subject]); known {
			if holds != s.negated {
				e.join(v, from+1, change)
			}
			return
		}
	}
	cells, count, err := s.call.Evaluate(e.ctx, gather(s.buffer, v.values, s.key), nil)
	if err != nil {
		e.fail(err)
		return
	}
	if verdicts != nil {
		verdicts.Set(v.values[s.subject], count > 0)
	}
	found, width := false, len(s.call.Source.Outputs)
	for i := range count {
		if s.match(v.values, cells[i*width:]) {
			found = true
			if !s.negated {
				e.join(v, from+1, change)
			}
		}
	}
	if s.negated && !found {
		e.join(v, from+1, change)
	}
}

func (e *engine) derive(v *variant, change int32) {
	head := e.adjust(v.head, gather(v.row, v.values, v.args), change, !v.isRecursive)
	if e.trace == nil {
		return
	}
	if e.driver.relation != nil {
		e.trace.link(e.driver, head)
	}
	for i := range v.steps {
		if s := &v.steps[i]; s.relation != nil {
			e.trace.link(fact{s.relation, s.matched}, head)
		}
	}
}
