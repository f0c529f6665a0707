package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/internal/resolver"
)

// A layout records which graphs and datasets the program has come to need.
type layout struct {
	used   []*resolver.Graph
	isUsed map[*resolver.Graph]bool
	// names and quads are the predicates that list a dataset's named graphs
	// and their triples.
	names, quads map[*resolver.Dataset]string
	open         *resolver.Dataset // the command line's, if GRAPH ?g reads it
	hasWriters   bool              // the rules whose templates name a graph are in use
}

func newLayout() layout {
	return layout{isUsed: map[*resolver.Graph]bool{}, names: map[*resolver.Dataset]string{}, quads: map[*resolver.Dataset]string{}}
}

func (l *layout) use(g *resolver.Graph) {
	if !l.isUsed[g] {
		l.isUsed[g], l.used = true, append(l.used, g)
	}
}

// The variables of the rules that move whole triples.
func spog() (s, p, o, g datalog.Term) {
	return datalog.Var("S"), datalog.Var("P"), datalog.Var("O"), datalog.Var("G")
}

func anyTriple(predicate string, graph datalog.Term) datalog.Atom {
	s, p, o, _ := spog()
	return atom(predicate, s, p, o, graph)
}

func files(locations []string) []datalog.Input {
	var in []datalog.Input
	for _, location := range locations {
		in = append(in, datalog.Const(rdf.String(location)))
	}
	return in
}

// defineGraphs adds the data and the rules of each graph in use. Those rules
// may put more graphs in use.
func (t *translator) defineGraphs() {
	var loads section
	for i := 0; i < len(t.layout.used) && t.err == nil; i++ {
		g := t.layout.used[i]
		t.graphs.Import(g)
		loads = append(loads, loadGraph(datalog.Triple, g)...)
		for _, merged := range g.Merges {
			t.layout.use(merged)
			loads = append(loads, rule(anyTriple(datalog.Triple, g.Name), anyTriple(datalog.Triple, merged.Name)))
		}
		if t.isUnion(g) {
			loads = append(loads, t.mergeNamedGraphs(g))
		}
		if t.graphs.IsTarget(g) {
			t.useWriters()
		}
		rules, err := t.graphs.Rules(g)
		if err != nil {
			t.fail(err)
		}
		for _, r := range rules {
			t.translateRule(r, g)
		}
	}
	if t.layout.open != nil || slices.ContainsFunc(t.layout.used, (*resolver.Graph).IsGiven) {
		loads = append(loads, t.loadQuads(datalog.Triple)...)
	}
	t.defineOpenQuads()
	views := t.program.dataset
	t.program.dataset = nil
	t.program.dataset.add("dataset", source.Span{}, loads...)
	t.program.dataset = append(t.program.dataset, views...)
}

// isUnion reports whether g holds the triples of all the command line's named graphs.
func (t *translator) isUnion(g *resolver.Graph) bool {
	return t.UnionGraph && g == t.graphs.Given().Default
}

func (t *translator) mergeNamedGraphs(into *resolver.Graph) datalog.Rule {
	return rule(anyTriple(datalog.Triple, into.Name), anyTriple(t.quadsOf(t.graphs.Given()), datalog.Wildcard()))
}

// useWriters brings in the rules whose templates name a graph.
func (t *translator) useWriters() {
	if !t.layout.hasWriters {
		t.layout.hasWriters = true
		for _, g := range t.graphs.Writers() {
			t.layout.use(g)
		}
	}
}

// hasUnlistedGraphs reports whether only the data can say which named graphs the command line has.
func (t *translator) hasUnlistedGraphs() bool {
	return len(t.graphs.QuadFiles()) > 0 || t.graphs.Unlisted() != nil
}

// loadGraph returns the rule, if any, that reads a graph's own files.
func loadGraph(predicate string, g *resolver.Graph) []datalog.Rule {
	return readDefaultGraphs(predicate, g.Name, g.Files)
}

// loadQuads returns the rule, if any, that reads the graphs named inside files.
func (t *translator) loadQuads(predicate string) []datalog.Rule {
	return readNamedGraphs(predicate, t.graphs.QuadFiles())
}

func readDefaultGraphs(predicate string, into datalog.Term, locations []string) []datalog.Rule {
	if len(locations) == 0 {
		return nil
	}
	s, p, o, _ := spog()
	return []datalog.Rule{rule(anyTriple(predicate, into), external(datalog.ReadRDF, files(locations), s, p, o))}
}

