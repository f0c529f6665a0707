package algebra

import (
	"fmt"

	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// Needs says what the rest of a rule asks of a pattern's solutions.
type Needs struct {
	Used    Variables // are looked at
	Bound   Variables // a solution that leaves one unbound is thrown away
	Unbound Variables // a solution that binds one is thrown away
}

// ResolveOptionals removes the negation that OPTIONAL would bring into a rule
// without need. An OPTIONAL that nothing depends on is dropped. One with a
// variable that must be bound becomes a join. One with a variable that must be
// unbound keeps only its unmatched solutions.
//
// Dropping is more than an optimisation: "b or not b" is undefined wherever b
// is. Duplicates are not preserved. Calls on one node that return the same
// choices return the same tree. Outer are the variables that an enclosing
// EXISTS may have given a value.
func ResolveOptionals(n Node, needs Needs, outer Variables) (resolved Node, choices string) {
	r := resolver{outer: outer}
	resolved = r.resolve(n, needs)
	return resolved, r.choices
}

type resolver struct {
	outer   Variables
	choices string
}

func (r *resolver) chose(choice string, n Node) { r.choices += fmt.Sprintf("%s %p,", choice, n) }

func (r *resolver) resolve(n Node, needs Needs) Node {
	switch n := n.(type) {
	case *LeftJoin:
		return r.leftJoin(n, needs)
	case *Filter:
		return &Filter{r.resolve(n.Input, needs.given(n.Conditions)), n.Conditions}
	case *Join:
		return &Join{r.joinParts(n.Parts, needs)}
	case *Union:
		union := &Union{Span: n.Span}
		for _, branch := range n.Branches {
			union.Branches = append(union.Branches, r.resolve(branch, needs))
		}
		return union
	case *Minus:
		left := r.resolve(n.Left, needs.using(InScope(n.Right)))
		return &Minus{n.Span, left, r.resolve(n.Right, Needs{Used: InScope(n.Left)})}
	case *Extend:
		if !needs.Used[n.Variable.Variable] {
			r.chose("drop", n)
			return r.resolve(n.Input, needs)
		}
		return &Extend{n.Span, r.resolve(n.Input, needs.using(MentionedIn(n.Expr))), n.Variable, n.Expr}
	case *Graph:
		return &Graph{n.Span, n.Name, r.resolve(n.Input, needs.beside(Named(n.Name)))}
	case *Project:
		if n.IsSliced() { // every solution counts, as in a Group
			return n
		}
		visible, project := Named(n.Variables...), *n
		project.Input = r.resolve(n.Input, Needs{needs.Used.Within(visible), needs.Bound.Within(visible), needs.Unbound.Within(visible)})
		return &project
	}
	return n
}

func (r *resolver) leftJoin(n *LeftJoin, needs Needs) Node {
	right := InScope(n.Right)
	if len(right.Without(Certain(n.Left)).Within(needs.Used)) == 0 {
		r.chose("drop", n)
		return r.resolve(n.Left, needs)
	}
	left := InScope(n.Left)
	own := right.Without(left).Without(r.outer)
	if len(own.Within(needs.Bound)) > 0 {
		r.chose("join", n)
		return r.resolve(filtered(&Join{[]Node{n.Left, n.Right}}, n.Conditions), needs)
	}
	resolved := *n
	if len(own.Within(Certain(n.Right)).Within(needs.Unbound)) > 0 {
		r.chose("not", n)
		resolved.OnlyUnmatched = true
	}
	needs = needs.using(MentionedIn(n.Conditions...))
	resolved.Left = r.resolve(n.Left, Needs{Used: needs.Used.With(right), Bound: needs.Bound.Without(right), Unbound: needs.Unbound.Without(right)})
	// Throwing away a solution of the right side would make an unmatched one.
	resolved.Right = r.resolve(n.Right, Needs{Used: needs.Used.With(left)})
	return &resolved
}

func (r *resolver) joinParts(parts []Node, needs Needs) []Node {
	inScope, holders := make([]Variables, len(parts)), map[string]int{}
	for i, part := range parts {
		inScope[i] = InScope(part)
		for name := range inScope[i] {
			holders[name]++
		}
	}
	resolved := make([]Node, len(parts))
	for i, part := range parts {
		shared := inScope[i].where(func(name string) bool { return holders[name] > 1 })
		resolved[i] = r.resolve(part, needs.beside(shared))
	}
	return resolved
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
