// Package golden checks queries against recorded programs and results, from a
// Go test ([Test]) or from a program ([Run]). It is what "sparql2dl golden" runs.
//
// A case is a query, NAME.rq, whose flags stand in a comment:
//
//	# sparql2dl: -d data.ttl --rules mapping.rq
//
// Beside it are NAME.hex, its program; NAME.result or NAME.error; and
// NAME.warnings if there are any. Results are compared as bags or graphs, up to
// the labels of blank nodes, and in order only as far as ORDER BY fixes it.
// A path may also lead to a W3C-style manifest.ttl. See docs/golden.md.
package golden

import (
	"cmp"
	"context"
	"iter"
	"regexp"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sparql2dl/sparql2dl"
)

// Options say how to run cases. The zero value checks all of every case. Later
// releases add fields, so set them by name.
type Options struct {
	// Update rewrites the golden files that differ, in place of failing.
	Update bool
	// ResultsOnly leaves the programs and the warnings unchecked and unwritten.
	ResultsOnly bool
	// Match, if set, selects cases by their [Outcome.Name].
	Match *regexp.Regexp
	// Defaults are what the flags of each case add to, and the way to pass
	// plugins, which several cases may call at once. Each case has a Dir and a Warn
	// of its own. Threads also bounds how many cases run at a time.
	Defaults sparql2dl.Options
}

func (o Options) parallelism() int { return cmp.Or(max(o.Defaults.Threads, 0), runtime.GOMAXPROCS(0)) }

// A Status says how a case ended.
type Status string

// The statuses.
const (
	Passed  Status = "passed"
	Failed  Status = "failed"
	Updated Status = "updated" // it would have failed, and its files are now rewritten
	Skipped Status = "skipped" // it is a kind of test that cannot be run
)

// An Outcome is the verdict on a case, or on a path that gave none.
type Outcome struct {
	// Name is the path of the query, with slashes, or MANIFEST#TEST.
	Name   string
	Status Status
	// Report is for people: what differs, what was rewritten, or why the case was
	// skipped. It may have several lines, and is safe to print on a terminal.
	Report   string
	Duration time.Duration
	// Outdated says that the case passed on files from an older release. Its
	// program and its warnings are not compared with them until it is updated.
	Outdated bool
}

// Run runs the cases in the given files and folders, several at a time, and
// yields their outcomes in the same order on every run. To check nothing is a
// failure: it yields at least one outcome that is not [Skipped].
func Run(ctx context.Context, opts Options, paths ...string) iter.Seq[Outcome] {
	return func(yield func(Outcome) bool) {
		var workers sync.WaitGroup
		defer workers.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()

		cases := find(ctx, opts, paths)
		outcomes := make([]chan Outcome, len(cases))
		for i := range outcomes {
			outcomes[i] = make(chan Outcome, 1)
		}
		var taken atomic.Int64
		for range min(opts.parallelism(), len(cases)) {
			workers.Go(func() {
				for i := taken.Add(1) - 1; i < int64(len(cases)); i = taken.Add(1) - 1 {
					outcomes[i] <- cases[i].run(ctx)
				}
			})
		}
		for _, outcome := range outcomes {
			if !yield(<-outcome) {
				return
			}
		}
	}
}
