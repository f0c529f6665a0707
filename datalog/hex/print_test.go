package hex

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/source"
)

const testBase = "file:///home/library/program.hex"

func parse(text string) (*datalog.Program, error) {
	return Parse(&source.File{Name: "test.hex", Text: text}, testBase)
}

func mustParse(t testing.TB, text string) *datalog.Program {
	t.Helper()
	program, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func canonicalText(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile("testdata/canonical.hex")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestCanonicalTextPrintsAsItself(t *testing.T) {
	text := canonicalText(t)
	if diff := cmp.Diff(text, Print(mustParse(t, text), Options{Base: testBase})); diff != "" {
		t.Error(diff)
	}
}

func TestCommentsOpenGroups(t *testing.T) {
	program := mustParse(t, "a(1). a(2). a(3). b(X) :- a(X). longer(X) :- b(X). a_much_longer_head(X, X) :- b(X).")
	program.Rules[0].Comment = "* data"
	program.Rules[2].Comment = "one\r\nevil. \x1b[2J\rtwo"
	want := `% * data
a(1). a(2).

% one
% evil. \u001B[2J
% two
a(3).
b(X)      :- a(X).
longer(X) :- b(X).
a_much_longer_head(X, X) :- b(X).
`
	if diff := cmp.Diff(want, Print(program, Options{})); diff != "" {
		t.Error(diff)
	}
}

func TestLongListsAreWrapped(t *testing.T) {
	program := mustParse(t, strings.Repeat("n(1). ", 50)+"p(X) :- n(X), &test[X in (0"+strings.Repeat(", 1000", 60)+")], n(X).")
	for line := range strings.Lines(Print(program, Options{})) {
		if len(line) > 101 {
			t.Errorf("too long: %s", line)
		}
	}
	checkRoundTrip(t, program)
}

func TestOnlyUsedPrefixesAreDeclared(t *testing.T) {
	program := mustParse(t, `#prefix idle: <urn:idle:>. #prefix r: <`+vocab.RDF+`>. p(r:type, <`+vocab.OWL+`Class>).`)
	want := "#prefix r: <" + vocab.RDF + ">.\n#prefix owl: <" + vocab.OWL + ">.\n\np(r:type, owl:Class).\n"
	if diff := cmp.Diff(want, Print(program, Options{})); diff != "" {
		t.Error(diff)
	}
	if got := Atom(program.Rules[0].Head, program.Prefixes); got != "p(r:type, owl:Class)" {
		t.Errorf("got %s", got)
	}
}

func TestVariableWithNoSpellingIsRenamed(t *testing.T) {
	atom := datalog.Atom{Predicate: "p", Args: []datalog.Term{datalog.Var("X). q("), datalog.Var("x")}}
	args := mustParse(t, Atom(atom, nil)+".").Rules[0].Head.Args
	if len(args) != 2 || !args[0].IsNamed() || !args[1].IsNamed() || args[0] == args[1] {
		t.Errorf("got %v", args)
	}
}
