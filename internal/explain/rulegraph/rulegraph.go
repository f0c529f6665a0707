// Package rulegraph shows how rules depend on one another.
//
// A [Graph] is plain data, fit for JSON. Arrows lead from each predicate or
// class to the rules that read it, and from each rule to what it writes: the
// graph on which strong safety is decided. A [Builder] makes one from SPARQL++
// (sparql.go) and from HEX programs (hex.go), and dot.go writes it for Graphviz.
package rulegraph

import "github.com/sparql2dl/sparql2dl/rdf"

// A Graph has its nodes and edges in an order that only the input decides.
type Graph struct {
	Nodes []Node `json:"nodes"`
	Edges []Edge `json:"edges"`
}

// A Node is a rule, a query, or a kind of triple in one RDF graph.
type Node struct {
	Kind  NodeKind `json:"kind"`
	Label string   `json:"label"`
	// Term is the predicate or the class, unless the node stands for any.
	Term rdf.Term `json:"-"`
	// Group is the RDF graph of a predicate or class, or the file of a HEX predicate.
	Group string `json:"group,omitempty"`
	// File and Line place a rule or a query.
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
	// Refused says that the node lies on a forbidden cycle.
	Refused bool `json:"refused,omitempty"`
}

// A NodeKind says what a node stands for.
type NodeKind string

// The kinds of node.
const (
	Predicate NodeKind = "predicate"
	Class     NodeKind = "class"
	Rule      NodeKind = "rule"
	Query     NodeKind = "query"
	Schema    NodeKind = "schema" // a statement that acts as a rule under entailment
)

// An Edge joins two nodes, given by their index.
type Edge struct {
	From int      `json:"from"`
	To   int      `json:"to"`
	Kind EdgeKind `json:"kind"`
	// Refused says that the edge lies on a forbidden cycle.
	Refused bool `json:"refused,omitempty"`
}

// An EdgeKind says how triples pass along an edge.
type EdgeKind string

// The kinds of edge. The first four lead to a rule, and the next two from one.
const (
	Read      EdgeKind = "read"
	Optional  EdgeKind = "optional"
	Negation  EdgeKind = "negation"
	Aggregate EdgeKind = "aggregate" // or LIMIT or OFFSET
	Write     EdgeKind = "write"
	NewValue  EdgeKind = "new-value"
	// Overlap leads from what is written to what is read, where one of the two
	// is "any predicate" or "any class".
	Overlap EdgeKind = "overlap"
)
