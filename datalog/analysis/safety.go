package analysis

import (
	"errors"
	"iter"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/source"
)

// maxReported bounds the diagnostics of one analysis: more would not be read.
const maxReported = 20

// CheckSafety reports whether p can be evaluated: each predicate has one arity,
// every variable is bound, and the output is well-formed. The error is a
// *source.Diagnostic, or several of them joined, at most one for each rule.
func CheckSafety(p *datalog.Program) error {
	var faults []error
	seen := arities{}
	for i := 0; i < len(p.Rules) && len(faults) < maxReported; i++ {
		fault := seen.checkRule(p.Rules[i])
		if fault == nil {
			fault = checkRule(p.Rules[i])
		}
		if fault != nil {
			faults = append(faults, fault)
		}
	}
	if fault := checkOutput(p, seen); fault != nil {
		faults = append(faults, fault)
	}
	if len(faults) == 1 {
		return faults[0]
	}
	return errors.Join(faults...)
}

func checkRule(r datalog.Rule) *source.Diagnostic {
	if len(r.Body) == 0 {
		return checkFact(r)
	}
	if slices.ContainsFunc(r.Head.Args, datalog.Term.IsWildcard) {
		return misplacedWildcard(r, "the head of a rule")
	}
	global := r.GlobalVariables()
	for _, l := range r.Body {
		if fault := checkLiteral(r, l, global); fault != nil {
			return fault
		}
	}
	return checkBound(r, global)
}

func checkFact(r datalog.Rule) *source.Diagnostic {
	if i := slices.IndexFunc(r.Head.Args, datalog.Term.IsVariable); i >= 0 {
		return r.Origin.Errorf("a fact cannot hold the variable %s", r.Head.Args[i].Variable).
			WithHint("write a constant, which starts with a lower-case letter or stands in quotes, or give the rule a body")
	}
	return nil
}

func checkLiteral(r datalog.Rule, l datalog.Literal, global map[string]bool) *source.Diagnostic {
	switch l := l.(type) {
	case datalog.Comparison:
		if hasWildcard(datalog.Terms(l)) {
			return misplacedWildcard(r, "a comparison")
		}
	case datalog.External:
		for _, in := range l.Inputs {
			if selection, ok := in.(datalog.Selection); ok {
				if fault := checkSelection(r, selection, global); fault != nil {
					return fault
				}
			} else if hasWildcard(datalog.InputTerms(in)) {
				return misplacedWildcard(r, "the input of "+describe(l))
			}
		}
	}
	return nil
}

func checkSelection(r datalog.Rule, s datalog.Selection, global map[string]bool) *source.Diagnostic {
	matched := map[string]bool{}
	for _, t := range s.Atom.Args {
		matched[t.Variable] = true
	}
	for _, t := range s.Template {
		if t.IsWildcard() {
			return misplacedWildcard(r, "the template of a selection")
		}
		if t.IsVariable() && !global[t.Variable] && !matched[t.Variable] {
			return r.Origin.Errorf("variable %s in the template of a selection is not bound", t.Variable).
				WithHint("use %s in %s(…) after the colon, or bind it outside the braces", t.Variable, s.Atom.Predicate)
		}
	}
	return nil
}

func hasWildcard(terms iter.Seq[datalog.Term]) bool {
	for t := range terms {
		if t.IsWildcard() {
			return true
		}
	}
	return false
}

func misplacedWildcard(r datalog.Rule, place string) *source.Diagnostic {
	return r.Origin.Errorf("_ cannot stand in %s, where it has no value", place).
		WithHint("write a constant, or a variable that an atom of the body binds")
}
