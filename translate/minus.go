package translate

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
)

// minus translates MINUS:
//
//	left(X, Y), not right(X, _)
//
// A solution on the right removes one on the left only if they are compatible
// and both bind some variable.
func (sc scope) minus(n *algebra.Minus) solutions {
	left := sc.pattern(n.Left)
	inScope := algebra.InScope(n.Right)
	var shared []binding
	for _, b := range left.bindings {
		if inScope[b.name] {
			shared = append(shared, b)
		}
	}
	given := sc.givenToBoth(n)
	if len(shared)+len(given) == 0 {
		return left
	}
	join := sc.Join
	if len(shared) == 1 && len(given) == 0 { // it must be bound on both sides, so null fits nothing
		join = Strict
	}
	sc.bag = false
	right := sc.following(&left, n.Right)
	m := sc.match(left, right, join, nil)
	if overlap, needed := m.overlap(shared, given); needed {
		m.right = m.right.and(test(overlap))
	}
	return sc.notedAbsence(m.unmatched("minus"), n.Span).quoting(n.Span)
}

// givenToBoth returns the values from LATERAL for variables that both sides have.
// Unlike EXISTS, LATERAL binds a variable and does not replace it.
func (sc scope) givenToBoth(n *algebra.Minus) []*parameter {
	if len(sc.lateralVariables) == 0 {
		return nil
	}
	var given []*parameter
	for _, name := range sc.lateralVariables.Within(algebra.InScope(n.Left)).Within(algebra.InScope(n.Right)).Sorted() {
		if p := sc.outer[name]; p != nil {
			given = append(given, p)
		}
	}
	return given
}

// overlap returns the condition that both sides bind a shared variable, and
// false if they always do.
func (m *match) overlap(shared []binding, given []*parameter) (datalog.Input, bool) {
	var alternatives []datalog.Input
	for _, p := range given {
		if !p.nullable() {
			return nil, false
		}
		m.right = m.right.dependingOn(p)
		alternatives = append(alternatives, call("bound", datalog.Var(p.variable)))
	}
	for _, mine := range shared {
		theirs, ok := m.right.binding(mine.name)
		if !ok {
			continue
		}
		var conditions []datalog.Input
		for _, column := range m.mayBeNull(mine, theirs) {
			conditions = append(conditions, call("bound", datalog.Var(column)))
		}
		if p := m.inner.outer[mine.name]; p != nil { // once substituted, it is no longer a variable
			m.right = m.right.dependingOn(p)
			conditions = append(conditions, call("!", call("bound", datalog.Var(p.variable))))
		}
		if len(conditions) == 0 {
			return nil, false
		}
		alternatives = append(alternatives, connect("&&", conditions))
	}
	if len(alternatives) == 0 {
		return boolean(false), true
	}
	return connect("||", alternatives), true
}

// mayBeNull returns the columns of the right side that must not be null for
// both sides to bind a variable.
func (m *match) mayBeNull(mine, theirs binding) []string {
	var columns []string
	for _, p := range m.pairs {
		if p.merged.name != mine.name {
			continue
		}
		for _, column := range []string{p.left, p.right} {
			if column != mine.variable {
				columns = append(columns, column)
			}
		}
		return columns
	}
	if mine.nullable() && theirs.nullable() {
		return []string{mine.variable}
	}
	return nil
}

func connect(operator string, operands []datalog.Input) datalog.Input {
	if len(operands) == 1 {
		return operands[0]
	}
	return call(operator, operands...)
}
