package sparql2dl

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/explain/check"
	"github.com/sparql2dl/sparql2dl/internal/explain/rulegraph"
)

// Check reports all errors in the sources, which may be queries, HEX programs,
// rules, data or folders of those, and in the data and rules of opts. It passes
// what is doubtful in them to [Options.Warn]. It reads nothing that they name,
// and uses no network.
func Check(ctx context.Context, sources []Source, opts Options) error {
	_, err := opts.check(ctx, check.List{Files: inputs(sources)})
	return err
}

func (o Options) check(ctx context.Context, list check.List) (*rulegraph.Graph, error) {
	config, err := o.config()
	if err != nil {
		return nil, err
	}
	graph, err := check.Run(ctx, config, list)
	return graph, public(err)
}
