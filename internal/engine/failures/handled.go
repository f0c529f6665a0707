package failures

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// handledVariables returns, for each rule, the variables whose null reaches a
// COALESCE or a BOUND in an IF, as ?p does in
//
//	BIND (xsd:decimal(?tag) AS ?p) BIND (COALESCE(?p, 0) AS ?price)
//
// It may get there through other predicates, but not past a filter on the
// variable. A template has such a filter, so a missing triple is never handled.
func handledVariables(rules []datalog.Rule) []map[string]bool {
	h := handling{rules: rules, variables: make([]map[string]bool, len(rules)), columns: map[column]bool{}, defining: map[string][]int{}}
	for i, r := range rules {
		if len(r.Body) > 0 {
			h.defining[r.Head.Predicate] = append(h.defining[r.Head.Predicate], i)
		}
	}
	for i, r := range rules {
		for _, l := range r.Body {
			e, _ := l.(datalog.External)
			for _, in := range e.Inputs {
				for _, v := range fallbacksFor(in, false) {
					h.handle(i, v)
				}
			}
		}
	}
	return h.variables
}

type column struct {
	predicate string
	index     int
}

type handling struct {
	rules     []datalog.Rule
	defining  map[string][]int
	variables []map[string]bool
	columns   map[column]bool
}

// handle marks a variable of a rule, and follows it back to where its values come from.
func (h handling) handle(rule int, v datalog.Term) {
	if !v.IsNamed() || h.variables[rule][v.Variable] {
		return
	}
	if h.variables[rule] == nil {
		h.variables[rule] = map[string]bool{}
	}
	h.variables[rule][v.Variable] = true
	for _, l := range h.rules[rule].Body {
		switch l := l.(type) {
		case datalog.Atom:
			for i, arg := range l.Args {
				if arg == v {
					h.handleColumn(column{l.Predicate, i})
				}
			}
		case datalog.Comparison:
			if !l.Differ && l.Left == v {
				h.handle(rule, l.Right)
			}
		case datalog.External:
			if l.Name == datalog.Eval && isAssignment(l) && l.Outputs[0] == v {
				for _, input := range datalog.InputVariables(l.Inputs...) {
					h.handle(rule, input)
				}
			}
		}
	}
}

func (h handling) handleColumn(c column) {
	if h.columns[c] {
		return
	}
	h.columns[c] = true
	for _, i := range h.defining[c.predicate] {
		if v := h.rules[i].Head.Args[c.index]; !isFiltered(h.rules[i], v) {
			h.handle(i, v)
		}
	}
}

func isFiltered(r datalog.Rule, v datalog.Term) bool {
	return slices.ContainsFunc(r.Body, func(l datalog.Literal) bool {
		comparison, _ := l.(datalog.Comparison)
		e, _ := l.(datalog.External)
		return (comparison.Differ || e.Name == datalog.Test) && slices.Contains(slices.Collect(datalog.Terms(l)), v)
	})
}

// fallbacksFor returns the variables that an expression has a fallback for.
func fallbacksFor(in datalog.Input, isCondition bool) []datalog.Term {
	call, isCall := in.(datalog.Call)
	if !isCall {
		return nil
	}
	var variables []datalog.Term
	for i, arg := range call.Args {
		operand, _ := arg.(datalog.Call)
		switch {
		case call.Function == "coalesce" && operand.Function == "sameterm": // how a join compares values that may be unbound
		case call.Function == "coalesce" && i < len(call.Args)-1, call.Function == "bound" && isCondition:
			variables = append(variables, datalog.InputVariables(arg)...)
		default:
			variables = append(variables, fallbacksFor(arg, isCondition || call.Function == "if" && i == 0)...)
		}
	}
	return variables
}
