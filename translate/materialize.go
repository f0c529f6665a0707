package translate

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate/internal/resolver"
)

// An Extent says which triples of a dataset to materialise.
type Extent uint8

// The extents.
const (
	AllTriples       Extent = iota // the true ones
	InferredTriples                // the true ones that no file states
	UndefinedTriples               // those that are neither true nor false
)

// Dataset returns the program that prints the command line's dataset with all
// that its rules add.
func Dataset(extent Extent, opts Options) (*Translation, error) {
	t := newTranslator(opts)
	dataset, err := t.graphs.ForQuery(nil, false)
	if err != nil {
		return nil, err
	}
	t.layout.use(dataset.Default)
	_, _, _, g := spog()
	rules := []datalog.Rule{rule(anyTriple(result, dataset.Default.Name), anyTriple(datalog.Triple, dataset.Default.Name))}
	output := datalog.Output{Form: datalog.Construct, Atom: rules[0].Head, Undefined: extent == UndefinedTriples}
	if len(dataset.Named) > 0 || t.hasUnlistedGraphs() {
		output.Atom = anyTriple(result, g)
		rules = append(rules, rule(output.Atom, anyTriple(t.quadsOf(dataset), g)))
	}
	if extent == InferredTriples {
		t.defineStated(dataset)
		for i, r := range rules {
			rules[i].Body = append(r.Body, datalog.Negation{Atom: atom(stated, r.Head.Args...), OfTruth: true})
		}
	}
	t.program.query.add("the triples to print", source.Span{}, rules...)
	return t.finish(output)
}

// stated is triple/4 before any rule has added to it.
const stated = "stated"

func (t *translator) defineStated(dataset *resolver.Dataset) {
	t.graphs.Import(dataset.Default)
	rules := loadGraph(stated, dataset.Default)
	for _, m := range dataset.Named {
		t.graphs.Import(m.Graph)
		rules = append(rules, loadGraph(stated, m.Graph)...)
	}
	rules = append(rules, t.loadQuads(stated)...)
	if t.UnionGraph {
		rules = append(rules, rule(anyTriple(stated, dataset.Default.Name), anyTriple(stated, datalog.Wildcard())))
	}
	t.program.query.add("what the files state", source.Span{}, rules...)
}
