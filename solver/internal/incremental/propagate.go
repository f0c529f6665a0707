package incremental

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// An engine holds the model of one attempt to solve a program.
type engine struct {
	*Program
	ctx context.Context
	err error // once it is set, joins find nothing

	relations []*relation
	strata    []*stratum
	initial   []*variant
	sites     []*site

	lowest      int // no stratum below it has work
	driver      fact
	live        int64  // the facts of the program's own predicates
	fingerprint uint64 // a sum over all facts
	touched     []*relation

	// work counts the steps of joins. If budget is set, the attempt ends there.
	work, budget int64
	trace        *trace

	schedule
}

// A fact is a row of a relation.
type fact struct {
	relation *relation
	row      int32
}

// A stratum is a set of relations that depend on each other within a step.
//
// Counting alone would keep facts that only support each other. So a fact that
// loses a derivation and has no founded one goes first, with all that rests on
// it. Those that have derivations left then come back.
type stratum struct {
	number             int
	suspects, arrivals []fact
	spare              []fact
}

func (e *engine) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}

func (e *engine) poll() {
	switch {
	case e.ctx.Err() != nil:
		e.fail(e.ctx.Err())
	case e.budget > 0 && e.work > e.budget:
		e.fail(ErrGiveUp)
	}
}

// adjust changes the number of derivations of a fact.
func (e *engine) adjust(r *relation, row []store.ID, change int32, isFounded bool) fact {
	number, _ := r.intern(row)
	e.adjustRow(fact{r, number}, change, isFounded)
	return fact{r, number}
}

func (e *engine) adjustRow(f fact, change int32, isFounded bool) {
	state, s := &f.relation.rows[f.row], f.relation.stratum
	state.derivations += change
	if isFounded {
		state.founded += change
	}
	switch {
	case change > 0 && state.flags&(isLive|isArriving) == 0:
		s.expect(f)
	case change < 0 && state.flags&(isLive|isSuspect) == isLive && state.founded <= 0:
		state.flags |= isSuspect
		s.suspects = append(s.suspects, f)
	default:
		return
	}
	e.lowest = min(e.lowest, s.number)
}

// expect lists a fact that has derivations but is not live.
func (s *stratum) expect(f fact) {
	f.relation.rows[f.row].flags |= isArriving
	s.arrivals = append(grown(s.arrivals, 1), f)
}

// propagate brings the model up to date with the counts, one stratum after another.
func (e *engine) propagate() {
	for rounds := int64(0); e.err == nil; {
		if e.lowest == len(e.strata) {
			if !e.answerAsked() {
				return
			}
			rounds++
		} else if s := e.strata[e.lowest]; len(s.suspects) > 0 {
			e.removeSuspects(s)
		} else if len(s.arrivals) > 0 {
			e.addArrivals(s)
			if len(s.arrivals) > 0 {
				rounds++
			}
		} else {
			e.lowest++
		}
		if e.Bounds.Rounds > 0 && rounds > slack*e.Bounds.Rounds {
			e.fail(ErrGiveUp)
		}
	}
}

// slack allows for the helpers that a value passes through in one of the guard's rounds.
const slack = 4

func (e *engine) removeSuspects(s *stratum) {
	for next := 0; next < len(s.suspects); next++ {
		f := s.suspects[next]
		goes := f.relation.rows[f.row].founded <= 0
		if goes {
			e.notify(f, -1)
		}
		state := &f.relation.rows[f.row]
		state.flags &^= isSuspect
		if goes {
			state.flags &^= isLive
		}
		if goes && state.derivations > 0 {
			s.expect(f)
		}
	}
	s.suspects = s.suspects[:0]
}

func (e *engine) addArrivals(s *stratum) {
	arrivals := s.arrivals
	s.arrivals = s.spare[:0]
	for _, f := range arrivals {
		state := &f.relation.rows[f.row]
		state.flags &^= isArriving
		if state.derivations > 0 {
			state.flags |= isLive
			f.relation.link(f.row)
			e.notify(f, +1)
		}
	}
	s.spare = arrivals
}

// notify tells the readers of a fact that it comes or goes. It is live meanwhile.
func (e *engine) notify(f fact, change int32) {
	r := f.relation
	row := r.row(f.row)
	r.live += int(change)
	e.fingerprint += uint64(change) * scramble(uint64(r.number)<<32|uint64(hashOf(row)))
	if r.number < len(e.Arities) {
		e.live += int64(change)
		if e.live > e.Bounds.Facts && e.err == nil {
			e.fail(e.runaway(cycle.Facts, e.Bounds.Facts))
		}
	}
	if state := &r.rows[f.row]; state.flags&isChanged == 0 && (r.watchers != nil || change < 0) {
		if len(r.changed) == 0 {
			e.touched = append(e.touched, r)
		}
		state.flags |= isChanged
		r.changed = append(grown(r.changed, 1), f.row)
	}
	e.driver = f
	for _, v := range r.readers {
		if v.driver.match(v.values, row) {
			e.join(v, 0, change*v.sign)
		}
	}
}

func scramble(x uint64) uint64 {
	x = (x ^ x>>31) * 0xBF58476D1CE4E5B9
	return (x ^ x>>29) * 0x94D049BB133111EB
}

// start derives what holds before any selection on the cycle is evaluated.
func (e *engine) start() {
	var row []store.ID
	for _, r := range e.Rules {
		if len(r.Body) == 0 {
			row = row[:0]
			for _, t := range r.Head.Args {
				id, _ := t.Constant()
				row = append(row, id)
			}
			e.adjust(e.relations[r.Head.Predicate], row, +1, true)
		}
	}
	for _, v := range e.initial {
		e.join(v, 0, +1)
	}
	e.propagate()
}

// publish ends a step: selections now see what rules see, and the groups whose rows have changed are due.
func (e *engine) publish() {
	for _, r := range e.touched {
		for _, row := range r.changed {
			state := &r.rows[row]
			state.flags &^= isChanged
			is, was := state.flags&isLive != 0, state.flags&wasLive != 0
			if is == was {
				continue
			}
			state.flags ^= wasLive
			for _, w := range r.watchers {
				e.touch(w, r.row(row), is)
			}
		}
		r.changed = r.changed[:0]
		r.compact()
	}
	e.touched = e.touched[:0]
}
