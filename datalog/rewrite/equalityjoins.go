package rewrite

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// JoinEqualities turns a test of = between two parts of a body that nothing
// else connects into a join on [datalog.EqualityKeys]. The values cannot be
// joined themselves, since 1 = 1.0. The test stays, and has the last word.
//
// Only the bundled solver knows those keys, so this is no part of [Optimize].
func JoinEqualities(p *datalog.Program) *datalog.Program {
	changes := edit{}
	var names scope
	for i, r := range p.Rules {
		var helpers []datalog.Rule
		for _, l := range p.Rules[i].Body {
			sides, ok := unconnectedSides(r, l)
			if !ok {
				continue
			}
			if names == nil {
				names = predicateScope(p)
			}
			variables := variableScope(r)
			key := datalog.Var(variables.fresh("Key"))
			for k, side := range []string{"left", "right"} {
				keying := keyingOf(sides[k], side, key, variables)
				if table, ok := tableFor(r, sides[k]); ok { // as a table, the keys can be looked up
					helper := r
					helper.Head = datalog.Atom{Predicate: names.fresh("keyed"), Args: append(datalog.InputVariables(sides[k]), key)}
					helper.Body = append([]datalog.Literal{table}, keying...)
					helpers, keying = append(helpers, helper), []datalog.Literal{helper.Head}
				}
				r.Body = slices.Concat(r.Body, keying)
			}
		}
		if helpers != nil {
			changes.replace(i, append(helpers, r)...)
		}
	}
	return changes.apply(p)
}

// unconnectedSides returns the operands of l if it tests an equality that is
// worth a join: otherwise r would form a cross product, and a table binds one side.
func unconnectedSides(r datalog.Rule, l datalog.Literal) ([]datalog.Input, bool) {
	if !isTest(l) {
		return nil, false
	}
	call, _ := l.(datalog.External).Inputs[0].(datalog.Call)
	if call.Function != "=" || len(call.Args) != 2 {
		return nil, false
	}
	left, right := datalog.InputVariables(call.Args[0]), datalog.InputVariables(call.Args[1])
	if left == nil || right == nil || areConnected(r, left, right) {
		return nil, false
	}
	return call.Args, slices.ContainsFunc(call.Args, func(side datalog.Input) bool {
		_, ok := tableFor(r, side)
		return ok
	})
}

// areConnected reports whether the literals of r that bind variables lead from one group to the other.
func areConnected(r datalog.Rule, from, to []datalog.Term) bool {
	reached := map[string]int{}
	for _, t := range from {
		reached[t.Variable] = 1
	}
	isReached := func(t datalog.Term) bool { return reached[t.Variable] > 0 }
	for before := 0; before < len(reached); {
		before = len(reached)
		for _, l := range r.Body {
			if _, negated := l.(datalog.Negation); !negated && !isFilter(l) && slices.ContainsFunc(slices.Collect(datalog.Terms(l)), isReached) {
				maps.Copy(reached, occurrences(l))
			}
		}
	}
	return slices.ContainsFunc(to, isReached)
}

// tableFor returns a table of r that binds all the variables of an expression.
func tableFor(r datalog.Rule, expression datalog.Input) (datalog.Literal, bool) {
	for _, l := range r.Body {
		if args, ok := asTable(l); ok && mentionsOnly(test(expression), args) {
			return l, true
		}
	}
	return nil, false
}

// keyingOf returns the literals that bind key to each key of an expression's value.
func keyingOf(expression datalog.Input, side string, key datalog.Term, variables scope) (literals []datalog.Literal) {
	value, plain := expression.(datalog.Term)
	if !plain {
		value = datalog.Var(variables.fresh("Value"))
		literals = append(literals, datalog.External{Name: datalog.Eval, Inputs: []datalog.Input{expression}, Outputs: []datalog.Term{value}})
	}
	return append(literals, datalog.External{Name: datalog.EqualityKeys, Inputs: []datalog.Input{value, datalog.Symbol(side)}, Outputs: []datalog.Term{key}})
}
