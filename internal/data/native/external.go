// Package native is the contract between a back end and the external atoms that
// work on term IDs, as all bundled ones do. Package solver offers its users the
// same contract on rdf.Term.
package native

import (
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// An External computes the facts of an external atom.
type External interface {
	// Prepare checks one use of the atom. It is called once for each worker
	// that evaluates that use, so the Evaluator may keep scratch state.
	Prepare(call datalog.External, terms *store.Dictionary) (Evaluator, error)
}

// An Evaluator emits every tuple of outputs for the given inputs. The solver
// copies them, drops repeats, matches the bound ones and handles negation.
// The arguments are valid only during the call.
type Evaluator func(ctx context.Context, in *Arguments, emit func(outputs []store.ID)) error

// Arguments are the inputs of one call.
type Arguments struct {
	// Values has one entry for each term, constant or variable, of the inputs
	// outside selections, in the order of [datalog.InputTerms].
	Values []store.ID
	// Selections has the rows of each selection, in written order.
	Selections []store.Rows
}

// A Source is an External whose inputs are constants and whose facts are a
// table that the planner can size and index, such as &rdf.
type Source interface {
	External
	// Table returns the facts. Its column i binds call.Outputs[outputs[i]]. The
	// outputs not listed are constants which every row is known to match.
	Table(ctx context.Context, call datalog.External, terms *store.Dictionary) (table *store.Table, outputs []int, err error)
}
