package oracle

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

func materializing(extent sparql2dl.Extent) compiler {
	return func(opts sparql2dl.Options) (*sparql2dl.Program, error) {
		return sparql2dl.Materialize(context.Background(), extent, opts)
	}
}

// A rule's pattern is resolved for each template triple, which must not change
// what a rule without recursion gives.
func TestRuleGivesWhatItsQueryDoes(t *testing.T) {
	t.Parallel()
	m := everything
	m.optional, m.patternAggregates, m.wide, m.laterals = 12, 5, 10, 5
	forSeeds(t, 70, func(seed int) outcome {
		g := newGenerator(seed, m)
		data, join := g.dataset(), pick(g, sparql2dl.BraveJoin, sparql2dl.BraveJoin, sparql2dl.CautiousJoin, sparql2dl.StrictJoin)
		if join != sparql2dl.BraveJoin {
			g.exists, g.patternAggregates = 0, 0
		}
		var r rule
		var want answer
		for tries := 0; len(want) == 0 && tries < 4; tries++ {
			g.budget = 2 + g.IntN(6)
			r = rule{where: g.group(), template: several(g, 1, 3, func() triple {
				return triple{pick(g, g.variable(), g.variable(), ":a", "_:t"), g.fresh(":r"), pick(g, g.variable(), g.variable(), "1")}
			})}
			want = r.derive(newWorld(data, join), 0).quads("")
		}
		query := "CONSTRUCT { ?s ?p ?o } FROM { " + r.String() + " } { ?s ?p ?o }"
		err := checkEveryWay(compiling(query), sparql2dl.Options{Data: text("data.trig", data.String()), Join: join}, want, false)
		return outcome{query + "\n\n" + data.String() + "join " + string(join) + ", ", err, len(want) > 0}
	})
}

func TestWellFoundedModel(t *testing.T) {
	t.Parallel()
	forSeeds(t, 50, func(seed int) outcome {
		s := newGenerator(seed, mix{}).ruleSet(false, 20)
		certain, possible := wellFounded(s.stated, s.layers)
		inferred := certain.without(s.stated).quads()
		err := checkEveryWay(materializing(sparql2dl.InferredTriples), s.options(), inferred, false)
		if err == nil {
			if err = checkEveryWay(materializing(sparql2dl.UndefinedTriples), s.options(), possible.without(certain).quads(), false); err != nil {
				err = fmt.Errorf("undefined triples: %w", err)
			}
		}
		return outcome{s.String(), err, len(inferred) > 0}
	})
}

// queryOver returns a query about what rules write.
func (g *generator) queryOver() selection {
	g.mix, g.budget = everything, g.IntN(4)
	g.predicates = []term{":q", ":r", ":r", ":s", ":t"}[:pick(g, 3, 3, 5)]
	if g.percent(30) {
		return g.selection()
	}
	return selection{plain: g.variables, where: g.group()}
}

// A query sees the true triples as it would see any other data.
func TestQueryOverRules(t *testing.T) {
	t.Parallel()
	forSeeds(t, 70, func(seed int) outcome {
		g := newGenerator(seed, mix{})
		s := g.ruleSet(true, 40)
		certain, _ := wellFounded(s.stated, s.layers)
		var q query
		for tries := 0; len(q.want) == 0 && tries < 4; tries++ {
			q = g.queryOver().answered(newWorld(certain, sparql2dl.BraveJoin))
		}
		return outcome{q.text + "\n" + s.String(), checkEveryWay(compiling(q.text), s.options(), q.want, q.ordered), len(q.want) > 0}
	})
}

func TestStableSemantics(t *testing.T) {
	t.Parallel()
	forSeeds(t, 15, func(seed int) outcome {
		g := newGenerator(seed, mix{})
		s := g.ruleSet(true, 80)
		sets := answerSets(s.stated, s.layers)
		opts := s.options()
		opts.Semantics = sparql2dl.Stable
		selection := g.queryOver()
		input := selection.query() + "\n" + s.String()
		if len(sets) == 0 {
			if _, err := run(materializing(sparql2dl.AllTriples)(opts)); err == nil || !strings.Contains(err.Error(), "no answer set") {
				return outcome{input, errors.Join(errors.New("want no answer set"), err), false}
			}
			return outcome{}
		}
		err := checkEveryWay(materializing(sparql2dl.AllTriples), opts, inAll(sets, dataset.quads), false)
		if err == nil {
			err = checkCautiousRows(s, sets, selection, opts)
		}
		return outcome{input, err, len(sets) > 1}
	})
}

// checkCautiousRows lets the query read all graphs, since only the rules that
// it reaches take part.
func checkCautiousRows(s ruleSet, sets []dataset, query selection, opts sparql2dl.Options) error {
	anyTriple := group{bgp{{"?any1", predicate("?any2"), "?any3"}}}
	readsAll := apply("||", exists{group{union{anyTriple, {inGraph{"?any4", anyTriple}}}}}, leaf("true"))
	query.where = append(query.where, filter{readsAll})
	rowsIn := func(d dataset) answer { return query.answered(newWorld(d, sparql2dl.BraveJoin)).want }
	want := inAll(sets, rowsIn)
	if certain, possible := wellFounded(s.stated, s.layers); certain.size() == possible.size() {
		want = rowsIn(certain)
	}
	return checkEveryWay(compiling(query.query()), opts, want, false)
}

// inAll returns the rows that each answer set has, once each.
func inAll(sets []dataset, rowsIn func(dataset) answer) (common answer) {
	has := func(rows answer, row []term) bool {
		return slices.ContainsFunc(rows, func(other []term) bool { return slices.Equal(row, other) })
	}
	for _, row := range rowsIn(sets[0]) {
		if !has(common, row) {
			common = append(common, row)
		}
	}
	for _, set := range sets[1:] {
		rows := rowsIn(set)
		common = slices.DeleteFunc(common, func(row []term) bool { return !has(rows, row) })
	}
	return common
}
