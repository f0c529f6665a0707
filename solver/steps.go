package solver

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver/internal/incremental"
)

// A stepwise is a component that recurs through a selection. Its model is found
// in steps: each solves the rules afresh, with the selections reading the model
// of the step before. This file does just that, for the components that
// package incremental leaves to it.
type stepwise struct {
	analysis.Steps
	guard        *cycle.Guard
	start, parts []component // of Steps.Start and Steps.Rules
	// throughNegation says that a step has recursion through negation.
	throughNegation bool
}

func newStepwise(program *datalog.Program, graph *analysis.Graph, c int) *stepwise {
	w := &stepwise{Steps: graph.Steps(c), guard: cycle.Of(program, graph, c)}
	componentsOf := func(rules []datalog.Rule) []component {
		all := components(withRules(program, rules), analysis.Dependencies(rules))
		return slices.DeleteFunc(all, func(c component) bool { return len(c.rules) == 0 })
	}
	w.start, w.parts = componentsOf(w.Start), componentsOf(w.Rules)
	w.throughNegation = slices.ContainsFunc(analysis.Dependencies(w.Rules).Components(), func(c analysis.Component) bool { return c.ThroughNegation })
	return w
}

// A stepper takes the steps of one component.
type stepper struct {
	*solver
	*stepwise
	bounds cycle.Bounds
	// copies are what the selections read, in the order of Steps.Selected.
	copies []*store.Table
	// changed has the predicates whose readers must be solved again.
	changed map[string]bool
	// accepted has, by part, the facts that ordered semantics has fixed.
	accepted map[int][]*datalog.Rule
	// derivedBefore counts the facts outside the component, and derivedBy those of each part.
	derivedBefore int64
	derivedBy     []int64
	wasPartial    bool
}

func (s *solver) solveInSteps(ctx context.Context, w *stepwise) error {
	err := s.solveIncrementally(ctx, w)
	if errors.Is(err, incremental.ErrGiveUp) {
		err = s.takeEveryStep(ctx, w)
	}
	if text, ok := errors.AsType[*textLimitError](err); ok {
		return runawayError(w.guard, cycle.Runaway{Rule: w.firstSelecting(), Limit: cycle.Megabytes, Bound: text.bytes / 1e6})
	}
	return err
}

// firstSelecting returns the first rule that reads the step before.
func (w *stepwise) firstSelecting() *datalog.Rule {
	for i := range w.Rules {
		for name := range predicatesRead([]*datalog.Rule{&w.Rules[i]}) {
			if slices.ContainsFunc(w.Selected, func(selected string) bool { return analysis.Earlier(selected) == name }) {
				return &w.Rules[i]
			}
		}
	}
	return &w.Rules[0]
}

func (s *solver) takeEveryStep(ctx context.Context, w *stepwise) error {
	st := &stepper{
		solver: s, stepwise: w, accepted: map[int][]*datalog.Rule{},
		derivedBefore: s.derived.Load(), derivedBy: make([]int64, len(w.parts)), wasPartial: s.partial,
	}
	for _, r := range w.Rules {
		s.predicate(r.Head)
	}
	for _, c := range w.start {
		if err := s.solveComponent(ctx, c); err != nil {
			return err
		}
	}
	defer s.limitText(w.guard.Bounds(s.inputSize(), s.factLimit).Facts)()
	err := st.settle(ctx)
	for _, name := range w.Selected {
		delete(s.predicates, analysis.Earlier(name))
	}
	s.partial = st.wasPartial || slices.ContainsFunc(w.Rules, func(r datalog.Rule) bool { return s.predicate(r.Head).isOpen() })
	return err
}

