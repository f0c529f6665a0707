package termkey

import (
	"testing"

	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestKeys(t *testing.T) {
	for key, term := range map[string]rdf.Term{
		"":                      {},
		"<urn:a b>":             rdf.IRI("urn:a b"),
		"_:n1":                  rdf.Blank("n1"),
		"\"a\"b\n\"":            rdf.String("a\"b\n"),
		`"a"@he--rtl`:           rdf.DirLangString("a", "he", rdf.RightToLeft),
		`(_:a <urn:p> "1" 3 7)`: rdf.TripleTerm(rdf.Blank("a"), rdf.IRI("urn:p"), rdf.String("1")),
		`"plain"`:               rdf.Literal("plain", "http://www.w3.org/2001/XMLSchema#string"),
		`"hej"@sv-fi`:           rdf.LangString("hej", "sv-FI"),
		`"7"^^<urn:size>`:       rdf.Literal("7", "urn:size"),
	} {
		if Of(term) != key || Term(key) != term || Borrow([]byte(key)) != term {
			t.Errorf("%v has key %q, want %q", term, Of(term), key)
		}
	}
}

func TestOnlyACloneOutlivesTheBuffer(t *testing.T) {
	buffer := []byte("_:a")
	borrowed := Borrow(buffer)
	clone := Clone(borrowed)
	buffer[2] = 'b'
	if borrowed != rdf.Blank("b") || clone != rdf.Blank("a") {
		t.Errorf("borrowed %v, clone %v", borrowed, clone)
	}
}
