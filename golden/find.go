package golden

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/golden/internal/casefile"
	"github.com/sparql2dl/sparql2dl/golden/internal/manifest"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
)

// A finder turns paths into cases. It lists all files first, because whether a
// query is a case depends on the others. Its maps are keyed by absolute path.
type finder struct {
	Options
	queries      map[string]*casefile.Case
	inputs       map[string]bool // the files that some case reads as rules or data
	suiteFolders map[string]bool
	taken        map[string]bool // so that each case runs once, and includes may form a cycle
	cases        []testCase
}

func find(ctx context.Context, opts Options, paths []string) []testCase {
	f := &finder{
		Options: opts, queries: map[string]*casefile.Case{},
		inputs: map[string]bool{}, suiteFolders: map[string]bool{}, taken: map[string]bool{},
	}
	files, errs := make([][]string, len(paths)), make([]error, len(paths))
	for i, path := range paths {
		files[i], errs[i] = list(ctx, path)
		for _, file := range files[i] {
			f.survey(file)
		}
	}
	for i, path := range paths {
		// A shell's *.rq also names the rule files, which is no mistake.
		isInput := f.inputs[absolute(path)]
		found := slices.DeleteFunc(files[i], func(file string) bool { return !f.isCase(file) })
		if errs[i] != nil || len(found) == 0 && !isInput {
			f.fail(path, cmp.Or(errs[i], errNoCase))
		}
		for _, file := range found {
			f.add(ctx, file)
		}
	}
	switch everything := cmp.Or(strings.Join(paths, " "), "golden"); {
	case slices.ContainsFunc(f.cases, func(c testCase) bool { return c.skip == "" }):
	case len(f.cases) > 0:
		f.fail(everything, errors.New("every test is skipped, so nothing is checked"))
	case opts.Match != nil:
		f.fail(everything, fmt.Errorf("no case has a name that matches %s", opts.Match))
	default:
		f.fail(everything, errNoCase)
	}
	return f.cases
}

var errNoCase = errors.New("there is no case here\na case is a file NAME.rq, or a test in a manifest.ttl")

// list returns the queries and manifests at a path, in a fixed order. It passes
// over what is hidden, and over links to folders.
func list(ctx context.Context, path string) (files []string, err error) {
	if info, err := os.Stat(path); err != nil {
		_, explained := input.ReadText(path, input.Options{Stdin: strings.NewReader("")})
		return nil, cmp.Or(explained, err)
	} else if !info.IsDir() {
		if isQuery(path) || isManifest(path) {
			files = []string{path}
		}
		return files, nil
	}
	root := path + string(filepath.Separator) // which follows a link
	err = filepath.WalkDir(root, func(file string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		switch name := strings.ToLower(entry.Name()); {
		case file != root && name[0] == '.' && entry.IsDir():
			return fs.SkipDir
		case entry.IsDir() || name[0] == '.':
		case isQuery(file), strings.HasPrefix(name, "manifest") && isManifest(file):
			files = append(files, file)
		}
		return ctx.Err()
	})
	return files, err
}

func isQuery(path string) bool {
	return strings.EqualFold(filepath.Ext(path), ".rq") || strings.EqualFold(filepath.Ext(path), ".ru")
}

// isManifest tells a test manifest, even a broken one, from data that is called so.
func isManifest(path string) bool {
	if !strings.EqualFold(filepath.Ext(path), ".ttl") {
		return false
	}
	file, err := input.ReadText(path, input.Options{})
	return err != nil || strings.Contains(file.Text, manifest.Namespace)
}

func absolute(path string) string {
	if resolved, err := filepath.Abs(path); err == nil {
		return resolved
	}
	return path
}

func (f *finder) survey(file string) {
	if !isQuery(file) {
		f.suiteFolders[filepath.Dir(absolute(file))] = true
		return
	}
	query := casefile.Load(file, f.Defaults)
	f.queries[absolute(file)] = query
	for _, path := range query.Inputs() {
		f.inputs[path] = true
	}
}

// isCase is false for a query that only serves another case or a manifest.
func (f *finder) isCase(file string) bool {
	file = absolute(file)
	if query := f.queries[file]; query == nil || query.HasFlagLine() {
		return true
	} else if query.IsUpdate() { // requests are kept among cases for other reasons too
		return false
	} else if f.inputs[file] || query.HasGolden() {
		return !f.inputs[file]
	}
	for below := file; below != filepath.Dir(below); below = filepath.Dir(below) {
		if f.suiteFolders[filepath.Dir(below)] {
			return false
		}
	}
	return true
}

func (f *finder) add(ctx context.Context, file string) {
	if f.taken[absolute(file)] {
		return
	}
	f.taken[absolute(file)] = true
	if query := f.queries[absolute(file)]; query != nil {
		mode := casefile.Mode{Update: f.Update, ResultsOnly: f.ResultsOnly}
		f.keep(testCase{name: nameOf(file), check: func(ctx context.Context) (casefile.Verdict, error) { return query.Check(ctx, mode) }})
		return
	}
	suite, err := manifest.Read(ctx, file)
	if err == nil && len(suite.Tests)+len(suite.Includes) == 0 {
		err = errors.New("the manifest lists no test")
	}
	if err != nil {
		f.fail(file, err)
		return
	}
	for _, test := range suite.Tests {
		check := func(ctx context.Context) (casefile.Verdict, error) {
			return casefile.Verdict{}, test.Run(ctx, f.Defaults)
		}
		f.keep(testCase{name: nameOf(file) + "#" + test.Name, skip: test.Skip, check: check})
	}
	for _, included := range suite.Includes {
		f.add(ctx, included)
	}
}

func (f *finder) keep(c testCase) {
	if f.Match == nil || f.Match.MatchString(c.name) {
		f.cases = append(f.cases, c)
	}
}

// fail adds a failure that no Match can hide.
func (f *finder) fail(path string, err error) {
	f.cases = append(f.cases, failing(filepath.ToSlash(path), err))
}

func nameOf(path string) string { return filepath.ToSlash(filepath.Clean(path)) }
