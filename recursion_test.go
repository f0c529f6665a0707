package sparql2dl_test

import (
	"testing"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestAPluginAggregatesInARecursion(t *testing.T) {
	product := func(values []rdf.Term) (rdf.Term, error) {
		total := int64(1)
		for _, value := range values {
			n, err := value.Int()
			if err != nil {
				return rdf.Term{}, err
			}
			total *= n
		}
		return rdf.Int(total), nil
	}
	const gears = `PREFIX : <urn:x:> :box :stage :front, :rear . :front :stage :a, :b . :a :ratio 2 . :b :ratio 3 . :rear :ratio 5 .
		CONSTRUCT { ?s :ratio :product(?r, ?t : { ?s :stage ?t . ?t :ratio ?r }) } WHERE { ?s :stage [] }`
	for _, noOptimize := range []bool{false, true} {
		program, err := sparql2dl.Compile(t.Context(), sparql2dl.Text("q", "SELECT ?r { <urn:x:box> <urn:x:ratio> ?r }"), sparql2dl.Options{
			Data:       []sparql2dl.Source{sparql2dl.Text("gears.ttl", gears)},
			Aggregates: map[string]sparql2dl.Aggregate{"urn:x:product": product}, NoOptimize: noOptimize,
		})
		if got := rowsOf(t, program, err); got != "r 30" {
			t.Errorf("got %s", got)
		}
	}
}
