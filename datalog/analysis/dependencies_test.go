package analysis

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
)

func TestComponents(t *testing.T) {
	g := Dependencies(parse(t, `
		reach(X) :- reach(Y), edge(Y, X).
		open(X)  :- reach(X), not shut(X).
		shut(X)  :- reach(X), not open(X).
		reach(a).
		:- shut(a), alarm.
	`).Rules)
	want := []Component{
		{Predicates: []string{"edge"}},
		{Predicates: []string{"reach"}, Rules: []int{0, 3}, Recursive: true},
		{Predicates: []string{"open", "shut"}, Rules: []int{1, 2}, Recursive: true, ThroughNegation: true, MayBeUndefined: true, MayVary: true},
		{Predicates: []string{"alarm"}},
	}
	if got := g.Components(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	if _, known := g.ComponentOf("other"); known || g.MayBeUndefined("other") || g.MayVary("other") {
		t.Error("a predicate that no rule mentions is known")
	}
}

func TestWhatUndefinednessPassesThrough(t *testing.T) {
	for body, want := range map[string][2]bool{
		"liar":              {true, true},
		"not liar":          {true, true},
		"not true liar":     {false, true},
		"&count[{liar}](0)": {false, true},
		"possible liar":     {false, false},
		"p, not other":      {false, false},
	} {
		g := Dependencies(parse(t, "top :- p. liar :- not liar. p :- "+body+".").Rules)
		if got := [2]bool{g.MayBeUndefined("top"), g.MayVary("top")}; got != want {
			t.Errorf("%s: may be undefined, may vary = %v", body, got)
		}
	}
}

// chain returns rules in which each predicate reads the next.
func chain(length int) []datalog.Rule {
	rules := make([]datalog.Rule, length)
	for i := range rules {
		rules[i].Head.Predicate = fmt.Sprint("p", i)
		rules[i].Body = []datalog.Literal{datalog.Atom{Predicate: fmt.Sprint("p", i+1)}}
	}
	return rules
}

func TestDeepPrograms(t *testing.T) {
	const depth = 100_000
	rules := chain(depth)
	if got := Dependencies(rules).Components(); len(got) != depth+1 || got[depth].Predicates[0] != "p0" {
		t.Errorf("%d components", len(got))
	}
	rules[depth-1].Body[0] = datalog.Negation{Atom: rules[0].Head, OfTruth: true}
	if got := brief(t, Dependencies(rules).CheckStratified()); !strings.Contains(got, "p99999 negates p0\n") || !strings.Contains(got, "and 99980 more") {
		t.Errorf("got %s", got)
	}
}

func BenchmarkDependencies(b *testing.B) {
	rules := chain(100_000)
	for b.Loop() {
		Dependencies(rules)
	}
}

func TestStratified(t *testing.T) {
	p := parse(t, `p :- not q. q :- not p. r(N) :- &count[{p}](N), not true q. r(N) :- r(N). :- not true r(1).`)
	if err := CheckStratified(p); err != nil {
		t.Error(err)
	}
}

func TestCycleThroughSelectionIsShownAsTriplePatterns(t *testing.T) {
	p := parse(t, `#prefix : <http://example.org/>. #prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>. #set semantics = stable.
shelf(S) :- detour(S).
detour(S) :- sized(S).
stock(S, N) :- &count[{shelf(_)}](N), S = :depot.
shelf(S) :- sized(S).
sized(S) :- stock(S, _).
#part stock(S, O) of triple(S, :stock, O, default).
#part shelf(S) of triple(S, rdf:type, :Shelf, :g).`)
	want := `t.hex:4:1: recursion passes through an aggregate, a limit or another selection; the cycle:
    { ?s :stock ?o } needs all of GRAPH :g { ?s a :Shelf } (t.hex:4:1)
    GRAPH :g { ?s a :Shelf } reads sized (t.hex:5:1)
    sized reads { ?s :stock ?o } (t.hex:6:1)
stable semantics gives such a cycle no meaning: use the default semantics, or write the result where the input cannot read it`
	if got := brief(t, CheckStratified(p)); got != want {
		t.Errorf("got %s", got)
	}
}

func TestInventsValues(t *testing.T) {
	for text, want := range map[string]bool{
		`n(Y) :- n(X), Y = X + 1.`:                         true,
		`n(Z) :- m(X), &sk[b, X](Y), Z = Y. m(X) :- n(X).`: true,
		`n(Y) :- possible n(X), Y = X + 1.`:                true,
		`n(Y) :- n(X), &count[{e(X)}](Y).`:                 true,
		`n(Y) :- e(X), Y = X + 1.`:                         false,
		`n(Y) :- n(X), e(X), Y = X + 1.`:                   false,
		`n(Y) :- n(X), Y = X + 1, e(Y).`:                   false,
		`n(Y) :- n(X), Y = X, &test[X > 1].`:               false,
		`n(Y) :- n(X), &rdf["a.nt"](X, _, Y).`:             false,
		`n(Y) :- e(X), Y = X + 1, not n(X).`:               false,
		`p(Y, X) :- p(X, Y), Y = X + 1.`:                   false,
		`p(Y, Z) :- p(X, Y), Y = X + 1, Z = Y + 1.`:        true,
	} {
		if got := InventsValues(parse(t, text)); got != want {
			t.Errorf("%s: %t", text, got)
		}
	}
}
