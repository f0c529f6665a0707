// Package ast is the syntax tree of SPARQL++.
//
// Abbreviations are gone from it: IRIs are absolute, and predicate lists,
// [ ], collections, reifiers and annotations are plain triples. Every parsed
// node knows its source text; one that is built by hand may have no span.
package ast

import (
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Form is the kind of answer that a query asks for.
type Form uint8

// The query forms.
const (
	Select Form = iota
	Ask
	Construct
	Describe
)

// A Query is a whole query, a subquery, a rule or a nested CONSTRUCT.
type Query struct {
	Span     source.Span // from the form's keyword to the end
	Form     Form
	Version  string // as VERSION declares it, if at all
	Base     string
	Prefixes []rdf.Prefix // those in force, in the order of declaration

	Distinct, Reduced bool
	Star              bool             // SELECT * or DESCRIBE *
	Projection        []Projection     // of SELECT
	Template          []TemplateTriple // of CONSTRUCT; filled in for CONSTRUCT WHERE too
	Described         []Term           // of DESCRIBE

	Dataset []From
	Where   *Group // empty, not nil, for a DESCRIBE that has none

	GroupBy       []GroupKey
	Having        []Expr
	OrderBy       []OrderKey
	Offset, Limit int64 // Limit is NoLimit if absent, and 0 is LIMIT 0; both saturate
	Values        *Values
}

// NoLimit is the Limit of a query without a LIMIT clause.
const NoLimit = -1

// A Projection is ?variable, or (Expr AS ?variable).
type Projection struct {
	Span     source.Span
	Variable Term
	Expr     Expr // nil for a bare variable
}

// A TemplateTriple is one triple of a template. Subject and Object
// are a Term unless they are computed.
type TemplateTriple struct {
	Span      source.Span
	Subject   Expr
	Predicate Term
	Object    Expr
	Graph     Term // the zero Term outside GRAPH { … }
}

// HasGraph reports whether t stands inside GRAPH { … }.
func (t TemplateTriple) HasGraph() bool { return t.Graph.IsVariable() || t.Graph.Value.IsBound() }

// Parts returns the subject, the predicate, the object and, if t has one, the graph.
func (t TemplateTriple) Parts() []Expr {
	if t.HasGraph() {
		return []Expr{t.Subject, t.Predicate, t.Object, t.Graph}
	}
	return []Expr{t.Subject, t.Predicate, t.Object}
}

// A From is FROM iri, FROM NAMED iri, or FROM { CONSTRUCT … }.
type From struct {
	Span      source.Span
	Named     bool
	IRI       string
	Construct *Query // in place of IRI
}

// A GroupKey is an expression to group by, named if written (Expr AS ?v).
type GroupKey struct {
	Expr Expr
	As   *Term
}

// An OrderKey is an expression to sort by.
type OrderKey struct {
	Expr       Expr
	Descending bool
}
