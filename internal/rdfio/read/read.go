// Package read holds what the readers of all RDF formats share: their options,
// where they send what they find, and their limits.
package read

import (
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// Limits on a document, far above real use.
const (
	// MaxDepth is how deeply brackets, lists and elements may nest.
	MaxDepth = 10_000
	// MaxTokenSize is the size in bytes of the longest term, and of the longest
	// line of N-Triples or N-Quads.
	MaxTokenSize = 256 << 20
)

// Options say how to read one document.
type Options struct {
	Name string // of the document, for diagnostics
	Base string // the IRI that relative references resolve against
	// BlankPrefix goes before every blank node's label, to keep the blank nodes
	// of different documents apart. It must itself be valid as a label, or empty.
	BlankPrefix string
	Strict      bool // no extension and no leniency
	RDF12       bool // Strict means RDF 1.2, and not 1.1. Without Strict both are read
}

// A Sink receives a document in order. All its fields but Quad may be nil.
type Sink struct {
	// Quad's terms are borrowed: they are valid only until it returns. An error
	// ends the reading and is returned as it is.
	Quad func(rdf.Quad) error
	// Line is told, before each Quad, the line on which that ends. A reader that
	// knows no lines does not call it.
	Line func(int)
	// Graph announces a named graph that may have no triples. Its term is
	// borrowed. A graph may be announced many times, or only show in a Quad.
	Graph  func(rdf.Term)
	Prefix func(rdf.Prefix)
	Rule   func(Rule)
	// View gives the text and place of a literal of type g:query, before the
	// Quad that holds it. A reader that knows no places need not call it.
	View func(*source.File)
	// HoldsQuery names the predicates whose plain strings are given to View too.
	HoldsQuery func(predicate rdf.Term) bool
	// Invalid, if set, receives each bad line or statement, and reading goes on
	// after it.
	Invalid func(*source.Diagnostic)
	Warning func(*source.Diagnostic)
}

// A Rule is a CONSTRUCT or INSERT found among the data, not yet parsed.
type Rule = parser.RuleText
