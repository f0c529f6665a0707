package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/internal/testing/datalogtest"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/source"
)

// The joins on sets and on ranges are checked twice. Small programs are compared
// with the naive evaluator. It is too slow for sets of many blocks, and knows no
// dates, so the other programs are compared with the plain plans.

// A writer makes the text of a random program.
type writer struct {
	*rand.Rand
	strings.Builder
	magnitudes bool // abs may be used, which the naive evaluator lacks
}

func newWriter(seed uint64) *writer {
	w := &writer{Rand: rand.New(rand.NewPCG(seed, 17))}
	w.line("#prefix xsd: <http://www.w3.org/2001/XMLSchema#>.")
	return w
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func (w *writer) oneOf(choices ...string) string { return choices[w.IntN(len(choices))] }

func (w *writer) program(t *testing.T) *datalog.Program {
	t.Helper()
	program, err := hex.Parse(&source.File{Name: "random.hex", Text: w.String()}, "file:///")
	if err != nil {
		t.Fatalf("%v\n%s", err, w.String())
	}
	return program
}

func sorted[Row ~[]rdf.Term](rows []Row) []string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		for _, term := range row {
			lines[i] += term.String() + " "
		}
	}
	slices.Sort(lines)
	return lines
}

// factsOf solves a program, and returns the true and then the undefined facts of each predicate.
func factsOf(t *testing.T, way solver.Way, program *datalog.Program, predicates []string) (facts [][]string, err error) {
	t.Helper()
	model, err := way.Solve(t.Context(), program, builtins.New(builtins.Options{}))
	if err != nil {
		return nil, err
	}
	for _, name := range predicates {
		facts = append(facts, sorted(slices.Collect(model.True(name))), sorted(slices.Collect(model.Undefined(name))))
	}
	return facts, nil
}

// compare solves w's program in all ways. The reference is the naive evaluator, or else the plain way.
func compare(t *testing.T, w *writer, naive bool, predicates ...string) {
	t.Helper()
	program := w.program(t)
	want, err := factsOf(t, solver.PlainWay(), program, predicates)
	if naive && err == nil {
		var model *datalogtest.Model
		model, err = datalogtest.Naive(program)
		for i, name := range predicates {
			want[2*i], want[2*i+1] = sorted(model.True(name)), sorted(model.Undefined(name))
		}
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, w.String())
	}
	for _, way := range solver.OtherWays() {
		got, err := factsOf(t, way, program, predicates)
		if err != nil {
			t.Fatalf("%s: %v\n%s", way.Name, err, w.String())
		}
		for i := range want {
			if !slices.Equal(got[i], want[i]) {
				t.Fatalf("%s\n%s, %s:\n got %.2000v\nwant %.2000v", w.String(), way.Name, predicates[i/2], got[i], want[i])
			}
		}
	}
}

// chainRules writes edges, and rules whose bodies are chains of them and of each other.
func (w *writer) chainRules(nodes, edges, block int) {
	for _, name := range []string{"a", "b"} {
		for range edges {
			from := w.IntN(nodes)
			w.line("%s(%d, %d).", name, from, from/block*block+w.IntN(block))
		}
	}
	w.line("wide(X, k, Y) :- a(X, Y). wide(X, l, Y) :- b(X, Y). one(X) :- b(X, _).")
	w.line("p(X, Y) :- a(X, Y). q(X, Y) :- b(X, Y). r(X, k, Y) :- a(X, Y).")
	for range 2 + w.IntN(3) {
		head := w.oneOf("p(X, Y)", "p(Y, X)", "q(X, Y)", "r(X, k, Y)", "r(Y, X, X)", "top(X, Y)")
		var body []string
		for _, link := range [][][2]string{
			{{"X", "Z"}, {"Z", "Y"}},
			{{"X", "Z"}, {"Z", "W"}, {"W", "Y"}},
			{{"X", "Z"}, {"Z", "W"}, {"W", "V"}, {"V", "Y"}},
			{{"X", "Z"}, {"Z", "W"}, {"W", "X"}, {"W", "Y"}},
		}[max(0, w.IntN(6)-2)] {
			form := w.oneOf("a(%s, %s)", "b(%s, %s)", "p(%s, %s)", "p(%s, %s)", "q(%s, %s)", "r(%s, k, %s)", "r(%s, _, %s)", "wide(%s, l, %s)")
			first := w.IntN(2)
			body = append(body, fmt.Sprintf(form, link[first], link[1-first]))
		}
		for range w.IntN(3) {
			body = append(body, w.oneOf("X != Y", "X != Z", "not a(X, Y)", "not wide(Y, _, X)", "not one(Y)", "one(Y)", "one(Z)",
				"b(X, Y)", "not b(Z, Y)", "&test[Y > 2]", "&test[X < Y]", "not q(Y, X)", "p(Y, _)"))
		}
		w.line("%s :- %s.", head, strings.Join(body, ", "))
	}
}

