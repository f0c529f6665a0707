// Package algebra is the SPARQL algebra (section 18.2 of the standard): a
// query as a tree of operators, each with one meaning. Expressions stay as the
// parser made them, except that aggregates become variables.
package algebra

import (
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Node is an operator. It denotes a bag of solutions.
type Node interface {
	// inputs returns the operators that this one combines.
	inputs() []Node
}

type (
	// A BGP matches triple patterns and paths. With none, it has one empty solution.
	BGP struct {
		Span    source.Span
		Triples []ast.Triple
		// Anchors are plain triple patterns, from here or nearby, that the ends of
		// its paths match in every solution that counts (anchors.go).
		Anchors []ast.Triple
	}
	// Values is an inline table.
	Values struct{ *ast.Values }
	// Include matches the rows of a shared relation.
	Include struct{ *ast.Include }
	// Service is a pattern that another endpoint answers.
	Service struct{ *ast.Service }
	// A Join combines the compatible solutions of its parts.
	Join struct{ Parts []Node }
	// A LeftJoin is OPTIONAL; the Conditions are the filters of its group.
	LeftJoin struct {
		Span        source.Span
		Left, Right Node
		Conditions  []*ast.Filter
		// OnlyUnmatched keeps only the solutions of Left that nothing extends.
		OnlyUnmatched bool
	}
	// A Lateral matches Right once for each solution of Left, with its values.
	Lateral struct {
		Span        source.Span
		Left, Right Node
	}
	// Minus drops the solutions of Left that agree with one of Right.
	Minus struct {
		Span        source.Span
		Left, Right Node
	}
	// A Union has the solutions of all its branches.
	Union struct {
		Span     source.Span
		Branches []Node
	}
	// A Filter keeps the solutions for which every condition is true.
	Filter struct {
		Input      Node
		Conditions []*ast.Filter
	}
	// Extend binds one more variable.
	Extend struct {
		Span     source.Span
		Input    Node
		Variable ast.Term
		Expr     ast.Expr
	}
	// Graph matches its input in a named graph.
	Graph struct {
		Span  source.Span
		Name  ast.Term
		Input Node
	}
	// A Group has one solution for each value of its keys, and exactly one if
	// it has no keys.
	Group struct {
		Input      Node
		Keys       []ast.Term
		Aggregates []Aggregate
	}
	// Project applies the solution modifiers: it sorts, keeps the Variables,
	// drops duplicates and takes a slice, in that order.
	Project struct {
		Span          source.Span
		Input         Node
		OrderBy       []ast.OrderKey
		Variables     []ast.Term
		Distinct      bool
		Offset, Limit int64
		// Rank, if it is a variable, is bound to each row's place in the order.
		Rank ast.Term
	}
)

// An Aggregate binds a variable of a Group.
type Aggregate struct {
	Variable ast.Term
	*ast.Aggregate
}

// IsSliced reports whether n numbers its rows, for a LIMIT, an OFFSET or its Rank.
func (n *Project) IsSliced() bool {
	return n.Offset > 0 || n.Limit != ast.NoLimit || n.Rank.IsVariable()
}

func (*BGP) inputs() []Node        { return nil }
func (*Values) inputs() []Node     { return nil }
func (*Include) inputs() []Node    { return nil }
func (*Service) inputs() []Node    { return nil }
func (n *Join) inputs() []Node     { return n.Parts }
func (n *LeftJoin) inputs() []Node { return []Node{n.Left, n.Right} }
func (n *Lateral) inputs() []Node  { return []Node{n.Left, n.Right} }
func (n *Minus) inputs() []Node    { return []Node{n.Left, n.Right} }
func (n *Union) inputs() []Node    { return n.Branches }
func (n *Filter) inputs() []Node   { return []Node{n.Input} }
func (n *Extend) inputs() []Node   { return []Node{n.Input} }
func (n *Graph) inputs() []Node    { return []Node{n.Input} }
func (n *Group) inputs() []Node    { return []Node{n.Input} }
func (n *Project) inputs() []Node  { return []Node{n.Input} }
