package casefile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/sparql2dl/sparql2dl/golden/internal/answer"
	"github.com/sparql2dl/sparql2dl/internal/base/atomicfile"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
)

// A Mode says what to do with the golden files.
type Mode struct {
	Update      bool // rewrite those that differ
	ResultsOnly bool // leave the program and the warnings out of it
}

// A change is a golden file that differs from what was observed.
type change struct {
	path    string
	text    string // what it should hold
	isStale bool   // it should not exist
	isNew   bool
	report  string
}

// A Verdict is what came of a case that did not fail.
type Verdict struct {
	Updates  []string // a line for each file that was rewritten
	Outdated bool     // an older release wrote the files
}

// Check runs the case. Golden files that differ are an error, unless the mode is
// to update them.
func (c *Case) Check(ctx context.Context, mode Mode) (verdict Verdict, err error) {
	if c.err != nil {
		return verdict, c.err
	}
	version, err := c.version()
	if err != nil {
		return verdict, err
	}
	here := placeOf(c.options.Dir)
	seen, err := c.observe(ctx, here, c.compile)
	if err != nil {
		return verdict, err
	}
	if version < currentVersion && !mode.Update {
		return Verdict{Outdated: !c.resultsOnly && !mode.ResultsOnly}, c.checkOlder(ctx, here, seen, mode)
	}
	changes, err := c.changes(ctx, here, seen, mode)
	if err != nil || !mode.Update {
		return verdict, cmp.Or(err, mismatches(changes))
	}
	for _, file := range changes {
		done, err := file.apply(ctx)
		if err != nil {
			return verdict, err
		}
		verdict.Updates = append(verdict.Updates, done)
	}
	return verdict, nil
}

func mismatches(changes []change) error {
	var errs []error
	for _, file := range changes {
		errs = append(errs, errors.New(file.report))
	}
	return errors.Join(errs...)
}

func (c *Case) changes(ctx context.Context, here place, seen observation, mode Mode) (changes []change, err error) {
	extensions := []string{errorFile, resultFile}
	switch {
	case c.resultsOnly && mode.Update: // the case itself wants neither file
		seen.program, seen.warnings = "", ""
		fallthrough
	case !c.resultsOnly && !mode.ResultsOnly:
		extensions = append(extensions, programFile, warningsFile)
	}
	texts := map[string]string{errorFile: seen.failure, programFile: seen.program, warningsFile: seen.warnings}
	if seen.answer != nil {
		if texts[resultFile], err = seen.answer.Text(ctx); err != nil {
			return nil, err
		}
	}
	for _, extension := range extensions {
		file := change{path: c.sibling(extension), text: stamped(extension, texts[extension])}
		file.isStale = file.text == "" && (extension != resultFile || seen.answer == nil) // a graph may be empty
		differs, err := file.compare(ctx, here, seen, mode)
		if err != nil {
			return nil, err
		}
		if differs {
			changes = append(changes, file)
		}
	}
	return changes, nil
}

// compare reads the file, and words the report if it differs.
func (c *change) compare(ctx context.Context, here place, seen observation, mode Mode) (differs bool, err error) {
	name, extension := filepath.Base(c.path), filepath.Ext(c.path)
	stored, err := readGolden(c.path)
	switch c.isNew = errors.Is(err, fs.ErrNotExist); {
	case c.isNew && c.isStale:
		return false, nil
	case c.isNew:
		c.report = c.missing()
	case err != nil:
		c.report = err.Error()
	case c.isStale && seen.failure != "" && (extension == resultFile || extension == programFile):
		c.report = name + " is expected, but the query fails"
	case c.isStale:
		c.report = name + " expects what no longer happens:\n" + strings.TrimSpace(versionLine.ReplaceAllString(stored, ""))
	case extension == resultFile && stored == c.text:
		return false, nil
	case extension == resultFile:
		if c.report, err = resultDifference(ctx, name, stored, here, *seen.answer); c.report == "" {
			return false, err
		}
	case trimmed(stored) == trimmed(c.text):
		return false, nil
	case !mode.Update && withoutLineNumbers(extension, trimmed(stored)) == withoutLineNumbers(extension, trimmed(c.text)):
		return false, nil
	default:
		c.report = name + " differs:\n" + textDifference(name, trimmed(stored), trimmed(c.text))
	}
	c.report = strings.TrimSuffix(c.report, "\n")
	return true, nil
}

func (c *change) missing() string {
	switch filepath.Ext(c.path) {
	case errorFile:
		return "unexpected error:\n" + strings.TrimSpace(versionLine.ReplaceAllString(c.text, ""))
	case warningsFile:
		return "unexpected warnings:\n" + c.text
	default:
		return filepath.Base(c.path) + " is missing; --update writes it"
	}
}

func (c *change) apply(ctx context.Context) (done string, err error) {
	name := filepath.Base(c.path)
	if c.isStale {
		return "removed " + name, os.Remove(c.path)
	}
	if done = "changed " + name; c.isNew {
		done = "wrote " + name
	}
	if filepath.Ext(name) == errorFile { // or a slip might be recorded unseen
		first, _, _ := strings.Cut(c.text, "\n")
		done += ": " + first
	}
	return done, atomicfile.Write(ctx, c.path, func(w io.Writer) error {
		_, err := io.WriteString(w, c.text)
		return err
	})
}

// readGolden undoes what an editor or a checkout may have done to a file.
func readGolden(path string) (string, error) {
	file, err := input.ReadText(path, input.Options{})
	if err != nil {
		return "", err
	}
	return strings.ReplaceAll(file.Text, "\r\n", "\n"), nil
}

// trimmed drops the white space at the end of each line and of the text.
func trimmed(text string) string {
	var out strings.Builder
	for line := range strings.Lines(strings.TrimRight(text, " \t\n")) {
		out.WriteString(strings.TrimRight(line, " \t\n") + "\n")
	}
	return out.String()
}

// diffLinesShown bounds the report on a changed text.
const diffLinesShown = 100

func textDifference(name, stored, actual string) string {
	unified := diff.Diff(name, []byte(stored), "actual", []byte(actual))
	lines := strings.Split(strings.TrimSuffix(string(unified), "\n"), "\n")[1:] // less a command line
	if more := len(lines) - diffLinesShown; more > 0 {
		lines = append(lines[:diffLinesShown], fmt.Sprintf("... and %d more lines", more))
	}
	return strings.Join(lines, "\n")
}

func resultDifference(ctx context.Context, name, stored string, here place, got answer.Answer) (string, error) {
	want, err := parseResult(ctx, name, stored, here.base, got.Form)
	if err != nil {
		if ctx.Err() != nil {
			return "", err
		}
		return err.Error(), nil
	}
	report, err := answer.Difference(ctx, want.Map(here.term), got)
	if report != "" {
		report = name + ": " + report
	}
	return report, err
}
