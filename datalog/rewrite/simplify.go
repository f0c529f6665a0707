package rewrite

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
)

// simplify rewrites each rule on its own. It solves comparisons and drops what
// adds nothing: repeated literals, values that nothing uses, and rules
// that need their own head.
func simplify(s *survey) *datalog.Program {
	changes := edit{}
	for i, r := range s.Rules {
		if len(r.Body) == 0 {
			continue
		}
		if simple, ok := simplifyRule(s, r); !ok {
			changes.replace(i)
		} else if !slices.EqualFunc(simple.Body, r.Body, sameLiteral) {
			changes.replace(i, simple)
		}
	}
	return changes.apply(s.Program)
}

// simplifyRule reports false if r can derive nothing new.
func simplifyRule(s *survey, r datalog.Rule) (datalog.Rule, bool) {
	r, ok := solveComparisons(r)
	if !ok || slices.ContainsFunc(r.Body, s.asksForMissingNull) {
		return r, false
	}
	r = dropRepeats(dropNeedlessExclusions(settleGuards(s, dropNeedlessCounts(s, r))))
	if !r.IsConstraint() { // whose variables show what violates it
		r = without(blankSingletons(r), isUnusedValue)
	}
	return r, !slices.ContainsFunc(r.Body, func(l datalog.Literal) bool { return sameLiteral(l, r.Head) })
}

// asksForMissingNull reports whether l is an atom with null in a column that never holds it.
func (s *survey) asksForMissingNull(l datalog.Literal) bool {
	atom, _ := l.(datalog.Atom)
	for i, t := range atom.Args {
		if t == datalog.Null() && !s.columnsOf(anyTerm).mixed[column{atom.Predicate, i}] {
			return true
		}
	}
	return false
}

// settleGuards turns "possible atom" into the atom where no fact is undefined.
func settleGuards(s *survey, r datalog.Rule) datalog.Rule {
	for i, l := range r.Body {
		if guard, ok := l.(datalog.Guard); ok && s.settled(guard.Atom.Predicate) {
			r.Body = slices.Clone(r.Body)
			r.Body[i] = guard.Atom
		}
	}
	return r
}

// dropNeedlessCounts drops "not &count[{atom}](0)" beside that very atom. It says
// more only if facts may be undefined, or if it reads the step before.
func dropNeedlessCounts(s *survey, r datalog.Rule) datalog.Rule {
	return without(r, func(l datalog.Literal) bool {
		e, _ := l.(datalog.External)
		if e.Name != "count" || !e.Negated || len(e.Inputs) != 1 || len(e.Outputs) != 1 || e.Outputs[0] != datalog.Int(0) {
			return false
		}
		rows, ok := e.Inputs[0].(datalog.Selection)
		return ok && len(rows.Template) == 0 && s.settled(rows.Atom.Predicate) &&
			s.component(rows.Atom.Predicate) != s.component(r.Head.Predicate) &&
			slices.ContainsFunc(r.Body, func(other datalog.Literal) bool { return isTable(other) && subsumes(rows.Atom, other) })
	})
}

func dropRepeats(r datalog.Rule) datalog.Rule {
	if len(r.Body) < 2 {
		return r
	}
	seen := map[string]bool{}
	return without(r, func(l datalog.Literal) bool {
		key := literalKey(l)
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
}

// blankSingletons writes _ for each variable that stands only once.
func blankSingletons(r datalog.Rule) datalog.Rule {
	blanks := datalog.Substitution{}
	for name, count := range occurrences(r.Body...) {
		if count == 1 && !slices.Contains(r.Head.Args, datalog.Var(name)) {
			blanks[name] = datalog.Wildcard()
		}
	}
	if len(blanks) == 0 {
		return r
	}
	return blanks.Rule(r)
}

func isUnusedValue(l datalog.Literal) bool {
	e, ok := l.(datalog.External)
	return ok && !e.Negated && isTotal(e) && len(e.Outputs) == 1 && e.Outputs[0].IsWildcard()
}

func sameLiteral(a, b datalog.Literal) bool {
	x, xIsAtom := a.(datalog.Atom)
	y, yIsAtom := b.(datalog.Atom)
	if xIsAtom || yIsAtom {
		return xIsAtom && yIsAtom && x.Predicate == y.Predicate && slices.Equal(x.Args, y.Args)
	}
	return literalKey(a) == literalKey(b)
}
