package resolver

import (
	"maps"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// close makes each FROM graph a named graph too, and offers every other
// graph that the default graph could mention. Whether it does is left to the
// program, since rules may derive the mention.
func (r *Resolver) close(dataset *Dataset, clauses []ast.From) error {
	for _, c := range clauses {
		if c.Construct == nil {
			if err := r.addMember(dataset, c.IRI, ""); err != nil {
				return at(c.Span, err)
			}
		}
	}
	offered := map[rdf.Term]bool{}
	for _, m := range dataset.Named {
		offered[m.Name] = true
	}
	offer := func(name rdf.Term, graph *Graph) {
		if !offered[name] && (!dataset.Open || !graph.IsGiven()) {
			offered[name] = true
			dataset.IfMentioned = append(dataset.IfMentioned, Member{name, graph})
		}
	}
	for _, m := range r.given.Named {
		offer(m.Name, m.Graph)
	}
	byText := func(a, b rdf.Term) int { return strings.Compare(a.Value(), b.Value()) }
	for _, name := range slices.SortedFunc(maps.Keys(r.inQuads), byText) {
		offer(name, r.GivenGraph(name))
	}
	for _, location := range r.filesOf(dataset.Default) {
		for _, iri := range r.catalog.Mentioned(location) {
			// A mention is no promise of a document, so one that cannot be had is no error.
			if graph, err := r.find(iri, location); err == nil {
				offer(rdf.IRI(iri), graph)
			}
		}
	}
	return nil
}

func (r *Resolver) filesOf(graph *Graph) []string {
	files := slices.Clone(graph.Files)
	for _, merged := range graph.Merges {
		files = append(files, merged.Files...)
		if merged.IsGiven() {
			files = append(files, r.quadFiles...)
		}
	}
	return files
}
