package rdf

import "testing"

func TestTripleTermSpelling(t *testing.T) {
	inner := TripleTerm(Blank("n"), IRI("urn:q"), DirLangString("a\n", "AR", RightToLeft))
	outer := TripleTerm(IRI("urn:s"), IRI("urn:p"), inner)
	if want := `<<( <urn:s> <urn:p> <<( _:n <urn:q> "a\n"@ar--rtl )>> )>>`; outer.String() != want {
		t.Errorf("got %v, want %s", outer, want)
	}
	if got := partsOf(inner); got != (parts{kind: KindTriple}) || inner.Direction() != "" || outer.Nesting() != 2 {
		t.Errorf("parts %+v, direction %q, nesting %d", got, inner.Direction(), outer.Nesting())
	}
}

func TestWhatIsNoTripleGivesNoTerm(t *testing.T) {
	iri := IRI("urn:a")
	deepest := iri
	for range MaxNesting {
		deepest = TripleTerm(iri, iri, deepest)
	}
	if deepest.Nesting() != MaxNesting {
		t.Fatalf("nesting is %d", deepest.Nesting())
	}
	for _, triple := range [][3]Term{
		{{}, iri, iri}, {String("a"), iri, iri}, {TripleTerm(iri, iri, iri), iri, iri},
		{iri, Blank("a"), iri}, {iri, iri, {}}, {iri, iri, deepest},
	} {
		if got := TripleTerm(triple[0], triple[1], triple[2]); got.IsBound() {
			t.Errorf("got %v", got)
		}
	}
}

func TestDirection(t *testing.T) {
	for _, test := range []struct {
		term               Term
		language, datatype string
		direction          Direction
	}{
		{DirLangString("a", "en-GB", LeftToRight), "en-gb", dirLangString, LeftToRight},
		{LangString("a", "he--rtl"), "he", dirLangString, RightToLeft},
		{DirLangString("a", "en", ""), "en", langString, ""},
		{DirLangString("a", "", RightToLeft), "", xsdString, ""},
		{LangString("a", "en-rtl"), "en-rtl", langString, ""},
		{String("@en--ltr"), "", xsdString, ""},
	} {
		if got := test.term; got.Language() != test.language || got.Datatype() != test.datatype || got.Direction() != test.direction {
			t.Errorf("%v has %q, %q, %q", got, got.Language(), got.Datatype(), got.Direction())
		}
	}
}

func FuzzTripleTermKeepsItsParts(f *testing.F) {
	f.Add("a> <b", " 1 2)", `" 3 4)`)
	f.Fuzz(func(t *testing.T, a, b, c string) {
		inner := TripleTerm(Blank(a), IRI(b), String(c))
		subject, predicate, object := TripleTerm(IRI(c), IRI(a), inner).Triple()
		if _, _, text := object.Triple(); subject != IRI(c) || predicate != IRI(a) || object != inner || text != String(c) {
			t.Errorf("got %v, %v, %v", subject, predicate, object)
		}
	})
}
