package sparql2dl

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/engine"
)

// A Dataset is data that has been read once, with all that its rules and its
// entailment regime add. It never changes, and is safe for concurrent use.
type Dataset struct{ inner *engine.Dataset }

// Load reads the data and applies the rules. Rules that ask other
// servers, by SERVICE or [Options.Endpoints], are applied anew for each query
// that needs them.
func Load(ctx context.Context, opts Options) (*Dataset, error) {
	config, err := opts.config()
	if err != nil {
		return nil, public(err)
	}
	inner, err := engine.Load(ctx, config)
	if err != nil {
		return nil, public(err)
	}
	return &Dataset{inner}, nil
}

// Query answers a query as [Compile] and [Program.Run] would with the options
// of [Load], so its FROM clauses may name files. Concurrent queries may call
// [Options.Warn] concurrently.
func (d *Dataset) Query(ctx context.Context, query Source) (*Result, error) {
	program, err := d.inner.Compile(ctx, engine.Request{Query: query.input, Warn: d.inner.Config().Warn})
	if err != nil {
		return nil, public(err)
	}
	return (&Program{inner: program}).Run(ctx)
}
