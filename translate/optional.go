package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
)

// optional translates OPTIONAL into a rule for the solutions that have a match
// and a rule for those that have none:
//
//	optional(X, Y)    :- left(X), right(X, Y).
//	optional(X, null) :- left(X), not right(X, _).
func (sc scope) optional(n *algebra.LeftJoin) solutions {
	left := sc.pattern(n.Left)
	if !left.isWide() {
		left = sc.named(left)
	}
	right := sc.following(&left, n.Right)
	m := sc.match(left, right, sc.Join, n.Conditions)
	if n.OnlyUnmatched {
		return sc.padded(sc.notedAbsence(m.unmatched("matched"), n.Span).quoting(n.Span), algebra.InScope(n.Right))
	}
	m.right = sc.named(m.right)
	m.inherit(m.right)

	// A wide left side gives only its key columns, and is joined back in afterwards.
	left, given := m.outer, m.outer.columns()
	wide := left.isWide()
	if wide {
		given = nil
		for _, key := range m.actual.Terms(variables(m.keys())) {
			given = including(given, key.Variable)
		}
	}
	aside := m.leftValuesAside()
	leftAtom := aside.Atom(sc.project(&left, given))
	rightAtom := sc.atomOf(m.right)
	fits := aside.Atom(m.actual.Atom(keeping(rightAtom, m.keys())))
	rightAtom = m.unpairedActuals().Atom(rightAtom)

	result := m.extend(left)
	columns := including(namedVariables(leftAtom), namedVariables(rightAtom)...)
	if !wide {
		result = sc.usedOf(n, result)
		columns = result.columns()
	}
	head := sc.newAtom("optional", columns)
	var asked datalog.Literal = leftAtom
	if wide {
		asked = sc.candidates(leftAtom)
	}
	unmatched := sc.notedAbsence(solutions{}.and(asked, sc.not(fits)), n.Span)
	sc.emit(sc.quote(n.Span),
		rule(head, asked, rightAtom),
		rule(m.withoutMatch(leftAtom, rightAtom).Atom(head), unmatched.body...))
	if wide {
		return result.and(head)
	}
	return result.heldBy(head)
}

// leftValuesAside renames the left side's own value of each paired variable,
// which frees the variable for the merged value.
func (m *match) leftValuesAside() datalog.Substitution {
	aside := datalog.Substitution{}
	for _, p := range m.pairs {
		aside[p.merged.variable] = datalog.Var(p.left)
	}
	return aside
}

// unpairedActuals gives the conditions of the OPTIONAL the left side's values.
func (m *match) unpairedActuals() datalog.Substitution {
	actuals := datalog.Substitution{}
	for formal, actual := range m.actual {
		if !slices.ContainsFunc(m.pairs, func(p pair) bool { return p.left == formal }) {
			actuals[formal] = actual
		}
	}
	return actuals
}

// extend returns left with the columns that the OPTIONAL adds.
func (m *match) extend(left solutions) solutions {
	for _, b := range m.right.bindings {
		mine, shared := left.binding(b.name)
		switch {
		case !shared:
			b.kinds |= mayBeNull
			left = left.with(b)
		case m.isPaired(b.name) && mine.nullable():
			b.traits = mine.or(b.traits)
			left = left.renamed(mine, m.leftValuesAside()[b.variable].Variable).with(b)
		}
	}
	left.identity = nil
	return left.tagged(m.right.tags...)
}

// withoutMatch gives the right side's columns their values where nothing
// fits: null, except that a paired variable keeps its value from the left.
func (m *match) withoutMatch(left, right datalog.Atom) datalog.Substitution {
	values := m.leftValuesAside()
	for _, column := range namedVariables(right) {
		if _, paired := values[column]; !paired && !holdsAll(left, []string{column}) {
			values[column] = datalog.Null()
		}
	}
	return values
}

// padded returns s with each of the variables in scope, null if it was not.
func (sc scope) padded(s solutions, wanted algebra.Variables) solutions {
	for _, name := range wanted.Sorted() {
		if _, ok := s.binding(name); !ok && sc.outer[name] == nil {
			s = s.with(binding{name, sc.names.of(name), traits{kinds: mayBeNull}}).and(same(sc.names.term(name), datalog.Null()))
		}
	}
	return s
}
