package ast

import "github.com/sparql2dl/sparql2dl/rdf"

// An Expr is a Term, *Call, *Exists, *Aggregate or *PatternAggregate.
type Expr interface {
	Node
	isExpr()
}

// A Term is a variable, a constant, or a triple term with parts to match or to
// fill in. A blank node is a constant; one written without a label has a label
// that starts with "-", unique in its query.
type Term struct {
	At
	Variable string // without ? or $; empty for a constant
	Value    rdf.Term
	Triple   *TripleTerm // in place of both; only among triples, never in an expression
}

// A TripleTerm is <<( subject predicate object )>> with a variable or a blank
// node in it. One of constants alone is the Value of its Term.
type TripleTerm struct{ Subject, Predicate, Object Term }

// IsVariable reports whether t is a variable.
func (t Term) IsVariable() bool { return t.Variable != "" }

type (
	// A Call applies an operator or a function. Function is one of
	//   - an operator: || && ! = != < <= > >= + - * /, where + and - may be
	//     unary and || and && take two or more arguments;
	//   - "!!", the truth value of its argument as SPARQL 1.2 defines it;
	//   - "in", whose first argument is the value sought; NOT IN is ! of it;
	//   - a built-in's keyword in lower case, with "iri" for URI and "isiri"
	//     for isURI;
	//   - an absolute IRI.
	Call struct {
		At
		Function string
		Args     []Expr
		Distinct bool // iri(DISTINCT …), which only a custom aggregate accepts
	}
	// Exists is EXISTS { … } or a nested ASK. NOT EXISTS is ! of it.
	Exists struct {
		At
		Dataset []From
		Group   *Group
	}
	// An Aggregate is a standard aggregate over the groups of its query.
	Aggregate struct {
		At
		Function  string // count, sum, min, max, avg, sample or group_concat
		Distinct  bool
		Arg       Expr       // nil for COUNT(*)
		Separator string     // of group_concat; " " unless given
		OrderBy   []OrderKey // of group_concat
	}
	// A PatternAggregate is AGG(?v, … : pattern).
	PatternAggregate struct {
		At
		Function  string // count, sum, min, max, avg, or the IRI of a custom aggregate
		Variables []Term
		Group     *Group
	}
)

func (Term) isExpr()              {}
func (*Call) isExpr()             {}
func (*Exists) isExpr()           {}
func (*Aggregate) isExpr()        {}
func (*PatternAggregate) isExpr() {}
