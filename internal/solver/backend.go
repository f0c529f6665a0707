package solver

import (
	"context"
	"fmt"

	"github.com/sparql2dl/sparql2dl/internal/datalog"
	"github.com/sparql2dl/sparql2dl/internal/store"
	"github.com/sparql2dl/sparql2dl/internal/vocab"
)

// This file is for another back end, so that it fails in the same words.

// Prepare finds an external atom of a rule and prepares it. The evaluator's
// errors and panics come back placed at the rule, as do outputs of the wrong width.
func Prepare(r *datalog.Rule, call datalog.External, externals func(string) (External, bool), terms *store.Dictionary) (Evaluator, error) {
	external, known := externals(call.Name)
	if !known {
		return nil, unknownExternal(r, call)
	}
	var evaluate Evaluator
	err := shielded(func() (err error) {
		evaluate, err = external.Prepare(call, terms)
		return err
	})
	if err != nil {
		return nil, blame(r, call, err)
	}
	return func(ctx context.Context, in *Arguments, emit func([]store.ID)) error {
		var fault error
		err := shielded(func() error {
			return evaluate(ctx, in, func(outputs []store.ID) {
				if len(outputs) != len(call.Outputs) {
					fault = fmt.Errorf("it gives %d outputs, and is written with %d", len(outputs), len(call.Outputs))
					return
				}
				emit(outputs)
			})
		})
		if err == nil {
			err = fault
		}
		if err != nil {
			return blame(r, call, err)
		}
		return nil
	}, nil
}

// Violation returns the error for a constraint whose body is true in the well-founded model.
func Violation(constraint datalog.Rule, bindings datalog.Substitution, prefixes []vocab.Prefix) error {
	return &ConstraintError{Rule: constraint, Bindings: bindings, prefixes: prefixes}
}
