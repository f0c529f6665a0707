package export

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// infixMark makes an infix atom, which compares as ORDER BY does, a function
// that differs from SPARQL's operator.
const infixMark = "#"

func isInfix(name string) bool {
	return slices.Contains([]string{datalog.NotEqual, datalog.Less, datalog.LessOrEqual, datalog.Greater, datalog.GreaterOrEqual}, name)
}

func boolean(value bool) datalog.Term {
	return datalog.Const(rdf.Literal(strconv.FormatBool(value), vocab.Boolean))
}

// truthValues are those of SPARQL's logic, in which null is the error.
func truthValues() *values { return valuesOf(boolean(true).Value, boolean(false).Value, rdf.Term{}) }

func apply(function string, args ...datalog.Input) datalog.Call {
	return datalog.Call{Function: function, Args: args}
}

func (b *body) test(condition datalog.Input, negated bool) error {
	if call, ok := condition.(datalog.Call); ok && call.Function == "&&" && !negated && !b.fitsOneTable(call) {
		for _, conjunct := range call.Args {
			if err := b.test(conjunct, false); err != nil {
				return err
			}
		}
		return nil
	}
	verdict, err := b.truth(condition)
	if negated {
		b.add(b.different(verdict, boolean(true)))
	} else {
		b.add(b.equal(verdict, boolean(true)))
	}
	return err
}

// truth returns a term for the effective boolean value of in.
func (b *body) truth(in datalog.Input) (datalog.Term, error) {
	if call, ok := in.(datalog.Call); !ok || !givesTruthValue(call.Function) {
		in = apply("!", apply("!", in))
	}
	return b.expression(in)
}

func givesTruthValue(function string) bool {
	return isComparison(function) || slices.Contains([]string{
		"!", "&&", "||", "in", "sameterm", "bound", "isiri", "isblank", "isliteral", "isnumeric",
		"langmatches", "regex", "contains", "strstarts", "strends",
	}, function)
}

// fitsOneTable reports whether a table of the whole call is no larger than the data.
func (b *body) fitsOneTable(call datalog.Call) bool {
	variables := datalog.InputVariables(call)
	return len(variables) == 0 || len(variables) == 1 && !b.valuesOf(variables[0]).counts
}

// expression adds the goals that compute in, and returns the term for its value.
func (b *body) expression(in datalog.Input) (datalog.Term, error) {
	call, isCall := in.(datalog.Call)
	if !isCall {
		term, isTerm := in.(datalog.Term)
		if !isTerm {
			return term, b.refuse(b.origin, "a selection inside an expression")
		}
		return term, nil
	}
	if err := b.checkFunctions(call); err != nil {
		return datalog.Term{}, err
	}
	switch {
	case b.fitsOneTable(call):
		return b.tabulate(call)
	case call.Function == "&&", call.Function == "||":
		return b.connective(call)
	case call.Function == "if":
		call.Args = append([]datalog.Input{apply("!", call.Args[0])}, call.Args[1:]...)
	}
	args := make([]datalog.Term, len(call.Args))
	for i, arg := range call.Args {
		var err error
		if args[i], err = b.expression(arg); err != nil {
			return datalog.Term{}, err
		}
	}
	switch {
	case call.Function == "if":
		return b.unless(args[0], args[1], args[2]), nil
	case call.Function == "coalesce":
		return b.coalesce(args), nil
	case call.Function == "sameterm":
		return b.sameTerm(args[0], args[1]), nil
	case call.Function == "in":
		return b.membership(args[0], args[1:])
	case isComparison(call.Function) && b.comparesByKeys(args[0], args[1]):
		return b.compare(call.Function, args[0], args[1])
	default:
		return b.tabulate(apply(call.Function, inputs(args)...))
	}
}

// checkFunctions refuses the functions whose values a table cannot hold: those
// that make a new value for each run or solution, and plugins.
func (b *body) checkFunctions(call datalog.Call) error {
	least, most, known := b.library.Arity(call.Function)
	switch {
	case strings.HasPrefix(call.Function, infixMark) && isComparison(call.Function) && len(call.Args) == 2:
	case !known, isVolatile(call.Function):
		return b.refuse(b.origin, "the function "+functionName(call.Function))
	case len(call.Args) < least, most >= 0 && len(call.Args) > most:
		return b.refuse(b.origin, functionName(call.Function)+" with "+strconv.Itoa(len(call.Args))+" arguments")
	}
	for _, arg := range call.Args {
		if inner, ok := arg.(datalog.Call); ok {
			if err := b.checkFunctions(inner); err != nil {
				return err
			}
		}
	}
	return nil
}

func isVolatile(function string) bool {
	return slices.Contains([]string{"rand", "uuid", "struuid", "now", "sk", "bnode", "labelled_bnode"}, function) ||
		strings.HasPrefix(function, vocab.Fn+"current-")
}

// connective folds && or || over truth values, two at a time.
func (b *body) connective(call datalog.Call) (datalog.Term, error) {
	result, err := b.truth(call.Args[0])
	for _, arg := range call.Args[1:] {
		var next datalog.Term
		if err == nil {
			next, err = b.truth(arg)
		}
		if err == nil {
			result, err = b.tabulate(apply(call.Function, result, next))
		}
	}
	return result, err
}

func (b *body) membership(sought datalog.Term, list []datalog.Term) (datalog.Term, error) {
	either := apply("||", boolean(false))
	for _, item := range list {
		either.Args = append(either.Args, apply("=", sought, item))
	}
	return b.connective(either)
}

// An outcome is the value of an expression where some goals hold.
type outcome struct {
	when  branch
	value datalog.Term
}

// cases returns a variable for the value of whichever outcome holds.
func (b *body) cases(outcomes ...outcome) datalog.Term {
	result, all := b.temporary("Value"), valuesOf()
	var branches []branch
	for _, o := range outcomes {
		branches = append(branches, append(o.when, b.equal(result, o.value)))
		all.include(b.valuesOf(o.value))
	}
	b.choose(branches, result)
	b.bind(result, all)
	return result
}

// unless is IF, given the negation of its condition: always a truth value.
func (b *body) unless(negation, then, otherwise datalog.Term) datalog.Term {
	return b.cases(
		outcome{branch{b.equal(negation, boolean(false))}, then},
		outcome{branch{b.equal(negation, boolean(true))}, otherwise},
		outcome{branch{b.equal(negation, datalog.Null())}, datalog.Null()})
}

func (b *body) coalesce(args []datalog.Term) datalog.Term {
	var outcomes []outcome
	var allNull branch
	for _, arg := range args {
		outcomes = append(outcomes, outcome{append(slices.Clone(allNull), b.different(arg, datalog.Null())), arg})
		allNull = append(allNull, b.equal(arg, datalog.Null()))
	}
	return b.cases(append(outcomes, outcome{allNull, datalog.Null()})...)
}

func (b *body) sameTerm(x, y datalog.Term) datalog.Term {
	null := datalog.Null()
	return b.cases(
		outcome{branch{b.different(x, null), b.equal(x, y)}, boolean(true)},
		outcome{branch{b.different(x, null), b.different(y, null), b.different(x, y)}, boolean(false)},
		outcome{branch{b.equal(x, null)}, null},
		outcome{branch{b.equal(y, null)}, null})
}
