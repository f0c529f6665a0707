package sparql2dl

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/serve/served"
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
	loaded := served.Of(d)
	q, err := loaded.Begin(served.Request{Query: query.input, Warn: loaded.Config().Warn})
	if err != nil {
		return nil, public(err)
	}
	plan, err := q.Compile(ctx)
	if err != nil {
		return nil, public(err)
	}
	return (&Program{plan}).Run(ctx)
}
