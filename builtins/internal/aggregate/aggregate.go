// Package aggregate computes over the rows of a selection: the aggregates of
// https://www.w3.org/TR/sparql11-query/#setFunctions, and slices.
//
// The solver calls an aggregate once per group, and groups may be many and
// small, so each use keeps its buffers from one call to the next. No result
// depends on the order of the rows or on their IDs.
package aggregate

import (
	"context"
	"fmt"

	"github.com/sparql2dl/sparql2dl/builtins/internal/expr"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/memo"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// An Aggregate is an external atom &name[{template : atom}](Result).
type Aggregate struct {
	Name    string
	repeats native.Repeats
	env     *expr.Environment

	// One of these three says what it computes.
	newTotals func(*workspace) totals
	concats   bool
	plugin    expr.Function

	allowsNoColumn bool
}

// Standard returns SPARQL's aggregates.
func Standard() []Aggregate {
	const distinct, idempotent = native.RepeatsAreDropped, native.RepeatsDoNotMatter
	return []Aggregate{
		{Name: "count", newTotals: newCounts, allowsNoColumn: true},
		{Name: "count_distinct", newTotals: newCounts, repeats: distinct, allowsNoColumn: true},
		{Name: "sum", newTotals: newSums},
		{Name: "sum_distinct", newTotals: newSums, repeats: distinct},
		{Name: "avg", newTotals: newMeans},
		{Name: "avg_distinct", newTotals: newMeans, repeats: distinct},
		{Name: "min", newTotals: newMinima, repeats: idempotent},
		{Name: "max", newTotals: newMaxima, repeats: idempotent},
		{Name: "sample", newTotals: newSamples, repeats: idempotent},
		{Name: "group_concat", concats: true},
		{Name: "group_concat_distinct", concats: true, repeats: distinct},
	}
}

// Plugin returns the aggregate that applies f to a group's values in sorted order.
func Plugin(name string, f expr.Function) Aggregate { return Aggregate{Name: name, plugin: f} }

// In returns a for a run, which decides on extensions and is told of failures.
func (a Aggregate) In(env *expr.Environment) Aggregate {
	a.env = env
	return a
}

// A workspace has what one use of an aggregate needs to read and make terms.
type workspace struct {
	speller
	keys *memo.Cache[order.Key]
	env  *expr.Environment
}

func (a Aggregate) newWorkspace(terms *store.Dictionary) *workspace {
	w := &workspace{speller{terms: terms}, order.NewKeys(terms), a.env}
	if w.env == nil {
		w.env = &expr.Environment{}
	}
	return w
}

// Fold implements [native.Folder].
func (a Aggregate) Fold(call datalog.External, terms *store.Dictionary) native.Fold {
	if _, err := a.check(call); err != nil {
		return native.Fold{}
	}
	fold := native.Fold{Repeats: a.repeats}
	if a.newTotals != nil {
		w := a.newWorkspace(terms)
		fold.NewTotals = func() native.Totals { return a.newTotals(w) }
	}
	return fold
}

// A groupFunction computes the result for the rows of one group.
type groupFunction func(ctx context.Context, rows store.Rows, arguments []store.ID) (store.ID, error)

// Prepare implements [native.External].
func (a Aggregate) Prepare(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	keys, err := a.check(call)
	if err != nil {
		return nil, err
	}
	w := a.newWorkspace(terms)
	dropsRepeats := a.repeats == native.RepeatsAreDropped
	var compute groupFunction
	switch {
	case a.concats && len(keys) > 0: // a repeated value has the place of its first row
		compute, dropsRepeats = newSequence(w, keys, dropsRepeats).concat, false
	case a.concats:
		compute = newSequence(w, nil, false).concat
	case a.plugin != nil:
		compute = newSequence(w, nil, false).applying(a.Name, a.plugin)
	default:
		compute = totalling(a.newTotals(w))
	}
	var set rowSet
	result := make([]store.ID, 1)
	return func(ctx context.Context, in *native.Arguments, emit func([]store.ID)) (err error) {
		rows := in.Selections[0]
		if dropsRepeats {
			if rows, err = set.firstColumnOfDistinct(ctx, rows); err != nil {
				return err
			}
		}
		w.err = nil
		if result[0], err = compute(ctx, rows, in.Values); err == nil {
			emit(result)
		}
		return err
	}, nil
}

const pollEvery = 1 << 14

// totalling computes each group in turn as the only one of t.
func totalling(t totals) groupFunction {
	t.Grow(1)
	return func(ctx context.Context, rows store.Rows, _ []store.ID) (store.ID, error) {
		t.reset(0)
		for row := 0; row < rows.Len() && rows.Width() > 0; row++ {
			if row%pollEvery == pollEvery-1 && ctx.Err() != nil {
				return store.Null, context.Cause(ctx)
			}
			t.Add(0, rows.At(row, 0), 1)
		}
		return t.Result(0, int64(rows.Len()))
	}
}

// check returns the keys that the call sorts its rows by, if it is well formed.
func (a Aggregate) check(call datalog.External) ([]order.SortKey, error) {
	usage := fmt.Sprintf("&%s[{X : p(X)}](Result)", a.Name)
	if a.concats {
		usage = fmt.Sprintf(`&%s[{X : p(X)}, ", "](Result)`, a.Name)
	}
	selection, rest, ok := splitInputs(call)
	switch {
	case !ok || len(rest) > 0 && !a.concats || len(call.Outputs) != 1:
		return nil, fmt.Errorf("&%s takes one selection and gives one result; write it as %s", a.Name, usage)
	case len(selection.Template) == 0 && !a.allowsNoColumn:
		return nil, fmt.Errorf("&%s needs a value before the colon; write it as %s", a.Name, usage)
	case len(rest) <= 1:
		return nil, nil
	}
	keys, ok := directions(rest[1:], 1)
	if !ok || len(keys) >= len(selection.Template) {
		return nil, fmt.Errorf(`after its separator, &%s takes asc or desc for each key; write it as &%[1]s[{X, Key : p(X, Key)}, ", ", asc](Result)`, a.Name)
	}
	return keys, nil
}

// directions reads asc or desc for each of the columns from the first on.
func directions(words []datalog.Term, first int) (keys []order.SortKey, ok bool) {
	for i, word := range words {
		if word != datalog.Symbol("asc") && word != datalog.Symbol("desc") {
			return nil, false
		}
		keys = append(keys, order.SortKey{Column: first + i, Descending: word == datalog.Symbol("desc")})
	}
	return keys, true
}

// splitInputs reports whether the inputs are a selection and then only terms.
func splitInputs(call datalog.External) (selection datalog.Selection, rest []datalog.Term, ok bool) {
	for i, in := range call.Inputs {
		if i == 0 {
			selection, ok = in.(datalog.Selection)
		} else if t, isTerm := in.(datalog.Term); isTerm {
			rest = append(rest, t)
		} else {
			ok = false
		}
	}
	return selection, rest, ok
}