// settle takes steps until one changes nothing. It keeps the model of each step
// whose number is a power of two, and so notices when the models repeat.
func (st *stepper) settle(ctx context.Context) error {
	var marked []*store.Table
	markedAt := int64(0)
	for round := int64(1); ; round++ {
		if err := st.step(ctx); err != nil {
			return err
		}
		st.bounds = st.guard.Bounds(st.inputSize(), st.factLimit)
		now := st.selected()
		switch {
		case slices.EqualFunc(now, st.copies, sameRows):
			return nil
		case st.bounds.Rounds > 0 && round > st.bounds.Rounds:
			return st.unsettled(cycle.Runaway{Limit: cycle.Rounds, Bound: st.bounds.Rounds})
		case st.derived.Load()-st.derivedBefore > st.bounds.Facts:
			return st.unsettled(cycle.Runaway{Limit: cycle.Facts, Bound: st.bounds.Facts})
		case slices.EqualFunc(now, marked, sameRows):
			if err := st.breakPeriod(ctx, round-markedAt); err != nil {
				return err
			}
			marked = nil
		case marked == nil || round >= 2*markedAt:
			marked, markedAt = now, round
		}
	}
}

// selected returns the true facts of the predicates that selections read.
func (st *stepper) selected() []*store.Table {
	tables := make([]*store.Table, len(st.Selected))
	for i, name := range st.Selected {
		tables[i] = st.predicates[name].certain
	}
	return tables
}

// step renews the copies, and solves again each part that reads something changed.
func (st *stepper) step(ctx context.Context) error {
	isFirst, now := st.copies == nil, st.selected()
	changed := map[string]bool{}
	maps.Copy(changed, st.changed)
	for i, name := range st.Selected {
		earlier := &predicate{name: analysis.Earlier(name), undefined: store.NewTable(now[i].Arity(), nil)}
		earlier.settle(now[i])
		st.predicates[earlier.name] = earlier
		changed[earlier.name] = isFirst || !sameRows(now[i], st.copies[i])
	}
	st.copies, st.changed = now, nil
	if isFirst {
		st.derived.Store(st.derivedBefore)
	}
	for i, part := range st.parts {
		isStale := isFirst || changed[part.rules[0].Head.Predicate]
		for name := range predicatesRead(part.rules) {
			isStale = isStale || changed[name]
		}
		if isStale {
			if err := st.solveAgain(ctx, i, changed); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// solveAgain solves a part from nothing, and notes which of its predicates change.
func (st *stepper) solveAgain(ctx context.Context, i int, changed map[string]bool) error {
	part, old := st.parts[i], map[string]*predicate{}
	for _, r := range part.rules {
		if p := st.predicates[r.Head.Predicate]; p != nil {
			old[p.name] = p
			delete(st.predicates, p.name)
		}
	}
	part.rules = slices.Concat(part.rules, st.accepted[i])
	others := st.derived.Add(-st.derivedBy[i]) // the facts of earlier steps are gone
	if err := st.solveComponent(ctx, part); err != nil {
		return err
	}
	st.derivedBy[i] = st.derived.Load() - others
	for name, before := range old {
		p := st.predicates[name]
		changed[name] = !sameRows(p.certain, before.certain) || !sameRows(p.undefined, before.undefined)
	}
	return nil
}

// unsettled words the error for steps that do not end, with the groups that the last one changed.
func (st *stepper) unsettled(r cycle.Runaway) error {
	now := st.selected()
	for i := range st.Rules {
		rule := &st.Rules[i]
		for _, l := range rule.Body {
			for atom := range datalog.Reads(l) {
				at := slices.IndexFunc(st.Selected, func(name string) bool { return analysis.Earlier(name) == atom.Predicate })
				if _, selects := l.(datalog.External); at < 0 || !selects || sameRows(now[at], st.copies[at]) {
					continue
				}
				r.Rule = rule
				for _, rows := range []*store.Table{rowsOnlyIn(now[at], st.copies[at]), rowsOnlyIn(st.copies[at], now[at])} {
					r.Samples = append(r.Samples, st.keysOf(rows, atom, rule.GlobalVariables())...)
				}
				return runawayError(st.guard, r)
			}
		}
	}
	r.Rule = st.firstSelecting()
	return runawayError(st.guard, r)
}

// keysOf returns the values of each row that say which group of a selection it is in.
func (st *stepper) keysOf(rows *store.Table, selected datalog.Atom, global map[string]bool) [][]rdf.Term {
	keys := make([][]rdf.Term, rows.Len())
	for i := range keys {
		for column, t := range selected.Args {
			if global[t.Variable] {
				keys[i] = append(keys[i], st.Terms.Term(rows.Row(i)[column]))
			}
		}
	}
	return keys
}
