package clickhouse

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/termkey"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/spill"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver"
)

// A Model is a solved program, whose facts are in the cluster.
type Model struct{ run *run }

// Total reports whether no fact of any predicate is undefined.
func (m *Model) Total() bool { return !m.run.partial }

// Stats returns an entry for each rule with a body, if [Config.Stats] asked for them.
func (m *Model) Stats() (stats []native.RuleStats) {
	for _, s := range m.run.stats {
		stats = append(stats, *s)
	}
	return stats
}

// Close lets the session use the room of the facts again.
func (m *Model) Close() {
	for name := range m.run.solved {
		m.run.release(name)
	}
}

// A Query asks for a row for each fact that matches an atom.
type Query struct {
	Atom      datalog.Atom
	Undefined bool  // in place of the true facts
	Columns   []int // of the atom
	Distinct  bool
	// Limit, if above 0, asks for one page of the rows. Pages fit together,
	// and are the same in every run, but follow no order that means anything.
	Offset, Limit int64
}

// Facts returns the rows that a query asks for, in no order.
func (m *Model) Facts(q Query) spill.Stream {
	return func(ctx context.Context, yield func([]rdf.Term) error) error {
		view, row, err := m.run.viewOf(ctx, q)
		if err != nil {
			return err
		}
		add, flush := m.run.terms.decoding(ctx, len(row), everyColumn, func(_ []uint64, terms []rdf.Term) error { return yield(terms) })
		if q.Limit > 0 {
			err = view.Page(ctx, row, q.Offset, q.Limit, add)
		} else {
			err = view.Each(ctx, row, 0, add)
		}
		if err != nil {
			return err
		}
		return flush()
	}
}

func (r *run) viewOf(ctx context.Context, q Query) (view algebra.View, row []algebra.Arg, err error) {
	s := r.newScope(ctx)
	args := s.args(q.Atom.Args)
	for _, column := range q.Columns {
		if args[column] == (algebra.Arg{}) {
			args[column] = s.fresh()
		}
		row = append(row, args[column])
	}
	e := r.extension(q.Atom)
	facts := e.certain
	if err = s.err; err == nil && q.Undefined {
		facts, err = r.undefinedOf(ctx, e, len(args))
	}
	if view = facts.View(args); err == nil && q.Distinct && view.Len() > 1 {
		view, err = r.store.KeepSet(ctx, view.Flow(), algebra.Variables(row))
	}
	return view, row, err
}

func (r *run) undefinedOf(ctx context.Context, e extension, width int) (*algebra.Relation, error) {
	if !e.isOpen() {
		return r.store.Scratch(width, 0), nil
	}
	return r.difference(ctx, e.possible, e.certain, width)
}

// difference returns the rows of one set that another lacks. The result lasts until the next sweep.
func (r *run) difference(ctx context.Context, left, right *algebra.Relation, width int) (*algebra.Relation, error) {
	if left.Len() == 0 || right.Len() == 0 {
		return left, nil
	}
	rest, row := r.store.Scratch(width, 0), algebra.Columns(width)
	if width == 0 {
		return rest, nil
	}
	rows, err := r.store.Subtract(ctx, left.View(row), right.View(row))
	if err != nil {
		return nil, err
	}
	if err := rest.Insert(ctx, rows, row); err != nil {
		return nil, err
	}
	return rest, rest.Count(ctx)
}

// mostViolations bounds the violations among which the one to report is chosen.
const mostViolations = 1 << 20

// checkConstraint fails if the body of a constraint is true, and shows the least way in which it is.
func (r *run) checkConstraint(ctx context.Context, constraint *datalog.Rule) error {
	var variables []datalog.Term
	var columns []int
	for i, name := range slices.Sorted(maps.Keys(constraint.GlobalVariables())) {
		variables, columns = append(variables, datalog.Var(name)), append(columns, i)
	}
	violations, err := r.violationsOf(ctx, constraint, variables)
	if err != nil || violations.Len() == 0 {
		return err
	}
	r.solved[constraint.Head.Predicate] = extension{violations, violations, true}
	var least []rdf.Term
	bySpelling := func(a, b rdf.Term) int { return strings.Compare(termkey.Of(a), termkey.Of(b)) }
	query := Query{Atom: datalog.Atom{Predicate: constraint.Head.Predicate, Args: variables}, Columns: columns, Limit: mostViolations}
	err = (&Model{r}).Facts(query)(ctx, func(row []rdf.Term) error {
		if least == nil || slices.CompareFunc(row, least, bySpelling) < 0 {
			least = slices.Clone(row)
		}
		return nil
	})
	if err == nil {
		err = r.Verify(ctx)
	}
	if err != nil {
		return err
	}
	bindings := datalog.Substitution{}
	for i, value := range least {
		bindings[variables[i].Variable] = datalog.Const(value)
	}
	return &solver.ConstraintError{Rule: *constraint, Bindings: bindings, Prefixes: r.program.Prefixes}
}

func (r *run) violationsOf(ctx context.Context, constraint *datalog.Rule, variables []datalog.Term) (*algebra.Relation, error) {
	if err := r.store.Sweep(ctx); err != nil {
		return nil, err
	}
	rule, err := r.compile(ctx, constraint, variables)
	if err != nil {
		return nil, err
	}
	violations := r.store.Scratch(len(variables), 0)
	found, holds, err := r.join(ctx, rule, r.viewsOf(rule, bound{}))
	if err == nil && holds {
		err = r.emit(ctx, found, rule.head, violations)
	}
	if err != nil {
		return nil, err
	}
	return violations, violations.Count(ctx)
}
