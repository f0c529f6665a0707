package solver

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// path returns the facts link(0, 1). … link(n-1, n).
func path(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "link(%d, %d).\n", i, i+1)
	}
	return text.String()
}

// solveCounting solves a program with the oracle's atoms, and counts the calls of its aggregates and their rows.
func solveCounting(t testing.TB, text string) (f *fixture, model *native.Model, rows int, err error) {
	f = newFixture()
	counted := func(name string) (native.External, bool) {
		external, ok := oracleExternal(name)
		return prepared(func(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
			evaluate, err := external.Prepare(call, terms)
			return func(ctx context.Context, in *native.Arguments, emit func([]store.ID)) error {
				for _, selection := range in.Selections {
					rows += 1 + selection.Len()
				}
				return evaluate(ctx, in, emit)
			}, err
		}), ok
	}
	model, err = solve(t.Context(), parse(t, text), native.Config{Terms: f.terms, Externals: counted, Threads: 1})
	return f, model, rows, err
}

type prepared func(datalog.External, *store.Dictionary) (native.Evaluator, error)

func (p prepared) Prepare(call datalog.External, terms *store.Dictionary) (native.Evaluator, error) {
	return p(call, terms)
}

// Step by step, most of these would evaluate each group once for each step below it.
func TestDeepAggregatesAreEvaluatedAFewTimesEach(t *testing.T) {
	const n = 3000
	const near = "near(X, Y) :- link(X, Y). near(Y, X) :- link(X, Y).\n"
	for _, test := range []struct{ name, rules, want string }{
		{"a sum up a tree", `
			rows(Y, X, V) :- link(X, Y), value(X, V).
			value(Y, S + 1) :- link(_, Y), &sum[{V : rows(Y, _, V)}](S).`, "3000"},
		{"a sum by GROUP BY", `
			rows(Y, own, 1) :- link(_, Y). rows(Y, X, V) :- link(X, Y), value(X, V).
			value(Y, S) :- rows(Y, _, _), not &count[{rows(Y, _, _)}](0), &sum[{V : rows(Y, _, V)}](S).`, "3000"},
		{"the least label", near + `
			seen(X, X) :- near(X, _). seen(Y, L) :- near(X, Y), value(X, L).
			value(X, L) :- near(X, _), &min[{S : seen(X, S)}](L), L != null.`, "0"},
		{"the greatest label by GROUP BY", near + `
			seen(X, L) :- near(X, _), L = 0 - X. seen(Y, L) :- near(X, Y), value(X, L).
			value(X, L) :- seen(X, _), not &count[{seen(X, _)}](0), &max[{S : seen(X, S)}](L), L != null.`, "0"},
		{"the longest way", `
			way(X, 0) :- link(X, _). way(Y, D + 1) :- link(X, Y), value(X, D).
			value(X, D) :- way(X, _), &max[{W : way(X, W)}](D), D != null.`, "3000"},
		{"a threshold on a cycle", near + `
			value(0, 1). backs(X, Y) :- near(X, Y), value(X, _).
			value(Y, 1) :- near(_, Y), &count[{backs(_, Y)}](N), N > 0.`, "1"},
	} {
		t.Run(test.name, func(t *testing.T) {
			f, model, rows, err := solveCounting(t, path(n)+test.rules+"\nlast(V) :- value(3000, V).")
			if err != nil {
				t.Fatal(err)
			}
			if got := f.show(model.True("last")); got != "("+test.want+")" {
				t.Errorf("got %s, want %s", got, test.want)
			}
			if rows > 12*n {
				t.Errorf("the aggregates were given %d rows for %d links", rows, n)
			}
		})
	}
}

