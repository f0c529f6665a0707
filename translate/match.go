package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// A match finds, for each solution on the left of an OPTIONAL or a MINUS, the
// solutions on the right that fit it. Whatever the join and the conditions, it
// reduces fitting to being equal on some key columns, which is what a negated
// atom can test.
type match struct {
	*correlation // outer is the left side
	right        solutions
	shared       []string // columns of both sides
	pairs        []pair   // whose left values are parameters of right
}

func (sc scope) match(left, right solutions, join Join, conditions []*ast.Filter) *match {
	right, loose := join.align(left, right)
	leftOnly := algebra.MentionedIn(conditions...)
	for _, b := range right.bindings {
		delete(leftOnly, b.name)
	}
	m := &match{correlation: sc.correlate(left, leftOnly)}

	// Wherever the right side has to refer to the left, it does so with the
	// variables that they share, or that would be a cross product.
	var asked solutions
	for _, b := range right.bindings {
		if mine, shared := left.binding(b.name); shared && !mine.nullable() && !b.nullable() {
			asked = asked.dependingOn(m.offer(mine, datalog.Var(mine.variable), mine.traits))
		}
	}
	right = right.dependingOn(asked.parameters...)
	for _, b := range loose {
		mine, _ := left.binding(b.name)
		p := m.offer(mine, datalog.Var(mine.variable), mine.traits)
		asked = asked.dependingOn(p)
		m.pairs = append(m.pairs, sc.pairUp(p.variable, p.traits, &right, b))
	}
	if len(loose) > 0 {
		right = sc.compatible(asked, right, m.pairs)
	}
	for _, b := range right.bindings {
		if _, shared := left.binding(b.name); shared && !m.isPaired(b.name) {
			m.shared = append(m.shared, b.variable)
		}
	}
	if slices.ContainsFunc(conditions, func(c *ast.Filter) bool { return algebra.CallsVolatile(c) }) {
		m.askAnew()
		right.identity = nil
	}
	m.right = m.inner.filter(right, conditions)
	return m
}

func (m *match) isPaired(name string) bool {
	for _, p := range m.pairs {
		if p.merged.name == name {
			return true
		}
	}
	return false
}

// keys returns the columns of the right side that the left side determines.
func (m *match) keys() []string { return including(m.shared, variablesOf(m.right.parameters)...) }

// unmatched returns the solutions on the left that nothing fits.
func (m *match) unmatched(role string) solutions {
	fits := m.actual.Atom(m.inner.probe(role, m.right, m.keys()))
	m.inherit(m.right)
	return m.outer.and(m.inner.not(fits))
}
