package golden

import (
	"testing"

	"golang.org/x/sync/errgroup"
)

// Test runs the cases in the given files and folders as subtests of t, several
// at a time, and returns when all have ended.
func Test(t *testing.T, opts Options, paths ...string) {
	t.Helper()
	// Not t.Parallel, which would start them after the caller's deferred calls.
	var subtests errgroup.Group
	subtests.SetLimit(opts.parallelism())
	for _, c := range find(t.Context(), opts, paths) {
		subtests.Go(func() error {
			t.Run(c.name, func(t *testing.T) {
				switch outcome := c.run(t.Context()); outcome.Status {
				case Failed:
					t.Error(outcome.Report)
				case Skipped:
					t.Skip(outcome.Report)
				default:
					if outcome.Report != "" {
						t.Log(outcome.Report)
					}
				}
			})
			return nil
		})
	}
	_ = subtests.Wait() // a subtest reports its own failure
}
