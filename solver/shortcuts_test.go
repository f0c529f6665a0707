package solver_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/testing/datalogtest"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/source"
)

var shortcutSeeds = flag.Uint64("shortcut-seeds", 300, "the number of random programs for each shortcut")

func parseProgram(t *testing.T, text string) *datalog.Program {
	t.Helper()
	program, err := hex.Parse(&source.File{Name: "test.hex", Text: text}, "file:///")
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return program
}

// resultOf returns the facts of result in the order of their table.
func resultOf(t *testing.T, text string, config native.Config) []string {
	t.Helper()
	config.Terms = store.NewDictionary()
	model, err := solver.SolveEagerly(t.Context(), parseProgram(t, text), builtins.New(builtins.Options{}), config)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	var rows []string
	for i := range model.True("result").Len() {
		rows = append(rows, fmt.Sprint(config.Terms.Terms(model.True("result").Row(i))))
	}
	return rows
}

func sortedResultOf(t *testing.T, text string, config native.Config) []string {
	t.Helper()
	return slices.Sorted(slices.Values(resultOf(t, text, config)))
}

var onlyResult = []string{"result"}

// checkShortcuts compares runs that want only the result with one that wants every fact.
func checkShortcuts(t *testing.T, seed uint64, text string) []string {
	t.Helper()
	want := sortedResultOf(t, text, native.Config{Threads: 1})
	for _, threads := range []int{1, 3} {
		got := sortedResultOf(t, text, native.Config{Threads: threads, Keep: onlyResult, Stats: threads > 1})
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("seed %d, %d threads (-stored +shortcut):\n%s\n%s", seed, threads, diff, text)
		}
	}
	return want
}

func TestFoldsAgreeWithStoredRowsAndNaiveEvaluation(t *testing.T) {
	for seed := range *shortcutSeeds {
		g := newJoinGenerator(seed)
		text := g.grouped()
		got := checkShortcuts(t, seed, text)
		if !g.isPlain {
			continue
		}
		model, err := datalogtest.Naive(parseProgram(t, text))
		if err != nil {
			t.Fatal(err)
		}
		var want []string
		for _, row := range model.True("result") {
			want = append(want, fmt.Sprint(row))
		}
		slices.Sort(want)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("seed %d (-naive +folded):\n%s\n%s", seed, diff, text)
		}
	}
}

func TestSlicesAgreeWithSlicesOfAllRows(t *testing.T) {
	for seed := range *shortcutSeeds {
		checkShortcuts(t, seed, newJoinGenerator(seed).sliced())
	}
}

func TestGoalsGiveTrueFactsAndPagesThatFit(t *testing.T) {
	for seed := range *shortcutSeeds / 3 {
		text := strings.ReplaceAll(newJoinGenerator(seed).String(), "rows(", "result(")
		if seed%4 > 0 { // with a closure, the goal is mostly reached in another way
			text = strings.Replace(text, ":- path(X, Y), f(Y, Z)", ":- e(X, Y), f(Y, Z)", 1)
		}
		all := resultOf(t, text, native.Config{Threads: 1})
		var shorter []string
		for _, wanted := range []int{2, 7} {
			goal := &native.Goal{Predicate: "result", Facts: int64(wanted)}
			got := resultOf(t, text, native.Config{Threads: 1, Keep: onlyResult, Enough: goal})
			if len(got) < min(wanted, len(all)) || slices.ContainsFunc(got, func(row string) bool { return !slices.Contains(all, row) }) {
				t.Fatalf("seed %d: %d facts were wanted, and these are given: %s\n%s", seed, wanted, got, text)
			}
			if !slices.Equal(got[:len(shorter)], shorter) {
				t.Fatalf("seed %d: %s does not go on from %s\n%s", seed, got, shorter, text)
			}
			shorter = got[:min(wanted, len(got))]
		}
	}
}

