package algebra

import (
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// Needs says what the rest of a rule asks of a pattern's solutions.
type Needs struct {
	Used    Variables // are looked at
	Bound   Variables // a solution that leaves one unbound is thrown away
	Unbound Variables // a solution that binds one is thrown away
}

func (needs Needs) within(scope Variables) Needs {
	return Needs{needs.Used.Within(scope), needs.Bound.Within(scope), needs.Unbound.Within(scope)}
}

func (needs Needs) key() string {
	return strings.Join(slices.Concat(needs.Used.Sorted(), []string{"|"}, needs.Bound.Sorted(), []string{"|"}, needs.Unbound.Sorted()), " ")
}

func (needs Needs) using(more Variables) Needs {
	needs.Used = needs.Used.With(more)
	return needs
}

// beside returns the needs on one side of a join, where the other side may
// bind the shared variables in its place.
func (needs Needs) beside(shared Variables) Needs {
	return Needs{needs.Used.With(shared), needs.Bound.Without(shared), needs.Unbound}
}

// given returns the needs below a filter.
func (needs Needs) given(conditions []*ast.Filter) Needs {
	below := Needs{needs.Used.With(MentionedIn(conditions...)), needs.Bound.With(), needs.Unbound.With()}
	var demand func(e ast.Expr, wanted bool)
	demand = func(e ast.Expr, wanted bool) {
		call, ok := e.(*ast.Call)
		switch {
		case !ok:
		case call.Function == "!":
			demand(call.Args[0], !wanted)
		case call.Function == "&&" && wanted, call.Function == "||" && !wanted:
			for _, arg := range call.Args {
				demand(arg, wanted)
			}
		case call.Function == "bound" && !wanted:
			below.Unbound = below.Unbound.With(MentionedIn(call))
		case call.Function == "bound":
			below.Bound = below.Bound.With(MentionedIn(call))
		}
	}
	for _, c := range conditions {
		demand(c.Condition, true)
	}
	return below
}
