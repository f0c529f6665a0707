package builtins_test

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestFailureNamesTheCallAndTheReason(t *testing.T) {
	for expression, want := range map[string]string{
		`xsd:decimal("12,50")`:                 `(0, "the text is not valid for this datatype")`,
		`strlen("a") + strlen(iri("urn:a b"))`: `(3, "an IRI cannot contain a space; ENCODE_FOR_URI escapes it")`,
		`1 + 1 / 0`:                            `(1, "the divisor is zero")`,
		`2 * "3"`:                              `(0, "the second argument must be a number, a date or time or a duration")`,
		`abs("x"^^xsd:int)`:                    `(0, "the argument is not a valid xsd:int")`,
		`strlang("a"@en, "fr")`:                `(0, "the first argument must be a string without a language")`,
		`triple(1, :p, 2)`:                     `(0, "the first argument must be an IRI or a blank node")`,
		`concat(null, str(_:leaf))`:            `(1, "the argument must be an IRI or a literal")`,
		`1 < :tea || false`:                    `(1, "these values have no order")`,
		`if(:tea, 1, 2)`:                       `(0, "the value is neither true nor false")`,
		`if(1 / 0 > 1, 1, 2)`:                  `(2, "the divisor is zero")`,
		`coalesce(1 / 0, xsd:byte(300))`:       `(2, "this datatype has no such value")`,
		`regex("a", "(")`:                      `(0, "( is not closed; write \\( to match it")`,
		`:unknown(1)`:                          `(0, "there is no such function for this number of arguments")`,

		`1 + 1`:                 ``,
		`1 + null`:              ``,
		`ucase(str(null))`:      ``,
		`coalesce(1 / 0, 0)`:    ``,
		`coalesce(1 / 0)`:       ``,
		`coalesce(1 / 0, null)`: ``,
		`if(true, 1, 1 / 0)`:    ``,
		`if(false, 1, 1 / 0)`:   ``,
		`if(null, 1, 2)`:        ``,
		`1 / 0 > 1 || true`:     ``,
	} {
		if got := prepare(t, builtins.Options{}, "&failure["+expression+"](N, R)").run(t.Context()); got != want {
			t.Errorf("%s gives %s, want %s", expression, got, want)
		}
	}
}

func TestCallFailed(t *testing.T) {
	for atom, want := range map[string]bool{
		`&eval[1 / 0](V)`:              true,
		`V = 1 / 0`:                    true,
		`&eval[1 / null](V)`:           false,
		`&eval[coalesce(1 / 0, 0)](V)`: false,
		`&test[1 / 0]`:                 false,
		`&strlen[4](N)`:                false,
	} {
		h := prepare(t, builtins.Options{}, atom)
		h.run(t.Context())
		if got := h.library.CallFailed(); got != want {
			t.Errorf("after %s, CallFailed is %v", atom, got)
		}
	}
}

func TestStrictTurnsOffExtensions(t *testing.T) {
	for _, expression := range []string{`afn:localname(:tea)`, `regex("a/b", "\\/")`, `regex("a", "\\ba")`, `replace("a", "a", "\\/")`} {
		for _, strict := range []bool{false, true} {
			got := prepare(t, builtins.Options{Strict: strict}, "&eval["+expression+"](V)").run(t.Context())
			if (got == "(null)") != strict {
				t.Errorf("with Strict %v, %s gives %s", strict, expression, got)
			}
		}
	}
}

func TestTripleTermAtoms(t *testing.T) {
	tea, costs := rdf.IRI(example+"tea"), rdf.IRI(example+"costs")
	run := func(atom string, values ...rdf.Term) string {
		h := prepare(t, builtins.Options{}, atom)
		copy(h.in.Values, h.intern(values...))
		return h.run(t.Context())
	}
	three := rdf.TripleTerm(tea, costs, integer(3))
	if got := run("&triple_parts[T](S, P, O)", three); got != "(:tea, :costs, 3)" {
		t.Errorf("the parts are %s", got)
	}

	equal := rdf.TripleTerm(tea, costs, parseTerms(t, "3.0e0")[0])
	left, right := run("&"+datalog.EqualityKeys+"[T, left](K)", three), run("&"+datalog.EqualityKeys+"[T, right](K)", equal)
	if right == "" || !strings.Contains(left, right) {
		t.Errorf("equal triple terms share no key: %s and %s", left, right)
	}

	deepest := tea
	for range rdf.MaxNesting {
		deepest = rdf.TripleTerm(tea, costs, deepest)
	}
	if got := run("&triple[S, P, O](T)", tea, costs, deepest); !strings.HasPrefix(got, "stop: a computed triple term passes the limit") {
		t.Errorf("past the limit: %.80s", got)
	}
}
