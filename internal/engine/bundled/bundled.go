// Package bundled runs the solver on term IDs, in the caller's dictionary.
package bundled

import (
	"context"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/solver"
)

// Solve returns the model of a program.
func Solve(ctx context.Context, program *datalog.Program, config native.Config) (*native.Model, error) {
	h := &host{config: config}
	_, err := solver.Solve(ctx, program, solver.Options{Externals: h})
	return h.model, err
}

type host struct {
	solver.Externals // none: those of the config are used
	config           native.Config
	model            *native.Model
}

func (h *host) Config() native.Config       { return h.config }
func (h *host) Receive(model *native.Model) { h.model = model }

// Externals looks up the atoms of package builtins in the form that a back end runs.
func Externals(library *builtins.Library) func(name string) (native.External, bool) {
	return func(name string) (native.External, bool) {
		external, _ := library.External(name)
		atom, ok := external.(native.External)
		return atom, ok
	}
}
