package solver

import (
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

// SolveEagerly lets the tests that need package builtins take every shortcut on small data.
func SolveEagerly(ctx context.Context, p *datalog.Program, library Library, config native.Config) (*native.Model, error) {
	config.Externals = nativeExternals(library)
	return solveWith(ctx, p, config, eagerTuning())
}
