package engine

import (
	"cmp"
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/rewrite"
	"github.com/sparql2dl/sparql2dl/internal/data/dataset"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/engine/bundled"
	"github.com/sparql2dl/sparql2dl/internal/engine/present"
	"github.com/sparql2dl/sparql2dl/internal/entailment/specialise"
)

// A memoryBackend is the bundled solver, on the job's own documents.
type memoryBackend struct{ *Job }

func (b memoryBackend) load(ctx context.Context, locations []string, want dataset.Filter) error {
	return b.Load(ctx, locations, want)
}

func (b memoryBackend) data() specialise.Data {
	return specialise.Data{Terms: b.Terms, Solve: b.solveForSchema, InMemory: true}
}

func (b memoryBackend) solve(ctx context.Context, program *datalog.Program, maxFacts int64) (present.Model, []native.RuleStats, error) {
	config := native.Config{MaxFacts: maxFacts, Keep: present.Needed(program), Enough: present.Enough(program), Stats: b.config.Stats}
	if config.Enough != nil && program.Output.Form == datalog.Select {
		config.Threads = 1 // which rows come first must not depend on timing
	}
	model, err := b.Solve(ctx, program, config)
	if err != nil {
		return nil, nil, err
	}
	return present.InMemory(b.Terms, model), model.Stats, nil
}

func (memoryBackend) finish(context.Context) (string, error) { return "", nil }
func (memoryBackend) close()                                 {}

// Solve runs a program whose documents are loaded on the bundled solver. It
// supplies the terms, the external atoms and the threads.
func (j *Job) Solve(ctx context.Context, program *datalog.Program, config native.Config) (*native.Model, error) {
	defer j.phases.time("solve")()
	if !j.config.NoOptimize { // only the bundled solver can run this rewrite
		program = rewrite.JoinEqualities(program)
	}
	config.Terms, config.Externals, config.Progress = j.Terms, j.Externals(), j.phases.noteFacts
	config.Threads = cmp.Or(config.Threads, j.config.Threads)
	config.InputTriples = j.inputTriples(program)
	return bundled.Solve(ctx, program, config)
}

// inputTriples counts the triples in the documents of a program, whether it reads them or not.
func (j *Job) inputTriples(program *datalog.Program) (count int64) {
	locations, _ := dataset.Needs(program)
	for _, location := range locations {
		if document, ok := j.Loader.Loaded(location); ok {
			count += document.Triples
		}
	}
	return count
}

// Model is for a client that wants facts and not a result. It loads the plan's
// documents and solves it on the bundled solver. Errors are as the solver gives them.
func (p *Plan) Model(ctx context.Context) (*native.Model, error) {
	p, err := p.loadInto(ctx, memoryBackend{p.Job})
	if err != nil {
		return nil, err
	}
	program := present.WithCautiousRows(p.Program)
	return p.Job.Solve(ctx, program, native.Config{MaxFacts: p.MaxFacts, Keep: present.Needed(program)})
}

// solveForSchema implements [specialise.Data.Solve].
func (b memoryBackend) solveForSchema(ctx context.Context, program *datalog.Program) (map[string]*store.Table, error) {
	model, err := bundled.Solve(ctx, program, native.Config{
		Terms: b.Terms, Externals: b.Externals(), Threads: b.config.Threads, MaxFacts: b.config.MaxFacts, Keep: program.Output.Shown,
		InputTriples: b.inputTriples(program),
	})
	if err != nil {
		return nil, WithAdvice(err)
	}
	facts := map[string]*store.Table{}
	for _, predicate := range program.Output.Shown {
		facts[predicate] = model.True(predicate)
	}
	return facts, nil
}