func TestRecursionsThatEnd(t *testing.T) {
	const ordered = "#set semantics = ordered.\n"
	for _, test := range []struct{ name, program, want string }{
		{"a program written by hand has no bound on rounds", "n(0). n(X + 1) :- n(X), X < 30000. last(X) :- n(X), X > 29999.", "(30000)"},
		{
			"helpers do not use up the rounds",
			"#set rounds = limited. a(0). b(X) :- a(X). c(X) :- b(X). a(X + 1) :- c(X), X < 9000. last(X) :- a(X), X > 8999.", "(9000)",
		},
		{
			"each input fact allows one more round",
			"#set rounds = limited." + path(2000) + "n(0). n(X + 1) :- n(X), X < 11000. last(X) :- n(X), X > 10999.", "(11000)",
		},
		{"rules go as written", ordered + "last(b) :- not last(a). last(a) :- not last(b).", "(b)"},
		{"unless they have an order", ordered + "[2] last(b) :- not last(a). [1] last(a) :- not last(b).", "(a)"},
		{
			"what holds only if it holds is absent",
			ordered + "part(a, a). part(b, c). item(a). item(b). item(c). bad(X) :- part(X, Y), not last(Y). [1] last(X) :- item(X), not bad(X).", "(b) (c)",
		},
		{
			"a level unless it has one, on data with a cycle",
			ordered + "#set rounds = limited." + path(100) + "link(70, 3). level(0, 0). level(Y, L + 1) :- level(X, L), link(X, Y), not level(Y, _). " +
				"last(L) :- level(3, L). last(L) :- level(100, L).", "(100) (3)",
		},
		{
			"two defaults that spread towards each other",
			ordered + path(2001) + "near(X, Y) :- link(X, Y). near(Y, X) :- link(X, Y). zone(0, west). zone(2001, east). " +
				"zone(Y, Z) :- near(X, Y), zone(X, Z), not zone(Y, _). last(Z) :- zone(1000, Z). last(Z) :- zone(1001, Z), Z != west.", "(east) (west)",
		},
		{"a rule that counts its own conclusion", ordered + "[1] last(a) :- &count[{last(_)}](0).", "(a)"},
		{"and one without an order", ordered + "last(a) :- &count[{last(_)}](0).", "(a)"},
		{
			"an aggregate counts only true facts of its cycle",
			"p(1). p(2) :- not p(2), last(_). last(N) :- &count[{p(_)}](N).", "(1)",
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			f, model, _, err := solveCounting(t, test.program)
			if err != nil {
				t.Fatal(err)
			}
			if got := f.show(model.True("last")); got != test.want {
				t.Errorf("got %s, want %s", got, test.want)
			}
		})
	}
}

func TestRecursionsThatAreStopped(t *testing.T) {
	for _, test := range []struct {
		name, program string
		want          []string
	}{
		{
			"a counter", "#set rounds = limited. n(a, 0).\nm(K, X) :- n(K, X).\n% from elsewhere\nn(K, X + 1) :- m(K, X).",
			[]string{"test.hex:4:1: this rule keeps making new values: stopped after 10001 rounds", "test.hex:2: m(K, X)", "% from elsewhere", "a 10001", "--allow-unsafe"},
		},
		{
			"a counter under ordered semantics", "#set rounds = limited. #set semantics = ordered. n(0).\nn(X + 1) :- n(X), not n(-1).",
			[]string{"test.hex:2:1: this rule keeps making new values"},
		},
		{
			"a part of itself", "cost(box, nail, 1). cost(box, box, C) :- total(box, C).\ntotal(W, T) :- cost(W, _, _), &sum[{C : cost(W, _, C)}](T).",
			[]string{"test.hex:2:1: an aggregate, LIMIT or OFFSET in this rule does not settle: stopped after", "keep changing:\n    box\n"},
		},
		{
			"two that wait for each other", "#set rounds = unlimited. k(x).\np(K) :- k(K), &count[{q(K)}](0).\nq(K) :- k(K), &count[{p(K)}](0).",
			[]string{"its results repeat every 2 rounds", "keep changing:\n    x\n"},
		},
		{
			"a step that does not end", "#set rounds = limited. n(0).\nn(X + 1) :- n(X), &count[{n(_)}](_).",
			[]string{"test.hex:2:1: this rule keeps making new values"},
		},
		{"not true without a selection", "p :- not true q.\nq :- p, &count[{p}](_).", []string{`recursion passes through "not true"`}},
		{"stable semantics", "#set semantics = stable.\np(N) :- &count[{p(_)}](N).", []string{"stable semantics gives such a cycle no meaning"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			_, _, _, err := solveCounting(t, test.program)
			for _, want := range test.want {
				if err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("got %v\nwant %q in it", err, want)
				}
			}
		})
	}
}

func BenchmarkGuardedChain(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		program := "#set semantics = ordered. near(X, Y) :- link(X, Y). near(Y, X) :- link(X, Y). seen(0).\n" +
			"seen(Y) :- seen(X), near(X, Y), not seen(Y).\n" + path(n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				newFixture().solve(b, program, native.Config{})
			}
		})
	}
}
