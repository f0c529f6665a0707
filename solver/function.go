package solver

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// rememberAbove is the size of a selection above which its result is kept, so
// that asking for a large group from each of its rows is not quadratic.
const rememberAbove = 32

// A function is one use of an external atom, as a plan.Function.
type function struct {
	run       *run
	rule      *datalog.Rule
	account   *native.Account
	atom      datalog.External
	external  native.External
	values    int         // how many of the call's inputs are for the evaluator
	instances []*instance // by worker, made on first use

	inequalities []native.Inequality // as in the plan.Call
}

// An instance is one worker's evaluator, with its buffers.
type instance struct {
	*function
	evaluate   native.Evaluator
	arguments  native.Arguments
	emit       func([]store.ID)
	outputs    outputs
	fault      error // what was wrong with the outputs
	remembered map[string]outputs
	key        []byte
}

type outputs struct {
	cells []store.ID
	count int
}

func (f *function) instance(worker int) (*instance, error) {
	if f.instances[worker] != nil {
		return f.instances[worker], nil
	}
	in := &instance{function: f}
	in.emit = in.take
	err := native.Shielded(func() (err error) {
		in.evaluate, err = f.external.Prepare(f.atom, f.run.Terms)
		return err
	})
	if err != nil {
		return nil, native.Blame(f.rule, f.atom, err)
	}
	f.instances[worker] = in
	return in, nil
}

// Evaluate implements plan.Function.
func (f *function) Evaluate(ctx context.Context, worker int, inputs []store.ID, selections []store.Rows) ([]store.ID, int, error) {
	in, err := f.instance(worker)
	if err != nil {
		return nil, 0, err
	}
	in.arguments = native.Arguments{Values: inputs[:f.values:f.values], Selections: selections}
	if !slices.ContainsFunc(selections, isLarge) || len(inputs) == 0 {
		err = in.call(ctx)
		return in.outputs.cells, in.outputs.count, err
	}
	result, err := in.recall(ctx, inputs)
	return result.cells, result.count, err
}

func isLarge(rows store.Rows) bool { return rows.Len() > rememberAbove }

// recall is call for inputs that may have been seen before.
func (in *instance) recall(ctx context.Context, inputs []store.ID) (outputs, error) {
	in.key = in.key[:0]
	for _, id := range inputs {
		in.key = binary.LittleEndian.AppendUint32(in.key, uint32(id))
	}
	result, ok := in.remembered[string(in.key)]
	if ok {
		return result, nil
	}
	if err := in.call(ctx); err != nil {
		return result, err
	}
	if in.remembered == nil {
		in.remembered = map[string]outputs{}
	}
	result = outputs{slices.Clone(in.outputs.cells), in.outputs.count}
	in.remembered[string(in.key)] = result
	return result, nil
}

// call runs the evaluator and leaves its distinct outputs in in.outputs.
func (in *instance) call(ctx context.Context) error {
	out := &in.outputs
	out.cells, out.count = out.cells[:0], 0
	known := in.run.Terms.Len()
	err := native.Shielded(func() error { return in.evaluate(ctx, &in.arguments, in.emit) })
	if err == nil {
		err = in.fault
	}
	if err == nil {
		err = in.run.Terms.Err()
	}
	if err != nil {
		return native.BlameValue(in.rule, in.atom, err)
	}
	if in.account != nil {
		in.chargeNewTerms(known)
	}
	if width := len(in.atom.Outputs); out.count > 1 {
		out.count = store.NewSet(width, width-1).KeepNew(out.cells, out.count)
	}
	return nil
}

// chargeNewTerms meters the text of the outputs that are not among the first known terms.
func (in *instance) chargeNewTerms(known int) {
	const bytesPerTerm = 32 // beside its text
	for _, id := range in.outputs.cells {
		if int(id) >= known {
			in.account.Charge(0, bytesPerTerm+len(in.run.Terms.Term(id).Value()))
		}
	}
}

func (in *instance) take(tuple []store.ID) {
	switch {
	case len(tuple) != len(in.atom.Outputs):
		in.fault = fmt.Errorf("it gives %d outputs, and is written with %d", len(tuple), len(in.atom.Outputs))
	case int64(in.outputs.count) >= in.run.MaxFacts:
		// Only its context can stop an evaluator that would go on for ever.
		in.run.abort(&FactLimitError{Limit: in.run.MaxFacts, Rule: *in.rule})
	default:
		in.outputs.cells = append(in.outputs.cells, tuple...)
		in.outputs.count++
	}
}
