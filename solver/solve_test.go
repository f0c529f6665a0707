package solver

import (
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
)

func TestModels(t *testing.T) {
	const (
		roads  = "road(1,2). road(2,3). road(3,3). road(1,4). road(1,2).\n"
		choice = "tea :- not coffee. coffee :- not tea.\n"
		stable = "#set semantics = stable.\n"
	)
	for _, test := range []struct{ name, program, true, undefined string }{
		{"facts repeat", "p(a). p(b). p(a).", "(a) (b)", ""},
		{"facts and rules", roads + "p(9). p(1). p(X) :- road(X, _).", "(1) (2) (3) (9)", ""},
		{"renaming", roads + "p(X, Y) :- road(X, Y).", "(1,2) (1,4) (2,3) (3,3)", ""},
		{"repeated variable", roads + "p(X, X, k) :- road(X, X).", "(3,3,k)", ""},
		{"constant", roads + "p(Y) :- road(1, Y).", "(2) (4)", ""},
		{"no columns", roads + "q :- road(X, X). p :- q, not r.", "()", ""},
		{"tagged union", roads + "p(X, l) :- road(X, 3). p(X, r) :- road(1, X).", "(2,l) (2,r) (3,l) (4,r)", ""},
		{"overlapping union", roads + "p(X, l) :- road(X, 3). p(X, l) :- road(1, X).", "(2,l) (3,l) (4,l)", ""},
		{"left recursion", roads + "p(Y) :- road(1, Y). p(Z) :- p(Y), road(Y, Z).", "(2) (3) (4)", ""},
		{"double recursion", roads + "p(X, Y) :- road(X, Y). p(X, Z) :- p(X, Y), p(Y, Z).", "(1,2) (1,3) (1,4) (2,3) (3,3)", ""},
		{"negation with a wildcard", roads + "p(Y) :- road(_, Y), not road(Y, _).", "(4)", ""},
		{"equality binds", roads + "p(A, B) :- A = C, C = D, road(D, 2), B = null.", "(1,null)", ""},
		{"contradiction", roads + "p(X) :- road(X, _), X = 1, X = 2.", "", ""},
		{"inequality", roads + "p(X) :- road(X, Y), X != Y, X != 1.", "(2)", ""},
		{"independent part", roads + "p(X) :- road(X, 3), road(A, B), road(B, B), A != B.", "(2) (3)", ""},
		{"failing independent part", roads + "p(X) :- road(X, 3), road(A, B), road(B, A), A != B.", "", ""},
		{"triangle", "e(1,2). e(2,3). e(1,3). e(3,4). p(X, Y, Z) :- e(X, Y), e(Y, Z), e(X, Z).", "(1,2,3)", ""},

		{"external binds", roads + "p(X, N) :- road(X, 3), &below[X](N).", "(2,0) (2,1) (3,0) (3,1) (3,2)", ""},
		{"external tests", roads + "p(X) :- road(X, Y), &succ[X](Y).", "(1) (2)", ""},
		{"negated external", roads + "p(X, Y) :- road(X, Y), not &succ[X](Y).", "(1,4) (3,3)", ""},
		{"external of constants", "p(N) :- &below[2](N), not &below[0](_).", "(0) (1)", ""},
		{"groups", roads + "p(X, N) :- road(_, X), &count[{road(X, _)}](N).", "(2,1) (3,1) (4,0)", ""},
		{"selection keeps repeats", roads + "p(N) :- &sum[{Y : road(_, Y)}](N).", "(12)", ""},
		{"selection with a repeated variable", roads + "p(N) :- &sum[{Y : road(Y, Y)}](N).", "(3)", ""},
		{"selection of a bound variable", roads + "p(K, N) :- road(K, 3), &sum[{K : road(1, _)}](N).", "(2,4) (3,6)", ""},

		{"game", roads + "p(X) :- road(X, Y), not p(Y).", "(1)", "(2) (3)"},
		{"unfounded loop", "p(1) :- p(2). p(2) :- p(1). p(1) :- not p(3). p(3) :- not p(4).", "(3)", ""},
		{"undefinedness flows on", choice + "p(1) :- tea. p(2) :- not tea. p(3) :- tea. p(3).", "(3)", "(1) (2)"},
		{"wildcard over undefined facts", choice + "q(1,1) :- tea. q(1,2) :- coffee. k(1). k(2). p(X) :- k(X), not q(X, _).", "(2)", "(1)"},
		{"not true", choice + "p :- not true tea.", "()", ""},
		{"guard", choice + "q(1) :- tea. p(X) :- possible q(X).", "(1)", ""},
		{"selection sees true facts", choice + "q(1) :- tea. q(2). p(N) :- &count[{q(_)}](N).", "(1)", ""},
		{"undefined constraint", choice + ":- tea. p.", "()", ""},

		{"reasoning by cases", stable + choice + "p(1) :- tea. p(1) :- coffee. p(2) :- tea.", "(1)", "(2)"},
		{"constraint chooses", stable + choice + ":- tea. p :- coffee.", "()", ""},
		{"aggregate in each answer set", stable + choice + "q(1) :- tea. q(2) :- coffee. p(N) :- &count[{q(_)}](N).", "(1)", ""},
		{"aggregate that varies", stable + choice + "q(1) :- tea. q(2) :- coffee. p(N) :- &sum[{X : q(X)}](N).", "", ""},
		{"constraint on an aggregate", stable + choice + "p(1) :- tea. p(2) :- coffee. :- &sum[{X : p(X)}](1).", "(2)", "(1)"},
		{"odd loop above an aggregate", stable + choice + "p(1) :- tea. p(2) :- coffee. odd :- not odd, &sum[{X : p(X)}](2).", "(1)", "(2)"},
	} {
		t.Run(test.name, func(t *testing.T) {
			for _, threads := range []int{1, 3} {
				f := newFixture()
				config := f.config(native.Config{Threads: threads, Keep: []string{"p"}})
				model, err := solveWith(t.Context(), parse(t, test.program), config, eagerTuning())
				if err != nil {
					t.Fatal(err)
				}
				if got := f.show(model.True("p")); got != test.true {
					t.Errorf("%d threads: true: %q, want %q", threads, got, test.true)
				}
				if got := f.show(model.Undefined("p")); got != test.undefined {
					t.Errorf("%d threads: undefined: %q, want %q", threads, got, test.undefined)
				}
			}
		})
	}
}
