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
	c := &Case{path: path}
	file, err := input.ReadText(path, input.Options{})
	if err != nil { // the flag line may be about to name the encoding
		file, err = input.ReadText(path, input.Options{Encoding: "latin1"})
	}
	if err == nil {
		defaults.Dir, err = filepath.Abs(filepath.Dir(path))
	}
	if c.err = err; err == nil {
		c.err = c.applyFlagLines(file, defaults)
	}
	return c
}

// HasFlagLine reports whether the query says that it is a case.
func (c *Case) HasFlagLine() bool { return c.hasFlagLine }

// HasGolden reports whether a result or an error is recorded.
func (c *Case) HasGolden() bool {
	return slices.ContainsFunc([]string{resultFile, errorFile}, func(extension string) bool {
		_, err := os.Stat(c.sibling(extension))
		return err == nil
	})
}

// Inputs returns the absolute paths of the rules and data that the flags name.
func (c *Case) Inputs() (paths []string) {
	for _, source := range c.sources() {
		if path, isFile := source.Path(); filepath.IsAbs(path) {
			paths = append(paths, filepath.Clean(path))
		} else if isFile {
			paths = append(paths, filepath.Join(c.options.Dir, path))
		}
	}
	return paths
}

func (c *Case) sources() []sparql2dl.Source {
	sources := slices.Concat(c.options.Rules, c.options.Shapes, c.options.Data)
	for _, named := range c.options.Named {
		sources = append(sources, named.Source)
	}
	return sources
}

func (c *Case) sibling(extension string) string {
	return strings.TrimSuffix(c.path, filepath.Ext(c.path)) + extension
}

// An observation is what a case gives. An empty text needs no file.
type observation struct {
	program, failure, warnings string
	answer                     *answer.Answer // nil after a failure
}

// observe runs the case. It fails only if the run was cut short, which says
// nothing about the query.
func (c *Case) observe(ctx context.Context, here place) (seen observation, err error) {
	if c.timeout > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeoutCause(ctx, c.timeout, fmt.Errorf("stopped after %v; raise --timeout to let it run longer", c.timeout))
		defer cancel()
	}
	options := c.options
	options.Warn = func(d *sparql2dl.Diagnostic) { seen.warnings += here.message(d) }
	program, err := sparql2dl.Compile(ctx, sparql2dl.File(filepath.Base(c.path)), options)
	if err == nil {
		seen.program, err = program.Export(ctx, sparql2dl.ExportOptions{Base: here.base})
	}
	if err == nil {
		result, failure := program.Run(ctx)
		if err = failure; err == nil {
			seen.answer = new(answer.OfResult(result).Map(here.term))
		}
	}
	if err != nil {
		seen.failure = here.message(err)
		return seen, context.Cause(ctx)
	}
	return seen, nil
}
