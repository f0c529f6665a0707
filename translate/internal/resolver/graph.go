// Package resolver works out which graphs a query reads and what each is made
// of: files, other graphs, and rules.
//
// Every graph has a name in the last column of triple/4. A named graph of the
// command line goes by its IRI, and every other graph by a symbol, so a graph
// that some FROM clause brings in is never mistaken for one of them. Rules are
// parsed only when their graph is asked for.
package resolver

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// A Graph is a set of triples under one name in triple/4.
type Graph struct {
	Name   datalog.Term
	Files  []string // whose default graphs it holds
	Merges []*Graph // whose triples it holds
	// Undefined are the locations of triples that are neither in it nor absent.
	Undefined []string

	written []writtenRule
	nested  []Rule
	ready   []graphs.ReadyRule
	home    *Dataset // what its rules read unless they say otherwise
}

// IsGiven reports whether g is a named graph of the command line, to which
// files of quads may add.
func (g *Graph) IsGiven() bool { return !datalog.IsSymbol(g.Name.Value) }

// A Dataset is a default graph and named graphs.
type Dataset struct {
	Default *Graph
	Named   []Member
	// Open says that every named graph of the command line is a member. Named
	// lists those that have a file or rules of their own.
	Open bool
	// IfMentioned are members only if the default graph mentions their name.
	IfMentioned []Member
}

// A Member is a named graph of a dataset.
type Member struct {
	Name  rdf.Term
	Graph *Graph
}

// A Rule is a CONSTRUCT query that adds to a graph.
type Rule struct {
	Query *ast.Query
	// Home is what the rule reads if it has no FROM clause.
	Home *Dataset
	// Referrer is the document that the rule stands in, if any.
	Referrer string
	// Name and Order are those of a [graphs.ReadyRule].
	Name  string
	Order int
}

type writtenRule struct {
	parser.RuleText
	referrer string
}