func TestSetJoinsAgree(t *testing.T) {
	for seed := range solver.Programs() {
		small := newWriter(seed)
		small.chainRules(8, 7, 4+4*small.IntN(2))
		compare(t, small, true, "p", "q", "r", "top")
	}
	for seed := range solver.Programs() / 10 {
		large := newWriter(seed)
		large.chainRules(160, 110, 20)
		compare(t, large, false, "p", "q", "r", "top")
	}
}

// comparingRules writes events (Id, Group, Value, Value), and rules that compare them.
func (w *writer) comparingRules(events int, value func() string, operands ...string) {
	for id := range events {
		w.line("%s(%d, g%d, %s, %s).", w.oneOf("e", "f"), id, w.IntN(2), value(), value())
	}
	w.line("group(I, G) :- f(I, G, _, _). span(I, A, B) :- f(I, _, A, B). p(I, I) :- e(I, g0, _, _).")
	for _, head := range []string{"q(I, J)", "q(I, I)", "p(I, J)"} {
		body := []string{w.oneOf("e(I, G, A, B)", "p(I, K), e(K, G, A, B)"), w.oneOf(
			"f(J, G, C, D)", "e(J, _, C, D)", "group(J, G), span(J, C, D)", "p(_, J), span(J, C, D)", "span(J, C, _), &eval[C](D)")}
		for range 1 + w.IntN(3) {
			sides := []string{fmt.Sprintf(w.oneOf(operands...), w.oneOf("A", "B")), fmt.Sprintf(w.oneOf(operands...), w.oneOf("C", "D"))}
			w.Shuffle(2, func(i, j int) { sides[i], sides[j] = sides[j], sides[i] })
			body = append(body, fmt.Sprintf(w.oneOf(
				"&test[%s %s %s]", "&test[%s %s %s]", "&test[%s %s %s]", "%s %s %s", "not &test[%s %s %s]",
				"&test[%s %s %s && A <= D]", "&test[%s %s %s || %[1]s = %[3]s && I < J]", "&test[%[1]s = %[3]s || I %[2]s J]",
				"&test[(%[1]s) - (%[3]s) %[2]s 2]", "&test[B %[2]s (%[1]s) - (%[3]s)]",
			), sides[0], w.oneOf("<", "<=", ">", ">="), sides[1]))
		}
		if w.magnitudes && w.IntN(4) == 0 {
			body = append(body[:2], w.oneOf("&test[abs(A - C) <= B]", "&test[1 > abs(D - B)]", "&test[abs(A - C) >= 1]", "&test[C - A < D]", "&test[A - C >= B]"))
		}
		if w.IntN(4) == 0 {
			body = append(body, w.oneOf("I != J", "not p(J, I)", "not group(I, G)"))
		}
		w.line("%s :- %s.", head, strings.Join(body, ", "))
	}
	w.line("last(I) :- e(I, _, _, _), not q(I, I).")
}

