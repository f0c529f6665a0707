package turtle

import (
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/rdf"
)

var (
	strict12 = read.Options{Name: "a.ttl", Strict: true, RDF12: true}

	// reifications has statements of RDF 1.2, and what they say, with R for rdf:reifies.
	reifications = map[string]string{
		`:s :p <<( [] a <<(_:a :q 1)>> )>> .`:    `<x:s> <x:p> <<( _:_1 <` + vocab.Type + `> <<( _:a <x:q> "1"^^<` + vocab.Integer + `> )>> )>> .`,
		`<< :s :p :o >> .`:                       `_:_1 R <<( <x:s> <x:p> <x:o> )>> .`,
		`:a :b <<<<:s :p :o ~:r>> :q 'z'~>> .`:   `<x:r> R <<( <x:s> <x:p> <x:o> )>> . _:_1 R <<( <x:r> <x:q> "z" )>> . <x:a> <x:b> _:_1 .`,
		`:s :p :o ~ :r {| :q :z ; |} , :u .`:     `<x:s> <x:p> <x:o> . <x:r> R <<( <x:s> <x:p> <x:o> )>> . <x:r> <x:q> <x:z> . <x:s> <x:p> <x:u> .`,
		":s :p :o ~ [ # none\n ] ~ .":            `<x:s> <x:p> <x:o> . _:_1 R <<( <x:s> <x:p> <x:o> )>> . _:_2 R <<( <x:s> <x:p> <x:o> )>> .`,
		`:g { :s :p :o {| :q "a"@AR--rtl |} }`:   `<x:s> <x:p> <x:o> <x:g> . _:_1 R <<( <x:s> <x:p> <x:o> )>> <x:g> . _:_1 <x:q> "a"@ar--rtl <x:g> .`,
		`version '1.2' @version "x" . :s :p :o.`: `<x:s> <x:p> <x:o> .`,
	}
)

func TestReifiers(t *testing.T) {
	for text, want := range reifications {
		for _, skipInvalid := range []bool{false, true} {
			record, err := parse(t, header+text, strict12, TriG, skipInvalid)
			got := strings.NewReplacer("\n", " ", "<"+vocab.Reifies+">", "R").Replace(record.NQuads())
			if err != nil || got != want+" " {
				t.Errorf("%s\ngives %s, %v\nwant  %s", text, got, err, want)
			}
		}
		if _, err := parse(t, header+text, strict, TriG, false); err == nil || !strings.Contains(err.Error(), "--strict=1.2") {
			t.Errorf("as RDF 1.1, %s gives %v", text, err)
		}
	}
}

func TestErrorsOfRDF12(t *testing.T) {
	nested := func(depth int) string {
		return ":s :p " + strings.Repeat("<<( :s :p ", depth) + "1" + strings.Repeat(" )>>", depth)
	}
	if _, err := parse(t, header+nested(rdf.MaxNesting)+" .", strict12, Turtle, false); err != nil {
		t.Error(err)
	}
	for text, want := range map[string]string{
		`<<( :s :p :o )>> :q :z .`:            "2:1: a triple term can only be an object",
		`:s :p <<( << :a :b :c >> :q 1 )>> .`: "2:11: a reified triple cannot stand here",
		`:s :p << :a :b [ :c :d ] >> .`:       "2:16: a list, or a blank node with properties",
		`:s :p <<( :a :b :c >> .`:             `2:20: expected ")>>"`,
		`:s :p :o {| |} .`:                    "2:13: expected a predicate",
		`:s :p "a"@en--LTR .`:                 "2:13: this is not a base direction",
		`:s :p "a"@farfartoolong .`:           "2:10: this language tag is not well-formed",
		nested(rdf.MaxNesting+1) + " .":       "nested deeper than the limit of 64",
		nested(rdf.MaxNesting) + " ~ :r .":    "nested deeper than the limit of 64",
		strings.Repeat("<< ", 20_000):         "nested deeper than the limit of 10000",
	} {
		if _, err := parse(t, header+text, strict12, Turtle, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80s gives %v, want %s", text, err, want)
		}
	}
}
