package translate_test

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog/analysis"
	"github.com/sparql2dl/sparql2dl/datalog/hex"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/source"
	"github.com/sparql2dl/sparql2dl/translate"
)

func TestNamesSayWhatIsHeld(t *testing.T) {
	for _, c := range []struct{ query, want string }{
		{`SELECT * { ?x a :Boat OPTIONAL { ?x :hasBerth ?b } }`, `maybeBerth(X, null) :- isBoat(X), not hasBerth(X, _).`},
		{`SELECT ?port { ?x :port ?port ; :tons ?t } GROUP BY ?port HAVING (MAX(?t) > 1)`,
			`portGroup(Port), &max[{T : hasPortAndTons(Port, T)}](MaxT)`},
		{`SELECT DISTINCT ?x { ?x :a ?dead OPTIONAL { ?x :b ?unused } ?x :c 1 }`, `maybeB(X) :- hasA(X), not hasB(X).`},
		{`ASK { ?x :part-of+ ?y }`, `partOfPath(`},
		// The user's own numbers stay, and the translator's variables keep clear of the user's.
		{`SELECT ?x1 ?step { ?x1 :p/:q ?step }`, `result(X1, Step, Step2)`},
		// Names that give no word, and names that come out alike.
		{`SELECT * { ?x :名 ?y OPTIONAL { ?x :9 ?z } OPTIONAL { ?x :8 ?w } }`, `maybeMore2(`},
	} {
		query, err := parser.Parse(&source.File{Name: "q.rq", Text: "PREFIX : <urn:> " + c.query}, parser.Options{})
		if err != nil {
			t.Fatal(err)
		}
		translation, err := translate.Query(query, translate.Options{})
		if err != nil {
			t.Fatal(err)
		}
		printed := hex.Print(translation.Program, hex.Options{})
		if !strings.Contains(strings.Join(strings.Fields(printed), " "), c.want) {
			t.Errorf("%s\nlacks %s in\n%s", c.query, c.want, printed)
		}
		again, err := hex.Parse(&source.File{Name: "q.hex", Text: printed}, "")
		if err != nil || analysis.CheckSafety(again) != nil {
			t.Errorf("%s\ndoes not read back: %v\n%s", c.query, err, printed)
		}
	}
}
