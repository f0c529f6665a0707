package engine

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/resolve"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

// changedDataset is the location of the dataset that an update's earlier steps have left.
const changedDataset = "<the changed dataset>"

// CompileUpdate returns the plan that prints the dataset after a request. Each
// step of a request is a program that reads what the one before it printed, so
// this runs all steps but the last.
func (j *Job) CompileUpdate(ctx context.Context, request *ast.Update) (*Plan, error) {
	u := &updater{first: j.With(j.config.warningOnce()), prefixes: request.Prefixes}
	if err := u.readDataset(ctx); err != nil {
		return nil, err
	}
	steps := translate.Steps(request)
	if len(steps) == 0 {
		return u.compile(ctx, u.first, nil)
	}
	current := u.first
	for _, step := range steps[:len(steps)-1] {
		plan, err := u.compile(ctx, current, step)
		if err != nil {
			return nil, err
		}
		result, err := plan.Run(ctx)
		if err != nil {
			return nil, err
		}
		current = u.jobOver(result)
	}
	return u.compile(ctx, current, steps[len(steps)-1])
}

// HasEarlierSteps reports whether p reads the result of other programs, which is in no file.
func (p *Plan) HasEarlierSteps() bool { return p.Job.Given.Changed != "" }

// warningOnce returns options under which a rule is not warned of again at each step.
func (c Config) warningOnce() Config {
	warn, told := c.Warn, map[string]bool{}
	if warn == nil {
		return c
	}
	var mutex sync.Mutex
	c.Warn = func(warning *source.Diagnostic) {
		mutex.Lock()
		defer mutex.Unlock()
		if !told[warning.Error()] {
			told[warning.Error()] = true
			warn(warning)
		}
	}
	return c
}

// An updater takes a request through its steps.
type updater struct {
	first    *Job // holds the files
	prefixes []rdf.Prefix
	// graphs are the named graphs that exist. A program knows only those that have triples.
	graphs map[rdf.Term]bool
}

func (u *updater) readDataset(ctx context.Context) error {
	j := u.first
	u.graphs = map[rdf.Term]bool{}
	locations := slices.Clone(j.Given.Data)
	for _, named := range j.Given.Named {
		locations = append(locations, named.Location)
		u.graphs[rdf.IRI(named.IRI)] = true
	}
	if err := j.Load(ctx, slices.Concat(locations, j.Given.Rules), dataset.Everything()); err != nil {
		return err
	}
	for _, location := range locations {
		document, _ := j.Loader.Loaded(location)
		u.prefixes = slices.Concat(u.prefixes, document.Prefixes)
		for _, name := range document.Graphs {
			u.graphs[name] = true
		}
		if at := slices.IndexFunc(document.Rules, u.isNoTriple); at >= 0 {
			j.warn(document.Rules[at].File.Span(0, 0).Errorf("the changed dataset has only triples, so this rule is not in it").
				WithHint("keep the rules in a file of their own, and pass that with --rules"))
		}
	}
	return nil
}

// isNoTriple reports whether a rule stands in its file by itself, and not in a view's literal.
func (u *updater) isNoTriple(rule parser.RuleText) bool {
	_, isLiteral := u.first.Terms.Lookup(rdf.Literal(rule.File.Text, vocab.ViewQuery))
	return !isLiteral
}

// jobOver returns a job whose dataset is the result of a step.
func (u *updater) jobOver(result *Result) *Job {
	config := u.first.config
	config.Sources = map[string]resolve.DataSource{changedDataset: func(context.Context, func(rdf.Quad)) error { return nil }}
	maps.Copy(config.Sources, u.first.config.Sources)
	next := u.first.Layer(config)
	next.phases, next.warnings, next.Given.Changed = u.first.phases, u.first.warnings, changedDataset
	intern := next.Terms.Intern
	var known []store.ID // perhaps empty
	for _, name := range slices.SortedFunc(maps.Keys(u.graphs), func(a, b rdf.Term) int { return cmp.Compare(a.Value(), b.Value()) }) {
		if name.Kind() == rdf.KindIRI {
			known = append(known, intern(name))
		}
	}
	next.Loader.Add(changedDataset, func(yield func(dataset.Quad) bool) {
		for q := range result.Quads() {
			if q.Graph.IsBound() {
				u.graphs[q.Graph] = true
			}
			if !yield(dataset.Quad{intern(q.Subject), intern(q.Predicate), intern(q.Object), intern(q.Graph)}) {
				return
			}
		}
	}, known)
	return next
}

// compile plans one step. If that fails and is SILENT, the plan changes nothing.
func (u *updater) compile(ctx context.Context, j *Job, step []ast.Operation) (*Plan, error) {
	var op *ast.GraphOperation
	if len(step) == 1 {
		op, _ = step[0].(*ast.GraphOperation)
	}
	if op == nil {
		return j.Compile(ctx, u.subject(step))
	}
	var plan *Plan
	err := u.checkGraphs(op)
	if err == nil {
		plan, err = j.Compile(ctx, u.subject(step))
	}
	switch {
	case err == nil:
		u.noteGraphs(op)
	case op.Silent && ctx.Err() == nil:
		return j.Compile(ctx, u.subject(nil))
	}
	return plan, err
}

func (u *updater) subject(step []ast.Operation) Subject {
	return func(opts translate.Options) (*translate.Translation, error) {
		translation, err := translate.Update(step, opts)
		if err != nil {
			return nil, err
		}
		for _, op := range step {
			if m, ok := op.(*ast.Modify); ok { // for its warnings
				translation.Rules = append(translation.Rules, m.Query())
			}
		}
		program := translation.Program
		for _, prefix := range u.prefixes {
			if !slices.ContainsFunc(program.Prefixes, func(p rdf.Prefix) bool { return p.Name == prefix.Name }) {
				program.Prefixes = append(program.Prefixes, prefix)
			}
		}
		return translation, nil
	}
}

// checkGraphs refuses to create a graph that exists, or to use one that does not.
func (u *updater) checkGraphs(op *ast.GraphOperation) error {
	needed := op.From
	switch op.Verb {
	case ast.Load:
		return nil
	case ast.Create:
		if u.graphs[rdf.IRI(op.To.IRI)] {
			return op.To.Span.Errorf("the graph %s exists already", rdf.IRI(op.To.IRI)).WithHint("if that is no mistake, write CREATE SILENT")
		}
		return nil
	case ast.Clear, ast.Drop:
		needed = op.To
	}
	if needed.IRI == "" || u.graphs[rdf.IRI(needed.IRI)] {
		return nil
	}
	return needed.Span.Errorf("the dataset has no graph %s", rdf.IRI(needed.IRI)).WithHint("if that is no mistake, write %s SILENT", op.Verb)
}

func (u *updater) noteGraphs(op *ast.GraphOperation) {
	switch {
	case op.Verb == ast.Drop && op.To.Named:
		clear(u.graphs)
	case op.Verb == ast.Drop:
		delete(u.graphs, rdf.IRI(op.To.IRI))
	default:
		if op.Verb == ast.Move {
			delete(u.graphs, rdf.IRI(op.From.IRI))
		}
		if op.To.IRI != "" {
			u.graphs[rdf.IRI(op.To.IRI)] = true
		}
	}
}
