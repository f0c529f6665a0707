package lint

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A binding is what is known of a variable in the solutions of a pattern.
type binding struct {
	at    ast.Term // where the pattern first has it
	kinds kinds    // of its values
	gap   *gap     // nil if every solution binds it
}

// bindings are the variables in scope. An operator owns those of its inputs,
// and changes them in place.
type bindings map[string]binding

// A walker goes up the algebra.
type walker struct {
	*report
	// outer has what an EXISTS or an aggregate over a pattern substitutes in it.
	outer []bindings
}

func checkScopes(r *report) {
	w := walker{report: r}
	solutions := w.pattern(algebra.OfQuery(r.query))
	for _, target := range r.query.Described {
		w.expression(target, solutions, "so it describes nothing")
	}
	for _, triple := range r.query.Template {
		w.template(triple, solutions)
	}
}

func (w walker) pattern(node algebra.Node) bindings {
	switch n := node.(type) {
	case *algebra.BGP:
		return ofTriples(n.Triples)
	case *algebra.Values:
		return ofValues(n.Values)
	case *algebra.Include:
		found := bindings{}
		for _, v := range variablesIn(n.Include) {
			found[v.Variable] = binding{at: v, kinds: anyKind}
		}
		return found
	case *algebra.Service:
		return w.service(n)
	case *algebra.Join:
		joined := w.pattern(n.Parts[0])
		for _, part := range n.Parts[1:] {
			w.join(joined, w.pattern(part))
		}
		return joined
	case *algebra.LeftJoin:
		return w.optional(n)
	case *algebra.Lateral:
		left := w.pattern(n.Left)
		for name, b := range w.within(left).pattern(n.Right) {
			if given, ok := left[name]; !ok || given.gap != nil {
				left[name] = b
			}
		}
		return left
	case *algebra.Minus:
		return w.minus(n)
	case *algebra.Union:
		return w.union(n)
	case *algebra.Filter:
		return w.filter(w.pattern(n.Input), n.Conditions)
	case *algebra.Extend:
		return w.extend(n)
	case *algebra.Graph:
		inside := w.pattern(n.Input)
		if n.Name.IsVariable() {
			w.join(inside, bindings{n.Name.Variable: {at: n.Name, kinds: resources}})
		}
		return inside
	case *algebra.Group:
		return w.group(n)
	default:
		return w.project(n.(*algebra.Project))
	}
}

func ofTriples(triples []ast.Triple) bindings {
	found := bindings{}
	for _, t := range triples {
		for _, part := range [...]ast.Node{t.Subject, t.Predicate, t.Object} {
			for _, v := range variablesIn(part) {
				if !found.has(v.Variable) {
					found[v.Variable] = binding{at: v, kinds: anyKind}
				}
			}
		}
	}
	return found
}

func variablesIn(node ast.Node) (variables []ast.Term) {
	ast.Inspect(node, func(n ast.Node) bool {
		if v, ok := n.(ast.Term); ok && v.IsVariable() {
			variables = append(variables, v)
		}
		return true
	})
	return variables
}

// within returns the walker for a pattern that is given the values of solutions.
func (w walker) within(solutions bindings) walker {
	return walker{w.report, append(slices.Clip(w.outer), solutions)}
}

func (b bindings) has(name string) bool {
	_, ok := b[name]
	return ok
}

func ofValues(values *ast.Values) bindings {
	found := bindings{}
	for i, v := range values.Variables {
		b := binding{at: v}
		for _, row := range values.Rows {
			if b.kinds |= kindOf(row[i]); row[i] == (rdf.Term{}) {
				b.gap = &gap{values.Span, undefInValues}
			}
		}
		found[v.Variable] = b
	}
	return found
}

func (w walker) service(n *algebra.Service) bindings {
	found := w.pattern(algebra.OfGroup(n.Group))
	if n.Silent {
		found.mayLack(&gap{n.Span, silentService})
	}
	return found
}

func (w walker) filter(solutions bindings, conditions []*ast.Filter) bindings {
	for _, c := range conditions {
		w.expression(c.Condition, solutions, "so this condition cannot test it")
	}
	for _, c := range conditions {
		solutions.require(c.Condition)
	}
	return solutions
}

func (w walker) extend(n *algebra.Extend) bindings {
	solutions := w.pattern(n.Input)
	w.expression(n.Expr, solutions, "so this expression has no value for it")
	b := binding{at: n.Variable, kinds: w.kindsOf(n.Expr, solutions)}
	if !w.hasValue(n.Expr, solutions) {
		b.gap = &gap{n.Span, failingExpression}
	}
	solutions[n.Variable.Variable] = b
	return solutions
}

