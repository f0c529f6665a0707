package builtins_test

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestSelections(t *testing.T) {
	opts := builtins.Options{Aggregates: map[string]builtins.Aggregate{
		example + "middle": func(values []rdf.Term) (rdf.Term, error) {
			if len(values) == 0 {
				return rdf.Term{}, fmt.Errorf("nothing")
			}
			return values[len(values)/2], nil
		},
	}}
	of := func(name string) string { return "&" + name + "[{X : p(X)}](R)" }
	ofPairs := func(name string) string { return "&" + name + "[{X, Y : p(X, Y)}](R)" }
	const scores = `3, :a,  1, :b,  2, :c,  2.0, :b,  null, :d`
	for _, c := range []struct{ atom, cells, want string }{
		{of("count"), ``, `(0)`},
		{of("sum"), ``, `(0)`},
		{of("avg"), ``, `(0)`},
		{of("group_concat"), ``, `("")`},
		{of("min"), ``, `(null)`},
		{of("max"), ``, `(null)`},
		{of("sample"), ``, `(null)`},

		{of("count"), `2, null, 1`, `(2)`},
		{of("count_distinct"), `2, null, null, 2`, `(1)`},
		{of("sum"), `2, null, 1`, `(null)`},
		{of("avg"), `2, null, 1`, `(null)`},
		{of("group_concat"), `2, null, 1`, `(null)`},
		{of("min"), `2, null, 1`, `(null)`},
		{of("max"), `2, null, 1`, `(2)`},
		{of("sample"), `2, null, 1`, `(1)`},

		{`&count[{p(_)}](R)`, `1, 1, 1`, `(3)`},
		{`&count_distinct[{p(_)}](R)`, `1, 1, 1`, `(1)`},
		{of("count_distinct"), `1, 01, 1, 1.0`, `(3)`},
		{of("count_distinct"), strings.Repeat(`1, :a, null, `, 40) + `2`, `(3)`},
		{ofPairs("count_distinct"), `1, :a,  1, :b,  1, :a,  null, :a,  1, null`, `(3)`},
		{of("sum"), `1, 2, 2`, `(5)`},
		{of("sum"), `1, "2"^^xsd:byte, 0.50`, `(3.5)`},
		{of("sum"), `9223372036854775807, 9223372036854775807, -1`, `(18446744073709551613)`},
		{of("sum"), `1, "0.5"^^xsd:float`, `("1.5E0"^^xsd:float)`},
		{of("sum"), `1e100, 1e0, -1e100, 0.5`, `(1.5E0)`},
		{of("sum"), `0.1e0, 0.2e0, 0.3e0`, `(6.0E-1)`},
		{of("sum"), `"INF"^^xsd:double, 1`, `("INF"^^xsd:double)`},
		{of("sum"), `"INF"^^xsd:double, "-INF"^^xsd:double`, `("NaN"^^xsd:double)`},
		{of("sum"), `1, "2"`, `(null)`},
		{of("sum"), `:a, 1` + strings.Repeat("0", 10_000), `stop: a number passes the limit of 10000 digits`},
		{of("sum_distinct"), `1, 2, 2`, `(3)`},
		{ofPairs("sum_distinct"), `2, :a,  2, :b,  2, :a`, `(4)`},
		{of("avg"), `1, 2, 2`, `(1.66666666666666667)`},
		{of("avg"), `1, 3`, `(2.0)`},
		{of("avg_distinct"), `1, 2e0, 2e0`, `(1.5E0)`},
		{of("min"), `10, 9.5, 1e1`, `(9.5)`},
		{of("min"), `1, 01, 1.0`, `(01)`},
		{of("max"), `10, :z, _:b`, `(10)`},
		{of("max"), `"2031-05-06T01:00:00Z"^^xsd:dateTime, "2031-05-06T02:00:00+02:00"^^xsd:dateTime`, `("2031-05-06T01:00:00Z"^^xsd:dateTime)`},
		{of("group_concat"), `"b"@en, 10, "a", 9, 9`, `("9 9 10 a b")`},
		{of("group_concat"), `"a", _:b`, `(null)`},
		{`&group_concat_distinct[{X : p(X)}, "\"|"](R)`, `"b", :a, "b", ""`, `("http://example.org/a\"|\"|b")`},
		{of(":middle"), `30, 4, 100`, `(30)`},
		{of(":middle"), ``, `(null)`},

		{`&slice[{K, X : p(K, X)}, 0, null, asc](R, X)`, scores, `(1, :d)(2, :b)(3, :c)(4, :b)(5, :a)`},
		{`&slice[{K, X : p(K, X)}, 1, 2, desc](R, X)`, scores, `(2, :c)(3, :b)`},
		{`&slice[{K, X : p(K, X)}, 4, 99999999999999999999, desc](R, X)`, scores, `(5, :d)`},
		{`&slice[{K, X : p(K, X)}, 9, 2, desc](R, X)`, scores, ``},
		{`&slice[{K, X : p(K, X)}, 0, 0, desc](R, X)`, scores, ``},
		{`&slice[{K, X : p(K, X)}, 0, 1](R, K, X)`, scores, `(1, null, :d)`},
		{`&slice[{X : p(X)}, 0, 2](R, X)`, `7, 7, 7`, `(1, 7)(2, 7)`},
		{`&slice[{p(_)}, 1, 5](R)`, `7, 7, 7`, `(2)(3)`},
		{`&slice_distinct[{K, X : p(K, X)}, 2, null, desc](R, X)`, scores, `(3, :b)(4, :d)`},
		{`&slice_distinct[{X : p(X)}, 0, 2](R, X)`, strings.Repeat(`1, `, 400) + `3, 2`, `(1, 1)(2, 2)`},
		{`&slice[{X : p(X)}, -1, 2](R, X)`, ``, `stop: the offset of a slice must be an integer that is not negative, not "-1"^^<http://www.w3.org/2001/XMLSchema#integer>`},
	} {
		// Neither the order of the rows nor their IDs may matter, nor what an earlier call left behind.
		random := rand.New(rand.NewPCG(1, 2))
		for range 3 {
			h := prepare(t, opts, c.atom)
			rows := slices.Collect(slices.Chunk(parseTerms(t, c.cells), max(h.in.Selections[0].Width(), 1)))
			for range 2 {
				random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
				if got := h.selecting(h.intern(slices.Concat(rows...)...)).run(t.Context()); got != c.want {
					t.Errorf("%s over %.80s gives %s, want %s", c.atom, c.cells, got, c.want)
				}
			}
		}
	}
}

