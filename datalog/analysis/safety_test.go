package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/source"
)

func parse(t testing.TB, text string) *datalog.Program {
	t.Helper()
	p, err := hex.Parse(&source.File{Name: "t.hex", Text: text}, "file:///")
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// brief returns a diagnostic without its excerpt.
func brief(t *testing.T, err error) string {
	t.Helper()
	d, ok := errors.AsType[*source.Diagnostic](err)
	if !ok {
		t.Fatalf("error = %v, want a diagnostic", err)
	}
	return fmt.Sprintf("%s: %s; %s", d.Position, d.Message, d.Hint)
}

func TestSafePrograms(t *testing.T) {
	for _, text := range []string{
		``,
		`p(X) :- not q(X, _), r(X).`,
		`p(Z) :- Z = Y, X = Y, 1 = X.`,
		`p(Z) :- &f[Y](Z), &f[X](Y, _), q(X).`,
		`p(X) :- q(X), &f[X](X), not &g[X](_).`,
		`p(X) :- possible q(X).`,
		`p(X, N) :- &count[{X, Y : q(X, Y, _)}](N), r(X).`,
		`p(M, N) :- &count[{Y : q(Y)}](M), &count[{Y : r(Y)}](N).`,
		`:- p(X), X != a.`,
		`p(a, b). #select ?x from p(X, Y) order by Y.`,
	} {
		if err := CheckSafety(parse(t, text)); err != nil {
			t.Errorf("%s\n%v", text, err)
		}
	}
}

func TestUnsafePrograms(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{`p(Paris).`, "t.hex:1:1: a fact cannot hold the variable Paris; write a constant"},
		{`p(X) :- q(Y).`, "variable X in the head is not bound; use X in a positive atom of the body"},
		{`p(Titel) :- q(Title).`, "variable Titel in the head is not bound; write Title if you mean that"},
		{`p :- not q(X).`, "variable X in not q(…) is not bound; use X in a positive atom of the body, or write _ for any value"},
		{`:- q(X), X != Y.`, "variable Y in a comparison is not bound"},
		{`:- q(X), X < Y.`, "variable Y in a comparison is not bound"},
		{`p(X) :- X = Y.`, "variable X in a comparison is not bound"},
		{`p :- X = X.`, "variable X in a comparison is not bound"},
		{`p(Z) :- not q(Z), Z = Y + 1.`, "variable Y in an assignment is not bound"},
		{`p(Z) :- not q(Z), Z = Y, &f[X](Y).`, "variable X in &f is not bound"},
		{`p :- not &<urn:f>[1](Y).`, "variable Y in &<urn:f> is not bound"},
		{`p(X, N) :- &count[{q(X)}](N).`, "variable X in &count is not bound"},
		{`p(N) :- &count[{Y : q(X)}](N).`, "variable Y in the template of a selection is not bound; use Y in q(…) after the colon"},
		{`p(X) :- not q(Z), &f[X](Y), &g[Y](X), &f[X](Z).`, "variable X is computed from itself: X needs Y needs X"},
		{`p(N) :- &count[{q(N)}](N).`, "variable N is computed from itself: N needs N"},
		{`p(_) :- q.`, "_ cannot stand in the head of a rule"},
		{`p :- q(X), X = _.`, "_ cannot stand in a comparison"},
		{`p :- &test[bound(_)].`, "_ cannot stand in the input of &test"},
		{`p(N) :- &count[{_ : q(_)}](N).`, "_ cannot stand in the template of a selection"},
		{"p(a).\n  q :- not p(a, b).", "t.hex:2:3: p has 2 arguments here, but 1 at t.hex:1:1"},
		{"p(a, b).\nq(N) :- &count[{p(_)}](N).", "t.hex:2:1: p has 1 argument here, but 2 at t.hex:1:1"},
	} {
		if got := brief(t, CheckSafety(parse(t, test.text))); !strings.Contains(got, test.want) {
			t.Errorf("%s\ngot  %s\nwant %s", test.text, got, test.want)
		}
	}
}

func TestIllFormedOutput(t *testing.T) {
	pair := datalog.Atom{Predicate: "p", Args: []datalog.Term{datalog.Var("X"), datalog.Wildcard()}}
	for want, output := range map[string]datalog.Output{
		"#ask names no predicate":                           {Form: datalog.Ask},
		"p has 0 arguments in #ask, but 2 at t.hex:1":       {Form: datalog.Ask, Atom: datalog.Atom{Predicate: "p"}},
		"#construct cannot print p, which has 2 arguments":  {Form: datalog.Construct, Atom: pair},
		"#select has 3 columns, but p has only 2 arguments": {Form: datalog.Select, Atom: pair, Columns: []string{"a", "b", "c"}},
		"#select has a negative offset or limit":            {Form: datalog.Select, Atom: pair, Offset: -1},
		"#select cannot order by Y":                         {Form: datalog.Select, Atom: pair, OrderBy: []datalog.OrderKey{{Variable: "Y"}}},
		"#select cannot order by _":                         {Form: datalog.Select, Atom: pair, OrderBy: []datalog.OrderKey{{Variable: "_"}}},
	} {
		p := parse(t, "p(a, b).")
		p.Output = output
		if got := brief(t, CheckSafety(p)); !strings.Contains(got, want) {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestSeveralFaultsAreReportedUpToALimit(t *testing.T) {
	for rules, want := range map[int]int{3: 3, 100: maxReported} {
		err := CheckSafety(parse(t, strings.Repeat("p(X) :- q.\n", rules)))
		if got := strings.Count(err.Error(), "is not bound"); got != want {
			t.Errorf("%d unsafe rules give %d errors, want %d", rules, got, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	p := parse(t, `station(a, b).
linked(From, To) :- statoin(From, To), not statoin(To, _Any), closed.
busy(Line) :- station(Line, Lien), &count[{V : station(V, _)}](N).
#ask bussy(_).`)
	var got []string
	for _, w := range Warnings(p) {
		if got = append(got, brief(t, w)); !w.Warning {
			t.Errorf("%v is an error", w)
		}
	}
	want := []string{
		"t.hex:2:1: statoin is read, but no rule or fact defines it; did you mean station?",
		"t.hex:2:1: closed is read, but no rule or fact defines it; define it, or remove what reads it",
		"t.hex:3:1: variable Lien occurs only once; did you mean Line? If any value will do, write _",
		"t.hex:3:1: variable N occurs only once; write _ if any value will do",
		"t.hex:4:1: bussy is read, but no rule or fact defines it; did you mean busy?",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s", strings.Join(got, "\n"))
	}
}
