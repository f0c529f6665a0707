package rdf

import (
	"strings"
	"testing"
)

type parts struct {
	kind                      Kind
	value, datatype, language string
}

func partsOf(t Term) parts { return parts{t.Kind(), t.Value(), t.Datatype(), t.Language()} }

func TestPartsAndSpelling(t *testing.T) {
	for _, test := range []struct {
		term     Term
		parts    parts
		spelling string
	}{
		{Term{}, parts{}, ``},
		{IRI("urn:é"), parts{KindIRI, "urn:é", "", ""}, `<urn:é>`},
		{IRI("urn:a> <b\n"), parts{KindIRI, "urn:a> <b\n", "", ""}, `<urn:a\u003E\u0020\u003Cb\u000A>`},
		{Blank("n1"), parts{KindBlank, "n1", "", ""}, `_:n1`},
		{String(""), parts{KindLiteral, "", xsdString, ""}, `""`},
		{String(`a"@en`), parts{KindLiteral, `a"@en`, xsdString, ""}, `"a\"@en"`},
		{String("\\\n\r\t\b\f\x00\x7f"), parts{KindLiteral, "\\\n\r\t\b\f\x00\x7f", xsdString, ""}, `"\\\n\r\t\b\f\u0000\u007F"`},
		{String("\uFFFD\uFFFEa"), parts{KindLiteral, "\uFFFD\uFFFEa", xsdString, ""}, "\"\uFFFD\\uFFFEa\""},
		{LangString("olá", "pt-BR"), parts{KindLiteral, "olá", langString, "pt-br"}, `"olá"@pt-br`},
		{Literal("7", "urn:a@b"), parts{KindLiteral, "7", "urn:a@b", ""}, `"7"^^<urn:a@b>`},
		{Literal("7", `urn:"b >`), parts{KindLiteral, "7", "urn:%22b >", ""}, `"7"^^<urn:%22b\u0020\u003E>`},
	} {
		if got := partsOf(test.term); got != test.parts || test.term.IsBound() != (got.kind != KindUnbound) {
			t.Errorf("%s has parts %+v", test.spelling, got)
		}
		if got := string(test.term.Append([]byte("x "))); got != "x "+test.spelling || test.term.String() != test.spelling {
			t.Errorf("got %s, want x %s", got, test.spelling)
		}
	}
}

func TestEquality(t *testing.T) {
	for _, same := range []Term{Literal("a", xsdString), Literal("a", ""), LangString("a", "")} {
		if same != String("a") {
			t.Errorf("%v differs from a simple literal", same)
		}
	}
	distinct := map[Term]bool{{}: true}
	for _, term := range []Term{IRI("a"), Blank("a"), String("a"), String("<a>"), String(""), LangString("a", "a"), Literal("a", "a")} {
		if distinct[term] {
			t.Errorf("%v equals another term", term)
		}
		distinct[term] = true
	}
}

func FuzzLiteralKeepsItsText(f *testing.F) {
	f.Add("a\"^^<b>\n", `"@`)
	f.Fuzz(func(t *testing.T, text, suffix string) {
		typed := Literal(text, suffix)
		if typed.Value() != text || LangString(text, suffix).Value() != text || strings.ContainsAny(typed.String(), "\r\n") {
			t.Errorf("%q with %q gives %v", text, suffix, typed)
		}
	})
}
