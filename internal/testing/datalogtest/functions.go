package datalogtest

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// evaluate returns the value of each input, and takes one of values for each
// term that it meets.
func evaluate(inputs []datalog.Input, values *[]rdf.Term) []rdf.Term {
	results := make([]rdf.Term, len(inputs))
	for i, in := range inputs {
		if call, ok := in.(datalog.Call); ok {
			results[i] = apply(call.Function, evaluate(call.Args, values))
		} else {
			results[i], *values = (*values)[0], (*values)[1:]
		}
	}
	return results
}

// apply computes a few of SPARQL's functions on IRIs, integers and booleans.
// Null is the error value.
func apply(function string, args []rdf.Term) rdf.Term {
	switch function {
	case "bound":
		return boolean(args[0].IsBound())
	case "coalesce":
		return cmp.Or(args...)
	case "if":
		if condition := effective(args[0]); condition.IsBound() {
			return map[bool]rdf.Term{true: args[1], false: args[2]}[condition == boolean(true)]
		}
		return rdf.Term{}
	case "&&":
		return connect(args, false)
	case "||":
		return connect(args, true)
	}
	if slices.Contains(args, rdf.Term{}) {
		return rdf.Term{}
	}
	switch function {
	case "!":
		if value := effective(args[0]); value.IsBound() {
			return boolean(value == boolean(false))
		}
		return rdf.Term{}
	case "isiri":
		return boolean(args[0].Kind() == rdf.KindIRI)
	case "isblank":
		return boolean(args[0].Kind() == rdf.KindBlank)
	case "isliteral":
		return boolean(args[0].Kind() == rdf.KindLiteral)
	case "=", "sameterm":
		return boolean(args[0] == args[1])
	case "!=":
		return boolean(args[0] != args[1])
	}
	return calculate(function, args[0], args[1])
}

func calculate(operator string, left, right rdf.Term) rdf.Term {
	a, leftOK := integer(left)
	b, rightOK := integer(right)
	switch {
	case !leftOK || !rightOK:
		return rdf.Term{}
	case operator == "+":
		return datalog.Int(a + b).Value
	case operator == "*":
		return datalog.Int(a * b).Value
	case operator == "-":
		return datalog.Int(a - b).Value
	}
	return boolean(satisfies(operator, cmp.Compare(a, b)))
}

// connect is && or ||: one operand with the decisive value outweighs an error.
func connect(args []rdf.Term, decisive bool) rdf.Term {
	result := boolean(!decisive)
	for _, arg := range args {
		if value := effective(arg); value == boolean(decisive) {
			return value
		} else if !value.IsBound() {
			result = value
		}
	}
	return result
}

// effective returns the effective boolean value of t.
func effective(t rdf.Term) rdf.Term {
	if n, ok := integer(t); ok {
		return boolean(n != 0)
	}
	if t.Datatype() == vocab.Boolean {
		return t
	}
	return rdf.Term{}
}

// compare follows ORDER BY.
func compare(a, b rdf.Term) int {
	m, _ := integer(a)
	n, _ := integer(b)
	return cmp.Or(cmp.Compare(a.Kind(), b.Kind()), cmp.Compare(m, n), cmp.Compare(a.Value(), b.Value()))
}

func satisfies(operator string, order int) bool {
	switch operator {
	case datalog.NotEqual:
		return order != 0
	case datalog.Less:
		return order < 0
	case datalog.LessOrEqual:
		return order <= 0
	case datalog.Greater:
		return order > 0
	case datalog.GreaterOrEqual:
		return order >= 0
	}
	panic("datalogtest: no function " + operator)
}

func boolean(b bool) rdf.Term { return rdf.Literal(strconv.FormatBool(b), vocab.Boolean) }

func integer(t rdf.Term) (int64, bool) {
	if t.Datatype() != vocab.Integer {
		return 0, false
	}
	n, err := strconv.ParseInt(t.Value(), 10, 64)
	return n, err == nil
}
