package algebra

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// Variables is a set of variable names.
type Variables map[string]bool

// Sorted returns the names in order.
func (v Variables) Sorted() []string { return slices.Sorted(maps.Keys(v)) }

// With returns the union of v and the others.
func (v Variables) With(others ...Variables) Variables {
	union := Variables{}
	maps.Copy(union, v)
	for _, other := range others {
		maps.Copy(union, other)
	}
	return union
}

// Within returns the names of v that other has too.
func (v Variables) Within(other Variables) Variables {
	return v.where(func(name string) bool { return other[name] })
}

// Without returns the names of v that other lacks.
func (v Variables) Without(other Variables) Variables {
	return v.where(func(name string) bool { return !other[name] })
}

func (v Variables) where(keep func(string) bool) Variables {
	kept := Variables{}
	for name := range v {
		if keep(name) {
			kept[name] = true
		}
	}
	return kept
}

func (v Variables) add(terms ...ast.Term) Variables {
	for _, t := range terms {
		if t.IsVariable() {
			v[t.Variable] = true
		} else if t.Triple != nil {
			v.add(t.Triple.Subject, t.Triple.Predicate, t.Triple.Object)
		}
	}
	return v
}

// Named returns the variables among the terms, and inside those that are triple terms.
func Named(terms ...ast.Term) Variables { return Variables{}.add(terms...) }

// MentionedIn returns the variables written anywhere in the nodes.
func MentionedIn[N ast.Node](nodes ...N) Variables {
	mentioned := Variables{}
	for _, node := range nodes {
		ast.Inspect(node, func(n ast.Node) bool {
			if t, ok := n.(ast.Term); ok {
				mentioned.add(t)
			}
			return true
		})
	}
	return mentioned
}

// Mentioned returns the variables written anywhere in n.
func Mentioned(n Node) Variables {
	mentioned := Variables{}
	Walk(n, func(n Node) { maps.Copy(mentioned, MentionedIn(ownSyntax(n)...)) })
	return mentioned
}

// Walk visits n and every operator below it.
func Walk(n Node, visit func(Node)) {
	visit(n)
	for _, input := range n.inputs() {
		Walk(input, visit)
	}
}

// ownSyntax returns the terms and expressions of n, less those of its inputs.
func ownSyntax(n Node) []ast.Node {
	var own []ast.Node
	switch n := n.(type) {
	case *BGP:
		for _, t := range n.Triples {
			own = append(own, t.Subject, t.Predicate, t.Object)
		}
	case *Values:
		own = appendSyntax(own, n.Variables)
	case *Include:
		own = appendSyntax(own, n.Terms)
	case *Service:
		own = append(own, n.Service)
	case *LeftJoin:
		own = appendSyntax(own, n.Conditions)
	case *Filter:
		own = appendSyntax(own, n.Conditions)
	case *Extend:
		own = append(own, n.Variable, n.Expr)
	case *Graph:
		own = append(own, n.Name)
	case *Group:
		own = appendSyntax(own, n.Keys)
		for _, a := range n.Aggregates {
			own = append(own, a.Aggregate)
		}
	case *Project:
		own = appendSyntax(own, n.Variables)
		for _, key := range n.OrderBy {
			own = append(own, key.Expr)
		}
	}
	return own
}

func appendSyntax[N ast.Node](to []ast.Node, nodes []N) []ast.Node {
	for _, n := range nodes {
		to = append(to, n)
	}
	return to
}

// InScope returns the variables that a solution of n may bind.
func InScope(n Node) Variables { return Variables{}.addInScope(n) }

func (v Variables) addInScope(n Node) Variables {
	switch n := n.(type) {
	case *BGP, *Values, *Include:
		maps.Copy(v, Mentioned(n))
	case *Service:
		v.add(ast.InScope(n.Group)...)
	case *Minus:
		v.addInScope(n.Left)
	case *Extend:
		v.addInScope(n.Input).add(n.Variable)
	case *Graph:
		v.addInScope(n.Input).add(n.Name)
	case *Project:
		v.add(n.Variables...).add(n.Rank)
	case *Group:
		v.add(n.Keys...)
		for _, a := range n.Aggregates {
			v.add(a.Variable)
		}
	default:
		for _, input := range n.inputs() {
			v.addInScope(input)
		}
	}
	return v
}

// Certain returns variables that every solution of n binds.
func Certain(n Node) Variables {
	switch n := n.(type) {
	case *BGP, *Include:
		return Mentioned(n)
	case *Values:
		certain := Named(n.Variables...)
		for _, row := range n.Rows {
			for i, value := range row {
				if !value.IsBound() {
					delete(certain, n.Variables[i].Variable)
				}
			}
		}
		return certain
	case *Service:
		return Variables{}
	case *Join:
		certain := Variables{}
		for _, part := range n.Parts {
			maps.Copy(certain, Certain(part))
		}
		return certain
	case *Lateral:
		return Certain(n.Left).With(Certain(n.Right))
	case *Union:
		certain := Certain(n.Branches[0])
		for _, branch := range n.Branches[1:] {
			certain = certain.Within(Certain(branch))
		}
		return certain
	case *Graph:
		return Certain(n.Input).add(n.Name)
	case *Group:
		return Certain(n.Input).Within(Named(n.Keys...))
	case *Project:
		return Certain(n.Input).Within(Named(n.Variables...))
	}
	return Certain(n.inputs()[0])
}
