// Package fold aggregates the matches of a join without storing them and, where
// the join's shape allows, without finding them one by one.
//
// At its simplest, the rows of the join stream into a [Summary], which has a
// count and some totals for each group. If there prove to be many rows, it starts
// over and eliminates variables. In
//
//	count by A of   takes(A, C), takes(B, C), lives(B, T)
//
// the branch lives(B, T) is summarised by B first. The summary takes the place of
// the branch as a table, and each row of it weighs as much as the rows it stands
// for. Then the branch on B is summarised by C, and only takes(A, C) is left. A
// branch that is attached by inequalities is summarised in order (ranges.go).
package fold

import (
	"context"
	"errors"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/solver/internal/join"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// A Task is to group and aggregate the rows of some queries.
type Task struct {
	// Queries have heads of one width. Unless Idempotent, no goal that binds has a
	// wildcard, and each match of each query is a row that counts.
	Queries    []plan.Query
	Keys       []int // the columns to group by
	Aggregates []Aggregate
	// Idempotent says that no aggregate minds how often a row comes.
	Idempotent bool
	// FewRows is a number of rows for which nothing beats streaming.
	FewRows int

	// Run plans a query and gives its rows to a sink.
	Run func(context.Context, *plan.Query, join.Sink) error
	// Inequality describes a call that tests one inequality and nothing else.
	Inequality func(*plan.Call) (Inequality, bool)
	// Charge is told of the memory that summaries take.
	Charge func(bytes int)
}

// An Aggregate is one of those that a [Task] computes.
type Aggregate struct {
	Column    int // of its values, or NoColumn
	NewTotals func() native.Totals
}

// NoColumn is the column of an aggregate that only counts rows.
const NoColumn = -1

// A strategy is a way to carry out a task. Each may give up in favour of the next.
type strategy uint8

const (
	streamFew strategy = iota
	eliminateWithRanges
	eliminate
)

var errTryNext = errors.New("the strategy does not suit the data")

// Do returns the groups of the task's rows.
func (t *Task) Do(ctx context.Context) (*Summary, error) {
	for how := streamFew; ; how++ {
		summary, err := t.try(ctx, how)
		if how == eliminate || !errors.Is(err, errTryNext) {
			return summary, err
		}
	}
}

func (t *Task) try(ctx context.Context, how strategy) (*Summary, error) {
	result := t.newSummary(len(t.Keys))
	for i := range t.Queries {
		b := t.newBody(&t.Queries[i])
		limit := unlimited
		if how == streamFew {
			limit = t.streamingLimit(b)
		} else if err := t.reduce(ctx, b, how == eliminateWithRanges); err != nil {
			return nil, err
		}
		if err := t.stream(ctx, b, result, limit); err != nil {
			return nil, err
		}
	}
	return result, nil
}

// streamingLimit returns the number of rows from which it pays to eliminate
// variables. That reads whole tables, of which a selective join reads little.
func (t *Task) streamingLimit(b *body) int {
	if _, ok := b.nextBranch(true); !ok {
		return unlimited
	}
	limit := t.FewRows
	for _, f := range b.factors {
		if f.isTable() {
			limit = max(limit, f.Table.Len())
		}
	}
	return limit
}

// reduce replaces one branch of b after another with its summary.
func (t *Task) reduce(ctx context.Context, b *body, withRanges bool) error {
	for {
		found, ok := b.nextBranch(withRanges)
		if !ok {
			return nil
		}
		inner := b.detach(found)
		summary := t.newSummary(len(inner.keys))
		if err := t.stream(ctx, inner, summary, unlimited); err != nil {
			return err
		}
		if len(found.bounds) == 0 {
			b.attach(inner.keys, summary.table(), &part{summary: summary})
			continue
		}
		index, err := t.newRangeIndex(ctx, summary, found)
		if err != nil {
			return err
		}
		b.attach(found.boundary.terms(), index.table(), &part{summary: index.tree, index: index})
	}
}
