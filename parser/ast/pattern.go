package ast

import (
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Node is a part of a query.
type Node interface {
	Source() source.Span
}

// At is the source text of a node.
type At struct{ Span source.Span }

// Source returns the node's text.
func (a At) Source() source.Span { return a.Span }

// A Pattern is one element of a group.
type Pattern interface {
	Node
	isPattern()
}

type (
	// A Group is { … }, with its elements in written order.
	Group struct {
		At
		Elements []Pattern
	}
	// Triples is a run of triple patterns with nothing else between them.
	Triples struct {
		At
		Triples []Triple
	}
	// Optional is OPTIONAL { … }.
	Optional struct {
		At
		Group *Group
	}
	// Lateral is LATERAL { … }, which is matched once for each solution of the
	// elements before it, with that solution's values in place of its variables.
	Lateral struct {
		At
		Group *Group
	}
	// Minus is MINUS { … }.
	Minus struct {
		At
		Group *Group
	}
	// A Union has two or more branches.
	Union struct {
		At
		Branches []*Group
	}
	// Graph is GRAPH name { … }.
	Graph struct {
		At
		Name  Term
		Group *Group
	}
	// Service is SERVICE [SILENT] endpoint { … }.
	Service struct {
		At
		Silent   bool
		Endpoint Term
		Group    *Group
	}
	// Filter is FILTER condition.
	Filter struct {
		At
		Condition Expr
	}
	// Bind is BIND (Expr AS ?variable).
	Bind struct {
		At
		Expr     Expr
		Variable Term
	}
	// Values is a VALUES block. UNDEF is the zero rdf.Term.
	Values struct {
		At
		Variables []Term
		Rows      [][]rdf.Term
	}
	// A Subquery is a SELECT; it is the only element of its group.
	Subquery struct {
		At
		Query *Query
	}
)

func (*Group) isPattern()    {}
func (*Triples) isPattern()  {}
func (*Optional) isPattern() {}
func (*Lateral) isPattern()  {}
func (*Minus) isPattern()    {}
func (*Union) isPattern()    {}
func (*Graph) isPattern()    {}
func (*Service) isPattern()  {}
func (*Filter) isPattern()   {}
func (*Bind) isPattern()     {}
func (*Values) isPattern()   {}
func (*Subquery) isPattern() {}

// A Triple is a triple pattern. Its predicate is a Term unless it is a
// property path of more than one plain step.
type Triple struct {
	Span      source.Span // from the subject, however far back, to the object
	Subject   Term
	Predicate Path
	Object    Term
}

// A Path is a Term, or a property path built from IRI Terms.
type Path interface {
	Node
	isPath()
}

type (
	// Inverse is ^path.
	Inverse struct {
		At
		Path Path
	}
	// A Sequence is two or more paths joined by /.
	Sequence struct {
		At
		Steps []Path
	}
	// An Alternative is two or more paths joined by |.
	Alternative struct {
		At
		Choices []Path
	}
	// Repeat is path? (Zero), path+ (Many) or path* (both).
	Repeat struct {
		At
		Path       Path
		Zero, Many bool
	}
	// Counted is path{Min,Max}: the union of the sequences of those lengths.
	// Max is NoLimit in path{Min,}, which is path{Min}/path*.
	Counted struct {
		At
		Path     Path
		Min, Max int
	}
	// A NegatedSet is !(iri | ^iri | …).
	NegatedSet struct {
		At
		Forward, Backward []rdf.Term
	}
)

func (Term) isPath()         {}
func (*Inverse) isPath()     {}
func (*Sequence) isPath()    {}
func (*Alternative) isPath() {}
func (*Repeat) isPath()      {}
func (*Counted) isPath()     {}
func (*NegatedSet) isPath()  {}
