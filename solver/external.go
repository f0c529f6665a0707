package solver

import (
	"context"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// An External computes the facts of an external atom &name[inputs](outputs).
type External interface {
	// Evaluate emits every tuple of outputs for one call. The solver drops
	// repeats, matches the outputs that are bound, and handles negation.
	// Evaluate may be called from several goroutines at once, and must give
	// the same tuples for the same call. An error ends the run.
	Evaluate(ctx context.Context, call Call, emit func(outputs ...rdf.Term)) error
}

// An ExternalFunc is a function used as an [External].
type ExternalFunc func(ctx context.Context, call Call, emit func(outputs ...rdf.Term)) error

// Evaluate calls f.
func (f ExternalFunc) Evaluate(ctx context.Context, call Call, emit func(outputs ...rdf.Term)) error {
	return f(ctx, call, emit)
}

// A Call is an external atom with values for its inputs.
type Call struct {
	// Atom is the external atom as the rule has it.
	Atom datalog.External
	// Values has the value of each constant and variable among the inputs,
	// from left to right, less those in selections. Null is the zero Term.
	Values []rdf.Term
	// Selections has the rows of each selection among the inputs.
	Selections [][][]rdf.Term
}

// A Library finds external atoms by name.
type Library interface {
	External(name string) (External, bool)
}

// Externals is a [Library] in a map.
type Externals map[string]External

// External returns e[name].
func (e Externals) External(name string) (External, bool) {
	external, ok := e[name]
	return external, ok
}

// Libraries is a [Library] made of several. The first that has a name wins.
type Libraries []Library

// External returns the first external atom with the given name.
func (all Libraries) External(name string) (External, bool) {
	for _, library := range all {
		if external, ok := library.External(name); ok {
			return external, true
		}
	}
	return nil, false
}

// nativeExternals looks up the atoms of a library in the form that the solver
// runs. The bundled atoms have that form already.
func nativeExternals(library Library) func(string) (native.External, bool) {
	if library == nil {
		library = Externals{}
	}
	return func(name string) (native.External, bool) {
		external, ok := library.External(name)
		if bundled, isNative := external.(native.External); isNative {
			return bundled, ok
		}
		return onTerms{external}, ok
	}
}

// onTerms runs an [External] by turning IDs into terms and back.
type onTerms struct{ external External }

func (e onTerms) Prepare(atom datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	return func(ctx context.Context, in *native.Arguments, emit func([]store.ID)) error {
		call := Call{Atom: atom, Values: terms.Terms(in.Values)}
		for _, selection := range in.Selections {
			rows := make([][]rdf.Term, selection.Len())
			for i := range rows {
				for column := range selection.Width() {
					rows[i] = append(rows[i], terms.Term(selection.At(i, column)))
				}
			}
			call.Selections = append(call.Selections, rows)
		}
		return e.external.Evaluate(ctx, call, func(outputs ...rdf.Term) { emit(terms.InternRow(outputs)) })
	}, nil
}
