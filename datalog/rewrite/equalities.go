package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// solveComparisons substitutes the = comparisons of r and drops the literals
// that are then plainly true. It reports false if one is plainly false.
func solveComparisons(r datalog.Rule) (datalog.Rule, bool) {
	u := unifier{}
	for _, l := range r.Body {
		if c, ok := l.(datalog.Comparison); ok && !c.Differ && !equateSides(u, c, r.Head) {
			return r, false
		}
	}
	if len(u) > 0 {
		r = u.substitution().Rule(r)
	}
	if slices.ContainsFunc(r.Body, isFalse) {
		return r, false
	}
	return without(r, isTrue), true
}

// equateSides keeps the name that the head uses, where there is a choice.
func equateSides(u unifier, c datalog.Comparison, head datalog.Atom) bool {
	if slices.Contains(head.Args, c.Left) {
		return u.equate(c.Right, c.Left)
	}
	return u.equate(c.Left, c.Right)
}

func isFalse(l datalog.Literal) bool {
	if source, ok := asSource(l); ok {
		return slices.ContainsFunc(source.Outputs, isNeverData)
	}
	c, ok := l.(datalog.Comparison)
	return ok && c.Differ && c.Left == c.Right
}

func isTrue(l datalog.Literal) bool {
	c, ok := l.(datalog.Comparison)
	return ok && (!c.Differ || !c.Left.IsVariable() && !c.Right.IsVariable())
}

// isNeverData reports whether t is a constant that no RDF file can hold.
func isNeverData(t datalog.Term) bool {
	return t == datalog.Null() || !t.IsVariable() && datalog.IsSymbol(t.Value)
}

// asExclusion returns the two sides of a literal Variable != constant.
func asExclusion(l datalog.Literal) (variable, constant datalog.Term, ok bool) {
	c, ok := l.(datalog.Comparison)
	if c.Right.IsVariable() {
		c.Left, c.Right = c.Right, c.Left
	}
	return c.Left, c.Right, ok && c.Differ && c.Left.IsNamed() && !c.Right.IsVariable()
}

// dropNeedlessExclusions drops tests that a value from a file is not null or a symbol.
func dropNeedlessExclusions(r datalog.Rule) datalog.Rule {
	fromFile := map[datalog.Term]bool{}
	for _, l := range r.Body {
		if source, ok := asSource(l); ok {
			for _, t := range source.Outputs {
				fromFile[t] = true
			}
		}
	}
	return without(r, func(l datalog.Literal) bool {
		variable, constant, ok := asExclusion(l)
		return ok && fromFile[variable] && isNeverData(constant)
	})
}

// without returns r less the literals that are known to hold.
func without(r datalog.Rule, holds func(datalog.Literal) bool) datalog.Rule {
	r.Body = slices.DeleteFunc(slices.Clone(r.Body), holds)
	if r.IsConstraint() && len(r.Body) == 0 {
		// A constraint cannot be written without a body.
		r.Body = []datalog.Literal{datalog.Comparison{}}
	}
	return r
}
