package analysis

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
)

func TestNeedsAndBinds(t *testing.T) {
	for _, test := range []struct {
		literal, needs, binds string
		readyWithX            bool
	}{
		{`q(X, a, _, Y, X)`, "", "X Y", true},
		{`possible q(Y)`, "", "Y", true},
		{`not q(Y, _, X, Y)`, "Y X", "", false},
		{`X = Y`, "", "X Y", true},
		{`Y = Z`, "", "Y Z", false},
		{`X != Y`, "X Y", "", false},
		{`&f[X + 1](Y, _)`, "X", "Y", true},
		{`not &f[X](Y, _)`, "X Y", "", false},
		{`&count[{Own : q(X, Own)}](Y)`, "X", "Y", true},
	} {
		r := parse(t, "p(X) :- "+test.literal+".").Rules[0]
		l, global := r.Body[0], r.GlobalVariables()
		needs, binds := strings.Join(Needs(l, global), " "), strings.Join(Binds(l), " ")
		_, missing := awaited(l, global, map[string]bool{"X": true})
		if ready := missing == 0; needs != test.needs || binds != test.binds || ready != test.readyWithX {
			t.Errorf("%s needs %q and binds %q; ready: %t", test.literal, needs, binds, ready)
		}
	}
}

func TestSchedule(t *testing.T) {
	r := parse(t, `p :- not q(Z), Z = Y, &f[X, Given](Y), not q(Free), q(X).`).Rules[0]
	given := map[string]bool{"Given": true}
	order, bound := Schedule(r.Body, r.GlobalVariables(), given)
	if !slices.Equal(order, []int{4, 2, 1, 0}) || len(bound) != 4 || bound["Free"] || len(given) != 1 {
		t.Errorf("order %v, bound %v, given %v", order, bound, given)
	}
}

// The equalities stand in the order that costs a pass each to a naive analysis.
func BenchmarkSafetyOfLongBody(b *testing.B) {
	const length = 100_000
	variable := func(i int) datalog.Term { return datalog.Var(fmt.Sprint("V", i)) }
	r := datalog.Rule{Head: datalog.Atom{Predicate: "p", Args: []datalog.Term{variable(0)}}}
	for i := range length {
		r.Body = append(r.Body, datalog.Comparison{Left: variable(i), Right: variable(i + 1)})
	}
	r.Body = append(r.Body, datalog.Comparison{Left: variable(length), Right: datalog.Null()})
	for b.Loop() {
		if err := CheckSafety(&datalog.Program{Rules: []datalog.Rule{r}}); err != nil {
			b.Fatal(err)
		}
	}
}
