package resolver

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sparql2dl/sparql2dl/translate/graphs"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A Resolver finds the graphs and datasets of one translation.
type Resolver struct {
	sources graphs.Sources
	catalog graphs.Catalog
	syntax  parser.Options

	given     *Dataset
	queried   *Graph // the default graph of the query, if FROM makes it another
	targets   targets
	quadFiles []string
	added     map[graphFile]bool
	inQuads   map[rdf.Term]bool
	anyUnread bool

	byName   map[rdf.Term]*Graph // the named graphs of the command line
	byFile   map[rdf.Term]*Graph // documents that FROM NAMED brings in
	datasets map[string]*Dataset
	symbols  map[string]int
}

// A graphFile is a document in a graph or, with no graph, among the files of quads.
type graphFile struct {
	graph    *Graph
	location string
}

// New returns a Resolver for the command line's documents. Rules are
// parsed with the given options, and their own base and prefixes.
func New(sources graphs.Sources, catalog graphs.Catalog, syntax parser.Options) *Resolver {
	if sources.Parsed == nil {
		sources.Parsed = graphs.Parsed{}
	}
	if catalog == nil {
		catalog = plainFiles{}
	}
	r := &Resolver{
		sources: sources, catalog: catalog, syntax: syntax,
		inQuads: map[rdf.Term]bool{}, byName: map[rdf.Term]*Graph{}, byFile: map[rdf.Term]*Graph{},
		added: map[graphFile]bool{}, datasets: map[string]*Dataset{}, symbols: map[string]int{},
	}
	r.given = &Dataset{Open: true}
	r.given.Default = &Graph{Name: datalog.Symbol("given"), home: r.given}
	for _, location := range sources.Data {
		r.addDocument(r.given.Default, location)
		r.addNamedGraphs(location)
	}
	for _, named := range sources.Named {
		graph := r.member(rdf.IRI(named.IRI))
		r.addDocument(graph, named.Location)
		graph.written = append(graph.written, r.viewsOf(graph.Name.Value, named.Location)...)
		r.addNamedGraphs(named.Location)
	}
	for _, location := range sources.Rules {
		r.addNamedGraphs(location)
	}
	if sources.Changed != "" {
		r.replaceTriples()
	}
	r.findTargets()
	return r
}

// replaceTriples keeps of the data and the named sources only their rules.
func (r *Resolver) replaceTriples() {
	r.given.Default.Files, r.quadFiles, r.inQuads = []string{r.sources.Changed}, nil, map[rdf.Term]bool{}
	r.given.Named = slices.DeleteFunc(r.given.Named, func(m Member) bool {
		m.Graph.Files = nil
		if len(m.Graph.written) > 0 {
			r.inQuads[m.Name] = true
			return false
		}
		delete(r.byName, m.Name)
		return true
	})
	for _, location := range append([]string{r.sources.Changed}, r.sources.Rules...) {
		names := r.catalog.Inspect(location).Graphs
		if len(names) > 0 {
			r.quadFiles = append(r.quadFiles, location)
		}
		for _, name := range names {
			r.inQuads[name] = true
		}
	}
}

// Given returns the dataset of the command line.
func (r *Resolver) Given() *Dataset { return r.given }

// QuadFiles returns the documents of the command line that have named graphs.
func (r *Resolver) QuadFiles() []string { return r.quadFiles }

// addDocument adds a document's default graph, with its rules, to graph.
func (r *Resolver) addDocument(graph *Graph, location string) {
	if r.added[graphFile{graph, location}] {
		return
	}
	r.added[graphFile{graph, location}] = true
	graph.Files = append(graph.Files, location)
	contents := r.catalog.Inspect(location)
	if contents.Undefined != "" {
		graph.Undefined = append(graph.Undefined, contents.Undefined)
	}
	for _, rule := range contents.Rules {
		if !rule.Graph.IsBound() {
			graph.written = append(graph.written, writtenRule{rule, location})
		}
	}
}

