package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// errOverCeiling ends an attempt that has derived more facts than it may.
var errOverCeiling = errors.New("too many facts for this attempt")

const (
	// attemptShares is how many shares of work, counted in facts, a first attempt may take.
	attemptShares = 8
	// batchGrowth is the factor between the numbers of values in successive attempts.
	batchGrowth = 4
	noCeiling   = 0
)

// A prefixSearch finds the first facts of a limited predicate, in attempts that
// each derive a bounded number of facts.
//
// It allows the first column its least value, then the next few, and so on, until
// it has enough facts. If one value alone is too much, it holds on to that one and
// goes through the next column in the same way. What it finds is the start of the
// order, so the answer is that of deriving every fact, on any plan and any threads.
type prefixSearch struct {
	*solver
	limit *limit
	// budget is the facts that an attempt may derive. It grows with each failure,
	// so that failures cannot cost much more than deriving everything would.
	budget   int64
	programs []*datalog.Program // for each number of levels that are restricted

	cells   []store.ID // the facts found
	counted int        // those of them that count towards the limit
	seen    *store.Set // if they must be distinct
}

func (s *solver) solveLimited(ctx context.Context, l *limit) error {
	name := l.head.Predicate
	shortcut, goal := s.shortcuts[name], s.goal
	delete(s.shortcuts, name) // the attempts solve its rules as they are
	defer func() { s.shortcuts[name], s.goal = shortcut, goal }()

	search := &prefixSearch{solver: s, limit: l, budget: int64(attemptShares*s.shareWork) + 1}
	if err := search.attemptWhole(ctx); !errors.Is(err, errOverCeiling) {
		return err
	}
	s.goal, search.budget = nil, search.budget+int64(l.count)
	if l.distinct {
		search.seen = store.NewSet(len(l.columns)+1, 0)
	}
	if err := search.throughLevel(ctx, 0); err != nil {
		return err
	}
	search.forget()
	facts := store.NewTable(len(l.head.Args), search.cells)
	if l.isGoal { // its first facts are taken, so they must be the same however many are wanted
		sorted, err := order.Sort(ctx, s.Terms, facts.Rows(), nil, l.count)
		if err != nil {
			return err
		}
		var cells []store.ID
		for _, row := range sorted {
			cells = append(cells, facts.Row(int(row))...)
		}
		facts = store.NewTable(facts.Arity(), cells)
	}
	s.predicate(l.head).settle(facts)
	return nil
}

// attemptWhole solves the rules without restriction, as most are best solved. A
// goal's own rules have no budget: they stop when it is reached.
func (p *prefixSearch) attemptWhole(ctx context.Context) error {
	all := components(p.limit.program, analysis.Dependencies(p.limit.program.Rules))
	if !p.limit.isGoal {
		return p.attempt(ctx, all, p.budget)
	}
	if err := p.attempt(ctx, all[:len(all)-1], p.budget); err != nil {
		return err
	}
	return p.solveComponent(ctx, all[len(all)-1])
}

// attempt solves some components. Its facts count only if it succeeds.
func (p *prefixSearch) attempt(ctx context.Context, all []component, budget int64) error {
	before := p.derived.Load()
	if budget != noCeiling {
		p.ceiling = before + budget
	}
	var err error
	for i := 0; i < len(all) && err == nil; i++ {
		err = p.solveComponent(ctx, all[i])
	}
	p.ceiling = noCeiling
	if errors.Is(err, errOverCeiling) {
		p.derived.Store(before)
	}
	return err
}

// forget drops the facts of the attempt before.
func (p *prefixSearch) forget() {
	for _, r := range p.limit.program.Rules {
		delete(p.predicates, r.Head.Predicate)
	}
}

func (p *prefixSearch) hasEnough() bool { return p.counted >= p.limit.count }

