package failures

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/solver"
	"github.com/sparql2dl/sparql2dl/source"
)

const facts = `#prefix xsd: <http://www.w3.org/2001/XMLSchema#>.
tag(tube, "12,50"). tag(rim, "30.5"). tag(bell, "free"). sold(tube). sold(rim). part(rim, 2). part(tube, null).
`

// find returns the warnings for a program with the output out(X, Y), each as its line and the end of its message.
func find(t *testing.T, rules string) string {
	t.Helper()
	program, err := hex.Parse(&source.File{Name: "shop.hex", Text: facts + rules + "\n#select ?x ?y from out(X, Y)."}, "")
	if err != nil {
		t.Fatal(err)
	}
	library := builtins.New(builtins.Options{})
	rows := func(ctx context.Context, p *datalog.Program, yield func([]rdf.Term)) error {
		model, err := solver.Solve(ctx, p, solver.Options{Externals: library})
		if err != nil {
			return err
		}
		for fact := range model.True(p.Output.Atom.Predicate) {
			yield(fact)
		}
		return nil
	}
	warnings, err := Find(t.Context(), Run{Program: program, Library: library, Prefixes: program.Prefixes, Rows: rows})
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, w := range warnings {
		_, example, _ := strings.Cut(w.Message, "such as ")
		example, _, _ = strings.Cut(example, ": ")
		found = append(found, fmt.Sprint(w.Line, " ", example))
	}
	return strings.Join(found, "; ")
}

func TestFind(t *testing.T) {
	const cast = `3 xsd:decimal("12,50")`
	const price = `price(X, P) :- tag(X, T), P = xsd:decimal(T). `
	for name, c := range map[string]struct{ rules, want string }{
		"the least example":     {`out(X, P) :- tag(X, T), P = xsd:decimal(T).`, cast},
		"the innermost call":    {`out(X, P) :- tag(X, T), &eval[2 * xsd:decimal(lcase(T))](P).`, cast},
		"a filter on the value": {`out(X, P) :- tag(X, T), &eval[xsd:decimal(T)](P), &test[P > 1], P != null.`, cast},
		"a join on the value":   {`out(X, Y) :- tag(X, T), P = xsd:integer(T), part(Y, P), sold(X).`, `3 xsd:integer("12,50")`},
		"a filter on the row":   {`out(X, P) :- tag(X, T), P = xsd:decimal(T), &test[!contains(T, ",")].`, `3 xsd:decimal("free")`},
		"a join on the row":     {`out(X, P) :- tag(X, T), P = xsd:decimal(T), part(X, 2).`, ``},
		"a negation":            {`out(X, P) :- tag(X, T), P = xsd:decimal(T), not sold(X).`, `3 xsd:decimal("free")`},
		"a computed filter":     {`out(X, P) :- tag(X, T), N = strlen(T), &test[N = 4], sold(X), P = xsd:decimal(T).`, ``},
		"unbound":               {`out(X, P) :- part(X, N), &eval[N * 2](P).`, ``},
		"unused":                {`out(X, T) :- tag(X, T), &eval[xsd:decimal(T)](P).`, ``},
		"a test":                {`out(X, T) :- tag(X, T), &test[xsd:decimal(T) > 1].`, ``},
		"asking for failures":   {`out(X, T) :- tag(X, T), &eval[xsd:decimal(T)](P), P = null.`, ``},
		"its own rule's line":   {"price(X, P) :- tag(X, T), P = xsd:decimal(T).\nout(X, P) :- price(X, P).", cast},
		"two in one row": {
			`out(A, B) :- tag(tube, T), A = xsd:decimal(T), &test[A > 0], &eval[xsd:double(T)](B), B != null.`,
			cast + `; 3 xsd:double("12,50")`,
		},
		"a later fallback": {`price(X, P) :- tag(X, T), &eval[xsd:decimal(T)](P). out(X, Q) :- price(X, P), Q = coalesce(P * 2, 0).`, ``},
		"a later IF":       {`out(X, Q) :- tag(X, T), &eval[xsd:decimal(T)](P), Q = if(bound(P), P, 0).`, ``},
		"a fallback for a missing fact": {
			`price(X, P) :- tag(X, T), &eval[xsd:decimal(T)](P), P != null. out(X, Q) :- price(X, P), Q = coalesce(P, 0).`, cast,
		},
		"a sum":                          {`out(X, S) :- sold(X), &sum[{T : tag(X, T)}](S).`, `3 "12,50"`},
		"a sum of unbound":               {`out(a, S) :- &sum[{N : part(_, N)}](S).`, ``},
		"a sum of both":                  {`part(bell, "x"). out(a, S) :- &avg[{N : part(_, N)}](S).`, `3 "x"`},
		"an optional part of other rows": {price + `out(X, P) :- part(X, 2), price(X, P). out(X, null) :- part(X, 2), not price(X, _).`, ``},
		"an optional part":               {price + `out(X, null) :- tag(X, _), not sold(X), not price(X, _).`, `3 xsd:decimal("free")`},
		"a sum of other rows":            {price + `out(X, S) :- part(X, 2), &sum[{P : price(X, P)}](S).`, ``},
		"a sum of these rows":            {price + `out(X, S) :- sold(X), &sum[{P : price(X, P)}](S).`, cast},
		"two that meet": {
			price + `size(X, S) :- tag(X, T), S = xsd:double(T). out(P, S) :- price(X, P), size(X, S), sold(X).`,
			cast + `; 3 xsd:double("12,50")`,
		},
		"text of a blank node": {`v(_:a). v(1). out(a, S) :- &group_concat[{N : v(N)}](S).`, `3 []`},
		"an operator":          {`out(X, R) :- part(X, N), R = 1 / (N - 2).`, `3 1 / 0`},
	} {
		if got := find(t, c.rules); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
