package translate

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/source"
)

// EveryGraph is [Dataset] with the graphs that rules make with FROM as well. Its
// output is all of triple/4.
func EveryGraph(opts Options) (*Translation, error) {
	t := newTranslator(opts)
	dataset, err := t.graphs.ForQuery(nil, false)
	if err != nil {
		return nil, err
	}
	t.layout.use(dataset.Default)
	if len(dataset.Named) > 0 || t.hasUnlistedGraphs() {
		t.quadsOf(dataset)
	}
	_, _, _, g := spog()
	t.program.query.add("the triples of every graph", source.Span{}, rule(anyTriple(result, g), anyTriple(datalog.Triple, g)))
	return t.finish(datalog.Output{Form: datalog.Construct, Atom: anyTriple(result, g)})
}
