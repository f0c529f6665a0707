package engine

import (
	"cmp"
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/data/cycle"
	"github.com/sparql2dl/sparql2dl/internal/engine/failures"
	"github.com/sparql2dl/sparql2dl/internal/engine/present"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// forOneRun returns a copy of p whose solves all share their external atoms. It
// can then be asked whether a call has failed in any of them.
func (p *Plan) forOneRun() *Plan {
	plan, job, run := *p, *p.Job, *p.Job.run()
	run.library = job.newLibrary(&run)
	job.pinned, plan.Job = &run, &job
	return &plan
}

// warnOfFailedCalls searches for the places where calls have failed, if any has.
func (p *Plan) warnOfFailedCalls(ctx context.Context, b backend, result *present.Result) error {
	j := p.Job
	if !j.pinned.library.CallFailed() {
		return nil
	}
	warnings, err := p.findFailedCalls(ctx, b, result)
	if err != nil && ctx.Err() == nil { // the answer stands all the same
		j.warn(source.Span{}.Errorf("a call fails on some values, and finding where took too much work").
			WithHint("run the query on a part of the data to see the place"))
	}
	for _, warning := range warnings {
		j.warn(warning)
	}
	return context.Cause(ctx)
}

func (p *Plan) findFailedCalls(ctx context.Context, b backend, result *present.Result) ([]*source.Diagnostic, error) {
	j := p.Job
	split, err := p.split()
	if err != nil {
		return nil, err
	}
	// The search may derive facts that the answer did not need.
	maxFacts := cmp.Or(p.MaxFacts, cycle.LeastFacts+4*j.phases.facts.Load())
	rows := func(ctx context.Context, search *datalog.Program, yield func([]rdf.Term)) error {
		model, _, err := b.solve(ctx, search, maxFacts)
		if err != nil {
			return err
		}
		query := present.Query{Atom: search.Output.Atom}
		for column := range search.Output.Columns {
			query.Row = append(query.Row, present.Cell{Column: column})
		}
		found, err := model.Table(ctx, query).Sort(nil, -1).Finish(len(query.Row))
		if err != nil {
			return err
		}
		for row := range found.All() {
			yield(row)
		}
		return found.Err()
	}
	return failures.Find(ctx, failures.Run{
		Program: split, StoppedEarly: stoppedEarly(p.Program, result), Library: j.pinned.library, Prefixes: p.Prefixes(), Rows: rows,
	})
}

// split returns the program as it was before it was optimised.
func (p *Plan) split() (*datalog.Program, error) {
	if p.unoptimized != nil {
		return p.unoptimized()
	}
	return rewrite.Split(p.Job.PluginsAsDocuments(p.Direct.Program)), nil
}

func stoppedEarly(program *datalog.Program, result *present.Result) bool {
	wanted := program.Output.Limit
	if program.Output.Form == datalog.Ask {
		wanted = 1
	}
	return present.Enough(program) != nil && int64(result.Len()) >= wanted
}
