package solver

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/source"
)

const (
	// counting has no end.
	counting = "n(0). n(Y) :- n(X), &succ[X](Y).\n"
	// thousand makes products that cannot be finished.
	thousand = "k(X) :- &below[1000](X).\n"
	product  = "k(A), k(B), k(C), k(D), k(E)"
)

func TestErrorsNameTheirPlace(t *testing.T) {
	for _, test := range []struct{ name, program, want string }{
		{"unknown external", "q(1).\np(X) :- q(X), &nowhere[X].", "test.hex:2:1: there is no external atom &nowhere"},
		{"failing external", "q(1).\np(X) :- q(X), &fail[X].", "test.hex:2:1: &fail: the service is down"},
		{"panicking external", "q(1). q(2).\np(Y) :- q(X), &panic[X](Y).", "test.hex:2:1: &panic: panic: out of range"},
		{"wrong number of outputs", "\np(X) :- &succ[1](X, _).", "test.hex:2:1: &succ: it gives 1 outputs, and is written with 2"},
		{"unsafe rule", "\np(X) :- not q(X).", "test.hex:2:1: "},
		{"recursive selection", "\np :- &count[{p}](0).", "test.hex:2:1: "},
	} {
		t.Run(test.name, func(t *testing.T) {
			_, err := solveWith(t.Context(), parse(t, test.program), newFixture().config(native.Config{Threads: 2}), eagerTuning())
			if d, ok := errors.AsType[*source.Diagnostic](err); !ok || !strings.HasPrefix(d.Error(), test.want) {
				t.Errorf("got %v, want a diagnostic that starts with %q", err, test.want)
			}
		})
	}
}

func TestAnExternalsErrorIsKept(t *testing.T) {
	if _, err := solve(t.Context(), parse(t, "p :- &fail[]."), newFixture().config(native.Config{})); !errors.Is(err, errUnavailable) {
		t.Errorf("got %v, want it to wrap %v", err, errUnavailable)
	}
}

func TestViolatedConstraint(t *testing.T) {
	const program = "owes(c, a). owes(b, c). owes(c, b).\n:- owes(X, Y), owes(Y, X)."
	_, err := solve(t.Context(), parse(t, program), newFixture().config(native.Config{}))
	const want = "test.hex:2:1: this constraint is violated by X = b, Y = c"
	if _, ok := errors.AsType[*ConstraintError](err); !ok || !strings.HasPrefix(err.Error(), want) || errors.Is(err, ErrNoAnswerSet) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestNoAnswerSet(t *testing.T) {
	for _, program := range []string{
		"p :- not p.",
		"p. :- p.",
		"p :- not q. q :- not p. :- p. :- q.",
		"p(1) :- not p(2). p(2) :- not p(1). :- &count[{p(_)}](1).",
	} {
		_, err := solve(t.Context(), parse(t, "#set semantics = stable.\n"+program), newFixture().config(native.Config{}))
		if !errors.Is(err, ErrNoAnswerSet) {
			t.Errorf("%s: got %v, want no answer set", program, err)
		}
	}
}

func TestFactLimit(t *testing.T) {
	for name, program := range map[string]string{
		"endless recursion": counting,
		"inside one round":  thousand + "p(A, B, C, D, E) :- " + product + ".",
		"ground rules":      thousand + "p(A) :- k(A), k(B), A != B, not p(B).",
		"endless external":  "p(X) :- &endless[](X).",
	} {
		t.Run(name, func(t *testing.T) {
			_, err := solve(t.Context(), parse(t, program), newFixture().config(native.Config{MaxFacts: 5000}))
			if limit, ok := errors.AsType[*FactLimitError](err); !ok || limit.Limit != 5000 || len(limit.Rule.Body) == 0 {
				t.Errorf("got %v, want the limit of 5000 facts in a rule", err)
			}
		})
	}
}

func TestEnough(t *testing.T) {
	for name, program := range map[string]string{
		"inside a recursion":     "p(0). p(Y) :- p(X), &succ[X](Y).",
		"above a recursion":      counting + "m(X) :- n(X), X != 3. p(X) :- m(X), not skip(X). skip(4).",
		"inside a cross product": thousand + "p(A, B, C, D, E) :- " + product + ".",
	} {
		t.Run(name, func(t *testing.T) {
			model := newFixture().solve(t, program, native.Config{Threads: 1, MaxFacts: 100_000, Enough: &native.Goal{Predicate: "p", Facts: 10}})
			if got := model.True("p").Len(); got < 10 {
				t.Errorf("stopped with %d facts", got)
			}
		})
	}
}

func TestEnoughStillChecksConstraints(t *testing.T) {
	config := newFixture().config(native.Config{Enough: &native.Goal{Predicate: "p", Facts: 1}})
	_, err := solve(t.Context(), parse(t, "p(X) :- &below[3](X), X != 1. q(X) :- p(X). :- q(2)."), config)
	if _, ok := errors.AsType[*ConstraintError](err); !ok {
		t.Errorf("got %v, want a violated constraint", err)
	}
}

func TestCancellationInsideAJoin(t *testing.T) {
	for _, threads := range []int{1, 2} {
		ctx, cancel := context.WithCancel(t.Context())
		config := newFixture().config(native.Config{Threads: threads, Progress: func(int64) { cancel() }})
		_, err := solve(ctx, parse(t, thousand+"p(A, B, C, D, E) :- "+product+"."), config)
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%d threads: got %v, want cancellation", threads, err)
		}
		cancel()
	}
}