// throughLevel finds facts in order of one column, within what the levels before allow.
func (p *prefixSearch) throughLevel(ctx context.Context, depth int) error {
	values, err := p.valuesAt(ctx, depth)
	if err != nil {
		return err
	}
	for next, size := 0, 1; next < values.table.Len() && !p.hasEnough(); {
		batch, err := values.from(ctx, next, size)
		if err != nil {
			return err
		}
		p.predicate(allowedAt(depth, datalog.Null())).settle(store.NewTable(1, batch))
		// Terms of equal value are ordered by the later keys first, so they cannot be held one by one.
		canNarrow := size > 1 || len(batch) == 1 && depth+1 < len(p.limit.levels)
		err = p.attemptRestricted(ctx, depth+1, canNarrow)
		switch {
		case !errors.Is(err, errOverCeiling):
			size *= batchGrowth
		case size > 1:
			size = max(1, min(size, len(batch))/batchGrowth)
			continue
		default:
			err = p.throughLevel(ctx, depth+1)
		}
		if err != nil {
			return err
		}
		next += len(batch)
	}
	return nil
}

// attemptRestricted adds the facts that so many levels allow.
func (p *prefixSearch) attemptRestricted(ctx context.Context, depth int, mayFail bool) error {
	budget := p.budget
	if !mayFail {
		budget = noCeiling
	}
	p.forget()
	program := p.restrictedTo(depth)
	if err := p.attempt(ctx, components(program, analysis.Dependencies(program.Rules)), budget); err != nil {
		p.budget += p.budget/4 + 1
		return err
	}
	facts := p.predicate(p.limit.head).certain
	shown := make([]store.ID, len(p.limit.columns)+1) // a set needs a column, and there may be none
	for i := range facts.Len() {
		row := facts.Row(i)
		p.cells = append(p.cells, row...)
		for at, column := range p.limit.columns {
			shown[at] = row[column]
		}
		if p.seen == nil || p.seen.KeepNew(shown, 1) == 1 {
			p.counted++
		}
	}
	return nil
}

// restrictedTo returns the limit's program with the restrictions of so many levels.
func (p *prefixSearch) restrictedTo(depth int) *datalog.Program {
	for len(p.programs) <= depth {
		rules := slices.Clone(p.limit.program.Rules)
		for i, r := range rules {
			rules[i].Body = slices.Concat(restrictionsOn(r, r.Head.Args, p.limit.levels[:len(p.programs)]), r.Body)
		}
		p.programs = append(p.programs, withRules(p.limit.program, rules))
	}
	return p.programs[depth]
}

// sortedValues are the values of a level. They are sorted only as far as they are read.
type sortedValues struct {
	level  *level
	terms  *store.Dictionary
	table  *store.Table
	sorted []int32
}

func (p *prefixSearch) valuesAt(ctx context.Context, depth int) (*sortedValues, error) {
	l := &p.limit.levels[depth]
	var c component
	for i := range l.values {
		c.rules = append(c.rules, &l.values[i])
	}
	before := p.derived.Load()
	err := p.solveComponent(ctx, c)
	p.derived.Store(before) // they are no facts of the program
	table := p.predicate(datalog.Atom{Predicate: valuesPredicate, Args: []datalog.Term{{}}}).certain
	delete(p.predicates, valuesPredicate)
	return &sortedValues{level: l, terms: p.Terms, table: table}, err
}

// from returns so many values from a place in the order on, and any that tie with the last.
func (v *sortedValues) from(ctx context.Context, start, count int) ([]store.ID, error) {
	var batch []store.ID
	for at := start; at < v.table.Len(); at++ {
		if err := v.sortThrough(ctx, at); err != nil {
			return nil, err
		}
		id := v.table.Row(int(v.sorted[at]))[0]
		if len(batch) >= count && !v.tie(batch[len(batch)-1], id) {
			break
		}
		batch = append(batch, id)
	}
	return batch, nil
}

func (v *sortedValues) sortThrough(ctx context.Context, at int) (err error) {
	if at < len(v.sorted) {
		return nil
	}
	var keys []order.SortKey
	if v.level.valuesTie {
		keys = []order.SortKey{{Descending: v.level.Descending}}
	}
	const sortAhead = 128
	v.sorted, err = order.Sort(ctx, v.terms, v.table.Rows(), keys, sortAhead*(at+1))
	return err
}

func (v *sortedValues) tie(a, b store.ID) bool {
	first, second := order.KeyOf(v.terms.Term(a)), order.KeyOf(v.terms.Term(b))
	return v.level.valuesTie && first.ByValue(&second) == 0
}
