package sparql2dl

import (
	"context"
	"embed"

	"github.com/sparql2dl/sparql2dl/internal/bridge"
	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/explain/check"
	"github.com/sparql2dl/sparql2dl/internal/explain/rulegraph"
)

// examples are for the playground. Only a package above them can embed them.
//
//go:embed examples/*/*.rq examples/*/*.ttl examples/*/*.trig
var examples embed.FS

func init() {
	bridge.Program = func(program any) *engine.Program { return program.(*Program).inner }
	bridge.Dataset = func(dataset any) *engine.Dataset { return dataset.(*Dataset).inner }
	bridge.Input = func(source any) engine.Input { return source.(Source).input }
	bridge.Check = func(ctx context.Context, options any, list check.List) (*rulegraph.Graph, error) {
		return options.(Options).check(ctx, list)
	}
	bridge.Examples = examples
}
