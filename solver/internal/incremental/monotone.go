package incremental

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/plan"
)

// A monotone program has only MINs on its cycle, or only MAXes, and a better
// result never makes another worse or takes a fact away. Its groups can then be
// evaluated in any order, and reach the model that the steps reach.
//
// Taking the best value first makes each result final at once, unless a rule
// improves on its input, as a negative cost does. The attempt then ends.
type monotone struct {
	*results
	direction int
	// multiplies says that this holds only while no value is negative.
	multiplies bool
	// nullable marks the columns that may hold the null of a group without rows.
	nullable [][]bool
	changed  bool
}

// monotone returns nil unless the program can be seen to be monotone.
func (r *results) monotone() *monotone {
	m := &monotone{results: r, changed: true}
	for _, arity := range r.Arities {
		m.nullable = append(m.nullable, make([]bool, arity))
	}
	for _, rule := range r.Rules {
		for _, l := range rule.Body {
			if l.selectsCycle() {
				m.direction = directionOf(l)
			}
		}
	}
	for m.changed && m.direction != 0 {
		m.changed = false
		for i := range r.Rules {
			if !m.allowsRule(i) {
				return nil
			}
		}
	}
	if m.direction == 0 {
		return nil
	}
	return m
}

func (m *monotone) allowsRule(i int) bool {
	rule := m.Rules[i].withWildcards()
	// A result that is bound twice, or to a given value, is tested for equality.
	bound, nullable := map[plan.Term]bool{}, map[plan.Term]bool{}
	for _, l := range rule.Body {
		computes := l.Kind == Invoke && (l.selectsCycle() || m.anyResult(i, l.Needs()))
		for column, t := range l.Args {
			if t.IsWildcard() || !computes && !m.bindsResult(l, column) {
				continue
			}
			if bound[t] || !m.isResult(i, t) || l.Kind == Groups {
				return false
			}
			bound[t] = true
			nullable[t] = l.selectsCycle() || computes && l.Call.Source.Name == datalog.Eval || !computes && m.nullable[l.Predicate][column]
		}
	}
	m.narrowNullable(rule, nullable)
	for column, t := range rule.Head.Args {
		if mark := &m.nullable[rule.Head.Predicate][column]; nullable[t] && !*mark {
			*mark, m.changed = true, true
		}
	}
	return !slices.ContainsFunc(rule.Body, func(l Literal) bool { return !m.allowsLiteral(i, l, nullable) })
}

// narrowNullable clears the variables that are tested for null, and those computed from others that are not null.
func (m *monotone) narrowNullable(rule Rule, nullable map[plan.Term]bool) {
	for _, l := range rule.Body {
		if isNullTest(l) {
			nullable[l.Args[0]], nullable[l.Args[1]] = false, false
		}
	}
	for range rule.Body {
		for _, l := range rule.Body {
			if l.Kind == Invoke && !l.selectsCycle() && !slices.ContainsFunc(l.Call.Values, func(t plan.Term) bool { return nullable[t] }) {
				for _, t := range l.Args {
					nullable[t] = false
				}
			}
		}
	}
}

func isNullTest(l Literal) bool {
	return l.Kind == Differ && slices.Contains(l.Args, plan.Constant(store.Null))
}

func (m *monotone) allowsLiteral(rule int, l Literal, nullable map[plan.Term]bool) bool {
	switch {
	case l.selectsCycle():
		return directionOf(l) == m.direction && !m.anyResult(rule, l.Needs()) && m.allowsSelection(l.Call)
	case l.readsCycle():
		return !l.Negated
	case !m.anyResult(rule, l.Needs()), isNullTest(l):
		return true
	case l.Kind != Invoke, l.Negated, len(l.Call.Selections) > 0:
		return false
	}
	source, x := l.Call.Source, expressions{m, map[datalog.Term]bool{}}
	for at, t := range slices.Collect(datalog.InputTerms(source.Inputs...)) {
		x.isResult[t] = m.isResult(rule, l.Call.Values[at])
	}
	switch source.Name {
	case datalog.Eval, datalog.Assign:
		return x.increases(source.Inputs[0])
	case datalog.Test:
		return x.keepsBetter(source.Inputs[0])
	}
	// Written infix, a comparison ranks null too.
	return !slices.ContainsFunc(l.Call.Values, func(t plan.Term) bool { return nullable[t] }) &&
		len(l.Args) == 0 && x.keepsBetter(datalog.Call{Function: source.Name, Args: source.Inputs})
}

