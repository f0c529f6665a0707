package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/parser/ast"
)

func (sc scope) filter(s solutions, conditions []*ast.Filter) solutions {
	if sc.Annotate {
		for _, c := range conditions {
			s = sc.notedFilter(sc.require(s, c.Condition, true), c)
		}
		return s
	}
	all := make([]ast.Expr, len(conditions))
	for i, c := range conditions {
		all[i] = c.Condition
	}
	s = sc.requireAll(s, all, true)
	for _, c := range conditions {
		s = s.quoting(c.Span)
	}
	return s
}

// mostConjuncts is how many conditions get a literal each. The rest share one
// &test, since planning a body takes more than linear time.
const mostConjuncts = 32

func (sc scope) requireAll(s solutions, conditions []ast.Expr, wanted bool) solutions {
	var rest []datalog.Input
	for i, c := range conditions {
		if i < mostConjuncts || restsOnExists(c) {
			s = sc.require(s, c, wanted)
		} else {
			rest = append(rest, sc.condition(&s, c, wanted))
		}
	}
	if len(rest) == 0 {
		return s
	}
	return s.and(test(connect("&&", rest)))
}

// require keeps the solutions for which e is true or, if not wanted, false; an
// error is neither. Most conditions become one &test. Those that plain Datalog
// can say exactly become atoms and equations, which the solver can join on.
func (sc scope) require(s solutions, e ast.Expr, wanted bool) solutions {
	if exists, ok := e.(*ast.Exists); ok {
		holds := sc.exists(&s, exists)
		if wanted {
			return s.and(holds)
		}
		return sc.notedAbsence(s.and(sc.not(holds)), exists.Group.Span)
	}
	if c, ok := e.(*ast.Call); ok {
		switch {
		case c.Function == "!":
			return sc.require(s, c.Args[0], !wanted)
		case c.Function == "&&" && wanted, c.Function == "||" && !wanted:
			return sc.requireAll(s, c.Args, wanted)
		case (c.Function == "||" || c.Function == "&&") && restsOnExists(c):
			return sc.requireAny(s, c, wanted)
		}
		if narrowed, ok := sc.requireOfTerms(s, c, wanted); ok {
			return narrowed
		}
	}
	condition := sc.condition(&s, e, wanted)
	return s.and(test(condition))
}

func (sc scope) condition(s *solutions, e ast.Expr, wanted bool) datalog.Input {
	condition := sc.truth(s, e)
	if !wanted {
		return call("!", condition)
	}
	return condition
}

func restsOnExists(e ast.Expr) bool {
	if c, ok := e.(*ast.Call); ok {
		return isConnective(c.Function) && slices.ContainsFunc(c.Args, restsOnExists)
	}
	_, ok := e.(*ast.Exists)
	return ok
}

// requireAny gives each operand a rule of its own. Computing the truth value
// of an EXISTS would need its negation too, and put a rule's well-founded
// model at the mercy of a "not" that nobody wrote.
func (sc scope) requireAny(s solutions, c *ast.Call, wanted bool) solutions {
	s = sc.named(s)
	branches, result := make([]solutions, len(c.Args)), s
	for i, arg := range c.Args {
		branches[i] = sc.require(s, arg, wanted)
		result = result.dependingOn(branches[i].parameters...)
	}
	head := sc.newAtom("either", result.columns())
	rules := make([]datalog.Rule, len(branches))
	for i, branch := range branches {
		rules[i] = sc.derive(head, branch.dependingOn(result.parameters...))
	}
	sc.emit(sc.quote(c.Span), rules...)
	return result.heldBy(head)
}

// requireOfTerms translates BOUND, and the comparisons that come down to
// whether two terms are the same one.
func (sc scope) requireOfTerms(s solutions, c *ast.Call, wanted bool) (solutions, bool) {
	var operands []value
	var terms []datalog.Term
	for _, arg := range c.Args {
		if _, ok := arg.(ast.Term); !ok {
			return s, false
		}
		v := sc.expression(&s, arg)
		t, ok := v.input.(datalog.Term)
		if !ok {
			return s, false
		}
		operands, terms = append(operands, v), append(terms, t)
	}
	switch c.Function {
	case "bound":
		return requireBound(s, c.Args[0].(ast.Term).Variable, operands[0], wanted), true
	case "=", "!=": // literals can be equal without being the same
		if !operands[0].isOnly(anyResource|mayBeNull) && !operands[1].isOnly(anyResource|mayBeNull) {
			return s, false
		}
	case "sameterm":
	default:
		return s, false
	}
	if wanted == (c.Function != "!=") {
		return s.and(same(terms[0], terms[1])), !operands[0].nullable() || !operands[1].nullable()
	}
	return s.and(differ(terms[0], terms[1])), !operands[0].nullable() && !operands[1].nullable()
}

func requireBound(s solutions, name string, v value, wanted bool) solutions {
	if wanted && !v.nullable() || !wanted && v.isOnly(mayBeNull) {
		return s
	}
	if b, ok := s.binding(name); ok && wanted {
		b.kinds &^= mayBeNull
		s = s.with(b)
	}
	return s.and(datalog.Comparison{Left: v.input.(datalog.Term), Right: datalog.Null(), Differ: wanted})
}
