package manifest

import (
	"context"
	"errors"
	"slices"

	"github.com/sparql2dl/sparql2dl"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/base/xsd"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/input"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/write"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A queryTest evaluates a query.
type queryTest struct {
	query, result string // paths
	data          dataset
	regime        sparql2dl.Entailment
	lax           bool // duplicates do not count
}

func (e entry) queryTests() []Test {
	if e.one(e.action(), qt+"serviceData").IsBound() || slices.Contains(e.all(e.node, mf+"feature"), rdf.IRI(sd+"BasicFederatedQuery")) {
		return e.skipped("the test needs SPARQL endpoints")
	}
	test, errFiles := e.queryTest()
	regimes, errRegimes := e.listed(e.action(), sd+"entailmentRegime")
	if err := errors.Join(errFiles, errRegimes); err != nil {
		return e.failed(err)
	}
	if len(regimes) == 0 {
		return []Test{{Name: e.name(), Run: test.run}}
	}
	supported := map[string]sparql2dl.Entailment{
		ent + "Simple": sparql2dl.Simple, ent + "RDF": sparql2dl.RDF, ent + "RDFS": sparql2dl.RDFS, ent + "D": sparql2dl.D,
		ent + "OWL-RDF-Based": sparql2dl.OWLRL, ent + "OWL-Direct": sparql2dl.OWLDirect,
	}
	var tests []Test
	for _, regime := range regimes {
		name := e.name() + "@" + localName(regime)
		if test.regime = supported[regime.Value()]; test.regime == "" {
			tests = append(tests, Test{Name: name, Skip: "unsupported entailment regime: " + localName(regime)})
		} else {
			tests = append(tests, Test{Name: name, Run: test.run})
		}
	}
	return tests
}

func (e entry) queryTest() (queryTest, error) {
	query, errQuery := pathOf(e.one(e.action(), qt+"query"), "qt:query")
	result, errResult := pathOf(e.one(e.node, mf+"result"), "mf:result")
	data, errData := e.dataset(e.action(), qt, "qt:")
	lax := e.one(e.node, mf+"resultCardinality") == rdf.IRI(mf+"LaxCardinality")
	return queryTest{query: query, result: result, data: data, lax: lax}, errors.Join(errQuery, errResult, errData)
}

func (t queryTest) run(ctx context.Context, options sparql2dl.Options) error {
	options = t.data.addTo(options)
	if t.regime != "" {
		options.Entailment = t.regime
	}
	program, err := sparql2dl.Compile(ctx, sparql2dl.File(t.query), options)
	if err != nil {
		return err
	}
	got, err := run(ctx, program)
	if err != nil {
		return err
	}
	want, isOrdered, err := readExpected(ctx, t.result, got.Form)
	if err != nil {
		return err
	}
	if !isOrdered {
		got.Ranks = nil
	}
	// A result file need not list a variable that is never bound.
	columns := slices.Clone(got.Columns)
	for _, name := range want.Columns {
		if !slices.Contains(columns, name) {
			columns = append(columns, name)
		}
	}
	essence := t.essence(ctx)
	want, got = want.Select(columns).Map(essence), got.Select(columns).Map(essence)
	if t.lax {
		want, got = want.Distinct(), got.Distinct()
	}
	return compare(ctx, t.result, want, got)
}

// essence returns a function that strips a value of what the expected result
// cannot fix: its type in CSV, and a number's spelling in TSV, which abbreviates
// numbers, or where the query computes values.
func (t queryTest) essence(ctx context.Context) func(rdf.Term) rdf.Term {
	switch syntax, _ := format.ByExtension(t.result); {
	case syntax == format.CSV:
		return asInCSV
	case syntax == format.TSV || computes(ctx, t.query):
		return canonicalNumber
	default:
		return func(value rdf.Term) rdf.Term { return value }
	}
}

func asInCSV(t rdf.Term) rdf.Term {
	switch {
	case t.Kind() == rdf.KindBlank:
		return t
	case t.Kind() == rdf.KindTriple:
		return rdf.String(write.CSVText(t))
	case t.Value() == "":
		return rdf.Term{}
	default:
		return rdf.String(t.Value())
	}
}

func canonicalNumber(t rdf.Term) rdf.Term {
	if subject, predicate, object := t.Triple(); object.IsBound() {
		return rdf.TripleTerm(subject, predicate, canonicalNumber(object))
	}
	if slices.Contains([]string{vocab.Integer, vocab.Decimal, vocab.Double, vocab.XSD + "float"}, t.Datatype()) {
		if value := xsd.Parse(t.Value(), t.Datatype()); value.Kind().HasValue() {
			return value.Term()
		}
	}
	return t
}

// computes reports whether a query has an expression AS a variable.
func computes(ctx context.Context, path string) (found bool) {
	file, err := input.ReadText(path, input.Options{})
	if err != nil {
		return false
	}
	query, err := parser.ParseContext(ctx, file, parser.Options{Base: iri.FromPath(path)})
	if err != nil { // it needs a plugin to parse, so no spelling is excused
		return false
	}
	ast.Inspect(&ast.Subquery{Query: query}, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Bind:
			found = true
		case *ast.Subquery:
			found = found || slices.ContainsFunc(node.Query.Projection, func(p ast.Projection) bool { return p.Expr != nil }) ||
				slices.ContainsFunc(node.Query.GroupBy, func(key ast.GroupKey) bool { return key.As != nil })
		}
		return !found
	})
	return found
}
