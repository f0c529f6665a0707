package algebra

import "github.com/sparql2dl/sparql2dl/parser/ast"

// OfGroup returns the algebra of a group graph pattern (section 18.2.2).
func OfGroup(group *ast.Group) Node {
	node, conditions := withoutFilters(group)
	return filtered(node, conditions)
}

// withoutFilters returns a group's filters apart from the rest, since they
// apply to the whole group wherever they are written.
func withoutFilters(group *ast.Group) (Node, []*ast.Filter) {
	var parts []Node
	var conditions []*ast.Filter
	for _, element := range group.Elements {
		switch e := element.(type) {
		case *ast.Filter:
			conditions = append(conditions, e)
		case *ast.Triples:
			parts = appendTriples(parts, e)
		case *ast.Optional:
			right, own := withoutFilters(e.Group)
			parts = []Node{&LeftJoin{Span: e.Span, Left: joined(parts...), Right: right, Conditions: own}}
		case *ast.Lateral:
			parts = []Node{&Lateral{e.Span, joined(parts...), OfGroup(e.Group)}}
		case *ast.Minus:
			parts = []Node{&Minus{e.Span, joined(parts...), OfGroup(e.Group)}}
		case *ast.Bind:
			parts = []Node{&Extend{e.Span, joined(parts...), e.Variable, e.Expr}}
		default:
			parts = append(parts, ofJoinedElement(e))
		}
	}
	return joined(parts...), conditions
}

func ofJoinedElement(element ast.Pattern) Node {
	switch e := element.(type) {
	case *ast.Union:
		union := &Union{Span: e.Span}
		for _, branch := range e.Branches {
			union.Branches = append(union.Branches, OfGroup(branch))
		}
		return union
	case *ast.Graph:
		return &Graph{e.Span, e.Name, OfGroup(e.Group)}
	case *ast.Values:
		return &Values{e}
	case *ast.Include:
		return &Include{e}
	case *ast.Service:
		return &Service{e}
	case *ast.Subquery:
		return OfQuery(e.Query)
	default:
		return OfGroup(e.(*ast.Group))
	}
}

// appendTriples keeps triples that only a filter separates in one BGP, because
// they share their blank nodes.
func appendTriples(parts []Node, run *ast.Triples) []Node {
	if len(parts) > 0 {
		if last, ok := parts[len(parts)-1].(*BGP); ok {
			last.Triples = append(last.Triples, run.Triples...)
			if last.Span.File == nil {
				last.Span = run.Span
			}
			last.Span = last.Span.To(run.Span)
			return parts
		}
	}
	return append(parts, &BGP{Span: run.Span, Triples: append([]ast.Triple(nil), run.Triples...)})
}

func joined(parts ...Node) Node {
	switch len(parts) {
	case 0:
		return &BGP{}
	case 1:
		return parts[0]
	default:
		return &Join{parts}
	}
}

func filtered(input Node, conditions []*ast.Filter) Node {
	if len(conditions) == 0 {
		return input
	}
	return &Filter{input, conditions}
}
