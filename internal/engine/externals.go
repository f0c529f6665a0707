package engine

import (
	"math/rand/v2"
	"time"

	"github.com/sparql2dl/sparql2dl/internal/builtins"
	"github.com/sparql2dl/sparql2dl/internal/entailment/values"
	"github.com/sparql2dl/sparql2dl/internal/network"
	"github.com/sparql2dl/sparql2dl/internal/remote"
	"github.com/sparql2dl/sparql2dl/internal/solver"
)

// A runState is what external atoms would otherwise draw anew for each run.
type runState struct {
	network.Run
	services *remote.Services
}

func (e *Engine) newRunState() *runState {
	return &runState{network.Run{Now: time.Now(), Seed: rand.Uint64()}, e.client.Services(e.warn)}
}

// externals returns the external atoms of one run.
func (e *Engine) externals() func(name string) (solver.External, bool) {
	run := e.shared
	if run == nil {
		run = e.newRunState()
	}
	library := builtins.New(builtins.Options{
		Now: run.Now, Seed: e.seed(run), Functions: e.config.Functions, Aggregates: e.config.Aggregates,
	})
	return func(name string) (solver.External, bool) {
		if external, ok := e.loader.External(name); ok {
			return external, true
		}
		if external, ok := values.External(name); ok {
			return external, true
		}
		if external, ok := run.services.External(name); ok {
			return external, true
		}
		return library.External(name)
	}
}
