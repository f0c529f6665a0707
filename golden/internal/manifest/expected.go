package manifest

import (
	"cmp"
	"context"
	"os"
	"slices"
	"strconv"

	"github.com/sparql2dl/sparql2dl/golden/internal/answer"
	"github.com/sparql2dl/sparql2dl/internal/base/iri"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/format"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/results"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// readExpected reads the result of a query. For a query whose form is not a
// graph, a graph describes a result set, which has an order only if it says so.
func readExpected(ctx context.Context, path string, form answer.Form) (want answer.Answer, isOrdered bool, err error) {
	if syntax, _ := format.ByExtension(path); syntax.IsRows() {
		file, err := os.Open(path)
		if err != nil {
			return want, false, err
		}
		defer file.Close()
		set, err := results.Read(ctx, file, syntax, results.Options{Name: path, Base: iri.FromPath(path)})
		if err != nil {
			return want, false, err
		}
		return answer.OfSet(set), true, nil
	}
	g, err := readGraph(ctx, path)
	if err != nil {
		return want, false, err
	}
	sets := g.subjects(func(q rdf.Quad) bool {
		return q.Predicate == rdf.IRI(vocab.Type) && q.Object == rdf.IRI(rs+"ResultSet")
	})
	if form == answer.Graph || len(sets) == 0 {
		return answer.OfQuads(g.quads), false, nil
	}
	want, isOrdered = g.resultSet(sets[0])
	return want, isOrdered, nil
}

func (g *graph) resultSet(set rdf.Term) (want answer.Answer, isOrdered bool) {
	if holds := g.one(set, rs+"boolean"); holds.IsBound() {
		return answer.Answer{Form: answer.Boolean, Holds: holds.Value() == "true" || holds.Value() == "1"}, false
	}
	want.Form = answer.Rows
	solutions := slices.Clone(g.all(set, rs+"solution"))
	index := func(solution rdf.Term) int {
		n, _ := strconv.Atoi(g.one(solution, rs+"index").Value())
		return n
	}
	slices.SortStableFunc(solutions, func(a, b rdf.Term) int { return cmp.Compare(index(a), index(b)) })
	for _, solution := range solutions {
		for _, binding := range g.all(solution, rs+"binding") {
			if name := g.one(binding, rs+"variable").Value(); !slices.Contains(want.Columns, name) {
				want.Columns = append(want.Columns, name)
			}
		}
	}
	for _, solution := range solutions {
		row := make([]rdf.Term, len(want.Columns))
		for _, binding := range g.all(solution, rs+"binding") {
			row[slices.Index(want.Columns, g.one(binding, rs+"variable").Value())] = g.one(binding, rs+"value")
		}
		want.Rows = append(want.Rows, row)
		isOrdered = isOrdered || g.one(solution, rs+"index").IsBound()
	}
	return want, isOrdered
}