func (w walker) group(n *algebra.Group) bindings {
	rows, groups := w.pattern(n.Input), bindings{}
	for _, key := range n.Keys {
		groups[key.Variable] = w.carried(key, rows, "so grouping by it does nothing")
	}
	for _, a := range n.Aggregates {
		w.expression(a.Arg, rows, "so this aggregate has no values")
		for _, key := range a.OrderBy {
			w.expression(key.Expr, rows, "so it orders nothing")
		}
		b := binding{at: a.Variable, kinds: literals}
		picksOne := a.Function == "min" || a.Function == "max" || a.Function == "sample"
		if picksOne || !isKeyword(a.Function) {
			b.kinds = anyKind
		}
		if a.Function != "count" && (!picksOne || len(n.Keys) == 0 || !w.hasValue(a.Arg, rows)) {
			b.gap = &gap{a.Span, failingAggregate}
		}
		groups[a.Variable.Variable] = b
	}
	return groups
}

func (w walker) project(n *algebra.Project) bindings {
	// What a subquery does not select is its own, whatever it is called.
	inner := walker{report: w.report}
	if len(w.outer) > 0 {
		inner.outer = []bindings{{}}
		for _, v := range n.Variables {
			if b, ok := w.lookUp(v.Variable, nil); ok {
				inner.outer[0][v.Variable] = b
			}
		}
	}
	rows, selected := inner.pattern(n.Input), bindings{}
	for _, key := range n.OrderBy {
		inner.expression(key.Expr, rows, "so it orders nothing")
	}
	for _, v := range n.Variables {
		selected[v.Variable] = inner.carried(v, rows, "so its column is always empty")
	}
	return selected
}

// carried returns the binding of a variable that GROUP BY or SELECT passes on.
func (w walker) carried(v ast.Term, from bindings, consequence string) binding {
	if b, ok := from[v.Variable]; ok {
		return b
	}
	w.expression(v, from, consequence)
	return binding{at: v, kinds: anyKind, gap: &gap{v.Span, neverBound}}
}

// expression checks each variable of e, and each pattern in it.
func (w walker) expression(e ast.Expr, solutions bindings, consequence string) {
	inside := w.within(solutions)
	ast.Inspect(e, func(node ast.Node) bool {
		switch n := node.(type) {
		case ast.Term:
			if _, ok := w.lookUp(n.Variable, solutions); n.IsVariable() && !ok {
				w.unbound(n, consequence)
			}
		case *ast.Exists:
			inside.pattern(algebra.OfGroup(n.Group))
			return false
		case *ast.PatternAggregate:
			rows := inside.pattern(algebra.OfGroup(n.Group))
			for _, v := range n.Variables {
				inside.expression(v, rows, "so this aggregate has no values for it")
			}
			return false
		}
		return true
	})
}

// lookUp finds a variable among the solutions, or else in an enclosing pattern.
func (w walker) lookUp(name string, solutions bindings) (binding, bool) {
	b, ok := solutions[name]
	for i := len(w.outer) - 1; i >= 0 && !ok; i-- {
		b, ok = w.outer[i][name]
	}
	return b, ok
}

func (w walker) optional(n *algebra.LeftJoin) bindings {
	left, right := w.pattern(n.Left), w.pattern(n.Right)
	w.checkJoin(left, right)
	both := w.within(left)
	for name, b := range both.filter(right, n.Conditions) {
		if b.gap = (&gap{n.Span, onlyInOptional}); left.has(name) {
			b.at, b.kinds, b.gap = left[name].at, b.kinds|left[name].kinds, left[name].gap
		}
		left[name] = b
	}
	return left
}

func (w walker) minus(n *algebra.Minus) bindings {
	left, right := w.pattern(n.Left), w.pattern(n.Right)
	switch shared := sharedBy(left, right); {
	case len(shared) > 1: // a single one must be bound on both sides, under every join
		w.checkJoin(left, right)
	case len(shared) == 0 && w.isNews(subject{at: n.Span}):
		w.warn(n.Span, "this MINUS shares no variable with what stands before it, so it removes nothing").
			advise("put it after a pattern that has one of its variables, or write FILTER NOT EXISTS { ... }")
	}
	return left
}

func (w walker) union(n *algebra.Union) bindings {
	all, branches := bindings{}, map[string]int{}
	for _, branch := range n.Branches {
		for name, b := range w.pattern(branch) {
			if earlier, ok := all[name]; ok {
				if b.at, b.kinds = earlier.at, b.kinds|earlier.kinds; earlier.gap != nil {
					b.gap = earlier.gap
				}
			}
			all[name] = b
			branches[name]++
		}
	}
	some := maps.Clone(all)
	maps.DeleteFunc(some, func(name string, _ binding) bool { return branches[name] == len(n.Branches) })
	some.mayLack(&gap{n.Span, notInEveryBranch})
	maps.Copy(all, some)
	return all
}
