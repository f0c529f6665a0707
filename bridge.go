package sparql2dl

import (
	"github.com/sparql2dl/sparql2dl/internal/bridge"
	"github.com/sparql2dl/sparql2dl/internal/engine"
)

func init() {
	bridge.Program = func(program any) *engine.Program { return program.(*Program).inner }
	bridge.Dataset = func(dataset any) *engine.Dataset { return dataset.(*Dataset).inner }
	bridge.Input = func(source any) engine.Input { return source.(Source).input }
}
