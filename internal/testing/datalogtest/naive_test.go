package datalogtest

import (
	"cmp"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

func solve(t *testing.T, text string) (*Model, error) {
	t.Helper()
	p, err := hex.Parse(&source.File{Name: "t.hex", Text: text}, "file:///")
	if err != nil {
		t.Fatal(err)
	}
	return Naive(p)
}

// show lists the facts of p, with a question mark after each undefined one.
func show(m *Model) string {
	var facts []string
	for i, rows := range [][]Row{m.True("p"), m.Undefined("p")} {
		for _, row := range rows {
			var args []string
			for _, t := range row {
				args = append(args, cmp.Or(strings.TrimPrefix(t.Value(), Namespace), "null"))
			}
			facts = append(facts, "("+strings.Join(args, ",")+")"+strings.Repeat("?", i))
		}
	}
	return strings.Join(facts, " ")
}

func TestNaive(t *testing.T) {
	const (
		stable = "#set semantics = stable. "
		either = "a :- not b. b :- not a. "
	)
	for _, test := range []struct{ text, want string }{
		{`e(1, 2). e(2, 3). p(X, Y) :- e(X, Y). p(X, Z) :- p(X, Y), p(Y, Z).`, "(1,2) (2,3) (1,3)"},
		{`e(1, 2). e(3, 3). e(null, null). p(X) :- e(X, X).`, "(3) (null)"},
		{`e(1, 2). e(2, 3). p(Y) :- not e(Y, _), e(_, X), Y = X, X != 1.`, "(3)"},
		{`e(1, 2). e(2, 3). e(4, 4). e(5, 4). p(X) :- e(X, Y), not p(Y).`, "(2) (4)? (5)?"},
		{`a :- b. b :- a, not p. p :- not a.`, "()"},
		{either + `p(1) :- not a. p(2) :- not true a. p(3) :- a, b.`, "(2) (1)? (3)?"},
		{either + `q(1). q(2) :- a. p(X) :- possible q(X).`, "(1) (2)"},
		{either + `q(1). q(2) :- a. p(N) :- &count[{q(_)}](N).`, "(1)"},
		{`e(1, 5). e(2, 5). e(3, null). p(A, B, C) :- &count[{e(_, _)}](A), &count[{V : e(_, V)}](B), &count_distinct[{V : e(_, V)}](C).`, "(3,2,1)"},
		{`e(1, 2). e(1, 3). n(1). n(2). p(X, N) :- &count[{Y : e(X, Y)}](N), n(X).`, "(1,2) (2,0)"},
		{`n(1). n(a). p(Y) :- n(X), &eval[X + 1](Y). p(Y) :- n(X), Y = X - 1.`, "(2) (null) (0)"},
		{`n(1). n(2). n(null). p(X) :- n(X), &test[X > 1 || !bound(X)].`, "(2) (null)"},
		{`n(1). n(2). n(null). p(X) :- n(X), not &below[2](X), 1 < X.`, "(2)"},
		{`p(G) :- &rdf["any"](_, _, _, G).`, "(g) (h)"},
		{either + `p. :- a.`, "()"},
		{`p. :- p.`, ErrConstraint.Error()},
		{stable + either + `p(1) :- a. p(1) :- b. p(2) :- not true a.`, "(1) (2)?"},
		{stable + either + `p :- a. :- b.`, "()"},
		{stable + either + `q(1) :- a. q(2) :- b. p(1) :- &count[{q(_)}](1).`, "(1)"},
		{stable + `p :- not p.`, ErrNoAnswerSet.Error()},
		{stable + either + `p :- q. q :- p. p :- a. :- not p. :- a.`, ErrNoAnswerSet.Error()},
	} {
		var got string
		if m, err := solve(t, test.text); err != nil {
			got = err.Error()
		} else {
			got = show(m)
		}
		if got != test.want {
			t.Errorf("%s\ngot  %s\nwant %s", test.text, got, test.want)
		}
	}
}

func TestModelDiff(t *testing.T) {
	m, err := solve(t, `p(a). p(b) :- not p(b). asked(X) :- possible p(X).`)
	if err != nil {
		t.Fatal(err)
	}
	a, b := Row{datalog.Symbol("a").Value}, Row{datalog.Symbol("b").Value}
	if diff := m.Diff("p", []Row{a}, []Row{b}); diff != "" || strings.Join(m.Predicates, " ") != "p" {
		t.Errorf("diff %q of %v", diff, m.Predicates)
	}
	want := "extra: true p(<a>)\nmissing: undefined p(<b>)\nextra: undefined p(null)\n"
	if diff := m.Diff("p", []Row{a, a}, []Row{{rdf.Term{}}}); diff != want {
		t.Errorf("diff %q", diff)
	}
}
