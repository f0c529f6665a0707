package golden

import (
	"context"
	"strings"
	"time"

	"github.com/sparql2dl/sparql2dl/golden/internal/casefile"
	"github.com/sparql2dl/sparql2dl/internal/base/guard"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
)

// A testCase is a golden case, a test of a manifest, or a path that gave neither.
type testCase struct {
	name  string
	skip  string // the reason not to check it
	check func(context.Context) (casefile.Verdict, error)
}

func failing(name string, err error) testCase {
	return testCase{name: name, check: func(context.Context) (casefile.Verdict, error) { return casefile.Verdict{}, err }}
}

func (c testCase) run(ctx context.Context) Outcome {
	if c.skip != "" {
		return Outcome{Name: c.name, Status: Skipped, Report: printable(c.skip)}
	}
	start, outcome := time.Now(), Outcome{Name: c.name, Status: Passed}
	var verdict casefile.Verdict
	err := context.Cause(ctx)
	if err == nil {
		err = guard.Call(func() (err error) {
			verdict, err = c.check(ctx)
			return err
		})
	}
	report := verdict.Updates
	switch {
	case err != nil:
		outcome.Status, report = Failed, append(report, err.Error())
	case len(report) > 0:
		outcome.Status = Updated
	case verdict.Outdated:
		outcome.Outdated, report = true, []string{"an older release wrote its files; --update rewrites them"}
	}
	outcome.Report, outcome.Duration = printable(strings.Join(report, "\n")), time.Since(start)
	return outcome
}

// printable escapes all that a terminal would obey, but line feeds and tabs.
func printable(text string) string {
	var out strings.Builder
	for {
		end := strings.IndexAny(text, "\n\t")
		if end < 0 {
			return out.String() + message.Printable(text)
		}
		out.WriteString(message.Printable(text[:end]) + text[end:end+1])
		text = text[end+1:]
	}
}
