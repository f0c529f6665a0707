package resolver

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sparql2dl/sparql2dl/translate/graphs"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// ForQuery returns the dataset of the query itself: that of its FROM clauses,
// or else the command line's. Either way the rule files add to its default
// graph. It is called once, before [Resolver.For].
func (r *Resolver) ForQuery(clauses []ast.From, closed bool) (*Dataset, error) {
	dataset := r.given
	if len(clauses) > 0 {
		var err error
		if dataset, err = r.build(clauses, ""); err != nil {
			return nil, err
		}
		r.queried = dataset.Default
	}
	dataset.Default.Name = datalog.DefaultGraph()
	for _, location := range r.sources.Rules {
		r.addDocument(dataset.Default, location)
	}
	dataset.Default.ready = r.sources.Ready
	if closed {
		return dataset, r.close(dataset, clauses)
	}
	return dataset, nil
}

// ForUpdate is [Resolver.ForQuery] for the pattern of an update. WITH names a
// graph of the command line, which is empty if the request is about to make it.
func (r *Resolver) ForUpdate(m *ast.Modify, closed bool) (*Dataset, error) {
	if len(m.Using) > 0 || !m.With.Value.IsBound() {
		return r.ForQuery(m.Using, closed)
	}
	r.targets.named[m.With.Value] = true // so that it is not taken for a document
	dataset, err := r.ForQuery([]ast.From{{Span: m.With.Span, IRI: m.With.Value.Value()}}, false)
	if err == nil {
		dataset.Named, dataset.Open = r.given.Named, true
	}
	return dataset, err
}

// Document finds the document that LOAD names, as for a FROM clause.
func (r *Resolver) Document(ref ast.GraphRef) (location string, contents graphs.Contents, err error) {
	if location, err = r.catalog.Locate(ref.IRI, ""); err != nil {
		return "", graphs.Contents{}, at(ref.Span, err)
	}
	return location, r.catalog.Inspect(location), nil
}

// locate returns the document for a graph's IRI, or "" if the IRI stands for a
// named graph of the command line.
func (r *Resolver) locate(iri, referrer string) (string, error) {
	if r.isGiven(rdf.IRI(iri)) {
		return "", nil
	}
	location, err := r.catalog.Locate(iri, referrer)
	if err != nil && r.targets.unlisted != nil { // a rule may make the graph
		return "", nil
	}
	return location, err
}

// For returns the dataset that the FROM clauses of a rule or a nested ASK
// describe. Equal clauses get the same dataset, so graphs that name each other
// in a cycle are resolved once.
func (r *Resolver) For(clauses []ast.From, referrer string) (*Dataset, error) {
	var key strings.Builder
	key.WriteString(referrer)
	for _, c := range clauses {
		fmt.Fprintf(&key, " %t %q %p", c.Named, c.IRI, c.Construct)
	}
	if dataset, ok := r.datasets[key.String()]; ok {
		return dataset, nil
	}
	dataset, err := r.build(clauses, referrer)
	if err != nil {
		return nil, err
	}
	if merge := dataset.Default; len(merge.Merges) == 1 && len(merge.Files) == 0 && len(merge.nested) == 0 {
		dataset.Default = merge.Merges[0]
	} else {
		merge.Name = r.newSymbol("from")
	}
	r.datasets[key.String()] = dataset
	return dataset, nil
}

// build returns a dataset whose default graph has no name yet.
func (r *Resolver) build(clauses []ast.From, referrer string) (*Dataset, error) {
	dataset := &Dataset{}
	dataset.Default = &Graph{home: dataset}
	for _, c := range clauses {
		var err error
		switch {
		case c.Construct != nil:
			dataset.Default.nested = append(dataset.Default.nested, Rule{Query: c.Construct, Home: r.given, Referrer: referrer})
		case c.Named:
			err = r.addMember(dataset, c.IRI, referrer)
		default:
			err = r.merge(dataset.Default, c.IRI, referrer)
		}
		if err != nil {
			return nil, at(c.Span, err)
		}
	}
	return dataset, nil
}

// merge adds a graph to a default graph. The rules of a document then stand in
// the merged graph, like those of a file given as data; a named graph's do not.
func (r *Resolver) merge(into *Graph, iri, referrer string) error {
	location, err := r.locate(iri, referrer)
	if err != nil {
		return err
	}
	if location != "" && len(r.viewsOf(rdf.IRI(iri), location)) == 0 {
		r.addDocument(into, location)
		return nil
	}
	graph, err := r.find(iri, referrer)
	if err == nil && !slices.Contains(into.Merges, graph) {
		into.Merges = append(into.Merges, graph)
	}
	return err
}

func (r *Resolver) addMember(dataset *Dataset, iri, referrer string) error {
	graph, err := r.find(iri, referrer)
	if member := (Member{rdf.IRI(iri), graph}); err == nil && !slices.Contains(dataset.Named, member) {
		dataset.Named = append(dataset.Named, member)
	}
	return err
}

// find returns the named graph for an IRI: a loaded one, or else a document.
func (r *Resolver) find(iri, referrer string) (*Graph, error) {
	name := rdf.IRI(iri)
	location, err := r.locate(iri, referrer)
	if err != nil {
		return nil, err
	}
	if location == "" {
		return r.GivenGraph(name), nil
	}
	if r.byFile[name] == nil {
		graph := alone(name, r.newSymbol("document"))
		r.addDocument(graph, location)
		graph.written = append(graph.written, r.viewsOf(name, location)...)
		r.byFile[name] = graph
	}
	return r.byFile[name], nil
}

// at places a catalog's error at the clause that caused it.
func at(clause source.Span, err error) error {
	placed := clause.Errorf("%v", err)
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		placed.Message, placed.Hint = d.Message, d.Hint
	}
	return placed
}