func (r *Resolver) addNamedGraphs(location string) {
	contents := r.catalog.Inspect(location)
	r.anyUnread = r.anyUnread || contents.Unread
	hasGraphs := contents.Unread || len(contents.Graphs) > 0
	if !hasGraphs || r.added[graphFile{nil, location}] {
		return
	}
	r.added[graphFile{nil, location}] = true
	r.quadFiles = append(r.quadFiles, location)
	if contents.IsGraph != nil && len(r.sources.Data) == 1 && len(r.sources.Named)+len(r.sources.Rules) == 0 {
		r.inQuads = contents.IsGraph // only read from here on, since there is no other document
	} else {
		for _, name := range contents.Graphs {
			r.inQuads[name] = true
		}
	}
	for _, rule := range contents.Rules {
		if rule.Graph.IsBound() {
			graph := r.member(rule.Graph)
			graph.written = append(graph.written, writtenRule{rule, location})
		}
	}
}

func (r *Resolver) viewsOf(name rdf.Term, location string) []writtenRule {
	var views []writtenRule
	for _, view := range r.catalog.Inspect(location).Views {
		if view.Graph == name {
			views = append(views, writtenRule{view, location})
		}
	}
	return views
}

// member returns a named graph of the command line, and lists it in its dataset.
func (r *Resolver) member(name rdf.Term) *Graph {
	_, listed := r.byName[name]
	graph := r.GivenGraph(name)
	if !listed {
		r.given.Named = append(r.given.Named, Member{name, graph})
	}
	return graph
}

// GivenGraph returns the command line's graph of that name, which is empty if
// there is none.
func (r *Resolver) GivenGraph(name rdf.Term) *Graph {
	if r.byName[name] == nil {
		r.byName[name] = alone(name, datalog.Const(name))
	}
	return r.byName[name]
}

// alone returns a named graph whose rules see nothing else.
func alone(name rdf.Term, column datalog.Term) *Graph {
	graph := &Graph{Name: column}
	graph.home = &Dataset{Default: graph, Named: []Member{{name, graph}}}
	return graph
}

func (r *Resolver) isGiven(name rdf.Term) bool {
	graph := r.byName[name]
	return r.anyUnread || r.inQuads[name] || r.targets.named[name] || graph != nil && len(graph.Files) > 0
}

func (r *Resolver) newSymbol(stem string) datalog.Term {
	r.symbols[stem]++
	return datalog.Symbol(fmt.Sprint(stem, r.symbols[stem]))
}

// Rules returns the rules that add to graph.
func (r *Resolver) Rules(graph *Graph) ([]Rule, error) {
	rules := slices.Clone(graph.nested)
	for _, written := range graph.written {
		query, err := r.parse(written.RuleText)
		if err != nil {
			return nil, err
		}
		rules = append(rules, Rule{Query: query, Home: graph.home, Referrer: written.referrer})
	}
	for _, ready := range graph.ready {
		rules = append(rules, Rule{Query: ready.Query, Home: graph.home, Referrer: ready.Referrer, Name: ready.Name, Order: ready.Order})
	}
	slices.SortStableFunc(rules, func(a, b Rule) int { return cmp.Compare(a.Order, b.Order) })
	return rules, nil
}

func (r *Resolver) parse(rule parser.RuleText) (*ast.Query, error) {
	if query, ok := r.sources.Parsed[rule.File]; ok {
		return query, nil
	}
	query, err := parser.ParseRule(rule, r.syntax)
	if err == nil {
		r.sources.Parsed[rule.File] = query
	}
	return query, err
}

// plainFiles is the catalog of those who give none: each source holds only
// triples, and no other document can be found.
type plainFiles struct{}

func (plainFiles) Inspect(string) graphs.Contents { return graphs.Contents{} }
func (plainFiles) Mentioned(string) []string      { return nil }

func (plainFiles) Locate(iri, _ string) (string, error) {
	return "", fmt.Errorf("no document is known for %s", rdf.IRI(iri))
}
