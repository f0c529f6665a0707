package clickhouse

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A watch counts the facts and rounds of a cycle that may never end.
type watch struct {
	guard  *cycle.Guard
	bounds cycle.Bounds
	facts  int64
	// rounds has, for each rule that makes new values, the rounds in which it derived a new fact.
	rounds map[*datalog.Rule]int64
}

// leastRounds is far below the bundled solver's bound, since a round takes several statements.
const leastRounds = 200

// newWatch returns nil for a cycle that is sure to end.
func (r *run) newWatch(program *datalog.Program, guard *cycle.Guard) *watch {
	if guard == nil {
		return nil
	}
	input := r.statedFacts
	for shard := range r.cluster.Shards() {
		input += r.documents.triplesOn(shard)
	}
	w := &watch{guard: guard, bounds: guard.Bounds(input, r.MaxFacts), rounds: map[*datalog.Rule]int64{}}
	w.bounds.Rounds = r.mostRounds
	if r.mostRounds == 0 {
		w.bounds.Rounds = min(leastRounds+input, cycle.LeastRounds)
	}
	for _, i := range guard.Watched {
		w.rounds[&program.Rules[i]] = 0
	}
	return w
}

func (w *watch) watches(r *rule) bool {
	if w == nil {
		return false
	}
	_, ok := w.rounds[r.source]
	return ok
}

// check ends a round, in which some rules derived new facts, and fails past a bound.
func (w *watch) check(ctx context.Context, r *round) error {
	for _, rule := range r.productive {
		if !w.watches(rule) {
			continue
		}
		w.rounds[rule.source]++
		runaway := cycle.Runaway{Rule: rule.source}
		switch {
		case w.bounds.Rounds > 0 && w.rounds[rule.source] > w.bounds.Rounds:
			runaway.Limit, runaway.Bound = cycle.Rounds, w.bounds.Rounds
		case w.facts > w.bounds.Facts || r.MaxFacts > 0 && r.derived > r.MaxFacts:
			runaway.Limit, runaway.Bound = cycle.Facts, w.bounds.Facts
		default:
			continue
		}
		row := algebra.Columns(len(rule.head))
		samples, err := r.someRows(ctx, r.bound.growing[rule.source.Head.Predicate].View(row).Newest(), row)
		if err != nil {
			return err
		}
		runaway.Samples = samples
		return w.explain(runaway)
	}
	return nil
}

func (w *watch) explain(runaway cycle.Runaway) error {
	runaway.MoreRounds = "add &rounds=N to the URL of --engine\nClickHouse bounds the rounds even with --allow-unsafe, since --max-facts could take days to reach"
	return w.guard.Explain(runaway)
}

// someRows returns enough rows of a view to show in a message.
func (r *run) someRows(ctx context.Context, view algebra.View, row []algebra.Arg) ([][]rdf.Term, error) {
	const enough = 100
	if view.Len() == 0 || len(row) == 0 {
		return nil, nil
	}
	var rows [][]rdf.Term
	add, flush := r.terms.decoding(ctx, len(row), everyColumn, func(_ []uint64, terms []rdf.Term) error {
		rows = append(rows, slices.Clone(terms))
		return nil
	})
	if err := view.Page(ctx, row, 0, enough, add); err != nil {
		return nil, err
	}
	err := flush()
	return rows, err
}
