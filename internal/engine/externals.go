package engine

import (
	"math/rand/v2"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/builtins"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/internal/solver"
)

// externals returns the external atoms of one run.
func (e *Engine) externals() func(name string) (solver.External, bool) {
	library := builtins.New(builtins.Options{
		Now: time.Now(), Seed: rand.Uint64(), Functions: e.config.Functions, Aggregates: e.config.Aggregates,
	})
	return func(name string) (solver.External, bool) {
		if external, ok := e.loader.External(name); ok {
			return external, true
		}
		if external, ok := values.External(name); ok {
			return external, true
		}
		return library.External(name)
	}
}
