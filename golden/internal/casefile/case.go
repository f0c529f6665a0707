// Package casefile runs one golden case: NAME.rq and the files beside it.
//
// A run gives an observation, made free of absolute paths (portable.go). Each
// golden file is then held against its part of that (check.go): checking
// reports the files that differ, and updating rewrites just those.
package casefile

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/golden/internal/answer"
	"github.com/sparql2dl/sparql2dl/internal/flags"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
)

// The extensions of golden files. None is that of a data format, so updating
// cannot overwrite data, and a folder given as data loads no golden file.
const (
	programFile  = ".hex"
	resultFile   = ".result"
	errorFile    = ".error"
	warningsFile = ".warnings"
)

// A Case is a query and what its flag lines say.
type Case struct {
	path        string
	options     sparql2dl.Options
	timeout     time.Duration
	resultsOnly bool
	hasFlagLine bool
	err         error // from reading it
}

// Load reads the flag lines of a query, which add to the defaults. If that
// fails, so will [Case.Check].
func Load(path string, defaults sparql2dl.Options) *Case {
	line, err := flags.ReadLine(path, defaults)
	return &Case{path, line.Options, line.Timeout, line.ResultsOnly, line.IsPresent, err}
}

// HasFlagLine reports whether the query says that it is a case.
func (c *Case) HasFlagLine() bool { return c.hasFlagLine }

// IsUpdate reports whether the case is an update request, NAME.ru.
func (c *Case) IsUpdate() bool { return strings.EqualFold(filepath.Ext(c.path), ".ru") }

// HasGolden reports whether a result or an error is recorded.
func (c *Case) HasGolden() bool {
	return slices.ContainsFunc([]string{resultFile, errorFile}, func(extension string) bool {
		_, err := os.Stat(c.sibling(extension))
		return err == nil
	})
}

// Inputs returns the absolute paths of the rules and data that the flags name.
func (c *Case) Inputs() (paths []string) {
	for _, source := range flags.Sources(c.options) {
		path, isFile := source.Path()
		if !isFile {
			continue
		}
		if !filepath.IsAbs(path) {
			path = filepath.Join(c.options.Dir, path)
		}
		paths = append(paths, filepath.Clean(path))
		if slices.Contains(c.options.Rules, source) {
			files, _ := input.Lister{Purpose: input.ForRules}.Expand(path) // the run reports a folder that cannot be listed
			paths = append(paths, files...)
		}
	}
	return paths
}

func (c *Case) sibling(extension string) string {
	return strings.TrimSuffix(c.path, filepath.Ext(c.path)) + extension
}

// An observation is what a case gives. An empty text needs no file.
type observation struct {
	program, failure, warnings string
	answer                     *answer.Answer // nil after a failure
}

// A compiler gives the program of a case.
type compiler func(context.Context, sparql2dl.Options) (*sparql2dl.Program, error)

func (c *Case) compile(ctx context.Context, options sparql2dl.Options) (*sparql2dl.Program, error) {
	compile := sparql2dl.Compile
	if c.IsUpdate() {
		compile = sparql2dl.CompileUpdate
	}
	return compile(ctx, sparql2dl.File(filepath.Base(c.path)), options)
}

// observe runs the case. It fails only if the run was cut short, which says
// nothing about the query.
func (c *Case) observe(ctx context.Context, here place, compile compiler) (seen observation, err error) {
	if c.timeout > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeoutCause(ctx, c.timeout, fmt.Errorf("stopped after %v; raise --timeout to let it run longer", c.timeout))
		defer cancel()
	}
	options := c.options
	options.Warn = func(d *sparql2dl.Diagnostic) { seen.warnings += here.message(d) }
	program, err := compile(ctx, options)
	if err == nil {
		seen.program, err = program.Export(ctx, sparql2dl.ExportOptions{Base: here.base})
	}
	if err == nil {
		var result *sparql2dl.Result
		result, err = program.Run(ctx)
		if err == nil {
			seen.answer = new(answer.OfResult(result).Map(here.term))
		}
	}
	if err != nil {
		seen.failure = here.message(err)
		return seen, context.Cause(ctx)
	}
	return seen, nil
}
