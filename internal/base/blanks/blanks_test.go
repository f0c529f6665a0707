package blanks

import (
	"slices"
	"testing"

	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestBlankNodesInsideTripleTerms(t *testing.T) {
	a, b, p := rdf.Blank("a"), rdf.Blank("b"), rdf.IRI("urn:p")
	nested := rdf.TripleTerm(a, p, rdf.TripleTerm(p, p, rdf.TripleTerm(b, p, a)))
	if got := slices.Collect(In(nested)); !slices.Equal(got, []rdf.Term{a, b, a}) {
		t.Errorf("found %v", got)
	}
	got := Replace(nested, func(blank rdf.Term) rdf.Term { return rdf.Blank("x" + blank.Value()) })
	if want := "<<( _:xa <urn:p> <<( <urn:p> <urn:p> <<( _:xb <urn:p> _:xa )>> )>> )>>"; got.String() != want {
		t.Errorf("got %v, want %s", got, want)
	}
	if ground := rdf.TripleTerm(p, p, rdf.String("_:a")); Any(ground) || !Any(a) || Replace(ground, nil) != ground {
		t.Errorf("%v has no blank node, and %v is one", ground, a)
	}
}

func TestNumbering(t *testing.T) {
	var numbering Numbering
	x, y, p := rdf.Blank("x"), rdf.Blank("y"), rdf.IRI("urn:p")
	got := numbering.OfQuad(rdf.Quad{Subject: y, Predicate: p, Object: rdf.TripleTerm(x, p, y), Graph: x})
	if want := "_:b1 <urn:p> <<( _:b2 <urn:p> _:b1 )>> _:b2 ."; got.String() != want {
		t.Errorf("got %v, want %s", got, want)
	}
	for label, want := range map[string]rdf.Term{"b1": y, "b2": x, "b3": {}, "b01": {}, "1": {}, "": {}} {
		if node, ok := numbering.Node(rdf.Blank(label)); node != want || ok != want.IsBound() {
			t.Errorf("_:%s is %v, want %v", label, node, want)
		}
	}
}
