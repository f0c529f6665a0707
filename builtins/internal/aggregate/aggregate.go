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
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/data/memo"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// An Aggregate is an external atom &name[{template : atom}](Result).
type Aggregate struct {
	Name     string
	fold     func(g *group) store.ID
	distinct bool // repeated rows are dropped first

	allowsNoColumn, allowsSeparator bool
}

// Standard returns SPARQL's aggregates.
func Standard() []Aggregate {
	return []Aggregate{
		{Name: "count", fold: count, allowsNoColumn: true},
		{Name: "count_distinct", fold: count, distinct: true, allowsNoColumn: true},
		{Name: "sum", fold: sum},
		{Name: "sum_distinct", fold: sum, distinct: true},
		{Name: "avg", fold: average},
		{Name: "avg_distinct", fold: average, distinct: true},
		{Name: "min", fold: minimum},
		{Name: "max", fold: maximum},
		{Name: "sample", fold: sample},
		{Name: "group_concat", fold: groupConcat, allowsSeparator: true},
		{Name: "group_concat_distinct", fold: groupConcat, distinct: true, allowsSeparator: true},
	}
}

// Plugin returns the aggregate that applies f to a group's values in sorted order.
func Plugin(name string, f expr.Function) Aggregate {
	return Aggregate{Name: name, fold: func(g *group) store.ID { return applyPlugin(g, name, f) }}
}

// Prepare implements [native.External].
func (a Aggregate) Prepare(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	if err := a.check(call); err != nil {
		return nil, err
	}
	g := &group{
		speller: speller{terms: terms},
		keys:    order.NewKeys(terms),
		sorter:  order.NewSorter(terms, nil),
	}
	var set rowSet
	result := make([]store.ID, 1)
	return func(ctx context.Context, in *native.Arguments, emit func([]store.ID)) error {
		g.ctx, g.rows, g.arguments, g.err = ctx, in.Selections[0], in.Values, nil
		if a.distinct {
			if g.rows, g.err = set.firstColumnOfDistinct(ctx, g.rows); g.err != nil {
				return g.err
			}
		}
		if result[0] = a.fold(g); g.err == nil {
			emit(result)
		}
		return g.err
	}, nil
}

func (a Aggregate) check(call datalog.External) error {
	usage := fmt.Sprintf("&%s[{X : p(X)}](Result)", a.Name)
	if a.allowsSeparator {
		usage = fmt.Sprintf(`&%s[{X : p(X)}, ", "](Result)`, a.Name)
	}
	selection, rest, ok := splitInputs(call)
	switch {
	case !ok || len(rest) > 1 || len(rest) == 1 && !a.allowsSeparator || len(call.Outputs) != 1:
		return fmt.Errorf("&%s takes one selection and gives one result; write it as %s", a.Name, usage)
	case len(selection.Template) == 0 && !a.allowsNoColumn:
		return fmt.Errorf("&%s needs a value before the colon; write it as %s", a.Name, usage)
	default:
		return nil
	}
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

// A group is the rows of one call, and the buffers of all.
type group struct {
	speller
	ctx       context.Context
	rows      store.Rows
	arguments []store.ID

	keys   *memo.Cache[order.Key]
	sorter *order.Sorter
	sum    xsd.Sum
	first  column
}

const pollEvery = 1 << 14

// values yields the key of each row's first column, which is valid until the
// next. It ends early if the run is cancelled or a value is past a limit.
func (g *group) values(yield func(store.ID, *order.Key) bool) {
	for row := range g.rows.Len() {
		if row%pollEvery == pollEvery-1 && g.ctx.Err() != nil {
			g.err = context.Cause(g.ctx)
			return
		}
		id := g.rows.At(row, 0)
		key := g.keys.Get(id)
		if g.err = key.Err(); g.err != nil || !yield(id, key) {
			return
		}
	}
}

// sorted returns the first column and its order, or no order if the run is cancelled.
func (g *group) sorted() (ids []store.ID, rows []int32) {
	g.first.ids = g.first.ids[:0]
	for row := range g.rows.Len() {
		g.first.ids = append(g.first.ids, g.rows.At(row, 0))
	}
	rows, g.err = g.sorter.Sort(g.ctx, g.first.rows(), -1)
	return g.first.ids, rows
}
