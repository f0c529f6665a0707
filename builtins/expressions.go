package builtins

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/sparql2dl/sparql2dl/builtins/internal/expr"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A prepareFunc is a [native.External].
type prepareFunc func(call datalog.External, terms *store.Dictionary) (native.Evaluator, error)

func (f prepareFunc) Prepare(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	return f(call, terms)
}

// test is &test[expression].
func (l *Library) test(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	if len(call.Inputs) != 1 || len(call.Outputs) != 0 {
		return nil, errors.New("&test takes one expression and has no output; write it as &test[X > 3]")
	}
	machine := expr.NewMachine(&l.env, terms)
	condition, err := machine.Compile(call.Inputs[0])
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, in *native.Arguments, emit func([]store.ID)) error {
		if machine.Bind(ctx, in.Values) == nil && condition.Holds() && machine.Err() == nil {
			emit(nil)
		}
		return machine.Err()
	}, nil
}

// onError says what an atom gives where its expression has no value.
type onError uint8

const (
	nullOnError onError = iota
	nothingOnError
)

// atom returns the name of the atom that assigns a value in this way. Any other
// is a function used as a relation, which fails to match and loses nothing.
func (p onError) atom() string {
	if p == nullOnError {
		return datalog.Eval
	}
	return datalog.Assign
}

// value is &eval[expression](V), or V = expression.
func (l *Library) value(policy onError) prepareFunc {
	return func(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
		if len(call.Inputs) != 1 || len(call.Outputs) != 1 {
			return nil, fmt.Errorf("&%s takes one expression and gives one value; write it as &%[1]s[X + 1](Y)", call.Name)
		}
		machine := expr.NewMachine(&l.env, terms)
		expression, err := machine.Compile(call.Inputs[0])
		if err != nil {
			return nil, err
		}
		result := make([]store.ID, 1)
		return func(ctx context.Context, in *native.Arguments, emit func([]store.ID)) error {
			if err := machine.Bind(ctx, in.Values); err != nil {
				return err
			}
			result[0] = expression.ID()
			if result[0] == store.Null && call.Name == policy.atom() {
				expression.NoteFailure()
			}
			if machine.Err() == nil && (result[0] != store.Null || policy == nullOnError) {
				emit(result)
			}
			return machine.Err()
		}, nil
	}
}

// failure is &failure[expression](Call, Reason). It holds if the expression is
// an error because of a call that fails on bound values. See [expr.Failure].
func (l *Library) failure(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	if len(call.Inputs) != 1 || len(call.Outputs) != 2 {
		return nil, errors.New("&failure takes one expression and gives two values; write it as &failure[X + 1](Call, Reason)")
	}
	machine := expr.NewMachine(&l.env, terms)
	expression, err := machine.Compile(call.Inputs[0])
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, in *native.Arguments, emit func([]store.ID)) error {
		if err := machine.Bind(ctx, in.Values); err != nil {
			return err
		}
		if found, ok := expression.Failure(); ok && machine.Err() == nil {
			emit([]store.ID{terms.Intern(datalog.Int(int64(found.Call)).Value), terms.Intern(rdf.String(found.Reason))})
		}
		return machine.Err()
	}, nil
}

// function is &name[arguments](Result). With no output it tests the result.
func (l *Library) function(name string) prepareFunc {
	return func(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
		if err := l.env.CheckArity(name, len(call.Inputs)); err != nil && l.env.Functions[name] == nil {
			return nil, err
		}
		call.Inputs = []datalog.Input{datalog.Call{Function: name, Args: call.Inputs}}
		switch len(call.Outputs) {
		case 0:
			return l.test(call, terms)
		case 1:
			return l.value(nothingOnError)(call, terms)
		default:
			return nil, fmt.Errorf("&%s gives one result, not %d", call.Name, len(call.Outputs))
		}
	}
}

// comparison is an infix atom that holds for some outcomes of ORDER BY's order.
func (l *Library) comparison(holds func(order int) bool) prepareFunc {
	return func(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
		if len(call.Inputs) != 2 || len(call.Outputs) != 0 {
			return nil, fmt.Errorf("%s compares two values and has no output", call.Name)
		}
		machine := expr.NewMachine(&l.env, terms)
		left, err := compileOperand(machine, call.Inputs[0], terms)
		if err != nil {
			return nil, err
		}
		right, err := compileOperand(machine, call.Inputs[1], terms)
		if err != nil {
			return nil, err
		}
		return func(ctx context.Context, in *native.Arguments, emit func([]store.ID)) error {
			if err := machine.Bind(ctx, in.Values); err != nil {
				return err
			}
			a, b := left(), right()
			if a == nil || b == nil || machine.Err() != nil {
				return machine.Err()
			}
			err := cmp.Or(a.Err(), b.Err())
			if err == nil && holds(a.ByValue(b)) {
				emit(nil)
			}
			return err
		}, nil
	}
}

// compileOperand returns a function that gives one side of a comparison. That
// gives nil for a failed call, whereas a plain null is a value, and the lowest.
func compileOperand(machine *expr.Machine, in datalog.Input, terms *store.Dictionary) (func() *order.Key, error) {
	expression, err := machine.Compile(in)
	if err != nil {
		return nil, err
	}
	if _, isTerm := in.(datalog.Term); isTerm {
		keys := order.NewKeys(terms)
		return func() *order.Key { return keys.Get(expression.ID()) }, nil
	}
	var key order.Key
	return func() *order.Key {
		t := expression.Term()
		if key = order.KeyOf(t); !t.IsBound() {
			return nil
		}
		return &key
	}, nil
}