// allowsSelection reports whether a selection only ranks results, and never null.
func (m *monotone) allowsSelection(call *Call) bool {
	s := call.Selections[0]
	for column, t := range s.Args {
		_, isConstant := t.Constant()
		isRepeated := !t.IsWildcard() && (slices.Contains(s.Args[:column], t) || slices.Contains(s.Args[column+1:], t))
		if m.columns[s.Predicate][column] && (isConstant || isRepeated || slices.Contains(call.Narrowing, t)) {
			return false
		}
		if t == s.Template[0] && m.nullable[s.Predicate][column] {
			return false
		}
	}
	return true
}

// expressions judges those of one call.
type expressions struct {
	*monotone
	isResult map[datalog.Term]bool
}

func (x expressions) isPlain(in datalog.Input) bool {
	return !slices.ContainsFunc(datalog.InputVariables(in), func(t datalog.Term) bool { return x.isResult[t] })
}

func all(inputs []datalog.Input, test func(datalog.Input) bool) bool {
	return !slices.ContainsFunc(inputs, func(in datalog.Input) bool { return !test(in) })
}

// increases reports whether a greater result never gives a lesser value.
func (x expressions) increases(in datalog.Input) bool {
	call, ok := in.(datalog.Call)
	if !ok || x.isPlain(in) {
		return true
	}
	switch call.Function {
	case "+", "floor", "ceil", "round":
		return all(call.Args, x.increases)
	case "*":
		x.multiplies = true
		return all(call.Args, x.increases)
	case "-", "/":
		x.multiplies = x.multiplies || call.Function == "/"
		return len(call.Args) == 2 && x.increases(call.Args[0]) && x.isPlain(call.Args[1])
	case "if":
		return len(call.Args) == 3 && (x.isPlain(call.Args[0]) || choosesExtreme(call)) && all(call.Args[1:], x.increases)
	}
	return false
}

// choosesExtreme reports whether an IF gives the lesser or the greater of two values.
func choosesExtreme(choice datalog.Call) bool {
	test, ok := choice.Args[0].(datalog.Call)
	if !ok || comparisonOf(test) == 0 {
		return false
	}
	a, b := test.Args[0], test.Args[1]
	return isSame(a, choice.Args[1]) && isSame(b, choice.Args[2]) || isSame(a, choice.Args[2]) && isSame(b, choice.Args[1])
}

func isSame(a, b datalog.Input) bool {
	first, isCall := a.(datalog.Call)
	second, alsoCall := b.(datalog.Call)
	if isCall || alsoCall {
		return isCall == alsoCall && first.Function == second.Function && slices.EqualFunc(first.Args, second.Args, isSame)
	}
	return a == b
}

// comparisonOf returns -1 for < and <=, +1 for > and >=, and otherwise 0.
func comparisonOf(call datalog.Call) int {
	if len(call.Args) != 2 {
		return 0
	}
	return map[string]int{"<": -1, "<=": -1, ">": +1, ">=": +1}[call.Function]
}

// keepsBetter reports whether a test that a result passes is passed by every better one.
func (x expressions) keepsBetter(in datalog.Input) bool {
	call, ok := in.(datalog.Call)
	switch {
	case x.isPlain(in):
		return true
	case !ok:
		return false
	case call.Function == "&&", call.Function == "||":
		return all(call.Args, x.keepsBetter)
	case comparisonOf(call) == x.direction:
		return x.increases(call.Args[0]) && x.isPlain(call.Args[1])
	case comparisonOf(call) == -x.direction:
		return x.isPlain(call.Args[0]) && x.increases(call.Args[1])
	}
	return call.Function == "bound"
}
