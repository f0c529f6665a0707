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
	_, err := opts.check(ctx, sources, false)
	return err
}

// DrawRules is [Check], and also returns how the rules depend on one another, in
// Graphviz's language. The drawing is of the rules that could be read, errors or not.
func DrawRules(ctx context.Context, sources []Source, opts Options) (dot string, err error) {
	graph, err := opts.check(ctx, sources, true)
	if graph == nil || err != nil && len(graph.Nodes) == 0 {
		return "", err
	}
	return graph.DOT(), err
}

func (o Options) check(ctx context.Context, sources []Source, draw bool) (*rulegraph.Graph, error) {
	config, err := o.config()
	if err != nil {
		return nil, err
	}
	list := check.List{Draw: draw}
	open := opener{plugins: config.Sources}
	for _, s := range sources {
		if s.isQuery {
			list.Queries = append(list.Queries, open.inputs(s)...)
		} else {
			list.Files = append(list.Files, open.inputs(s)...)
		}
	}
	if open.err != nil {
		return nil, open.err
	}
	graph, err := check.Run(ctx, config, list)
	return graph, public(err)
}
