package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/incremental"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// solveIncrementally hands a component that recurs through a selection to package
// incremental. That knows no undefined facts, so it may return [incremental.ErrGiveUp].
func (s *solver) solveIncrementally(ctx context.Context, w *stepwise) error {
	if w.throughNegation || s.takesEveryStep {
		return incremental.ErrGiveUp
	}
	b := &cycleBuilder{solver: s, numbers: map[string]int{}, earlier: map[string]int{}}
	for _, r := range w.Rules {
		if _, ok := b.numbers[r.Head.Predicate]; !ok {
			b.numbers[r.Head.Predicate], b.heads = len(b.heads), append(b.heads, r.Head)
			b.program.Arities = append(b.program.Arities, len(r.Head.Args))
		}
	}
	for _, name := range w.Selected {
		b.earlier[analysis.Earlier(name)] = b.numbers[name]
		defer delete(s.predicates, analysis.Earlier(name))
	}
	for i := range w.Rules {
		if err := b.addRule(ctx, &w.Rules[i]); err != nil {
			return err
		}
	}
	b.program.Terms, b.program.Bounds = s.Terms, w.guard.Bounds(s.inputSize(), s.factLimit)
	defer s.limitText(b.program.Bounds.Facts)()
	tables, err := incremental.Solve(ctx, &b.program)
	if passed, ok := errors.AsType[*incremental.RunawayError](err); ok {
		return runawayError(w.guard, passed.Runaway)
	}
	if err != nil {
		return err
	}
	facts := 0
	for i, table := range tables {
		s.predicate(b.heads[i]).settle(table)
		facts += table.Len()
	}
	blamed := &rule{source: w.firstSelecting()}
	if t := s.tallyOf(blamed.source); t != nil {
		t.Facts += int64(facts)
	}
	return s.count(facts, blamed)
}

// A cycleBuilder compiles the rules of a component for package incremental.
type cycleBuilder struct {
	*solver
	program incremental.Program
	heads   []datalog.Atom // by number
	// numbers and earlier give the numbers of the predicates, by their names and by those of their copies.
	numbers, earlier map[string]int
}

func (b *cycleBuilder) addRule(ctx context.Context, r *datalog.Rule) error {
	c := &compiler{solver: b.solver, scope: scope{dictionary: b.Terms, named: map[string]plan.Term{}}}
	c.rule = &rule{source: r, account: native.AccountOf(ctx, r.Origin)}
	for _, l := range r.Body {
		if test, ok := l.(datalog.Comparison); ok && !test.Differ && !c.unify(test.Left, test.Right) {
			return nil
		}
	}
	compiled := incremental.Rule{Source: r}
	for _, l := range b.withGroups(r) {
		literal, err := b.literal(ctx, c, l)
		if err != nil {
			return err
		}
		if test, ok := l.(datalog.Comparison); !ok || test.Differ {
			compiled.Body = append(compiled.Body, literal)
		}
	}
	compiled.Head = incremental.Atom{Predicate: b.numbers[r.Head.Predicate], Args: c.terms(r.Head.Args)}
	compiled.Variables = len(c.equals)
	err := b.prejoin(ctx, &compiled, c.rule)
	b.program.Rules = append(b.program.Rules, compiled)
	return err
}

// withGroups returns the body of r with a plain atom for each test that the step before had some rows.
func (b *cycleBuilder) withGroups(r *datalog.Rule) []datalog.Literal {
	var body []datalog.Literal
	for _, l := range r.Body {
		rows, ok := analysis.RequiredRows(l)
		if _, isEarlier := b.earlier[rows.Predicate]; !ok || !isEarlier {
			body = append(body, l)
			continue
		}
		global := r.GlobalVariables()
		listed := func(other datalog.Literal) bool {
			atom, ok := other.(datalog.Atom)
			return ok && atom.Predicate == rows.Predicate && slices.EqualFunc(rows.Args, atom.Args, func(s, t datalog.Term) bool { return s == t || s.IsWildcard() })
		}
		switch {
		case slices.ContainsFunc(rows.Args, func(t datalog.Term) bool { return t.IsNamed() && !global[t.Variable] }):
			body = append(body, l)
		case !slices.ContainsFunc(r.Body, listed):
			body = append(body, rows)
		}
	}
	return body
}

func (b *cycleBuilder) literal(ctx context.Context, c *compiler, l datalog.Literal) (incremental.Literal, error) {
	switch l := l.(type) {
	case datalog.Comparison:
		return incremental.Literal{Kind: incremental.Differ, Atom: incremental.Atom{Args: c.terms([]datalog.Term{l.Left, l.Right})}}, nil
	case datalog.External:
		return b.call(ctx, c, l)
	}
	negation, negated := l.(datalog.Negation)
	atom := slices.Collect(datalog.Reads(l))[0]
	literal := incremental.Literal{Atom: incremental.Atom{Args: c.terms(atom.Args)}, Negated: negated}
	if number, ok := b.numbers[atom.Predicate]; ok {
		literal.Predicate = number
		return literal, nil
	}
	if number, ok := b.earlier[atom.Predicate]; ok {
		literal.Kind, literal.Predicate = incremental.Groups, number
		return literal, nil
	}
	p := b.predicate(atom)
	literal.Table = p.certain
	if _, isGuard := l.(datalog.Guard); isGuard {
		literal.Table = p.possible
	} else if p.isOpen() && !negation.OfTruth {
		return literal, incremental.ErrGiveUp
	}
	return literal, nil
}

func (b *cycleBuilder) call(ctx context.Context, c *compiler, atom datalog.External) (incremental.Literal, error) {
	selected := slices.Collect(datalog.Reads(atom))
	goal := plan.Goal{Args: c.terms(atom.Outputs)}
	var err error
	if external, known := b.lookUp(atom.Name); known && len(selected) > 0 {
		goal.Call, err = c.call(external, atom)
	} else {
		goal, err = c.external(ctx, atom)
	}
	literal := incremental.Literal{Atom: incremental.Atom{Table: goal.Table, Args: goal.Args}, Negated: atom.Negated}
	if err != nil || goal.Call == nil {
		return literal, err
	}
	f := goal.Call.Function.(*function)
	literal.Kind = incremental.Invoke
	literal.Call = &incremental.Call{
		Source: atom, Values: goal.Call.Inputs[:f.values], Narrowing: goal.Call.Inputs[f.values:],
		Evaluate: f.evaluateAnew, Verdicts: goal.Call.Verdicts,
	}
	for i, s := range goal.Call.Selections {
		rows := incremental.Atom{Table: s.Table, Args: s.Args}
		if number, ok := b.earlier[selected[i].Predicate]; ok {
			rows.Table, rows.Predicate = nil, number
		}
		literal.Call.Selections = append(literal.Call.Selections, incremental.Selection{Atom: rows, Template: s.Template})
	}
	return literal, nil
}

func (b *cycleBuilder) lookUp(name string) (native.External, bool) {
	if b.Externals == nil {
		return nil, false
	}
	return b.Externals(name)
}

// evaluateAnew is [function.Evaluate] for selections that change, and so remembers nothing.
func (f *function) evaluateAnew(ctx context.Context, values []store.ID, selections []store.Rows) ([]store.ID, int, error) {
	in := f.instances[0]
	in.arguments = native.Arguments{Values: values, Selections: selections}
	err := in.call(ctx)
	return in.outputs.cells, in.outputs.count, err
}
