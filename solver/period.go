package solver

import (
	"cmp"
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// Steps that repeat never settle, which is an error. But a rule can test for its
// own conclusion inside an aggregate, and then that conclusion comes and goes.
// Ordered semantics treats it like an undefined fact: the conclusions of the
// earliest such rule are accepted, and the steps go on.

// A turn is a rule with an order, and what it gives in the steps of a period.
type turn struct {
	rule        *datalog.Rule
	part        int
	conclusions []*store.Table // by step
	lasting     *store.Table   // the facts of its head that hold in every step
}

// breakPeriod accepts some facts, or returns the error for steps that repeat.
func (st *stepper) breakPeriod(ctx context.Context, period int64) error {
	failure := st.unsettled(cycle.Runaway{Limit: cycle.Period, Bound: period})
	if !st.ordered {
		return failure
	}
	turns := st.turnsWithSelections()
	for range period {
		if err := st.step(ctx); err != nil {
			return err
		}
		for _, t := range turns {
			if err := st.record(ctx, t); err != nil {
				return err
			}
		}
	}
	for len(turns) > 0 {
		tied := 1
		for tied < len(turns) && turns[tied].rule.Order == turns[0].rule.Order {
			tied++
		}
		for step := range period {
			if st.accept(turns[:tied], int(step)) {
				return nil
			}
		}
		turns = turns[tied:]
	}
	return failure
}

// turnsWithSelections returns the rules that read the step before, themselves or
// through helpers, earliest first. Every change starts at one of them.
func (st *stepper) turnsWithSelections() []*turn {
	readsEarlier := map[string]bool{}
	for _, name := range st.Selected {
		readsEarlier[analysis.Earlier(name)] = true
	}
	var turns []*turn
	for i, part := range st.parts {
		for _, r := range part.rules {
			reads := false
			for name := range predicatesRead([]*datalog.Rule{r}) {
				reads = reads || readsEarlier[name]
			}
			if reads && r.Order > 0 {
				turns = append(turns, &turn{rule: r, part: i})
			} else if reads {
				readsEarlier[r.Head.Predicate] = true
			}
		}
	}
	slices.SortStableFunc(turns, func(a, b *turn) int { return cmp.Compare(a.rule.Order, b.rule.Order) })
	return turns
}

func (st *stepper) record(ctx context.Context, t *turn) error {
	compiled, err := st.compile(ctx, t.rule)
	if err != nil {
		return err
	}
	query := compiled.over(underestimate)
	conclusions, err := st.collect(ctx, &query, &intake{rule: compiled, free: true})
	t.conclusions = append(t.conclusions, conclusions)
	t.lasting = sharedRows(compiled.head.certain, cmp.Or(t.lasting, compiled.head.certain))
	return err
}

// accept makes facts of what the rules give in one step but not in all. It reports whether there were any.
func (st *stepper) accept(turns []*turn, step int) bool {
	st.changed = map[string]bool{}
	for _, t := range turns {
		passing := rowsOnlyIn(t.conclusions[step], t.lasting)
		for i := range passing.Len() {
			fact := &datalog.Rule{Head: datalog.Atom{Predicate: t.rule.Head.Predicate}, Origin: t.rule.Origin}
			for _, value := range st.Terms.Terms(passing.Row(i)) {
				fact.Head.Args = append(fact.Head.Args, datalog.Const(value))
			}
			st.accepted[t.part] = append(st.accepted[t.part], fact)
			st.changed[st.parts[t.part].rules[0].Head.Predicate] = true
		}
	}
	return len(st.changed) > 0
}
