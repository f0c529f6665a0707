package lint

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// A pattern is well-designed if no variable that only an OPTIONAL or only some
// branches of a UNION bind is used outside them. What matters in that is that
// no join meets an unbound value, for only there do the three joins differ. So
// this file asks just that, which also covers UNDEF, BIND and subqueries, and
// lets a filter test such a variable in peace.

// A gap is a reason why a variable may be unbound.
type gap struct {
	at    source.Span
	cause cause
}

type cause uint8

const (
	onlyInOptional cause = iota
	notInEveryBranch
	undefInValues
	failingExpression
	failingAggregate
	silentService
	neverBound
)

func (g *gap) explain(name string) (reason, remedy string) {
	at := line(g.at)
	require := fmt.Sprintf("put the part that binds it in { } together with FILTER (BOUND(?%s))", name)
	switch g.cause {
	case onlyInOptional:
		return fmt.Sprintf("the OPTIONAL on line %d may leave it unbound", at),
			"nest its other uses in that OPTIONAL, or give it another name there and choose with COALESCE"
	case notInEveryBranch:
		return fmt.Sprintf("not every branch of the UNION on line %d binds it", at),
			"bind it in every branch, or move its other uses into the branches that do"
	case undefInValues:
		return fmt.Sprintf("the VALUES on line %d has UNDEF for it", at), "give it a value in every row, or compare the values in a FILTER"
	case failingExpression:
		return fmt.Sprintf("the expression on line %d may fail and leave it unbound", at), "give it a fallback with COALESCE, or " + require
	case failingAggregate:
		return fmt.Sprintf("the aggregate on line %d may have no value", at), "give it a fallback with COALESCE, or " + require
	case silentService:
		return fmt.Sprintf("the SERVICE SILENT on line %d may fail and leave it unbound", at), require
	default:
		return fmt.Sprintf("line %d passes it on without a value", at), "bind it there, or leave it out"
	}
}

// join adds the right side's variables to the left's.
func (w walker) join(left, right bindings) {
	w.checkJoin(left, right)
	for name, b := range right {
		if earlier, ok := left[name]; ok {
			if b.at, b.kinds = earlier.at, b.kinds|earlier.kinds; earlier.gap == nil {
				b.gap = nil
			}
		}
		left[name] = b
	}
}

// checkJoin warns of each variable that both sides have, and either may leave unbound.
func (w walker) checkJoin(left, right bindings) {
	for _, name := range sharedBy(left, right) {
		why := cmp.Or(left[name].gap, right[name].gap)
		if why == nil || algebra.IsInternal(name) || !w.isNews(subject{mistake: "join", name: name}) {
			continue
		}
		reason, remedy := why.explain(name)
		w.warn(right[name].at.Span, "?%s makes the pattern not well-designed: it is joined here, but %s", name, reason).
			advise("where it is unbound it matches every value, and --join b, c and s differ;\n%s", remedy)
	}
}

func sharedBy(left, right bindings) (names []string) {
	for name := range right {
		if left.has(name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func (b bindings) mayLack(why *gap) {
	for name, one := range b {
		one.gap = cmp.Or(one.gap, why)
		b[name] = one
	}
}

// require notes the variables that are bound wherever a condition is true.
func (b bindings) require(condition ast.Expr) {
	if call, ok := condition.(*ast.Call); ok && (call.Function == "&&" || call.Function == "bound") {
		for _, arg := range call.Args {
			b.require(arg)
		}
		return
	}
	b.requireValue(condition)
}

// requireValue notes the variables without which an expression is an error.
func (b bindings) requireValue(e ast.Expr) {
	switch e := e.(type) {
	case ast.Term:
		if known, ok := b[e.Variable]; ok {
			known.gap = nil
			b[e.Variable] = known
		}
	case *ast.Call:
		if isKeyword(e.Function) && !slices.Contains([]string{"&&", "||", "bound", "coalesce", "if", "in"}, e.Function) {
			for _, arg := range e.Args {
				b.requireValue(arg)
			}
		}
	}
}

// hasValue reports whether e is sure not to be an error.
func (w walker) hasValue(e ast.Expr, solutions bindings) bool {
	has := func(arg ast.Expr) bool { return w.hasValue(arg, solutions) }
	switch e := e.(type) {
	case ast.Term:
		b, inScope := w.lookUp(e.Variable, solutions)
		return !e.IsVariable() || inScope && b.gap == nil
	case *ast.PatternAggregate:
		return e.Function == "count"
	case *ast.Call:
		switch e.Function {
		case "bound", "now", "rand", "uuid", "struuid":
			return true
		case "bnode":
			return len(e.Args) == 0
		case "coalesce":
			return slices.ContainsFunc(e.Args, has)
		case "isiri", "isblank", "isliteral", "isnumeric", "sameterm":
			return has(e.Args[0]) && has(e.Args[len(e.Args)-1])
		case "if":
			return isTruthValue(e.Args[0]) && has(e.Args[0]) && has(e.Args[1]) && has(e.Args[2])
		case "!":
			return isTruthValue(e.Args[0]) && has(e.Args[0])
		}
		return false
	}
	_, isExists := e.(*ast.Exists)
	return isExists
}

func isTruthValue(e ast.Expr) bool {
	call, isCall := e.(*ast.Call)
	_, isExists := e.(*ast.Exists)
	return isExists || isCall && slices.Contains([]string{"!", "bound", "isiri", "isblank", "isliteral", "isnumeric", "sameterm"}, call.Function)
}
