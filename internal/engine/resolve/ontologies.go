package resolve

import (
	"context"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/xmlcatalog"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/graphs"
)

// Ontologies is a catalog that follows owl:imports. It implements [graphs.Ontologies].
type Ontologies struct {
	*Catalog
	// Warnings name the imports that were not found.
	Warnings []*source.Diagnostic

	headers     func(location string) graphs.Headers
	xmlCatalogs map[string]*xmlcatalog.Catalog // by path; nil for one that cannot be read
}

// Ontologies returns c as a catalog that follows owl:imports.
func (c *Catalog) Ontologies(ctx context.Context) *Ontologies {
	return &Ontologies{Catalog: c, headers: c.headerReader(ctx), xmlCatalogs: map[string]*xmlcatalog.Catalog{}}
}

// Headers implements [graphs.Ontologies].
func (o *Ontologies) Headers(location string) graphs.Headers { return o.headers(location) }

// Missing implements [graphs.Ontologies].
func (o *Ontologies) Missing(warning *source.Diagnostic) {
	if !slices.ContainsFunc(o.Warnings, func(known *source.Diagnostic) bool { return known.Message == warning.Message }) {
		o.Warnings = append(o.Warnings, warning)
	}
}

// headerReader returns a function that tells what a loaded document says of ontologies.
func (d *Documents) headerReader(ctx context.Context) func(location string) graphs.Headers {
	known := map[string]graphs.Headers{}
	return func(location string) graphs.Headers {
		if document, loaded := d.Loader.Loaded(location); loaded && known[location] == nil {
			known[location] = graphs.Headers{}
			if document.MayMention(rdf.IRI(vocab.OWL+"Ontology"), rdf.IRI(vocab.OWL+"versionIRI"), rdf.IRI(vocab.OWL+"imports")) {
				known[location] = d.readHeaders(ctx, location)
			}
		}
		return known[location]
	}
}

func (d *Documents) readHeaders(ctx context.Context, location string) graphs.Headers {
	headers := graphs.Headers{}
	each := func(predicate string, object datalog.Term, note func(h *graphs.Header, named rdf.Term)) {
		for _, match := range d.stated(ctx, location, predicate, object) {
			if header := headers[match.graph]; match.term.Kind() == rdf.KindIRI {
				note(&header, match.term)
				headers[match.graph] = header
			}
		}
	}
	declare := func(h *graphs.Header, name rdf.Term) { h.Names = append(h.Names, name.Value()) }
	each(vocab.Type, datalog.Const(rdf.IRI(vocab.OWL+"Ontology")), declare)
	each(vocab.OWL+"versionIRI", datalog.Var("O"), declare)
	each(vocab.OWL+"imports", datalog.Var("O"), func(h *graphs.Header, name rdf.Term) { h.Imports = append(h.Imports, name.Value()) })
	return headers
}

// A mention is a term of a triple, and the graph of that triple.
type mention struct{ term, graph rdf.Term }

// stated returns the objects that a loaded document has for a predicate or, if
// the object is given, the subjects.
func (d *Documents) stated(ctx context.Context, location, predicate string, object datalog.Term) []mention {
	reader, _ := d.Loader.External(datalog.ReadRDF)
	outputs := []datalog.Term{datalog.Var("S"), datalog.Const(rdf.IRI(predicate)), object, datalog.Var("G")}
	var mentions []mention
	for _, width := range []int{datalog.GraphColumn, datalog.GraphColumn + 1} {
		call := datalog.External{Name: datalog.ReadRDF, Inputs: []datalog.Input{datalog.Const(rdf.String(location))}, Outputs: outputs[:width]}
		table, columns, err := reader.(native.Source).Table(ctx, call, d.Terms)
		if err != nil {
			return nil // the run reads the same document, and reports it
		}
		for row := range table.Len() {
			var m mention
			for i, id := range table.Row(row) {
				if columns[i] == datalog.GraphColumn {
					m.graph = d.Terms.Term(id)
				} else {
					m.term = d.Terms.Term(id)
				}
			}
			mentions = append(mentions, m)
		}
	}
	return mentions
}
