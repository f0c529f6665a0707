package why

import (
	"slices"
	"strconv"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// blankLabels numbers blank nodes as materialize does: in order of appearance
// in the sorted dataset. Those that it does not print come after.
type blankLabels struct {
	numbers map[store.ID]int
	nodes   []store.ID
	areOwn  bool // the dataset is too large to tell what materialize would print
}

func (l *blankLabels) of(id store.ID) rdf.Term {
	if l.numbers[id] == 0 {
		l.nodes = append(l.nodes, id)
		l.numbers[id] = len(l.nodes)
	}
	return rdf.Blank("b" + strconv.Itoa(l.numbers[id]))
}

// node undoes [blankLabels.of].
func (l *blankLabels) node(label string) (store.ID, bool) {
	number, err := strconv.Atoi(label[1:])
	if err != nil || number < 1 || number > len(l.nodes) || label != "b"+strconv.Itoa(number) {
		return 0, false
	}
	return l.nodes[number-1], true
}

// blankLabels sorts the triples with blank nodes, so it waits until one is met.
func (x *explainer) blankLabels() *blankLabels {
	if x.labels == nil {
		x.labels = &blankLabels{numbers: map[store.ID]int{}}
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
	isBlank := func(id store.ID) bool { return x.Terms.Term(id).Kind() == rdf.KindBlank }
	var inDefault, inNamed []uint32
	for row := range table.Len() {
		switch q := table.Row(row); {
		case !slices.ContainsFunc(q, isBlank) || !x.isPrinted(q):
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
				if isBlank(id) {
					x.labels.of(id)
				}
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
