package translate

import (
	"fmt"

	"github.com/zeebo/xxh3"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/source"
)

// Snapshot returns the program for all that a query without FROM can see: a
// fact (S, P, O, G) for each triple, and (null, null, null, G) for each named
// graph, since one may be empty.
func Snapshot(opts Options) (*Translation, error) {
	t := newTranslator(opts)
	dataset, err := t.graphs.ForQuery(nil, opts.ClosedDataset)
	if err != nil {
		return nil, err
	}
	t.layout.use(dataset.Default)
	_, _, _, g := spog()
	null := datalog.Null()
	t.program.query.add("the dataset as a query sees it", source.Span{},
		rule(anyTriple(result, dataset.Default.Name), anyTriple(datalog.Triple, dataset.Default.Name)),
		rule(anyTriple(result, g), anyTriple(t.quadsOf(dataset), g)),
		rule(atom(result, null, null, null, g), atom(t.namesOf(dataset), g)))
	return t.finish(datalog.Output{Form: datalog.Construct, Atom: anyTriple(result, g)})
}

// Graph returns the program for the triples of one graph of the command line,
// by its name in triple/4.
func Graph(name datalog.Term, opts Options) (*Translation, error) {
	t := newTranslator(opts)
	dataset, err := t.graphs.ForQuery(nil, opts.ClosedDataset)
	if err != nil {
		return nil, err
	}
	graph := dataset.Default
	if name != graph.Name {
		graph = t.graphs.GivenGraph(name.Value)
	}
	t.layout.use(graph)
	s, p, o, _ := spog()
	t.program.query.add("the graph", source.Span{}, rule(atom(result, s, p, o), anyTriple(datalog.Triple, name)))
	return t.finish(datalog.Output{Form: datalog.Construct, Atom: atom(result, s, p, o)})
}

// labelByPlace numbers the blank nodes and the volatile calls of a rule after
// where it is written, and not after what was translated before it. Any two
// programs then make the same terms of that rule, and never those of another.
// It returns the function that goes back to counting.
func (t *translator) labelByPlace(r *ast.Query, document string) (restore func()) {
	const sitesPerRule = 1 << 20
	at := r.Span.Position()
	place := xxh3.HashString(fmt.Sprintln(document, at.Line, at.Column, r.Span.Text())) % (1 << 42)
	for i, triple := range r.Template {
		for j, node := range blankNodesOf(triple.Subject, triple.Object) {
			t.skolems[skolemKey{r.Span, node}] = datalog.Symbol(fmt.Sprintf("b%x_%d_%d", place, i, j))
		}
	}
	counted := t.sites
	t.sites = int64(place+1) * sitesPerRule
	return func() { t.sites = counted }
}
