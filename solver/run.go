package solver

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver/internal/join"
)

const (
	// mostThreads is far more than can be of use.
	mostThreads = 256
	// progressEvery is the number of facts between two reports.
	progressEvery = 1 << 16
)

// A run holds the settings, the workers and the counters of one call of [Solve].
type run struct {
	native.Config
	tuning
	abort    context.CancelCauseFunc
	prefixes []rdf.Prefix // for messages
	kept     map[string]bool
	workers  []*join.Worker
	sources  map[string]sourceFacts

	factLimit     int64 // the user's, or 0
	ceiling       int64 // if not 0, an attempt ends when derived passes it
	statedFacts   int64
	textIsLimited bool
	watches       []*watch // of the component being solved

	derived   atomic.Int64
	reporting sync.Mutex

	round       int64 // counts from 1, through all components
	tallies     []*tally
	tallyByRule map[*datalog.Rule]*tally
}

// tuning holds the thresholds that tests lower to reach every path with small programs.
type tuning struct {
	strategy
	// shareWork is the estimated work, in lookups, that is worth handing to a
	// worker. A run is divided if it has two such shares.
	shareWork float64
	// replanGrowth is the factor by which a table must grow to outdate a plan.
	replanGrowth int
	// takesEveryStep solves each cycle through a selection as its definition says.
	takesEveryStep bool
}

func defaultTuning() tuning {
	return tuning{shareWork: 8192, replanGrowth: 4, strategy: defaultStrategy()}
}

func newRun(config native.Config, tuning tuning, abort context.CancelCauseFunc) *run {
	r := &run{
		Config: config, tuning: tuning, abort: abort, round: 1, factLimit: config.MaxFacts,
		kept: map[string]bool{}, sources: map[string]sourceFacts{}, tallyByRule: map[*datalog.Rule]*tally{},
	}
	if r.Threads <= 0 {
		r.Threads = runtime.GOMAXPROCS(0)
	}
	r.Threads = min(r.Threads, mostThreads)
	if r.MaxFacts <= 0 || r.MaxFacts > store.MaxRows {
		r.MaxFacts = store.MaxRows
	}
	for _, name := range r.Keep {
		r.kept[name] = true
	}
	for number := range r.Threads {
		r.workers = append(r.workers, join.NewWorker(number))
	}
	return r
}

func (r *run) keeps(predicate string) bool {
	return r.kept[predicate] || r.Keep == nil && !isCondition(predicate)
}

// count adds to the derived facts, and enforces their bounds.
func (r *run) count(facts int, by *rule) error {
	total := r.derived.Add(int64(facts))
	if r.ceiling > 0 && total > r.ceiling {
		return errOverCeiling
	}
	if total > r.MaxFacts {
		return &FactLimitError{Limit: r.MaxFacts, Rule: *by.source}
	}
	for _, w := range r.watches {
		if err := w.note(by.source, facts, r.round); err != nil {
			return err
		}
	}
	if r.Progress != nil && total%progressEvery < int64(facts) {
		r.reporting.Lock()
		defer r.reporting.Unlock()
		r.Progress(r.derived.Load())
	}
	return nil
}
