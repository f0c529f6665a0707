package why

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// blankLabels numbers blank nodes as materialize does: in order of appearance
// in the sorted dataset. Those that it does not print come after.
type blankLabels struct {
	blanks.Numbering
	areOwn bool // the dataset is too large to tell what materialize would print
}

// blankLabels sorts the triples with blank nodes, so it waits until one is met.
func (x *explainer) blankLabels() *blankLabels {
	if x.labels == nil {
		x.labels = &blankLabels{}
		for _, table := range x.wholeDataset() {
			x.labelNodesOf(table)
		}
	}
	return x.labels
}

func (x *explainer) wholeDataset() []*store.Table {
	if x.Whole == nil {
		return x.printed
	}
	certain, undefined, err := x.Whole(x.ctx)
	if x.fail(err); certain == nil {
		x.labels.areOwn = true
		return nil
	}
	return []*store.Table{certain, undefined}
}

func (x *explainer) labelNodesOf(table *store.Table) {
	hasBlank := func(id store.ID) bool { return blanks.Any(x.Terms.Term(id)) }
	var inDefault, inNamed []uint32
	for row := range table.Len() {
		switch q := table.Row(row); {
		case !slices.ContainsFunc(q, hasBlank) || !x.isPrinted(q):
		case datalog.IsSymbol(x.Terms.Term(q[datalog.GraphColumn])):
			inDefault = append(inDefault, uint32(row))
		default:
			inNamed = append(inNamed, uint32(row))
		}
	}
	for _, rows := range [][]uint32{inDefault, inNamed} {
		order, err := order.Sort(x.ctx, x.Terms, table.Rows().Only(rows), []order.SortKey{{Column: datalog.GraphColumn}}, -1)
		x.fail(err)
		for _, at := range order {
			for _, id := range table.Row(int(rows[at])) {
				x.labels.Of(x.Terms.Term(id))
			}
		}
	}
}

// isPrinted reports whether a fact is an RDF triple in a graph of the command line.
func (x *explainer) isPrinted(q []store.ID) bool {
	graph := x.Terms.Term(q[datalog.GraphColumn])
	return x.Terms.Term(q[datalog.SubjectColumn]).Kind() != rdf.KindLiteral && x.Terms.Term(q[datalog.PredicateColumn]).Kind() == rdf.KindIRI &&
		(!datalog.IsSymbol(graph) || graph == datalog.DefaultGraph().Value)
}
