package solver

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A watch counts the facts and rounds of a cycle that may never end.
type watch struct {
	guard  *cycle.Guard
	bounds cycle.Bounds
	facts  atomic.Int64
	// rules has the rules of the cycle, with a counter for those that make new values.
	rules map[*datalog.Rule]*roundCounter
	first *datalog.Rule // of those with a counter
}

// A roundCounter counts the rounds in which a rule derives a new fact.
type roundCounter struct{ last, count atomic.Int64 }

// A boundError stops a fixpoint. It is worded once the workers have stopped.
type boundError struct {
	watch *watch
	cycle.Runaway
}

func (*boundError) Error() string { return "a cycle of rules has passed a bound" }

func newWatch(guard *cycle.Guard, all []datalog.Rule, own []*datalog.Rule) *watch {
	w := &watch{guard: guard, rules: map[*datalog.Rule]*roundCounter{}, first: &all[guard.Watched[0]]}
	for _, r := range own {
		w.rules[r] = nil
	}
	for _, i := range guard.Watched {
		w.rules[&all[i]] = &roundCounter{}
	}
	return w
}

// reset starts the counts again, within the bounds for the input that s has read.
func (w *watch) reset(s *solver) {
	w.bounds = w.guard.Bounds(s.inputSize(), s.factLimit)
	w.facts.Store(0)
	for _, counter := range w.rules {
		if counter != nil {
			counter.count.Store(0)
		}
	}
}

// note counts new facts of a rule. Workers call it at the same time.
func (w *watch) note(r *datalog.Rule, facts int, round int64) error {
	counter, ok := w.rules[r]
	if !ok {
		return nil
	}
	if w.facts.Add(int64(facts)) > w.bounds.Facts {
		return &boundError{w, cycle.Runaway{Limit: cycle.Facts, Bound: w.bounds.Facts}}
	}
	if counter == nil || w.bounds.Rounds == 0 || counter.last.Swap(round) == round {
		return nil
	}
	if counter.count.Add(1) > w.bounds.Rounds {
		return &boundError{w, cycle.Runaway{Limit: cycle.Rounds, Bound: w.bounds.Rounds, Rule: r}}
	}
	return nil
}

// guardedFixpoint is [solver.fixpoint] within the bounds of the unit's cycles.
func (s *solver) guardedFixpoint(ctx context.Context, u unit, goal *native.Goal, watches []*watch) error {
	if len(watches) == 0 {
		return s.fixpoint(ctx, u, goal)
	}
	for _, w := range watches {
		w.reset(s)
	}
	s.watches = watches
	defer func() { s.watches = nil }()
	defer s.limitText(watches[0].bounds.Facts)()
	err := s.fixpoint(ctx, u, goal)
	passed, ok := errors.AsType[*boundError](err)
	if !ok {
		passed = &boundError{watch: watches[0]}
		passed.Runaway, ok = s.asRunaway(err)
	}
	if !ok {
		return err
	}
	if passed.Rule == nil {
		passed.Rule = s.busiest(passed.watch, u)
	}
	passed.Samples = s.latestFacts(s.predicate(passed.Rule.Head))
	return runawayError(passed.watch.guard, passed.Runaway)
}

// asRunaway says which bound of the whole run an error stands for, if any.
func (s *solver) asRunaway(err error) (cycle.Runaway, bool) {
	if limit, ok := errors.AsType[*FactLimitError](err); ok && limit.explained == nil {
		return cycle.Runaway{Limit: cycle.Facts, Bound: limit.Limit}, true
	}
	if text, ok := errors.AsType[*textLimitError](s.Terms.Err()); ok {
		return cycle.Runaway{Limit: cycle.Megabytes, Bound: text.bytes / 1e6}, true
	}
	return cycle.Runaway{}, false
}

func runawayError(guard *cycle.Guard, r cycle.Runaway) error {
	if r.Limit == cycle.Facts {
		return &FactLimitError{Limit: r.Bound, Rule: *r.Rule, explained: guard.Explain(r)}
	}
	return &stoppedError{guard.Explain(r)}
}

// A stoppedError says that a cycle has passed a bound other than that on facts.
type stoppedError struct{ explained *source.Diagnostic }

func (e *stoppedError) Error() string { return e.explained.Error() }
func (e *stoppedError) Unwrap() error { return e.explained }

// isRunaway reports whether err says that some bound is passed.
func isRunaway(err error) bool {
	_, isStopped := errors.AsType[*stoppedError](err)
	_, isBound := errors.AsType[*boundError](err)
	_, isLimit := errors.AsType[*FactLimitError](err)
	return isStopped || isBound || isLimit
}

// busiest returns the rule that makes new values and whose head has the most facts.
func (s *solver) busiest(w *watch, u unit) *datalog.Rule {
	found := w.first
	for _, r := range u.rules {
		if w.rules[r.source] != nil && r.head.possible.Len() > s.predicate(found.Head).possible.Len() {
			found = r.source
		}
	}
	return found
}

// latestFacts returns the last few facts of a predicate that is being solved.
func (s *solver) latestFacts(p *predicate) [][]rdf.Term {
	const few = 3
	var rows [][]rdf.Term
	for i := max(0, p.possible.Len()-few); i < p.possible.Len(); i++ {
		rows = append(rows, s.Terms.Terms(p.possible.Row(i)))
	}
	return rows
}

// inputSize returns the number of input triples or, if that is more, of the
// facts that the program states and has read so far.
func (s *solver) inputSize() int64 {
	size := s.statedFacts
	for _, read := range s.sources {
		size += int64(read.table.Len())
	}
	return max(size, s.InputTriples)
}

// A bound on facts alone does not bound memory, since a recursion can make each
// string longer than the last. So it brings a bound on the text of new terms.
const (
	textPerFact = 100
	leastText   = 250e6
)

// limitText bounds the text of new terms, unless it is bounded already.
func (r *run) limitText(facts int64) (lift func()) {
	if r.textIsLimited {
		return func() {}
	}
	r.textIsLimited = true
	bytes := max(textPerFact*min(facts, store.MaxRows), leastText)
	liftLimit := r.Terms.LimitGrowth(bytes, &textLimitError{bytes})
	return func() {
		r.textIsLimited = false
		liftLimit()
	}
}

type textLimitError struct{ bytes int64 }

func (e *textLimitError) Error() string { return e.Unwrap().Error() }

func (e *textLimitError) Unwrap() error {
	return source.Span{}.Errorf("the rules computed more than the limit of %d MB of new values", e.bytes/1e6).
		WithHint("if they do end, raise --max-facts, which allows %d bytes for each fact; if not, bound the recursion with a filter", textPerFact)
}
