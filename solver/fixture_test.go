package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/source"
)

func parse(t testing.TB, text string) *datalog.Program {
	t.Helper()
	program, err := hex.Parse(&source.File{Name: "test.hex", Text: text}, "file:///")
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// eagerTuning divides every run among the workers, and plans again after any growth.
func eagerTuning() tuning { return tuning{shareWork: 0.5, replanGrowth: 1} }

// A fixture is a dictionary, and the external atoms that the tests use.
type fixture struct {
	terms     *store.Dictionary
	externals map[string]native.External
	edges     []store.ID
}

// computed is an External that needs no preparation.
type computed native.Evaluator

func (c computed) Prepare(datalog.External, *store.Dictionary) (native.Evaluator, error) {
	return native.Evaluator(c), nil
}

// listed is a Source.
type listed struct {
	computed
	table *store.Table
	asked int
}

func (l *listed) Table(context.Context, datalog.External, *store.Dictionary) (*store.Table, []int, error) {
	l.asked++
	return l.table, []int{0, 1}, nil
}

func newFixture() *fixture {
	f := &fixture{terms: store.NewDictionary()}
	f.externals = map[string]native.External{
		"succ": f.arithmetic(func(in *native.Arguments, emit func(int)) { emit(f.number(in.Values[0]) + 1) }),
		"below": f.arithmetic(func(in *native.Arguments, emit func(int)) {
			for n := range f.number(in.Values[0]) {
				emit(n)
				emit(n)
			}
		}),
		"count": f.arithmetic(func(in *native.Arguments, emit func(int)) { emit(in.Selections[0].Len()) }),
		"sum": f.arithmetic(func(in *native.Arguments, emit func(int)) {
			sum, rows := 0, in.Selections[0]
			for i := range rows.Len() {
				sum += f.number(rows.At(i, 0))
			}
			emit(sum)
		}),
		"panic": f.arithmetic(func(*native.Arguments, func(int)) { panic("out of range") }),
		"fail":  computed(func(context.Context, *native.Arguments, func([]store.ID)) error { return errUnavailable }),
		"endless": computed(func(ctx context.Context, _ *native.Arguments, emit func([]store.ID)) error {
			for n := 0; ctx.Err() == nil; n++ {
				emit([]store.ID{f.id(n)})
			}
			return ctx.Err()
		}),
	}
	return f
}

var errUnavailable = errors.New("the service is down")

func (f *fixture) arithmetic(evaluate func(*native.Arguments, func(int))) native.External {
	return computed(func(_ context.Context, in *native.Arguments, emit func([]store.ID)) error {
		evaluate(in, func(n int) { emit([]store.ID{f.id(n)}) })
		return nil
	})
}

func (f *fixture) id(n int) store.ID { return f.terms.Intern(datalog.Int(int64(n)).Value) }

func (f *fixture) number(id store.ID) int {
	n, _ := strconv.Atoi(f.terms.Term(id).Value())
	return n
}

// withEdges adds the source &edges[](From, To).
func (f *fixture) withEdges(edges [][2]int) *fixture {
	var cells []store.ID
	for _, edge := range edges {
		cells = append(cells, f.id(edge[0]), f.id(edge[1]))
	}
	f.edges = store.Distinct(2, cells)
	f.forgetIndexes()
	return f
}

func (f *fixture) forgetIndexes() { f.externals["edges"] = &listed{table: store.NewTable(2, f.edges)} }

func (f *fixture) config(config native.Config) native.Config {
	config.Terms = f.terms
	config.Externals = func(name string) (native.External, bool) {
		external, ok := f.externals[name]
		return external, ok
	}
	return config
}

func (f *fixture) solve(t testing.TB, text string, config native.Config) *native.Model {
	t.Helper()
	model, err := solve(t.Context(), parse(t, text), f.config(config))
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// show lists the rows of a table in order, as in "(1,a) (2,b)".
func (f *fixture) show(table *store.Table) string {
	var rows []string
	for i := range table.Len() {
		var cells []string
		for _, id := range table.Row(i) {
			cells = append(cells, cmp.Or(f.terms.Term(id).Value(), "null"))
		}
		rows = append(rows, fmt.Sprintf("(%s)", strings.Join(cells, ",")))
	}
	slices.Sort(rows)
	return strings.Join(rows, " ")
}
