package rulegraph

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/strongsafety"
)

// readKinds tells, by where a predicate or a path starts, whether it is read
// under negation or in an OPTIONAL.
type readKinds map[source.Span]EdgeKind

func startOf(s source.Span) source.Span { return source.Span{File: s.File, Start: s.Start} }

func (k readKinds) of(read strongsafety.Access) EdgeKind {
	switch kind := k[startOf(read.Span)]; {
	case read.Marked:
		return Aggregate
	case kind != "":
		return kind
	}
	return Read
}

func (k readKinds) noteQuery(q *ast.Query, kind EdgeKind) {
	ast.InspectQuery(q, k.visitor(kind, nil))
}

// visitor notes all below a node as of one kind, or of a stronger one. A filter
// around the node demands that the absent variables be unbound.
func (k readKinds) visitor(kind EdgeKind, absent []string) func(ast.Node) bool {
	return func(node ast.Node) bool {
		var below []ast.Node
		inner, stillAbsent := kind, absent
		switch n := node.(type) {
		case *ast.Group:
			stillAbsent, below = slices.Concat(absent, demandedUnbound(n)), nodes(n.Elements)
		case *ast.Minus:
			inner, below = Negation, []ast.Node{n.Group}
		case *ast.Optional:
			inner, below = optionalKind(n, kind, absent), []ast.Node{n.Group}
		case *ast.Call:
			if below = nodes(n.Args); n.Function != "&&" && n.Function != "||" {
				inner = Negation // the falsity of an EXISTS in there matters too
			}
		case *ast.Bind:
			inner, below = Negation, []ast.Node{n.Expr}
		default:
			k[startOf(node.Source())] = kind
			return true
		}
		for _, n := range below {
			ast.Inspect(n, k.visitor(inner, stillAbsent))
		}
		return false
	}
}

func optionalKind(optional *ast.Optional, around EdgeKind, absent []string) EdgeKind {
	isAbsent := func(v ast.Term) bool { return slices.Contains(absent, v.Variable) }
	if around == Negation || len(absent) > 0 && slices.ContainsFunc(ast.InScope(optional), isAbsent) {
		return Negation
	}
	return Optional
}

// demandedUnbound returns the variables that a group's filters test with !BOUND.
func demandedUnbound(group *ast.Group) (names []string) {
	visit := func(node ast.Node) bool {
		call, isCall := node.(*ast.Call)
		if !isCall || call.Function != "!" {
			return isCall
		}
		if bound, ok := call.Args[0].(*ast.Call); ok && bound.Function == "bound" {
			names = append(names, bound.Args[0].(ast.Term).Variable)
		}
		return false
	}
	for _, element := range group.Elements {
		if filter, ok := element.(*ast.Filter); ok {
			ast.Inspect(filter.Condition, visit)
		}
	}
	return names
}

func nodes[N ast.Node](all []N) []ast.Node {
	converted := make([]ast.Node, len(all))
	for i, n := range all {
		converted[i] = n
	}
	return converted
}
