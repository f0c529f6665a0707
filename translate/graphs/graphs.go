// Package graphs works out which graphs a query reads and what each is made
// of: files, other graphs, and rules.
//
// Every graph has a name in the last column of triple/4. A named graph of the
// command line goes by its IRI, and every other graph by a symbol, so a graph
// that some FROM clause brings in is never mistaken for one of them. Rules are
// parsed only when their graph is asked for.
package graphs

import (
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Sources are the documents of the command line, by location.
type Sources struct {
	Data  []string
	Named []NamedSource
	Rules []string
	// Changed, if set, is a document whose triples take the place of those of Data
	// and Named, as between the operations of an update. Their rules still apply.
	Changed string
	// Ready are rules that stand in no document. Like those of Rules, they add
	// to the query's default graph.
	Ready []ReadyRule
	// Parsed, if it is not nil, keeps their rules from one translation to the next.
	Parsed Parsed
}

// All returns the location of every document.
func (s Sources) All() []string {
	locations := slices.Concat(s.Data, s.Rules)
	for _, named := range s.Named {
		locations = append(locations, named.Location)
	}
	return locations
}

// A ReadyRule is a rule that is already a syntax tree.
type ReadyRule struct {
	Query *ast.Query // a CONSTRUCT
	Name  string     // what messages call it; may be empty
	// Order ranks it under the ordered semantics. A document's rules have order 0.
	Order int
	// Referrer is the document that its FROM clauses are resolved from, if any.
	Referrer string
}

// A NamedSource is a document whose triples go to a named graph.
type NamedSource struct {
	IRI, Location string
}

// A Catalog knows the documents.
type Catalog interface {
	// Inspect tells what a document holds besides plain triples.
	Inspect(location string) Contents
	// Locate finds the document for a graph's IRI. The referrer is the
	// document that asks for it, or "" if the query does.
	Locate(iri, referrer string) (location string, err error)
	// Mentioned lists the IRIs in a document that may name further documents.
	Mentioned(location string) []string
}

// plainFiles is the catalog of those who give none: each source holds only
// triples, and no other document can be found.
type plainFiles struct{}

func (plainFiles) Inspect(string) Contents   { return Contents{} }
func (plainFiles) Mentioned(string) []string { return nil }

func (plainFiles) Locate(iri, _ string) (string, error) {
	return "", fmt.Errorf("no document is known for %s", rdf.IRI(iri))
}

// Contents is what a document holds besides plain triples.
type Contents struct {
	// Unread says that nothing is known yet. The translation is then only good
	// for learning what to read.
	Unread bool
	Graphs []rdf.Term
	// IsGraph, if not nil, has the same names as Graphs, and spares going through them.
	IsGraph map[rdf.Term]bool
	Rules   []parser.RuleText
	// Views are the g:definedBy statements of the default graph, with their
	// subject as Graph. They count if the document is loaded under that name.
	Views []parser.RuleText
	// Undefined is the location of its undefined triples, if it can have any.
	Undefined string
}

// A Graph is a set of triples under one name in triple/4.
type Graph struct {
	Name   datalog.Term
	Files  []string // whose default graphs it holds
	Merges []*Graph // whose triples it holds
	// Undefined are the locations of triples that are neither in it nor absent.
	Undefined []string

	written []writtenRule
	nested  []Rule
	ready   []ReadyRule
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
	// Name and Order are those of a [ReadyRule].
	Name  string
	Order int
}

type writtenRule struct {
	parser.RuleText
	referrer string
}
