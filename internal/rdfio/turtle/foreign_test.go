package turtle

import (
	"strings"
	"testing"
)

func TestNamesOtherRuleLanguages(t *testing.T) {
	for want, texts := range map[string][]string{
		"Notation3": {
			"{ ?x a :Cat } => { ?x a :Pet } .",
			"{\n  ?x a :Cat .\n  ?x :age ?n .\n}\n=>\n{ ?x a :Pet } .",
			"{ ?x a :Pet } <= { ?x a :Cat } .",
			"{ :tom a :Cat } => { :tom a :Pet } .",
			"{ :tom a :Cat }\n  => false .",
			"{ ?x :says { ?y a :Cat } } log:implies { ?y a :Pet } .",
			"@forAll :x .",
		},
		"Jena rules": {
			"[pets: (?x :is :Cat) -> (?x :is :Pet)]",
			"[ (?x :is :Pet)\n  <- (?x :is :Cat), notEqual(?x, :rex) ]",
			"// pets\n[pets:\n  (?x :age ?n) greaterThan(?n, 3)\n  ->\n  (?x :is 'old')\n]",
			"(?x :is :Cat) -> (?x :is :Pet) .",
			"-> (:tom :is :Cat) .",
			"@include <RDFS>.",
		},
		"expected": {
			":s :p ?o .\n:s :p 'a => b' .",
			":s :p .\nCONSTRUCT { ?a :p ?b } WHERE { FILTER ((?a) <- (1) && ?a <= 2) }",
			":s :p :o :q 'a -> b' .",
		},
	} {
		for _, text := range texts {
			if _, err := parse(t, header+text, lenient, TriG, false); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s\ngives %v, want %s", text, err, want)
			}
		}
	}
}
