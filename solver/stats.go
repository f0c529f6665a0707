package solver

import (
	"time"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

// A tally gathers the statistics of a rule.
type tally struct {
	native.RuleStats
	lastRound int64
}

func (t *tally) addTimeSince(start time.Time) { t.Time += time.Since(start) }

func (r *run) tallyOf(rule *datalog.Rule) *tally {
	if !r.Stats || r.tallyByRule[rule] != nil {
		return r.tallyByRule[rule]
	}
	t := &tally{RuleStats: native.RuleStats{Origin: rule.Origin}}
	if !isCondition(rule.Head.Predicate) {
		t.Predicate = rule.Head.Predicate
	}
	r.tallies, r.tallyByRule[rule] = append(r.tallies, t), t
	return t
}

// measure runs work for the rule of out, and notes what it took.
func (r *run) measure(out *intake, work func() error) error {
	t, start, before := out.rule.tally, time.Now(), r.derived.Load()
	err := work()
	t.addTimeSince(start)
	if out.growth != nil {
		t.Facts += r.derived.Load() - before
	}
	if t.lastRound != r.round {
		t.Rounds, t.lastRound = t.Rounds+1, r.round
	}
	return err
}
