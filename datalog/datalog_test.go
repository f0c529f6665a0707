package datalog

import (
	"cmp"
	"iter"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/rdf"
)

// sample returns a rule with every kind of literal and input, and x in each place.
func sample(x Term) Rule {
	atom := func(predicate string, args ...Term) Atom { return Atom{predicate, args} }
	return Rule{
		Head: atom("head", x, Var("H")),
		Body: []Literal{
			atom("p", x, Wildcard()),
			Negation{atom("q", Int(1), x), true},
			Guard{atom("r", x, Var("G"))},
			Comparison{x, Var("C"), true},
			External{Name: "f", Inputs: []Input{
				Call{Function: "+", Args: []Input{x, Call{Function: "-", Args: []Input{Var("I")}}}},
				Selection{[]Term{Var("Own"), x}, atom("s", x, Var("Own"))},
				Selection{nil, atom("t", Int(2))},
			}, Outputs: []Term{Var("O"), x}, Negated: true},
		},
		Comment: "kept",
	}
}

func TestSubstitutionCopies(t *testing.T) {
	original := sample(Var("X"))
	got := Substitution{"X": Null()}.Rule(original)
	if !reflect.DeepEqual(got, sample(Null())) {
		t.Errorf("got %v", got)
	}
	if !reflect.DeepEqual(original, sample(Var("X"))) {
		t.Errorf("the original became %v", original)
	}
}

func TestSubstitutionIsSimultaneous(t *testing.T) {
	x, y := Var("X"), Var("Y")
	if got := (Substitution{"X": y, "Y": x}).Terms([]Term{x, y, Null()}); !slices.Equal(got, []Term{y, x, Null()}) {
		t.Errorf("got %v", got)
	}
}

// listed names what items yields, after checking that it can be stopped anywhere.
func listed[T any](items iter.Seq[T], name func(T) string) string {
	var names []string
	for item := range items {
		names = append(names, name(item))
	}
	for left := range names {
		for range items { // the runtime panics if an iterator goes on after a break
			if left--; left < 0 {
				break
			}
		}
	}
	return strings.Join(names, " ")
}

func TestTermsAndReads(t *testing.T) {
	wantTerms := []string{"X _", "1 X", "X G", "X C", "X I Own X X Own 2 O X"}
	wantReads := []string{"p", "q", "r", "", "s t"}
	for i, l := range sample(Var("X")).Body {
		terms := listed(Terms(l), func(t Term) string { return cmp.Or(t.Variable, t.Value.Value()) })
		reads := listed(Reads(l), func(a Atom) string { return a.Predicate })
		if terms != wantTerms[i] || reads != wantReads[i] {
			t.Errorf("literal %d has terms %q and reads %q", i, terms, reads)
		}
	}
}

func TestGlobalVariables(t *testing.T) {
	r := sample(Var("X"))
	if got := slices.Sorted(maps.Keys(r.GlobalVariables())); !slices.Equal(got, []string{"C", "G", "H", "I", "O", "X"}) {
		t.Errorf("got %v", got)
	}
	if !reflect.DeepEqual(r, sample(Var("X"))) {
		t.Errorf("the rule became %v", r)
	}
}

func TestKindsOfTerm(t *testing.T) {
	for term, want := range map[Term][4]bool{
		Var("X"):                     {true, true, false, false},
		Var("_x"):                    {true, true, false, false},
		Wildcard():                   {true, false, true, false},
		Null():                       {},
		DefaultGraph():               {false, false, false, true},
		Const(rdf.IRI("urn:x")):      {},
		Const(rdf.String("default")): {},
	} {
		if got := [4]bool{term.IsVariable(), term.IsNamed(), term.IsWildcard(), IsSymbol(term.Value)}; got != want {
			t.Errorf("%v: variable, named, wildcard, symbol = %v", term, got)
		}
	}
}