func readNamedGraphs(predicate string, locations []string) []datalog.Rule {
	if len(locations) == 0 {
		return nil
	}
	s, p, o, g := spog()
	return []datalog.Rule{rule(anyTriple(predicate, g), external(datalog.ReadRDF, files(locations), s, p, o, g))}
}

// namedPart returns the dataset that has the same named graphs: all open ones have the command line's.
func (t *translator) namedPart(dataset *resolver.Dataset) *resolver.Dataset {
	if dataset.Open {
		return t.graphs.Given()
	}
	return dataset
}

// namesOf returns the predicate that holds the names of a dataset's named graphs.
func (t *translator) namesOf(dataset *resolver.Dataset) string {
	dataset = t.namedPart(dataset)
	if predicate, ok := t.layout.names[dataset]; ok {
		return predicate
	}
	predicate := t.newPredicate("named")
	t.layout.names[dataset] = predicate
	var rules []datalog.Rule
	for _, m := range dataset.Named {
		rules = append(rules, rule(atom(predicate, datalog.Const(m.Name))))
	}
	_, _, _, g := spog()
	if dataset.Open && len(t.graphs.QuadFiles()) > 0 {
		rules = append(rules, rule(atom(predicate, g), external(datalog.ListGraphs, files(t.graphs.QuadFiles()), g)))
	}
	if dataset.Open && t.graphs.Unlisted() != nil {
		rules = append(rules, rule(atom(predicate, g), anyTriple(t.quadsOf(dataset), g)))
	}
	t.program.dataset.add("the names of the named graphs", source.Span{}, rules...)
	if len(dataset.IfMentioned) > 0 {
		t.admitMentioned(dataset, predicate)
	}
	return predicate
}

// admitMentioned makes a named graph of each known one that the default graph mentions.
func (t *translator) admitMentioned(dataset *resolver.Dataset, names string) {
	t.layout.use(dataset.Default)
	known := t.newPredicate("known")
	var rules []datalog.Rule
	for _, m := range dataset.IfMentioned {
		rules = append(rules, rule(atom(known, datalog.Const(m.Name))))
	}
	_, _, _, g := spog()
	for position := range 3 {
		mention := anyTriple(datalog.Triple, dataset.Default.Name)
		mention.Args[position] = g
		rules = append(rules, rule(atom(names, g), atom(known, g), mention))
	}
	t.program.dataset.add("closed dataset: GRAPH also sees the graphs whose IRIs occur in the default graph", source.Span{}, rules...)
}

// quadsOf returns the predicate that holds the triples of a dataset's named
// graphs. GRAPH ?g reads it in place of triple/4, so that analysis can tell
// which graphs ?g never is.
func (t *translator) quadsOf(dataset *resolver.Dataset) string {
	dataset = t.namedPart(dataset)
	if predicate, ok := t.layout.quads[dataset]; ok {
		return predicate
	}
	predicate := t.newPredicate("quad")
	t.layout.quads[dataset] = predicate
	copyOf := func(m resolver.Member) datalog.Rule {
		t.layout.use(m.Graph)
		return rule(anyTriple(predicate, datalog.Const(m.Name)), anyTriple(datalog.Triple, m.Graph.Name))
	}
	if dataset.Open && t.hasUnlistedGraphs() {
		t.layout.open = dataset
		t.useWriters()
		for _, g := range t.graphs.Importers() {
			t.layout.use(g)
		}
	}
	var rules []datalog.Rule
	for _, m := range dataset.Named {
		if r := copyOf(m); t.layout.open != dataset {
			rules = append(rules, r)
		}
	}
	for _, m := range dataset.IfMentioned {
		r := copyOf(m)
		r.Body = append(r.Body, atom(t.namesOf(dataset), datalog.Const(m.Name)))
		rules = append(rules, r)
	}
	t.program.dataset.add("the triples of the named graphs", source.Span{}, rules...)
	return predicate
}

// defineOpenQuads completes [translator.quadsOf] where only the data says which
// named graphs there are: they are all the graphs that do not go by a symbol.
func (t *translator) defineOpenQuads() {
	if t.layout.open == nil {
		return
	}
	_, _, _, g := spog()
	r := rule(anyTriple(t.layout.quads[t.layout.open], g), anyTriple(datalog.Triple, g))
	for _, used := range t.layout.used {
		if !used.IsGiven() {
			r.Body = append(r.Body, differ(g, used.Name))
		}
	}
	t.program.dataset.add("the triples of the named graphs", source.Span{}, r)
}