// These would not end in a lifetime if every binding of the body were enumerated.
func TestIdleVariablesDoNotMultiplyWork(t *testing.T) {
	var complete [][2]int
	for n := range 100 {
		complete = append(complete, [2]int{n / 10, n % 10})
	}
	for name, body := range map[string]string{
		"independent parts": "e(X, _), " + repeated(30, "e(A%[1]d, B%[1]d), e(B%[1]d, A%[1]d), ") + "e(_, _)",
		"long path":         repeated(70, "e(V%d, V%d), ") + "e(X, V0)",
		"star":              repeated(30, "e(X, A%[1]d), e(A%[1]d, B%[1]d), A%[1]d != B%[1]d, ") + "e(X, _)",
	} {
		t.Run(name, func(t *testing.T) {
			model := newFixture().withEdges(complete).solve(t, "e(X, Y) :- &edges[](X, Y). p(X) :- "+body+".", native.Config{})
			if got := model.True("p").Len(); got != 10 {
				t.Errorf("got %d facts, want 10", got)
			}
		})
	}
}

func TestWildcardsDoNotMultiplyWork(t *testing.T) {
	const program = "k(X) :- &below[200000](X). tagged(X, t) :- k(X). p(X, T) :- tagged(X, _), tagged(_, T)."
	if got := newFixture().solve(t, program, native.Config{}).True("p").Len(); got != 200_000 {
		t.Errorf("got %d facts, want 200000", got)
	}
}

func TestOneWitnessIsEnough(t *testing.T) {
	const program = "k(X) :- &below[100000](X). p(X) :- k(X), k(Y), X != Y, X != 7, Y != 3."
	if got := newFixture().solve(t, program, native.Config{}).True("p").Len(); got != 99_999 {
		t.Errorf("got %d facts, want 99999", got)
	}
}

func TestSourceIsAskedOnceAndShared(t *testing.T) {
	f := newFixture().withEdges(chain(0, 3))
	model := f.solve(t, "p(X, Y) :- &edges[](X, Y). q(Z) :- &edges[](_, Z), not &edges[](Z, _).", native.Config{})
	edges := f.externals["edges"].(*listed)
	if edges.asked != 1 || model.True("p") != edges.table || f.show(model.True("q")) != "(3)" {
		t.Errorf("asked %d times; shared: %t; q: %s", edges.asked, model.True("p") == edges.table, f.show(model.True("q")))
	}
}

func TestSelectionsAreNotEvaluatedForEveryRow(t *testing.T) {
	for _, selection := range []string{"k(_)", "pair(G, _)"} {
		f, calls := newFixture(), 0
		f.externals["once"] = computed(func(_ context.Context, _ *native.Arguments, emit func([]store.ID)) error {
			calls++
			emit(nil)
			return nil
		})
		model := f.solve(t, thousand+"pair(g, X) :- k(X). p(G, X) :- pair(G, X), &once[{"+selection+"}].", native.Config{Threads: 1})
		if calls != 1 || model.True("p").Len() != 1000 {
			t.Errorf("%s: %d calls gave %d facts", selection, calls, model.True("p").Len())
		}
	}
}

func TestATestIsAskedOnceForEachValue(t *testing.T) {
	f, calls := newFixture(), 0
	f.externals["even"] = computed(func(_ context.Context, in *native.Arguments, emit func([]store.ID)) error {
		if calls++; f.number(in.Values[0])%2 == 0 {
			emit(nil)
		}
		return nil
	})
	const program = "k(X) :- &below[101](X). pair(X, Y) :- k(X), k(Y). p(X, Y) :- pair(X, Y), not &even[Y]."
	if got := f.solve(t, program, native.Config{Threads: 1}).True("p").Len(); got != 101*50 || calls != 101 {
		t.Errorf("%d calls gave %d facts", calls, got)
	}
}

func TestKeepAndTotal(t *testing.T) {
	model := newFixture().solve(t, "odd :- not odd. q(1). p(X) :- q(X).", native.Config{Keep: []string{"p"}})
	if model.True("p").Len() != 1 || model.True("q").Len() != 0 || model.Total {
		t.Errorf("p has %d facts and q %d; total: %t", model.True("p").Len(), model.True("q").Len(), model.Total)
	}
}

func TestStats(t *testing.T) {
	model := newFixture().withEdges(chain(0, 5)).solve(t, "p(0).\np(Y) :- p(X), &edges[](X, Y).", native.Config{Stats: true})
	stats := model.Stats
	if len(stats) != 1 || stats[0].Origin.Position().Line != 2 || stats[0].Predicate != "p" || stats[0].Facts != 5 || stats[0].Rounds != 6 {
		t.Errorf("got %+v, want 5 facts in 6 rounds from line 2", stats)
	}
}
