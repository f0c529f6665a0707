package clickhouse

import (
	"context"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/cluster/algebra"
	"github.com/sparql2dl/sparql2dl/solver"
)

// everything stands for the goal that reads only new facts, in a round where none does.
const everything = -1

// fixpoint adds all that follows to b.growing. After the first round, a rule
// runs once for each goal that has new facts to read.
func (r *run) fixpoint(ctx context.Context, u *unit, b bound) error {
	for number := int64(1); ; number++ {
		round := &round{run: r, unit: u, bound: b, harvests: map[string][]harvest{}}
		if err := round.derive(ctx, number == 1); err != nil {
			return err
		}
		fruitful, err := round.absorb(ctx)
		if err == nil {
			err = r.store.Sweep(ctx)
		}
		if err != nil || !u.Recursive || !round.grew {
			return err
		}
		// One round takes as long as many thousand facts, so --max-facts alone would come far too late.
		if fruitful != nil && u.mayNotEnd && !u.isCounted && number > r.mostRounds {
			return fruitful.source.Origin.Errorf("this rule was still making new values after %d rounds on ClickHouse, short of --max-facts", r.mostRounds).
				WithHint("if the rules do end, raise the limit with &rounds=N in the URL of --engine; if not, bound the recursion with a filter")
		}
	}
}

// A round runs rules on the facts so far, and then adds what they found.
type round struct {
	*run
	unit     *unit
	bound    bound
	harvests map[string][]harvest // by predicate
	grew     bool
}

// A harvest has the candidates for a predicate, and the last rule that added
// any. For statistics, each rule has its own.
type harvest struct {
	candidates *algebra.Relation
	rule       *rule // nil for the facts of the program
}

func (r *round) derive(ctx context.Context, isFirst bool) error {
	for _, name := range r.unit.Predicates {
		if facts := r.unit.facts[name]; isFirst && facts != nil {
			if err := r.upload(ctx, r.candidatesOf(name, nil), facts); err != nil {
				return err
			}
		}
	}
	for _, rule := range r.unit.rules {
		variants := []int{everything}
		if !isFirst {
			variants = r.goalsWithNews(rule)
		}
		start := time.Now()
		for _, newest := range variants {
			if err := r.apply(ctx, rule, newest); err != nil {
				return err
			}
		}
		if len(variants) > 0 {
			rule.stats.Rounds++
			rule.stats.Time += time.Since(start)
		}
	}
	return nil
}

func (r *round) isRecursive(g goal) bool {
	return g.fixed == nil && g.mode != negated && r.relationOf(g, r.bound) == r.bound.growing[g.atom.Predicate]
}

func (r *round) goalsWithNews(rule *rule) (goals []int) {
	for i, g := range rule.goals {
		if r.isRecursive(g) && r.relationOf(g, r.bound).Grew() {
			goals = append(goals, i)
		}
	}
	return goals
}

// apply runs a rule with one goal reading only the newest facts. The goals
// before it read only older ones, so that no combination comes up twice.
func (r *round) apply(ctx context.Context, rule *rule, newest int) error {
	views := r.viewsOf(rule, r.bound)
	for i, g := range rule.goals {
		if i == newest {
			views[i] = views[i].Newest()
		} else if i < newest && r.isRecursive(g) {
			views[i] = views[i].Older()
		}
	}
	found, holds, err := r.join(ctx, rule, views)
	if err == nil && holds {
		err = r.emit(ctx, found, rule.head, r.candidatesOf(rule.source.Head.Predicate, rule))
	}
	if err != nil {
		return err
	}
	return r.store.Sweep(ctx)
}

func (r *run) viewsOf(rule *rule, b bound) []algebra.View {
	views := make([]algebra.View, len(rule.goals))
	for i, g := range rule.goals {
		views[i] = r.relationOf(g, b).View(g.args)
	}
	return views
}

func (r *round) candidatesOf(predicate string, by *rule) *algebra.Relation {
	harvests := r.harvests[predicate]
	if n := len(harvests); n == 0 || harvests[n-1].rule == nil || r.Stats && harvests[n-1].rule != by {
		harvests = append(harvests, harvest{candidates: r.bound.growing[predicate].Empty()})
	}
	last := &harvests[len(harvests)-1]
	last.rule, r.harvests[predicate] = by, harvests
	return last.candidates
}

// absorb ends the round, and returns a rule that found something new, if any did.
func (r *round) absorb(ctx context.Context) (fruitful *rule, err error) {
	for _, name := range r.unit.Predicates {
		harvests := r.harvests[name]
		candidates := make([]*algebra.Relation, len(harvests))
		for i, h := range harvests {
			candidates[i] = h.candidates
		}
		added, err := r.bound.growing[name].Absorb(ctx, candidates...)
		if err != nil {
			return nil, err
		}
		for i, h := range harvests {
			if r.grew = r.grew || added[i] > 0; added[i] == 0 || h.rule == nil || r.unit.isCounted {
				continue
			}
			if err := r.count(added[i], h.rule); err != nil {
				return nil, err
			}
			fruitful = h.rule
		}
	}
	return fruitful, nil
}

// count adds to the derived facts, and enforces their limit.
func (r *run) count(facts int64, by *rule) error {
	by.stats.Facts += facts
	if r.derived += facts; r.MaxFacts > 0 && r.derived > r.MaxFacts {
		return &solver.FactLimitError{Limit: r.MaxFacts, Rule: *by.source}
	}
	if r.Progress != nil {
		r.Progress(r.derived)
	}
	return nil
}
