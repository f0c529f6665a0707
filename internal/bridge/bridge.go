// Package bridge lets this module's packages see inside the values of the root
// package, which would otherwise have to export more than its users need.
package bridge

import (
	"context"
	"io/fs"

	"github.com/sparql2dl/sparql2dl/internal/engine"
	"github.com/sparql2dl/sparql2dl/internal/explain/check"
	"github.com/sparql2dl/sparql2dl/internal/explain/rulegraph"
)

// The root package sets these when it is initialised, and they never change.
// They take any because this package cannot import it.
var (
	Program func(program any) *engine.Program // of a *sparql2dl.Program
	Dataset func(dataset any) *engine.Dataset // of a *sparql2dl.Dataset
	Input   func(source any) engine.Input     // of a sparql2dl.Source

	// Check is sparql2dl.Check with all that the command line can ask of it.
	Check func(ctx context.Context, options any, list check.List) (*rulegraph.Graph, error)

	// Examples has the folder examples.
	Examples fs.FS
)
