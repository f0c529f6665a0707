package resolver

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/translate/graphs"

	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// A placedHeader is a header and the document that it stands in.
type placedHeader struct {
	graphs.Header
	location string
}

// headersOf returns the headers among a graph's own triples.
func (r *Resolver) headersOf(graph *Graph, ontologies graphs.Ontologies) []placedHeader {
	var headers []placedHeader
	if graph.IsGiven() {
		for _, location := range r.quadFiles {
			headers = append(headers, placedHeader{ontologies.Headers(location)[graph.Name.Value], location})
		}
	}
	for _, location := range graph.Files {
		headers = append(headers, placedHeader{ontologies.Headers(location)[rdf.Term{}], location})
	}
	return headers
}

// Importers returns the graphs in files of quads that import an ontology.
func (r *Resolver) Importers() []*Graph {
	ontologies, followsImports := r.catalog.(graphs.Ontologies)
	if !followsImports {
		return nil
	}
	var importers []*Graph
	for _, name := range r.namesWithHeaders(ontologies) {
		graph := r.GivenGraph(name)
		if slices.ContainsFunc(r.headersOf(graph, ontologies), func(h placedHeader) bool { return len(h.Imports) > 0 }) {
			importers = append(importers, graph)
		}
	}
	return importers
}

// namesWithHeaders returns the named graphs of the command line that may be ontologies.
func (r *Resolver) namesWithHeaders(ontologies graphs.Ontologies) []rdf.Term {
	names := map[rdf.Term]bool{}
	for _, m := range r.given.Named {
		names[m.Name] = true
	}
	for _, location := range r.quadFiles {
		for name := range ontologies.Headers(location) {
			names[name] = true
		}
	}
	delete(names, rdf.Term{})
	return slices.SortedFunc(maps.Keys(names), func(a, b rdf.Term) int { return cmp.Compare(a.String(), b.String()) })
}

// Import adds to a graph the ontologies that it imports, and those that they do.
// Doing so twice changes nothing.
func (r *Resolver) Import(graph *Graph) {
	ontologies, followsImports := r.catalog.(graphs.Ontologies)
	if !followsImports {
		return
	}
	seen := map[string]bool{graph.Name.Value.Value(): true}
	importers := map[string][]string{} // the documents through which each was imported, outermost first
	for done := 0; ; {
		headers := r.headersOf(graph, ontologies)[done:]
		if len(headers) == 0 {
			return
		}
		done += len(headers)
		for _, header := range headers {
			for _, name := range header.Names {
				seen[name] = true
			}
		}
		for _, header := range headers {
			chain := append(slices.Clip(importers[header.location]), header.location)
			before := len(graph.Files)
			for _, name := range header.Imports {
				if seen[name] {
					continue
				}
				seen[name] = true
				if err := r.importOne(graph, name, chain, ontologies); err != nil {
					ontologies.Missing(notImported(name, header.location, err))
				}
			}
			for _, location := range graph.Files[before:] {
				importers[location] = chain
			}
		}
	}
}

// importOne finds an ontology as FROM finds a graph, except that a loaded graph or
// file which declares that ontology, and then a catalog, come before a document
// of that name. The chain of importers ends with the one that names it.
func (r *Resolver) importOne(into *Graph, name string, chain []string, ontologies graphs.Ontologies) error {
	referrer := chain[len(chain)-1]
	if r.isGiven(rdf.IRI(name)) {
		return r.merge(into, name, referrer)
	}
	declares := func(h placedHeader) bool { return slices.Contains(h.Names, name) }
	for _, location := range r.sources.Data {
		if declares(placedHeader{Header: ontologies.Headers(location)[rdf.Term{}]}) {
			r.addDocument(into, location)
			return nil
		}
	}
	for _, graphName := range r.namesWithHeaders(ontologies) {
		if graph := r.GivenGraph(graphName); slices.ContainsFunc(r.headersOf(graph, ontologies), declares) {
			if !slices.Contains(into.Merges, graph) {
				into.Merges = append(into.Merges, graph)
			}
			return nil
		}
	}
	// As in Protégé, the catalog of the outermost ontology serves all its imports.
	// It may name what that ontology could have imported itself.
	for _, location := range chain {
		if target, found := ontologies.Redirect(name, location); found {
			return r.merge(into, target, location)
		}
	}
	return r.merge(into, name, referrer)
}

func notImported(name, location string, cause error) *source.Diagnostic {
	warning := &source.Diagnostic{Position: source.Position{File: location}, Message: cause.Error()}
	if d, ok := errors.AsType[*source.Diagnostic](cause); ok {
		warning.Message, warning.Hint = d.Message, d.Hint
	}
	warning.Message = "owl:imports " + rdf.IRI(name).String() + " is left out, so answers may be missing: " + warning.Message
	return warning
}
