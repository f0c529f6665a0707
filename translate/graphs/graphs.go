// Package graphs tells the translation where the data and the rules are: [Sources]
// lists the documents, and a [Catalog] says what is in them and finds further ones.
// The translation itself reads no file.
package graphs

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/source"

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

// Parsed holds the rules that have been parsed, by their text.
type Parsed map[*source.File]*ast.Query

// Ontologies is a [Catalog] under a regime that follows owl:imports.
type Ontologies interface {
	// Headers tells what a document says of ontologies: nothing while it is unread.
	Headers(location string) Headers
	// Redirect returns the IRI that the catalog-v001.xml beside a document has
	// for an ontology.
	Redirect(name, location string) (target string, found bool)
	// Missing is told of each import that cannot be found, perhaps more than once.
	Missing(warning *source.Diagnostic)
}

// Headers has a Header for each graph of a document that has one, with the zero
// term for its default graph.
type Headers map[rdf.Term]Header

// A Header lists the IRIs of the ontologies that a graph is, and of those that it imports.
type Header struct {
	Names, Imports []string
}
