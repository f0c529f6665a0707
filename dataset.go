package sparql2dl

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/serve/served"
	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// A Dataset is data that has been read once, with all that its rules and its
// entailment regime add. It never changes, and is safe for concurrent use.
type Dataset struct{ handle }

type handle = served.Handle

// Load reads the data and applies the rules. Rules that ask other
// servers, by SERVICE or [Options.Endpoints], are applied anew for each query
// that needs them.
func Load(ctx context.Context, opts Options) (*Dataset, error) {
	config, err := opts.config()
	if err != nil {
		return nil, public(err)
	}
	inner, err := served.Load(ctx, config)
	if err != nil {
		return nil, public(err)
	}
	return &Dataset{served.NewHandle(inner)}, nil
}

// Query answers a query as [Compile] and [Program.Run] would with the options
// of [Load], so its FROM clauses may name files. Concurrent queries may call
// [Options.Warn] concurrently.
func (d *Dataset) Query(ctx context.Context, query Source) (*Result, error) {
	program, err := d.Compile(ctx, query)
	if err != nil {
		return nil, err
	}
	return program.Run(ctx)
}

// Compile translates a query over d. Any number of goroutines may call
// [Program.Bind] on the result, and run what that returns.
func (d *Dataset) Compile(ctx context.Context, query Source) (*Program, error) {
	in, err := query.text()
	if err != nil {
		return nil, err
	}
	loaded := served.Of(d)
	request := served.Request{Query: in, Warn: loaded.Config().Warn}
	q, err := loaded.Begin(request)
	if err != nil {
		return nil, public(err)
	}
	parsed, err := q.Parse(ctx)
	if err != nil {
		return nil, public(err)
	}
	compile := func(ctx context.Context, query *ast.Query) (*engine.Plan, error) {
		q, err := loaded.Begin(request)
		if err != nil {
			return nil, err
		}
		return q.CompileParsed(ctx, query)
	}
	return (&Program{query: parsed, compile: compile}).Bind(ctx, nil)
}
