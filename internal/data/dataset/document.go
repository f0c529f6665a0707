package dataset

import (
	"slices"
	"sync"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Document is what was kept of one file or stream. It never changes. Its
// exported fields are the same whatever the filter was.
type Document struct {
	Name string // for messages
	Path string // empty unless it came from a file or from "-"
	Base string

	Graphs   []rdf.Term   // the named graphs, empty ones too
	Prefixes []rdf.Prefix // each name with its last declaration
	// Rules has the CONSTRUCTs among the triples, and each view that a named
	// graph defines for itself.
	Rules []read.Rule
	// DefaultViews has the g:definedBy statements of the default graph, each with
	// its subject as Graph. One is a rule only where the document is loaded as
	// the graph of that name.
	DefaultViews []read.Rule
	// IdleViews has the g:definedBy statements that can be no more than triples.
	IdleViews []IdleView
	// These tell of rules that loading does not run: a triple with sh:rule, or with swrl:body.
	HasSHACLRules, HasSWRLRules bool
	// Imports are the objects of owl:imports, and Ontologies the IRIs of the ontologies
	// in the document, in any graph and whether or not those triples are kept.
	Imports, Ontologies []string

	Triples int64 // how many were read, kept or not
	Quads   int64 // how many of those were in named graphs
	Skipped int64 // how many invalid lines or statements were passed over

	loader      *Loader
	serial      int // tells it from the others of its loader and the layers below
	kept        Filter
	isEmptyFile bool // and so worth a warning

	// A small document is a list, and has tables only if it is queried by itself.
	isSmall bool
	few     []Quad
	graphs  []store.ID
	once    sync.Once
	tables  *facts
}

func (d *Document) facts() *facts {
	d.once.Do(func() {
		if d.isSmall {
			d.tables = factsOfSmall([]*Document{d})
		}
	})
	return d.tables
}

// MayMention reports false if none of the terms is in a triple that was kept.
// It builds no table, and so may report true of a large document regardless.
func (d *Document) MayMention(terms ...rdf.Term) bool {
	return slices.ContainsFunc(terms, func(term rdf.Term) bool {
		id, known := d.loader.terms.Lookup(term)
		return known && (!d.isSmall || slices.ContainsFunc(d.few, func(q Quad) bool { return slices.Contains(q[:3], id) }))
	})
}

// An IdleView is a g:definedBy statement that stands in a graph other than its
// subject, or whose object is not of type g:query.
type IdleView struct {
	Subject, Graph rdf.Term
	Typed          bool
	Query          *source.File // nil unless the reader knows its place
}

// Vocabulary returns the predicates and the classes of the triples that were
// kept, in all graphs. It may repeat some.
func (d *Document) Vocabulary() (predicates, classes []rdf.Term) {
	terms := d.loader.terms
	rdfType, _ := terms.Lookup(rdf.IRI(vocab.Type))
	seen := map[store.ID]bool{}
	if d.isSmall {
		for _, q := range d.few {
			if !seen[q[1]] {
				seen[q[1]], predicates = true, append(predicates, terms.Term(q[1]))
			}
			if q[1] == rdfType {
				classes = append(classes, terms.Term(q[2]))
			}
		}
		return predicates, classes
	}
	for arity, s := range []*section{tripleArity: d.facts().triples, quadArity: d.facts().quads} {
		if s == nil {
			continue
		}
		for _, predicate := range s.predicates {
			predicates = append(predicates, terms.Term(predicate))
		}
		for row := range slices.Chunk(s.of(rdfType).cells(), arity) {
			if class := row[objectColumn]; !seen[class] {
				seen[class], classes = true, append(classes, terms.Term(class))
			}
		}
	}
	return predicates, classes
}
