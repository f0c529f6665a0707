package server

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

func TestWhyATripleOfAPeerIsUndefined(t *testing.T) {
	d := deploy(t, 1, sparql2dl.Options{}, `CONSTRUCT { :a a :Boat } WHERE { FILTER NOT EXISTS { :a a :Boat } }`)
	d.client.Rules = []sparql2dl.Source{sparql2dl.Text("rules.rq", prefixes+`CONSTRUCT { ?x a :Afloat } FROM :g0 WHERE { ?x a :Boat }`)}
	explanation, err := sparql2dl.Why(t.Context(), ":a a :Afloat", d.client)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := explanation.Write(&text, "text"); err != nil || !strings.Contains(text.String(), "is undefined on the server that has its graph") {
		t.Errorf("got %v and\n%s", err, &text)
	}
}