// amounts returns cells that are drawn from so many distinct decimals.
func amounts(h *harness, count, distinct int) []store.ID {
	ids := make([]store.ID, distinct)
	for i := range ids {
		ids[i] = h.terms.Intern(rdf.Literal(fmt.Sprintf("%d.%02d", i/100, i%100), vocab.Decimal))
	}
	random := rand.New(rand.NewPCG(3, 4))
	cells := make([]store.ID, count)
	for i := range cells {
		cells[i] = ids[random.IntN(distinct)]
	}
	return cells
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, atom := range []string{"&test[true]", "&eval[1](V)", "1 < 2"} {
		if got := prepare(t, builtins.Options{}, atom).run(ctx); got != "stop: context canceled" {
			t.Errorf("%s gives %s", atom, got)
		}
	}
	for _, atom := range []string{"&sum[{X : p(X)}](R)", "&group_concat[{X : p(X)}](R)", "&slice[{X : p(X)}, 0, 5](R, X)"} {
		h := prepare(t, builtins.Options{}, atom)
		if got := h.selecting(amounts(h, 50_000, 100)).run(ctx); got != "stop: context canceled" {
			t.Errorf("%s gives %.80s", atom, got)
		}
	}
}

var groupAtoms = map[string]string{
	"count":          "&count[{X : p(X)}](R)",
	"count_distinct": "&count_distinct[{X : p(X)}](R)",
	"sum":            "&sum[{X : p(X)}](R)",
	"avg":            "&avg[{X : p(X)}](R)",
	"max":            "&max[{X : p(X)}](R)",
	"group_concat":   "&group_concat[{X : p(X)}](R)",
	"slice":          "&slice[{X : p(X)}, 0, 2](R, X)",
}

// eachGroup returns a function that evaluates an atom for the next of some groups.
func eachGroup(t testing.TB, atom string, groups, size int) func() {
	h := prepare(t, builtins.Options{}, atom)
	var views []store.Rows
	for cells := range slices.Chunk(amounts(h, groups*size, 10_000), size) {
		views = append(views, store.RowsOf(1, size, cells))
	}
	next := 0
	return func() {
		next = (next + 1) % groups
		h.in.Selections[0] = views[next]
		if err := h.evaluate(context.Background(), &h.in, func([]store.ID) {}); err != nil {
			t.Fatal(err)
		}
	}
}

func TestSmallGroupsDoNotAllocate(t *testing.T) {
	testenv.SkipUnderRace(t)
	for _, atom := range groupAtoms {
		if n := testing.AllocsPerRun(1000, eachGroup(t, atom, 1000, 7)); n != 0 {
			t.Errorf("%s allocates %v times a group", atom, n)
		}
	}
}

func BenchmarkAggregate(b *testing.B) {
	for _, size := range []int{7, 2_000_000} {
		for _, name := range slices.Sorted(maps.Keys(groupAtoms)) {
			b.Run(fmt.Sprintf("%s/rows=%d", name, size), func(b *testing.B) {
				group := eachGroup(b, groupAtoms[name], min(200_000, 2_000_000/size), size)
				for b.Loop() {
					group()
				}
			})
		}
	}
}
