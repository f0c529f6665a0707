package lexical

import (
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestAbbreviatorSpellsOnlyWhatReadsBack(t *testing.T) {
	short := NewAbbreviator([]rdf.Prefix{
		{Name: "", IRI: "http://e/"}, {Name: "deep", IRI: "http://e/d"}, {Name: "xsd", IRI: vocab.XSD}, {Name: "idle", IRI: "urn:"},
	})
	for term, want := range map[rdf.Term]string{
		rdf.IRI("http://e/a.b"):              ":a.b",
		rdf.IRI("http://e/dock"):             "deep:ock",
		rdf.IRI("http://e/a."):               "<http://e/a.>",
		rdf.IRI("http://e/a/b"):              "<http://e/a/b>",
		rdf.Literal("-01", vocab.Integer):    "-01",
		rdf.Literal("1", vocab.Decimal):      `"1"^^xsd:decimal`,
		rdf.Literal("1.", vocab.Decimal):     `"1."^^xsd:decimal`,
		rdf.Literal("1.e3", vocab.Double):    "1.e3",
		rdf.Literal("", vocab.Integer):       `""^^xsd:integer`,
		rdf.Literal("1", vocab.Boolean):      `"1"^^xsd:boolean`,
		rdf.LangString("say \"hi\"\n", "EN"): `"say \"hi\"\n"@en`,
	} {
		if got := short.Term(term); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if used := short.Used(); len(used) != 3 {
		t.Errorf("used prefixes: %v, want all but idle:", used)
	}
}

func TestEscapesNameCharacters(t *testing.T) {
	for text, want := range map[string]rune{`\n`: '\n', `\u00e9`: 'é', `\U0001F600`: '😀', `\uD800`: 0, `\u12`: 0, `\u+123`: 0, `\q`: 0} {
		if got, _ := StringEscape(text); got != want {
			t.Errorf("StringEscape(%s) = %q, want %q", text, got, want)
		}
	}
}
