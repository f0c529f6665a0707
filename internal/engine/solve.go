package engine

import (
	"context"
	"errors"
	"io"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/engine/present"
	"github.com/sparql2dl/sparql2dl/internal/entailment/specialise"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/solver"
)

// A backend evaluates the programs of one run: the bundled solver, or ClickHouse.
type backend interface {
	// load makes documents readable, with at least the triples wanted.
	load(ctx context.Context, locations []string, want dataset.Filter) error
	// data is the view of the loaded documents that fitting needs.
	data() specialise.Data
	// solve returns the model of a program, and what each rule cost.
	solve(ctx context.Context, program *datalog.Program, maxFacts int64) (present.Model, []native.RuleStats, error)
	// finish confirms that the rows read from the model are right, and returns
	// the back end's own statistics.
	finish(ctx context.Context) (stats string, err error)
	close()
}

// A Result is what a program prints, and what that cost.
type Result struct {
	*present.Result
	// IsTotal says that the model leaves nothing undefined.
	IsTotal bool

	phases       *phases
	rules        []datalog.Rule // as they were solved
	ruleStats    []native.RuleStats
	backendStats string
}

// Run solves the plan and presents its model.
func (p *Plan) Run(ctx context.Context) (*Result, error) {
	p = p.forOneRun()
	j := p.Job
	p.warnOfEmptyDataset()
	b, err := p.open(ctx)
	if err != nil {
		return nil, err
	}
	defer b.close()
	p, err = p.loadInto(ctx, b)
	if err != nil {
		return nil, err
	}
	program := present.WithCautiousRows(p.Program)
	model, ruleStats, err := b.solve(ctx, program, p.MaxFacts)
	if err != nil {
		return nil, p.Explain(ctx, err)
	}

	defer j.phases.time("sort")()
	r := &Result{IsTotal: model.IsTotal(), phases: j.phases, rules: program.Rules, ruleStats: ruleStats}
	if r.Result, err = present.New(ctx, program, model, j.warn); err != nil {
		return nil, err
	}
	if err := p.warnOfFailedCalls(ctx, b, r.Result); err != nil {
		return nil, err
	}
	r.Prefixes, r.Threads = p.Prefixes(), j.config.Threads
	r.backendStats, err = b.finish(ctx)
	return r, err
}

func (p *Plan) open(ctx context.Context) (backend, error) {
	if p.Job.config.Cluster != "" {
		return openCluster(ctx, p)
	}
	return memoryBackend{p.Job}, nil
}

// loadInto gives a back end the data, and returns the plan to run on it.
func (p *Plan) loadInto(ctx context.Context, b backend) (*Plan, error) {
	if p.Fitted == nil && p.Direct.dependsOnData() {
		return p.Job.loadAndFit(ctx, p.Direct, b)
	}
	locations, want := dataset.Needs(p.Program)
	if err := b.load(ctx, locations, want); err != nil {
		return nil, p.Direct.placeMissingFile(err)
	}
	return p, nil
}

// Write prints the result, as [present.Result.Write] does.
func (r *Result) Write(w io.Writer, f format.Format, spreadsheetSafe bool) error {
	defer r.phases.time("print")()
	return r.Result.Write(w, f, spreadsheetSafe)
}

// Explain words a back end's error in the user's terms.
func (p *Plan) Explain(ctx context.Context, err error) error {
	return WithAdvice(p.Direct.asWritten(p.ExplainInconsistency(ctx, err)))
}

// WithAdvice adds to a solver's error what the user can do about it.
func WithAdvice(err error) error {
	if limit, ok := errors.AsType[*solver.FactLimitError](err); ok {
		return limit.Unwrap()
	}
	if errors.Is(err, solver.ErrNoAnswerSet) {
		return errors.Join(err, errors.New("a rule contradicts itself through negation, or a constraint fails; "+
			"the well-founded semantics, the default, reports what is in doubt"))
	}
	return err
}
