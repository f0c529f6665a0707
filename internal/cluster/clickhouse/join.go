package clickhouse

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
)

// bindings are the ways to satisfy the literals of a body so far. With no
// variables there is exactly one.
type bindings struct {
	flow   algebra.Flow
	stored *algebra.View // the same rows, if they need no computing
}

func bindingsOf(v algebra.View) bindings { return bindings{v.Flow(), &v} }

func (b bindings) has(a algebra.Arg) bool { return slices.Contains(b.flow.Variables(), a) }

func (b bindings) hasAll(args []algebra.Arg) bool {
	return !slices.ContainsFunc(args, func(a algebra.Arg) bool { return a.IsVariable() && !b.has(a) })
}

func (b bindings) isTrivial() bool { return len(b.flow.Variables()) == 0 }

// A step is a literal that is still to be joined: a view or a call.
type step struct {
	view    algebra.View
	call    *call
	negated bool
}

func (s step) variables() []algebra.Arg {
	if s.call != nil {
		return algebra.Variables(s.call.given, s.call.outputs)
	}
	return s.view.Variables()
}

// A joining evaluates one body, a literal at a time. Each result is stored and
// counted before the next literal is chosen (order.go), and the last is left
// for the caller to insert.
type joining struct {
	*run
	bindings
	head   []algebra.Arg
	steps  []step
	differ [][2]algebra.Arg
}

// join returns the bindings of a rule's body, given a view for each goal. It
// reports false if it finds that there are none.
func (r *run) join(ctx context.Context, rule *rule, views []algebra.View) (_ bindings, holds bool, err error) {
	j := &joining{run: r, head: rule.head, differ: slices.Clone(rule.differ)}
	for i, view := range views {
		if rule.goals[i].mode.binds() && view.Len() == 0 {
			return j.bindings, false, nil
		}
		if view.Len() > 0 {
			j.steps = append(j.steps, step{view: view, negated: !rule.goals[i].mode.binds()})
		}
	}
	for _, c := range rule.calls {
		j.steps = append(j.steps, step{call: c, negated: c.atom.Negated})
	}
	if holds = !rule.isVoid && j.applyDiffer(); holds {
		holds, err = j.measure(ctx)
	}
	for holds && err == nil && len(j.steps) > 0 {
		holds, err = j.advance(ctx)
	}
	return j.bindings, holds, err
}

// measure finds the real size of each view, and reports false if one that must match is empty.
func (j *joining) measure(ctx context.Context) (holds bool, err error) {
	for i := range j.steps {
		s := &j.steps[i]
		if s.call != nil {
			continue
		}
		if s.view, err = s.view.Counted(ctx); err != nil || s.view.Len() == 0 && !s.negated {
			return false, err
		}
	}
	return true, nil
}

// isNeeded reports whether the head or a literal still to come has a variable.
func (j *joining) isNeeded(a algebra.Arg) bool {
	return slices.Contains(j.head, a) ||
		slices.ContainsFunc(j.differ, func(pair [2]algebra.Arg) bool { return slices.Contains(pair[:], a) }) ||
		slices.ContainsFunc(j.steps, func(s step) bool { return slices.Contains(s.variables(), a) })
}

// advance joins one more literal.
func (j *joining) advance(ctx context.Context) (holds bool, err error) {
	if holds, err = j.settle(ctx); !holds || err != nil {
		return false, err
	}
	at, err := j.choose(ctx)
	if err != nil {
		return false, err
	}
	next := j.steps[at]
	j.steps = slices.Delete(j.steps, at, at+1)
	if next.call != nil {
		if next.view, err = j.resultsOf(ctx, next.call, j.bindings); err != nil {
			return false, err
		}
	}
	view := next.view.Only(func(a algebra.Arg) bool { return j.has(a) || j.isNeeded(a) })
	switch {
	case len(view.Variables()) == 0 || view.Len() == 0:
		return (view.Len() == 0) == next.negated, nil
	case j.isTrivial():
		j.bindings = bindingsOf(view)
	case next.negated:
		j.flow, err = j.store.Subtract(ctx, *j.stored, view)
		j.stored = nil
	default:
		j.flow, err = j.store.Join(ctx, *j.stored, view)
		j.stored = nil
	}
	return j.applyDiffer(), err
}

// settle stores the bindings, less the variables that have served their purpose.
func (j *joining) settle(ctx context.Context) (holds bool, err error) {
	if j.isTrivial() {
		return true, nil
	}
	var view algebra.View
	if j.stored != nil {
		view, err = j.stored.Only(func(a algebra.Arg) bool { return j.has(a) && j.isNeeded(a) }).Counted(ctx)
	} else {
		needed := slices.DeleteFunc(slices.Clone(j.flow.Variables()), func(a algebra.Arg) bool { return !j.isNeeded(a) })
		view, err = j.store.Keep(ctx, j.flow, needed, j.nextKey())
	}
	if err != nil || view.Len() == 0 {
		return false, err
	}
	j.bindings = bindingsOf(view)
	return true, nil
}

// applyDiffer applies each != whose sides are known, and reports false if one can never hold.
func (j *joining) applyDiffer() (holds bool) {
	holds = true
	j.differ = slices.DeleteFunc(j.differ, func(pair [2]algebra.Arg) bool {
		a, b := pair[0], pair[1]
		switch {
		case a == b || !a.IsVariable() && !b.IsVariable():
			holds = holds && a != b
		case !j.hasAll(pair[:]):
			return false
		case j.stored != nil:
			j.bindings = bindingsOf(j.stored.Differ(a, b))
		default:
			j.flow = j.flow.Differ(a, b)
		}
		return true
	})
	return holds
}

// emit inserts a row for each of some bindings.
func (r *run) emit(ctx context.Context, found bindings, row []algebra.Arg, into *algebra.Relation) error {
	if !found.isTrivial() {
		return into.InsertDistinct(ctx, found.flow, row)
	}
	values := make([]uint64, len(row))
	for i, a := range row {
		values[i] = a.Value()
	}
	writer := into.Writer()
	if err := writer.Add(ctx, values); err != nil {
		return err
	}
	return writer.Close(ctx)
}
