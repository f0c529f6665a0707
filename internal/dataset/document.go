package dataset

import (
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/internal/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Document is what was kept of one file or stream. It never changes. Its
// exported fields are the same whatever the filter was.
type Document struct {
	Name string // for messages
	Path string // empty unless it came from a file or from "-"
	Base string

	Graphs   []rdf.Term     // the named graphs, empty ones too
	Prefixes []vocab.Prefix // each name with its last declaration
	// Rules has the CONSTRUCTs among the triples, and each view that a named
	// graph defines for itself.
	Rules []read.Rule
	// DefaultViews has the g:definedBy statements of the default graph, each with
	// its subject as Graph. One is a rule only where the document is loaded as
	// the graph of that name.
	DefaultViews []read.Rule

	Triples int64 // how many were read, kept or not
	Skipped int64 // how many invalid lines or statements were passed over

	loader *Loader
	serial int // tells it from the others of its loader and the layers below
	kept   Filter
	facts  *facts
}
