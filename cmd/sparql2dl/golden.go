package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sparql2dl/sparql2dl/golden"
	"github.com/sparql2dl/sparql2dl/internal/base/atomicfile"
	"github.com/sparql2dl/sparql2dl/internal/base/message"
)

// A goldenRun is what the flags of the golden command say.
type goldenRun struct {
	options golden.Options
	junit   string
	verbose bool
}

func newGoldenCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "golden PATH...",
		Short: "Compare programs and results with golden files",
		Long: `Compare programs and results with golden files.

A case is a query NAME.rq with its flags in a comment, such as
  # sparql2dl: -d data.ttl --rules mapping.rq
Beside it stand NAME.hex, and NAME.result or NAME.error; --update writes them.
A PATH is a case, a W3C-style manifest.ttl, or a folder with either below it.
Flags that a case also takes are defaults for every case.`,
		Example: `  sparql2dl golden --update tests
  sparql2dl golden tests --results-only --junit report.xml`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("no path given: name a folder of cases, a query or a manifest")
			}
			return nil
		},
	}
	var g goldenRun
	newJob(command, g.run)
	set := command.Flags()
	set.BoolVar(&g.options.Update, "update", false, "rewrite the golden files that differ")
	set.BoolVar(&g.options.ResultsOnly, "results-only", false, "leave programs and warnings unchecked and unwritten")
	set.Func("run", "run only the cases whose names match a `REGEXP`", func(value string) (err error) {
		g.options.Match, err = regexp.Compile(value)
		return err
	})
	set.StringVar(&g.junit, "junit", "", "also write a JUnit XML report to a `FILE`")
	set.BoolVarP(&g.verbose, "verbose", "v", false, "also list the cases that pass or are skipped")
	return command
}

func (g *goldenRun) run(ctx context.Context, j *job, paths []string) (err error) {
	g.options.Defaults = j.options
	g.options.Defaults.Progress = nil            // the verdicts show it
	for name, path := range j.options.Contexts { // they are relative to here, not to each case
		if j.options.Contexts[name], err = filepath.Abs(path); err != nil {
			return err
		}
	}
	var outcomes []golden.Outcome
	outdated := 0
	counts := map[golden.Status]int{}
	for outcome := range golden.Run(ctx, g.options, paths...) {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		g.print(outcome)
		outcomes = append(outcomes, outcome)
		counts[outcome.Status]++
		if outcome.Outdated {
			outdated++
		}
	}
	if outdated > 0 {
		report(fmt.Errorf("note: %s passed on files from an older release, so programs and warnings were not compared; --update rewrites the files",
			message.Count(outdated, "case")))
	}
	summary := fmt.Sprintf("%d passed, %d failed", counts[golden.Passed], counts[golden.Failed])
	for _, status := range []golden.Status{golden.Skipped, golden.Updated} {
		if counts[status] > 0 {
			summary += fmt.Sprintf(", %d %s", counts[status], status)
		}
	}
	fmt.Fprintln(os.Stdout, summary) // the verdict is the exit status, whoever still listens
	if g.junit != "" {
		if err := atomicfile.Write(ctx, g.junit, func(w io.Writer) error { return writeJUnit(w, outcomes) }); err != nil {
			return err
		}
	}
	if counts[golden.Failed] > 0 {
		return errors.New("the golden check failed")
	}
	return nil
}

func (g *goldenRun) print(outcome golden.Outcome) {
	if !g.verbose && (outcome.Status == golden.Passed || outcome.Status == golden.Skipped) {
		return
	}
	labels := map[golden.Status]string{golden.Passed: "PASS", golden.Failed: "FAIL", golden.Skipped: "SKIP", golden.Updated: "UPDATE"}
	text := labels[outcome.Status] + " " + message.Printable(outcome.Name) + "\n"
	for line := range strings.Lines(outcome.Report) {
		text += "    " + line
	}
	fmt.Fprintln(os.Stdout, strings.TrimSuffix(text, "\n"))
}
