package hex

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestBadTerms(t *testing.T) {
	for text, want := range map[string]string{
		"p(\"caf\xe9\").":                      "1:7: byte 0xE9 is not valid UTF-8",
		"p(\"a).\nq.":                          "1:3: this string is not closed",
		`p("c:\data").`:                        "1:6: this is not a valid escape",
		"p(<urn:a b>).":                        "1:9: an IRI cannot contain a space",
		`p("a"@).`:                             `1:6: "@" is not followed by a language tag`,
		`p("a"@en--up).`:                       "1:9: this is not a base direction",
		"p(<<( X <urn:p> 1 )>>).":              "1:3: this is not a valid triple term",
		"p(<<( 1 <urn:p> 1 )>>).":              "1:3: this is not a valid triple term",
		"p(<<( <urn:s> <urn:p> 1 >>).":         "1:3: this is not a valid triple term",
		"p(<<(":                                "1:3: this is not a valid triple term",
		"p(" + strings.Repeat("<<( a b ", 100): "nested deeper than the limit of 64",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func TestTermsOfRDF12ReadBack(t *testing.T) {
	p := rdf.IRI(vocab.RDFS + "label")
	for _, object := range []rdf.Term{
		rdf.DirLangString(")>>", "ar", rdf.RightToLeft), rdf.DirLangString("a", "no tag", rdf.LeftToRight), rdf.LangString("a", "en--"),
		rdf.Literal("-1", vocab.Integer), rdf.Literal("true", vocab.Boolean), rdf.Blank("a b"), datalog.Symbol("null").Value, p,
	} {
		inner := rdf.TripleTerm(rdf.Blank("b"), p, object)
		fact := datalog.Atom{Predicate: "p", Args: []datalog.Term{
			datalog.Const(object), datalog.Const(inner), datalog.Const(rdf.TripleTerm(datalog.Symbol("s").Value, p, inner)),
		}}
		checkRoundTrip(t, &datalog.Program{Rules: []datalog.Rule{{Head: fact}}})
	}
}