func TestOrderedOutputsKeepTheirFirstRows(t *testing.T) {
	for seed := range *shortcutSeeds {
		g := newJoinGenerator(seed)
		key, descending := g.IntN(len(g.columns)), g.IntN(2) == 0
		program := parseProgram(t, g.String())
		program.Output = datalog.Output{
			Form: datalog.Select, Atom: datalog.Atom{Predicate: "rows"}, Columns: g.columns[:1+g.IntN(len(g.columns))], Limited: true, Limit: 5,
			OrderBy: []datalog.OrderKey{{Variable: g.columns[key], Descending: descending}},
		}
		for _, column := range g.columns {
			program.Output.Atom.Args = append(program.Output.Atom.Args, datalog.Var(column))
		}
		firstRows := func(keep []string) (rows []string) {
			config := native.Config{Terms: store.NewDictionary(), Keep: keep}
			model, err := solver.SolveEagerly(t.Context(), program, builtins.New(builtins.Options{}), config)
			if err != nil {
				t.Fatal(err)
			}
			facts := model.True("rows")
			sorted, _ := order.Sort(t.Context(), config.Terms, facts.Rows(), []order.SortKey{{Column: key, Descending: descending}}, 5)
			for _, row := range sorted {
				rows = append(rows, fmt.Sprint(config.Terms.Terms(facts.Row(int(row)))))
			}
			return rows
		}
		if diff := cmp.Diff(firstRows(nil), firstRows([]string{"rows"})); diff != "" {
			t.Fatalf("seed %d (-stored +shortcut):\n%s\n%s", seed, diff, hex.Print(program, hex.Options{}))
		}
	}
}

// Each program has far more rows than the run may derive, and most have more than it could enumerate.
func TestShortcutsSpareTheRows(t *testing.T) {
	var data strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&data, "in(%d, %d). at(%[1]d, %[1]d).\n", i, i%2)
	}
	for _, c := range []struct{ rules, want string }{
		{`r(A, B, C, D, G) :- in(A, G), in(B, G), in(C, G), in(D, G). result(N) :- &count[{r(_, _, _, _, _)}](N).`, "2000000000000"},
		{`r(A, B, C, G) :- in(A, G), in(B, G), in(C, G), A != B. result(N) :- &sum[{G : r(_, _, _, G)}](N).`, "999000000"},
		{`r(A, B, C, D) :- in(A, _), in(B, 0), at(C, _), at(D, _). result(N) :- &avg[{B : r(7, B, _, _)}](N).`, "999.0"},
		{`r(A, B, C, T, U) :- at(A, T), at(B, U), in(B, _), at(C, _), &test[U < T]. result(N) :- &sum[{U : r(4, _, _, _, U)}](N).`, "12000"},
		{`r(A, G, T, B, U, C) :- in(A, G), at(A, T), in(B, G), at(B, U), at(C, _), &test[U <= T].
		  n(A, N) :- r(A, _, _, _, _, _), &count[{r(A, _, _, _, _, _)}](N). result(M) :- &max[{N : n(_, N)}](M).`, "2000000"},
		{`r(A, B, C, T, U) :- at(A, T), at(B, U), at(C, _), &test[U < T], &test[U >= T - 2]. result(N) :- &count[{r(_, _, _, _, _)}](N).`, "7994000"},
		{`r(A, B, C) :- in(A, _), in(B, _), at(C, _). result(C) :- &slice[{A, B, C1 : r(A, B, C1)}, 5, 1](_, _, _, C).`, "5"},
		{`l(A, B, C) :- in(A, _), in(B, _), at(C, _). r(A, B, C, G) :- l(A, B, C), in(C, G). r(A, B, C, null) :- l(A, B, C), not in(C, _).
		  result(X) :- &slice[{C, A, B : r(A, B, C, _)}, 3, 1, desc](_, _, X).`, "3"},
		{`p(X, Y) :- at(X, _), in(Y, 0). p(X, Z) :- p(X, Y), at(Y, _), in(Z, 1), Y = 0. result(B) :- &slice[{X, Y : p(X, Y)}, 1, 1](_, _, B).`, "1"},
	} {
		got := resultOf(t, data.String()+c.rules, native.Config{Keep: onlyResult, MaxFacts: 50_000})
		if len(got) != 1 || !strings.HasPrefix(got[0], `["`+c.want+`"`) {
			t.Errorf("%s\ngives %s, want %s", c.rules, got, c.want)
		}
	}
}

func TestCountPastAnInt64IsAnError(t *testing.T) {
	var text strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&text, "n(%d).\n", i)
	}
	text.WriteString(`r(A, B, C, D, E, F) :- n(A), n(B), n(C), n(D), n(E), n(F). result(N) :- &count[{r(_, _, _, _, _, _)}](N).`)
	config := native.Config{Terms: store.NewDictionary(), Keep: onlyResult}
	_, err := solver.SolveEagerly(t.Context(), parseProgram(t, text.String()), builtins.New(builtins.Options{}), config)
	if err == nil || !strings.Contains(err.Error(), "too many to count") {
		t.Errorf("got the error %v", err)
	}
}
