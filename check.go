package sparql2dl

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/rulegraph"
)

// Check reports all errors in the sources, which may be queries, HEX programs,
// rules, data or folders of those, and in the data and rules of opts. It passes
// what is doubtful in them to [Options.Warn]. It reads nothing that they name,
// and uses no network.
func Check(ctx context.Context, sources []Source, opts Options) error {
	_, err := check(ctx, sources, opts, engine.Checklist{})
	return err
}

// CheckGraph is [Check], and also returns the dependencies of the rules in the
// language of Graphviz. Rules that are refused are drawn too, with their cycle
// marked, so it may return both a graph and an error.
func CheckGraph(ctx context.Context, sources []Source, opts Options) (string, error) {
	graph, err := check(ctx, sources, opts, engine.Checklist{Draw: true})
	if graph == nil || err != nil && len(graph.Nodes) == 0 {
		return "", err
	}
	return graph.DOT(), err
}

// AsQuery tells [Check] that s is a query. It would otherwise check a single
// CONSTRUCT as a rule too.
func (s Source) AsQuery() Source {
	s.isQuery = true
	return s
}

func check(ctx context.Context, sources []Source, opts Options, list engine.Checklist) (*rulegraph.Graph, error) {
	config, err := opts.config()
	if err != nil {
		return nil, err
	}
	for _, s := range sources {
		if s.isQuery {
			list.Queries = append(list.Queries, s.input)
		} else {
			list.Files = append(list.Files, s.input)
		}
	}
	graph, err := engine.Check(ctx, config, list)
	return graph, public(err)
}