// trickyValues are families of values that are close to each other, or hard to compare.
var trickyValues = [][]string{
	{`0`, `1`, `2`, `3`, `-2`, `1.0`, `1.5`, `"01"^^xsd:int`, `1e0`, `-0e0`, `"1.5"^^xsd:float`, `"NaN"^^xsd:double`, `"INF"^^xsd:float`, `"-INF"^^xsd:double`},
	{`16777215`, `16777216`, `16777217`, `16777219`, `"16777216"^^xsd:float`, `"16777218"^^xsd:float`, `16777217e0`, `16777216.5`, `-16777217`},
	{`9007199254740992`, `9007199254740993`, `9007199254740995`, `9007199254740992e0`, `0.1`, `0.10000000000000000001`, `0.1e0`, `"0.1"^^xsd:float`},
	{`"0"^^xsd:float`, `0.` + strings.Repeat("0", 60) + `1`, `1e-60`, `1` + strings.Repeat("0", 40), `"INF"^^xsd:float`, `1e300`, `0`, `-1e-60`},
	{`""`, `"a"`, `"ab"`, `"b"`, `"é"`, `"a"^^xsd:token`, `"a"@en`, `"b"@en`, `"b"@de`, `"a"^^xsd:anyURI`, `"a"^^<http://example.org/t>`},
	{
		`"2024-03-01T12:00:00Z"^^xsd:dateTime`, `"2024-03-01T13:00:00+01:00"^^xsd:dateTime`, `"2024-03-01T12:00:00"^^xsd:dateTime`,
		`"2024-03-01T12:00:00.001Z"^^xsd:dateTime`, `"2024-03-01T12:00:00.000000001Z"^^xsd:dateTime`, `"2024-03-01T12:00:02Z"^^xsd:dateTime`,
		`"PT2S"^^xsd:dayTimeDuration`, `"PT0.001S"^^xsd:duration`, `"P1M"^^xsd:yearMonthDuration`, `"2024-03-30T00:00:00Z"^^xsd:dateTime`,
	},
	{
		`"2024-03-01"^^xsd:date`, `"2024-03-01Z"^^xsd:date`, `"2024-03-01+05:00"^^xsd:date`, `"2024-03-02"^^xsd:date`, `"2024-03-03Z"^^xsd:date`,
		`"2024"^^xsd:gYear`, `"2025Z"^^xsd:gYear`, `"2024-03-01T00:00:00Z"^^xsd:dateTime`, `"P1D"^^xsd:dayTimeDuration`,
	},
	{
		`"P1M"^^xsd:duration`, `"P30D"^^xsd:duration`, `"P32D"^^xsd:dayTimeDuration`, `"P1Y"^^xsd:yearMonthDuration`, `"P12M"^^xsd:duration`,
		`"23:00:00-02:00"^^xsd:time`, `"01:00:00Z"^^xsd:time`, `"12:00:00"^^xsd:time`, `"PT11H"^^xsd:dayTimeDuration`,
	},
	{`true`, `false`, `"1"^^xsd:boolean`, `null`, `<http://example.org/a>`, `<http://example.org/b>`, `"x"^^xsd:integer`, `1`, `"1"`},
}

func TestRangeJoinsAgree(t *testing.T) {
	for seed := range solver.Programs() {
		w := newWriter(seed)
		w.comparingRules(12, func() string { return fmt.Sprint(w.IntN(7)) }, "%s", "%s", "%s + 1", "3 - %s")
		compare(t, w, true, "p", "q", "last")
	}
	for seed := range solver.Programs() {
		w := newWriter(seed)
		values := trickyValues[seed%uint64(len(trickyValues))]
		if w.IntN(3) == 0 {
			values = slices.Concat(values, trickyValues[w.IntN(len(trickyValues))])
		}
		w.magnitudes = true
		w.comparingRules(24, func() string { return w.oneOf(values...) }, "%s", "%s", "%s", "%s", "%s", "%s", "%s + 1", "str(%s)")
		compare(t, w, false, "p", "q", "last")
	}
	for seed := range solver.Programs() / 50 {
		w := newWriter(seed)
		w.comparingRules(600, func() string { return fmt.Sprint(w.IntN(1000)) }, "%s", "%s", "%s + 900")
		compare(t, w, false, "last")
	}
}

// A number past the limit on digits stops a run that compares it, and no other.
func TestRangeJoinKeepsTheLimitOnDigits(t *testing.T) {
	huge := strings.Repeat("9", 10_001)
	for facts, wantErr := range map[string]bool{
		"e(g, %s). f(g, 2).": true, "e(g, 2). f(g, %s).": true, "e(h, %s). f(g, 2).": false, "e(g, 2). f(h, %s).": false,
	} {
		w := newWriter(0)
		w.line("e(g, 1). f(g, 0). "+facts+" q(A, B) :- e(G, A), f(G, B), &test[A < B].", huge)
		for _, way := range solver.OtherWays() {
			if _, err := factsOf(t, way, w.program(t), nil); (err != nil) != wantErr {
				t.Errorf("%s, %s: got the error %v", facts, way.Name, err)
			}
		}
	}
}
