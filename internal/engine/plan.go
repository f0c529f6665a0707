package engine

import (
	"context"
	"errors"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/entailment"
	"github.com/sparql2dl/sparql2dl/internal/entailment/specialise"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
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

// DefaultMaxFacts bounds a program that is not known to end, unless the user
// sets a bound.
const DefaultMaxFacts = 10_000_000

// Plan splits triple/4, fits the program to its data if it must, and rewrites it.
func (j *Job) Plan(ctx context.Context, direct Direct) (*Plan, error) {
	program := j.PluginsAsDocuments(direct.Program)
	switch {
	case direct.dependsOnData() && j.config.Cluster != "": // each run fits it, once the data is there
		return &Plan{Job: j, Direct: direct, Program: rewrite.Split(program)}, nil
	case direct.dependsOnData():
		locations, _ := dataset.Needs(program)
		b := memoryBackend{j}
		if err := b.load(ctx, locations, dataset.Everything()); err != nil {
			return nil, direct.placeMissingFile(err)
		}
		return j.fit(ctx, direct, b.data())
	}
	defer j.phases.time("rewrite")()
	p := &Plan{Job: j, Direct: direct, Program: rewrite.Split(program), MaxFacts: j.config.MaxFacts}
	if err := analysis.CheckStratified(p.Program); err != nil {
		if !direct.IsWritten {
			err = explainCorrelatedCycle(err)
		}
		return nil, err
	}
	if direct.IsWritten || j.config.AllowUnsafe {
		p.MaxFacts = j.factLimit(p.Program)
	}
	if !j.config.NoOptimize {
		p.Program = rewrite.Optimize(p.Program)
	}
	return p, nil
}

// explainCorrelatedCycle words the one cycle through an aggregate that strong
// safety does not see: the values for which a pattern is asked are its input too.
func explainCorrelatedCycle(err error) error {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		d.Message = "an aggregate, LIMIT or OFFSET in this rule needs a value that comes from the rule's own recursion"
		d.Hint = "in its pattern, match each outer variable by a triple in the group that uses it, and see that the variable is always bound;\n" +
			"or compute it in a rule of its own"
	}
	return err
}

// factLimit bounds a program that strong safety has not vouched for. Any under a
// regime is one: the check follows the schema, and misses a cycle that only a
// generic rule closes.
func (j *Job) factLimit(program *datalog.Program) int64 {
	if j.config.MaxFacts == 0 && analysis.InventsValues(program) {
		return DefaultMaxFacts
	}
	return j.config.MaxFacts
}

// Prefixes returns the prefixes of the program and of its documents.
func (p *Plan) Prefixes() []rdf.Prefix { return p.Job.Prefixes(p.Direct.Program) }
