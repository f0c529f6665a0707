package engine

import (
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/specialise"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Plan is a program that is ready to run, and the job that holds its data.
type Plan struct {
	Job     *Job
	Direct  Direct
	Program *datalog.Program // as the back end will run it
	// MaxFacts bounds a run; 0 is no bound.
	MaxFacts int64

	// Fitted says how the program was fitted to its data, if it was. ProofRegime
	// then returns the regime, with facts for any external atoms of its own.
	Fitted      *specialise.Plan
	ProofRegime func() *entailment.Regime
	// unoptimized returns the fitted program before it was optimised.
	unoptimized func() (*datalog.Program, error)
}

// Plan splits triple/4, fits the program to its data if it must, and rewrites it.
func (j *Job) Plan(ctx context.Context, direct Direct) (*Plan, error) {
	needsFitting := direct.dependsOnData()
	if needsFitting && j.config.Cluster == "" {
		return j.loadAndFit(ctx, direct, memoryBackend{j})
	}
	program := j.PluginsAsDocuments(direct.Program)
	if needsFitting { // each run on the cluster fits it, once the data is there
		return &Plan{Job: j, Direct: direct, Program: rewrite.Split(program)}, nil
	}
	defer j.phases.time("rewrite")()
	p := &Plan{Job: j, Direct: direct, Program: rewrite.Split(program), MaxFacts: j.config.MaxFacts}
	if err := analysis.CheckStratified(p.Program); err != nil {
		return nil, err
	}
	if !j.config.NoOptimize {
		p.Program = rewrite.Optimize(p.Program)
	}
	return p, nil
}

// Prefixes returns the prefixes of the program and of its documents.
func (p *Plan) Prefixes() []rdf.Prefix { return p.Job.Prefixes(p.Direct.Program) }
