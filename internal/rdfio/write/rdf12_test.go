package write

import (
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/results"
	"github.com/sparql2dl/sparql2dl/internal/testing/rdftest"
	"github.com/sparql2dl/sparql2dl/rdf"
)

const plantsOf12 = `:fig :name "תאנה"@he--rtl {| :says <<( _:a :likes <<( :oak :age 12 )>> )>> |} .
_:a :noted <<( :fig :name "a\n\"b\""@en--ltr )>>, <<( :fig a _:once )>> .`

func TestGraphsOfRDF12ReadBack(t *testing.T) {
	quads := rdftest.TriG(t, plantsOf12)
	for _, f := range []format.Format{format.Turtle, format.NTriples, format.RDFXML} {
		rdftest.Same(t, quads, readBack(t, f, printQuads(t, f, quads, gardenOptions())))
	}
	var out strings.Builder
	rdftest.Fails(t, Quads(&out, format.JSONLD, slices.Values(quads), Options{}), "JSON-LD cannot hold the triple term <<(")
	expect(t, out.String(), "")

	directed := rdftest.TriG(t, `:fig :name "a"@he--rtl, "a"@he .`)
	rdftest.Same(t, directed, readBack(t, format.JSONLD, printQuads(t, format.JSONLD, directed, gardenOptions())))
}

func TestRowsOfRDF12ReadBack(t *testing.T) {
	var rows [][]rdf.Term
	for _, q := range rdftest.TriG(t, plantsOf12) {
		rows = append(rows, []rdf.Term{q.Object, q.Subject})
	}
	for _, f := range []format.Format{format.JSON, format.XML, format.TSV} {
		text := printRows(t, f, Options{}, []string{"o", "s"}, rows...)
		set, err := results.Read(t.Context(), strings.NewReader(text), f, results.Options{})
		if err != nil || !slices.EqualFunc(set.Rows, rows, slices.Equal) {
			t.Errorf("%s reads back as %v, %v", text, set, err)
		}
	}
	term := rdf.TripleTerm(rdf.Blank("a"), plant("says"), rdf.String(`a "b"`))
	expect(t, printRows(t, format.CSV, Options{}, []string{"t"}, []rdf.Term{term}), "t\r\n"+`"<<( _:a http://garden.example/says ""a """"b"""""" )>>"`+"\r\n")
}
