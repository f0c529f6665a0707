package clickhouse

import (
	"cmp"
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
)

// An urgency says how soon a literal is worth joining. Lower is sooner.
type urgency uint8

const (
	filtering urgency = iota // a view that binds nothing new
	narrowing                // a view that gives about one match for a binding
	checking                 // a call with no output: it takes rows away, but needs a round trip
	widening                 // a view that gives more
	computing                // a call with outputs
	unrelated                // a view that shares no variable
	notReady
)

// A prospect is what joining a literal would bring.
type prospect struct {
	urgency urgency
	matches float64 // for each binding
	rows    int64
}

// choose returns the step to take next. Written order only breaks ties.
func (j *joining) choose(ctx context.Context) (best int, err error) {
	if len(j.steps) == 1 {
		return 0, nil
	}
	prospects := make([]prospect, len(j.steps))
	for i, s := range j.steps {
		if prospects[i], err = j.prospectOf(ctx, s); err != nil {
			return 0, err
		}
	}
	return slices.Index(prospects, slices.MinFunc(prospects, func(a, b prospect) int {
		return cmp.Or(cmp.Compare(a.urgency, b.urgency), cmp.Compare(a.matches, b.matches), cmp.Compare(a.rows, b.rows))
	})), nil
}

func (j *joining) prospectOf(ctx context.Context, s step) (prospect, error) {
	switch isBound := j.hasAll(s.variables()); {
	case s.negated && !isBound, s.call != nil && !j.hasAll(s.call.given):
		return prospect{urgency: notReady}, nil
	case s.call != nil && isBound:
		return prospect{urgency: checking}, nil
	case s.call != nil:
		return prospect{urgency: computing}, nil
	case isBound:
		return prospect{urgency: filtering, rows: s.view.Len()}, nil
	case !slices.ContainsFunc(s.variables(), j.has):
		return prospect{urgency: unrelated, rows: s.view.Len()}, nil
	}
	matches, err := j.matchesIn(ctx, s.view)
	if matches < 2 {
		return prospect{narrowing, matches, s.view.Len()}, err
	}
	return prospect{widening, matches, s.view.Len()}, err
}

// matchesIn estimates how many rows of a view agree with one binding. It does
// not ask the cluster where even the worst order would be cheap.
func (j *joining) matchesIn(ctx context.Context, view algebra.View) (float64, error) {
	rows := float64(view.Len())
	if rows*float64(j.stored.Len()) <= float64(j.BroadcastRows) {
		return 1, nil
	}
	matches := rows
	for _, a := range slices.DeleteFunc(view.Variables(), func(a algebra.Arg) bool { return !j.has(a) }) {
		values, err := view.Spread(ctx, a)
		if err != nil {
			return 0, err
		}
		matches = min(matches, rows/float64(values))
	}
	return matches, nil
}

// nextKey returns the variable to shard the bindings by: their own, unless it
// would meet no large view in place and another would.
func (j *joining) nextKey() algebra.Arg {
	key := j.flow.Key()
	for _, s := range j.steps {
		if s.call != nil || s.view.Len() <= j.BroadcastRows || !j.has(s.view.Key()) {
			continue
		}
		if key = s.view.Key(); key == j.flow.Key() {
			break
		}
	}
	return key
}
