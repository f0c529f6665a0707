package builtins

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"slices"

	"github.com/sparql2dl/sparql2dl/builtins/internal/expr"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// This file makes the atoms that compare into [native.Comparer]s, so that the
// solver can join on them.

// Inequalities implements [native.Comparer].
func (external) Inequalities(call datalog.External) []native.Inequality {
	if call.Name == datalog.Test {
		return implied(call.Inputs[0])
	}
	return inequalityOf(call.Name, call.Inputs)
}

// Locator implements [native.Comparer].
func (e external) Locator(call datalog.External, side datalog.Input, terms *store.Dictionary) (native.Locator, error) {
	machine := expr.NewMachine(&e.library.env, terms)
	switch operation, _ := side.(datalog.Call); {
	case call.Name != datalog.Test:
		return termLocator(machine, side, terms)
	case operation.Function == roughSum:
		return roughLocator(machine, operation.Args, 1)
	case operation.Function == roughDifference:
		return roughLocator(machine, operation.Args, -1)
	default:
		return valueLocator(machine, side)
	}
}

// inequalityOf returns what an operator says of its operands, if it is one of <, <=, > and >=.
func inequalityOf(operator string, operands []datalog.Input) []native.Inequality {
	switch {
	case len(operands) != 2:
	case operator == "<" || operator == "<=":
		return []native.Inequality{{Low: operands[0], High: operands[1], Strict: operator == "<", Sufficient: true}}
	case operator == ">" || operator == ">=":
		return []native.Inequality{{Low: operands[1], High: operands[0], Strict: operator == ">", Sufficient: true}}
	}
	return nil
}

// implied returns inequalities that hold wherever a condition is true.
func implied(condition datalog.Input) []native.Inequality {
	call, _ := condition.(datalog.Call)
	var all []native.Inequality
	switch {
	case call.Function == "&&":
		for _, operand := range call.Args {
			all = append(all, implied(operand)...)
		}
	case call.Function == "||" && len(call.Args) > 0:
		all = implied(call.Args[0])
		for _, operand := range call.Args[1:] {
			all = common(all, implied(operand))
		}
	case call.Function == "=":
		all = slices.Concat(inequalityOf("<=", call.Args), inequalityOf(">=", call.Args))
	default:
		all = inequalityOf(call.Function, call.Args)
		if all != nil {
			all = append(all, rearranged(all[0])...)
		}
		return all
	}
	for i := range all {
		all[i].Sufficient = false
	}
	return all
}

// The functions of rough sides. No expression can call them.
const (
	roughSum        = "rough +"
	roughDifference = "rough -"
)

// rearranged solves an inequality on a difference for its operands. So a window
// of time, x - y < z or abs(x - y) < z, is a range of x for each y.
func rearranged(in native.Inequality) []native.Inequality {
	plus := func(a, b datalog.Input) datalog.Input {
		return datalog.Call{Function: roughSum, Args: []datalog.Input{a, b}}
	}
	minus := func(a, b datalog.Input) datalog.Input {
		return datalog.Call{Function: roughDifference, Args: []datalog.Input{a, b}}
	}
	atMost := func(x, y, z datalog.Input) []native.Inequality {
		return []native.Inequality{{Low: x, High: plus(y, z), RoughHigh: true}, {Low: minus(x, z), High: y, RoughLow: true}}
	}
	var all []native.Inequality
	if x, y, ok := asDifference(in.Low); ok {
		all = atMost(x, y, in.High)
	}
	if call, _ := in.Low.(datalog.Call); call.Function == "abs" && len(call.Args) == 1 {
		if x, y, ok := asDifference(call.Args[0]); ok {
			all = slices.Concat(atMost(x, y, in.High), atMost(y, x, in.High))
		}
	}
	if x, y, ok := asDifference(in.High); ok {
		all = append(all, native.Inequality{Low: plus(y, in.Low), High: x, RoughLow: true})
		all = append(all, native.Inequality{Low: y, High: minus(x, in.Low), RoughHigh: true})
	}
	return all
}

func asDifference(in datalog.Input) (x, y datalog.Input, ok bool) {
	if call, _ := in.(datalog.Call); call.Function == "-" && len(call.Args) == 2 {
		return call.Args[0], call.Args[1], true
	}
	return nil, nil, false
}

// common returns what both lists say. So a tie-break, a < b || a = b && …, gives a <= b.
func common(some, others []native.Inequality) []native.Inequality {
	var both []native.Inequality
	for _, one := range some {
		at := slices.IndexFunc(others, func(other native.Inequality) bool {
			return reflect.DeepEqual(one.Low, other.Low) && reflect.DeepEqual(one.High, other.High)
		})
		if at >= 0 {
			one.Strict = one.Strict && others[at].Strict
			both = append(both, one)
		}
	}
	return both
}

// valueLocator serves &test, whose operators are SPARQL's.
func valueLocator(machine *expr.Machine, side datalog.Input) (native.Locator, error) {
	expression, err := machine.Compile(side)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, values []store.ID) (native.Point, error) {
		if err := machine.Bind(ctx, values); err != nil {
			return native.Point{}, err
		}
		point := expression.Point()
		return point, machine.Err()
	}, nil
}

var errNoLimits = errors.New("the sum of these values has no place in an index")

func roughLocator(machine *expr.Machine, operands []datalog.Input, sign float64) (native.Locator, error) {
	from, err := machine.Compile(operands[0])
	if err != nil {
		return nil, err
	}
	distance, err := machine.Compile(operands[1])
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, values []store.ID) (native.Point, error) {
		if err := machine.Bind(ctx, values); err != nil {
			return native.Point{}, err
		}
		point, ok := from.Shifted(sign, distance)
		if !ok {
			return point, errNoLimits
		}
		return point, machine.Err()
	}, nil
}

// termLocator serves the infix atoms, which compare all terms as ORDER BY does.
func termLocator(machine *expr.Machine, side datalog.Input, terms *store.Dictionary) (native.Locator, error) {
	operand, err := compileOperand(machine, side, terms)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, values []store.ID) (native.Point, error) {
		if err := machine.Bind(ctx, values); err != nil {
			return native.Point{}, err
		}
		key := operand()
		if key == nil {
			return native.Point{}, machine.Err()
		}
		return native.Point{Line: native.TextLine, Text: key.Outline()}, cmp.Or(machine.Err(), key.Err())
	}, nil
}
