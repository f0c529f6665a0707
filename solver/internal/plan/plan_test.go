package plan

import (
	"slices"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

var x, y, z = Variable(0), Variable(1), Variable(2)

func tableOf(count int, row func(i store.ID) (a, b store.ID)) *store.Table {
	var cells []store.ID
	for i := range store.ID(count) {
		a, b := row(i)
		cells = append(cells, a, b)
	}
	return store.NewTable(2, cells)
}

func oneToOne(count int) *store.Table {
	return tableOf(count, func(i store.ID) (a, b store.ID) { return i, i })
}

func on(table *store.Table, args ...Term) Goal { return Goal{Table: table, Args: args} }

func mustMake(t *testing.T, head []Term, goals ...Goal) *Plan {
	t.Helper()
	p, err := Make(t.Context(), &Query{Head: head, Goals: goals, Variables: 3})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func tablesOf(p *Plan) (tables []*store.Table) {
	for step := p.First; step != nil; step = step.Next {
		switch op := step.Operation.(type) {
		case *Expand:
			tables = append(tables, op.Table)
		case *Check:
			tables = append(tables, op.Table)
		}
	}
	return tables
}

func TestOrderComesFromTheTables(t *testing.T) {
	small, narrow := oneToOne(10), oneToOne(5000)
	wide := tableOf(4000, func(i store.ID) (a, b store.ID) { return i % 10, i })
	goals := []Goal{on(wide, x, z), on(narrow, x, y), on(small, x, Wildcard())}
	for range goals {
		goals = append(goals[1:], goals[0])
		if got := tablesOf(mustMake(t, []Term{y, z}, goals...)); !slices.Equal(got, []*store.Table{small, narrow, wide}) {
			t.Errorf("the tables are read in the order of sizes %d, %d, %d", got[0].Len(), got[1].Len(), got[2].Len())
		}
	}
}

func TestConstantsAreCounted(t *testing.T) {
	// 0 is in nearly every row, and 1 in a single one.
	skewed, other := tableOf(5000, func(i store.ID) (a, b store.ID) { return i, i / 4999 }), oneToOne(100)
	for id, first := range []*store.Table{other, skewed} {
		p := mustMake(t, []Term{y}, on(skewed, x, Constant(store.ID(id))), on(other, x, y))
		if tablesOf(p)[0] != first {
			t.Errorf("with the constant %d, the plan starts at the wrong table", id)
		}
	}
}

func TestLeadingWindowDrives(t *testing.T) {
	delta := on(oneToOne(1000), x, y)
	delta.Window = &Window{To: 1000, Leads: true}
	if p := mustMake(t, []Term{x, z}, on(oneToOne(2), y, z), delta); p.Driver.Operation.(*Expand).Window != delta.Window {
		t.Error("the plan is not driven by the window")
	}
}

func TestCycleIsClosedByIntersection(t *testing.T) {
	edges := tableOf(1000, func(i store.ID) (a, b store.ID) { return i % 100, i / 10 })
	p := mustMake(t, []Term{x, y, z}, on(edges, x, y), on(edges, y, z), on(edges, z, x))
	if choose, ok := p.First.Next.Operation.(*Choose); !ok || len(choose.Branches) != 2 || !p.Distinct {
		t.Errorf("the second step is %T, and Distinct is %t", p.First.Next.Operation, p.Distinct)
	}
}

func TestDistinct(t *testing.T) {
	a, b := oneToOne(10), oneToOne(20)
	for _, test := range []struct {
		name  string
		head  []Term
		goals []Goal
		want  bool
	}{
		{"all variables kept", []Term{z, y, x}, []Goal{on(a, x, y), on(b, y, z)}, true},
		{"variable dropped", []Term{x, z}, []Goal{on(a, x, y), on(b, y, z)}, false},
		{"wildcard checked", []Term{x, y}, []Goal{on(a, x, y), on(b, y, Wildcard())}, true},
		{"wildcard enumerated", []Term{x}, []Goal{on(a, x, Wildcard())}, false},
	} {
		if got := mustMake(t, test.head, test.goals...).Distinct; got != test.want {
			t.Errorf("%s: Distinct is %t", test.name, got)
		}
	}
}
