package solver

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/fold"
	"github.com/sparql2dl/sparql2dl/solver/internal/join"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// solveFolded gives a folded predicate one fact for each group: the keys in their
// columns, null in the others, and then the aggregates. See foldreads.go.
func (s *solver) solveFolded(ctx context.Context, c component, f *folding) error {
	u, err := s.compileUnit(ctx, c)
	if err != nil {
		return err
	}
	p, first := u.predicates[0], u.rules[0]
	queries, ok, err := f.queriesOf(ctx, u.rules)
	if err == nil && !ok { // only a set of the facts can tell which are repeated
		err = s.fixpoint(ctx, u, nil)
		queries = []plan.Query{scanOf(p.possible)}
	}
	if err != nil {
		return err
	}
	task := &fold.Task{
		Queries: queries, Keys: f.keys, Idempotent: f.idempotent, FewRows: int(s.shareWork), Inequality: inequalityOf,
		Charge: func(bytes int) { first.account.Charge(0, bytes) },
		Run: func(ctx context.Context, q *plan.Query, sink join.Sink) error {
			planned, err := s.plan(ctx, q, first)
			if err != nil {
				return err
			}
			if err = s.dispatch(ctx, planned, sink); err != nil {
				discardEvaluators(q)
			}
			return err
		},
	}
	for _, a := range f.aggregates {
		task.Aggregates = append(task.Aggregates, a.Aggregate)
	}
	work := func() error {
		summary, err := task.Do(ctx)
		if err != nil {
			return err
		}
		table, err := f.tableOf(summary)
		if err != nil {
			return err
		}
		p.settle(table)
		return s.count(table.Len(), first)
	}
	s.round++
	if s.Stats {
		return s.measure(&intake{rule: first, growth: p.growth}, work)
	}
	return work()
}

// discardEvaluators lets the calls of a query start afresh. When a run ends early
// its workers are cancelled, and an evaluator that has seen that stays stopped.
func discardEvaluators(q *plan.Query) {
	for _, g := range q.Goals {
		if g.Call == nil {
			continue
		}
		if f, ok := g.Call.Function.(*function); ok {
			clear(f.instances)
		}
	}
}

// queriesOf returns queries with one match for each fact of the rules. It
// reports false if there are none such, and that matters.
func (f *folding) queriesOf(ctx context.Context, rules []*rule) (queries []plan.Query, ok bool, err error) {
	for _, r := range rules {
		q := r.over(overestimate)
		if q.HasEmptyTable() {
			continue
		}
		for i := 0; i < len(q.Goals) && !f.idempotent; i++ {
			g := &q.Goals[i]
			if g.Negated || !slices.ContainsFunc(g.Args, plan.Term.IsWildcard) {
				continue
			}
			if g.Table == nil {
				return nil, false, nil
			}
			if err := dropWildcards(ctx, g); err != nil {
				return nil, false, err
			}
		}
		if !f.idempotent && slices.ContainsFunc(queries, func(other plan.Query) bool { return !areDisjoint(&q, &other) }) {
			return nil, false, nil
		}
		queries = append(queries, q)
	}
	return queries, true, nil
}

// dropWildcards makes a goal read a projection of its table.
func dropWildcards(ctx context.Context, g *plan.Goal) (err error) {
	var columns []int
	var args []plan.Term
	for column, t := range g.Args {
		if !t.IsWildcard() {
			columns, args = append(columns, column), append(args, t)
		}
	}
	g.Args = args
	if columns == nil { // the table is not empty
		g.Table = store.TableOf(0, 1, nil)
		return nil
	}
	g.Table, err = g.Table.Projection(ctx, columns)
	return err
}

// areDisjoint reports whether some column tells the results of two queries apart.
func areDisjoint(a, b *plan.Query) bool {
	for column, t := range a.Head {
		if other := b.Head[column]; t != other && !isVariable(t) && !isVariable(other) {
			return true
		}
	}
	return leavesUnbound(a, b) || leavesUnbound(b, a)
}

// scanOf returns the query for the rows of a table.
func scanOf(table *store.Table) plan.Query {
	q := plan.Query{Variables: table.Arity()}
	for v := range q.Variables {
		q.Head = append(q.Head, plan.Variable(v))
	}
	q.Goals = []plan.Goal{{Table: table, Args: q.Head}}
	return q
}

func (f *folding) tableOf(summary *fold.Summary) (*store.Table, error) {
	width := f.arity + len(f.aggregates)
	cells := make([]store.ID, width*summary.Len())
	for group := range summary.Len() {
		row := cells[group*width:][:width]
		for i, id := range summary.Key(group) {
			row[f.keys[i]] = id
		}
		for i := range f.aggregates {
			result, err := summary.Result(group, i)
			if err != nil {
				return nil, native.BlameValue(f.aggregates[i].reader, f.aggregates[i].call, err)
			}
			row[f.arity+i] = result
		}
	}
	return store.NewTable(width, cells), nil
}

// inequalityOf describes a call that tests one inequality and nothing else.
func inequalityOf(call *plan.Call) (fold.Inequality, bool) {
	f, _ := call.Function.(*function)
	if len(call.Inequalities) != 1 || !call.Inequalities[0].Sufficient || f.atom.Name != datalog.Test {
		return fold.Inequality{}, false
	}
	written, terms := f.inequalities[0], call.Inequalities[0]
	low, lowErr := side{function: f, expression: written.Low}.locator()
	high, highErr := side{function: f, expression: written.High}.locator()
	return fold.Inequality{
		Low:    fold.Side{Terms: terms.Low, Shape: shapeOf(written.Low), Locate: low},
		High:   fold.Side{Terms: terms.High, Shape: shapeOf(written.High), Locate: high},
		Strict: written.Strict,
	}, lowErr == nil && highErr == nil
}

// shapeOf spells an expression without its terms.
func shapeOf(expression datalog.Input) string {
	call, isCall := expression.(datalog.Call)
	if !isCall {
		return "_"
	}
	shape := call.Function + "("
	for _, arg := range call.Args {
		shape += shapeOf(arg) + " "
	}
	return shape + ")"
}
