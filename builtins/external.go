package builtins

import (
	"context"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver"
)

// An external is a bundled atom as a [solver.External]. The solver runs the
// native atom inside it; Evaluate serves a caller who wraps it in their own.
type external struct {
	native.External
	library *Library
}

func (e external) Evaluate(ctx context.Context, call solver.Call, emit func(...rdf.Term)) error {
	terms := store.NewDictionary()
	evaluate, err := e.Prepare(call.Atom, terms)
	if err != nil {
		return err
	}
	in := native.Arguments{Values: terms.InternRow(call.Values)}
	for _, rows := range call.Selections {
		var cells []store.ID
		width := 0
		for _, row := range rows {
			cells, width = append(cells, terms.InternRow(row)...), len(row)
		}
		in.Selections = append(in.Selections, store.RowsOf(width, len(rows), cells))
	}
	return evaluate(ctx, &in, func(outputs []store.ID) { emit(terms.Terms(outputs)...) })
}
