package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/dataset"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/lint"
	"github.com/sparql2dl/sparql2dl/internal/parser/ast"
	"github.com/sparql2dl/sparql2dl/internal/remote"
	"github.com/sparql2dl/sparql2dl/internal/rulegraph"
	"github.com/sparql2dl/sparql2dl/internal/source"
)

// A check goes through four steps, and on after every error:
//
//	check_files.go       tell what each file is, and parse it
//	check.go             lint each query and rule
//	check_vocabulary.go  hold the patterns against the data, while it alone has put terms in the dictionary
//	check_rules.go       look for forbidden cycles among all rules, and draw them

// A Checklist says what to check besides the data and the rules of a [Config].
type Checklist struct {
	Files   []Input // of any kind
	Queries []Input // known to be queries, even if they are CONSTRUCTs
	Draw    bool
}

// A checker is an engine that reads only what it is given.
type checker struct {
	*Engine
	regime  *entailment.Regime
	drawing *rulegraph.Builder // nil unless a drawing is wanted

	documents map[string]*dataset.Document
	queries   []*ast.Query
	// ambiguous are the files with one CONSTRUCT, which may be queries or rules.
	ambiguous []*ast.Query
	rules     map[*source.File]*ast.Query // of the documents; nil for one with an error
	ruleOrder []*ast.Query
	// incomplete says that some data or rule could not be read.
	incomplete bool

	errs     []error
	warnings []*source.Diagnostic
}

// Check reports all errors of queries, programs, rules and data, and warns of
// what is doubtful in them. It reads nothing that they name, and uses no network.
// If asked, it returns the graph of the rules that could be read, errors or not.
func Check(ctx context.Context, config Config, list Checklist) (*rulegraph.Graph, error) {
	bare := config
	bare.Data, bare.Named, bare.Rules = nil, nil, nil
	e, err := New(bare)
	if err != nil {
		return nil, err
	}
	return e.check(ctx, config, list)
}

// check takes its further inputs, and where warnings go, from given.
func (e *Engine) check(ctx context.Context, given Config, list Checklist) (graph *rulegraph.Graph, err error) {
	c := &checker{Engine: e, documents: map[string]*dataset.Document{}, rules: map[*source.File]*ast.Query{}}
	if c.regime, err = entailment.Load(e.config.Entailment); err != nil {
		return nil, err
	}
	if e.client, err = remote.NewClient(nil, nil); err != nil {
		return nil, err
	}
	if list.Draw {
		c.drawing = &rulegraph.Builder{}
	}
	e.config.Warn = func(d *source.Diagnostic) { c.warnings = append(c.warnings, d) }
	if e.over == nil {
		e.loader = e.newLoader()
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
	return graph, errors.Join(distinct(c.errs)...)
}

// fail records an error, and reports whether there was one.
func (c *checker) fail(err error) bool {
	if err != nil {
		c.errs = append(c.errs, err)
	}
	return err != nil
}

func (c *checker) allQueries() []*ast.Query {
	return slices.Concat(c.queries, c.ambiguous, c.ruleOrder)
}

func (c *checker) lintQueries(ctx context.Context) {
	for _, query := range c.allQueries() {
		if ctx.Err() == nil {
			c.warnings = append(c.warnings, lint.Query(query, c.isPlugin)...)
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
