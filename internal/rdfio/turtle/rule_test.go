package turtle

import (
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestFindsTheEndOfARule(t *testing.T) {
	rules := []string{
		`CONSTRUCT { ?a :p ?b } WHERE { ?b :q ?a }`,
		`construct{?a :p ?b}{?b :q ?a}`,
		`CONSTRUCT WHERE { ?a :p ?b }`,
		`CONSTRUCT FROM :g WHERE { ?a :p ?b }`,
		"CONSTRUCT # {\n{ ?a :p '}', \"\\\"}\", '''\n}'x''' } WHERE { # }'\n }",
		`CONSTRUCT { ?a <x:p#q> :it\'s, :a\#b, <x:it's> } WHERE { FILTER (?a < 3 && ?b > 2 || ?a<4) }`,
		`CONSTRUCT { } FROM <g> FROM NAMED :h FROM { CONSTRUCT { } FROM { CONSTRUCT WHERE { } } WHERE { } LIMIT 1 } { }`,
		`CONSTRUCT { } WHERE { { SELECT ?a { } ORDER BY ?a } } LIMIT 10`,
		`CONSTRUCT { } WHERE { } OFFSET 1 LIMIT 2`,
		`CONSTRUCT { } WHERE { } GROUP BY ?a (?b + 1 AS ?c) STR($d) HAVING (COUNT(*) > 1) (true) ORDER BY DESC(?a) :f (?b) <x:f>(1) ?c`,
		`CONSTRUCT { } WHERE { } GROUP BY ?a HAVING NOT EXISTS { ?a :p ")" } EXISTS { }`,
		`CONSTRUCT { } WHERE { } ORDER BY (1)`,
		`CONSTRUCT { } WHERE { } ORDER BY ?a VALUES (?a ?b) { (1 UNDEF) }`,
		`CONSTRUCT { } WHERE { } VALUES ?a { :b }`,
	}
	followers := map[string]int{ // and how many triples they have
		"": 0, " # end": 0, ".": 0, ". :s :p :o .": 1, "\n:s :p (1) .": 3, "\n<s> a :o .": 1, "\n(1) :p :o .": 3,
		"\n[] :p :o .": 1, "\nlimit:s :p :o .": 1, "\n{ :s :p :o }": 1, "\nGRAPH :g { :s :p :o }": 1, "\nPREFIX y: <y:>": 0,
	}
	for _, rule := range rules {
		for follower, triples := range followers {
			record, err := parse(t, "PREFIX limit: <y:> "+header+rule+"\n"+rule+follower, lenient, TriG, false)
			if err != nil || len(record.Rules) != 2 || len(record.Quads) != triples {
				t.Fatalf("%s%s\nhas %d rules and %d triples; %v", rule, follower, len(record.Rules), len(record.Quads), err)
			}
			if first, second := record.Rules[0].File.Text, record.Rules[1].File.Text; first != rule || second != rule {
				t.Errorf("%s%s\nis cut into\n%s\n%s", rule, follower, first, second)
			}
		}
	}
}

func TestARuleKnowsItsSurroundings(t *testing.T) {
	text := header + strings.Repeat(":s :p :o .\r\n", 2000) + ":é { CONSTRUCT WHERE { } }\nBASE <b/> PREFIX : <y:> PREFIX z: <z:>\nCONSTRUCT WHERE { }"
	record, err := parse(t, text, lenient, TriG, false)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []struct {
		place, base string
		graph       rdf.Term
		prefixes    []rdf.Prefix
	}{
		{"a.ttl:2002:6", "x:/dir/a", rdf.IRI("x:é"), []rdf.Prefix{{Name: "", IRI: "x:"}}},
		{"a.ttl:2004:1", "x:/dir/b/", rdf.Term{}, []rdf.Prefix{{Name: "", IRI: "y:"}, {Name: "z", IRI: "z:"}}},
	} {
		rule := record.Rules[i]
		place := rule.File.Span(0, 0).Position().String()
		if place != want.place || rule.Base != want.base || rule.Graph != want.graph || !slices.Equal(rule.Prefixes, want.prefixes) {
			t.Errorf("rule %d is %v at %s, want %v", i, rule, place, want)
		}
	}
}

func TestAPrefixMayBeNamedLikeAKeyword(t *testing.T) {
	record, err := parse(t, "PREFIX construct: <x:> construct:s a construct: .", lenient, TriG, false)
	if err != nil || len(record.Quads) != 1 || len(record.Rules) != 0 {
		t.Errorf("%v, %v", record, err)
	}
}

func TestAViewKnowsItsPlace(t *testing.T) {
	record, err := parse(t, header+":g :p \"\"\"ab\n  cd\"\"\"^^<"+vocab.ViewQuery+"> .", lenient, TriG, false)
	if err != nil {
		t.Fatal(err)
	}
	for offset, want := range map[int]string{1: "a.ttl:2:11", 5: "a.ttl:3:3"} {
		if got := record.Views[0].Span(offset, offset).Position().String(); got != want {
			t.Errorf("offset %d is at %s, want %s", offset, got, want)
		}
	}
}
