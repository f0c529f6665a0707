// Package check finds all that is wrong or doubtful in queries, programs, rules
// and data, without running a query. It takes four steps, and goes on after every error:
//
//	files.go       tell what each file is, and parse it
//	check.go       lint each query and rule
//	vocabulary.go  hold the patterns against the data, while it alone has put terms in the dictionary
//	rules.go       look for forbidden cycles among all rules, and draw them
package check

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/explain/rulegraph"
	"github.com/sparql2dl/sparql2dl/internal/sparql/lint"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// A List says what to check besides the data and the rules of an [engine.Config].
type List struct {
	Files   []resolve.Input // of any kind
	Queries []resolve.Input // known to be queries, even if they are CONSTRUCTs
	Draw    bool
}

// A checker reads only what it is given.
type checker struct {
	job     *engine.Job
	config  engine.Config
	sources *graphs.Sources
	regime  *entailment.Regime
	drawing *rulegraph.Builder // nil unless a drawing is wanted

	documents map[string]*dataset.Document
	queries   []*ast.Query
	updates   []*ast.Query // the operations that have a pattern or a template
	// ambiguous are the files with one CONSTRUCT, which may be queries or rules.
	ambiguous []*ast.Query
	rules     map[*source.File]*ast.Query // of the documents; nil for one with an error
	ruleOrder []*ast.Query
	// incomplete says that some data or rule could not be read.
	incomplete bool

	errs     []error
	warnings []*source.Diagnostic
}

// Run reports all errors of queries, programs, rules and data, and warns of
// what is doubtful in them. It reads nothing that they name, and uses no network.
// If asked, it returns the graph of the rules that could be read, errors or not.
func Run(ctx context.Context, config engine.Config, list List) (*rulegraph.Graph, error) {
	c := newChecker()
	bare := c.confine(config)
	bare.Inputs, bare.AllowRemote, bare.Endpoints = resolve.Inputs{}, nil, nil
	j, err := engine.New(bare)
	if err != nil {
		return nil, err
	}
	return c.run(ctx, j, config, list)
}

// Query is [Run] for a query on the dataset of a job, and always draws. The base
// is that of the query, unless the user has set one.
func Query(ctx context.Context, j *engine.Job, query resolve.Input, base string) (*rulegraph.Graph, error) {
	c := newChecker()
	config := c.confine(j.Config())
	config.Settings.DataBase = cmp.Or(config.Settings.DataBase, base)
	return c.run(ctx, j.With(config), engine.Config{Warn: j.Config().Warn}, List{Queries: []resolve.Input{query}, Draw: true})
}

func newChecker() *checker {
	return &checker{documents: map[string]*dataset.Document{}, rules: map[*source.File]*ast.Query{}}
}

// confine returns options under which a job fetches nothing, optimises nothing, and warns c.
func (c *checker) confine(config engine.Config) engine.Config {
	config.Fetch, config.NoOptimize = nil, true
	config.Warn, config.AllWarnings = c.warn, true
	return config
}

// run takes its further inputs, and where warnings go, from given.
func (c *checker) run(ctx context.Context, j *engine.Job, given engine.Config, list List) (graph *rulegraph.Graph, err error) {
	c.job, c.config, c.sources = j, j.Config(), &j.Given
	if c.regime, err = entailment.Load(c.config.Entailment); err != nil {
		return nil, err
	}
	if list.Draw {
		c.drawing = &rulegraph.Builder{}
	}

	c.read(ctx, given, list)
	for _, step := range []func(context.Context){c.lintQueries, c.checkVocabulary, c.checkRules} {
		if ctx.Err() == nil {
			step(ctx)
		}
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	c.deliverWarnings(given.Warn)
	if list.Draw {
		graph = c.drawing.Graph()
	}
	if len(c.errs) == 0 && len(c.warnings) > 0 && given.FailOnWarning {
		return graph, engine.ErrWarned
	}
	return graph, errors.Join(distinct(c.errs)...)
}

func (c *checker) warn(d *source.Diagnostic) { c.warnings = append(c.warnings, d.AsWarning()) }

// fail records an error, and reports whether there was one.
func (c *checker) fail(err error) bool {
	if err != nil {
		c.errs = append(c.errs, err)
	}
	return err != nil
}

func (c *checker) allQueries() []*ast.Query {
	return slices.Concat(c.queries, c.updates, c.ambiguous, c.ruleOrder)
}

func (c *checker) lintQueries(ctx context.Context) {
	for _, query := range c.allQueries() {
		if ctx.Err() == nil {
			c.warnings = append(c.warnings, lint.Query(query, c.job.LintOptions())...)
		}
	}
}

// deliverWarnings passes on each warning once, in the order of their places.
func (c *checker) deliverWarnings(warn func(*source.Diagnostic)) {
	if warn == nil {
		return
	}
	slices.SortStableFunc(c.warnings, func(a, b *source.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	for _, warning := range distinct(c.warnings) {
		warn(warning.AsWarning())
	}
}

// distinct drops the errors that say the same as an earlier one.
func distinct[E error](errs []E) []E {
	seen := map[string]bool{}
	return slices.DeleteFunc(errs, func(err E) bool {
		repeated := seen[err.Error()]
		seen[err.Error()] = true
		return repeated
	})
}
