package turtle

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/rdfio/read"
	"github.com/sparql2dl/sparql2dl/source"
)

func TestErrorLayout(t *testing.T) {
	_, err := parse(t, header+":oak foaf:name \"Oak\" .\n", lenient, Turtle, false)
	const want = `a.ttl:2:6: prefix "foaf:" is not declared
    :oak foaf:name "Oak" .
         ^^^^^^^^^
add: PREFIX foaf: <http://xmlns.com/foaf/0.1/>`
	if err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ text, message, hint string }{
		{":s :p :o\n\n", `2:9: expected ".", ";" or ",", found the end of the file`, `end the statement with " ."`},
		{":s :p :o # why\n:t :p :o .", `2:9: expected ".", ";" or "," at the end of this line`, `add "."`},
		{":s :p :o ;\n:t :p :o .", `3:7: expected ".", ";" or ","`, `ends with "." and not ";"`},
		{":s :p :o .\n:q 5 .", `3:4: expected a predicate`, "only an object can be a literal"},
		{"PREFIX plant: <y:> :s plnat:p :o .", `prefix "plnat:" is not declared`, `did you mean "plant:"?`},
		{":s :p http://a/b .", `2:7: this IRI has no angle brackets`, "between < and >"},
		{":s :p “moss” .", `2:7: expected an object, found a curly quote`, "straight quotes"},
		{":s :p :caf\xE9 .", `2:11: byte 0xE9 is not valid UTF-8`, "--encoding latin1"},
		{":s :p \"\"\"a\r\nb\xE9\"\"\" .", `3:2: byte 0xE9 is not valid UTF-8`, "--encoding latin1"},
		{":s ?p :o .", `2:4: expected a predicate, found the variable ?p`, "CONSTRUCT rule"},
		{":s :p moss .", `2:7: expected an object, found "moss"`, "string in quotes"},
		{":s :p True .", `2:7: expected an object`, "lower case"},
		{":s :p 2024-05-17 .", `2:11: expected`, "xsd:date"},
		{":s :p :a/b .", `2:9: expected`, `write \/`},
		{":s :p :100% .", `2:11: in a prefixed name, "%" must be followed`, "%25"},
		{":s :p \"a\nb\" .", `2:7: this string is not closed`, `\n`},
		{":s :p '''a\nb .", `2:7: this string is not closed`, `'''`},
		{":s :p <x:a b> .", `2:11: an IRI cannot contain a space`, "%20"},
		{":s :p [ :q :o .", `2:15: expected "]"`, "close the blank node"},
		{":s :p (1, 2) .", `2:9: expected an item of the list`, "spaces only"},
		{":s _:p :o .", `2:4: expected a predicate`, "must be an IRI"},
		{"@prefix y <y:> .", `2:9: expected a prefix and its colon`, "PREFIX ex:"},
		{"@prefix y: y .", `2:12: expected an IRI`, "between < and >"},
		{":g { :s :p :o .\n", `2:16: expected "}"`, "close the graph block"},
		{":g { :s :p :o . :h { } }", `2:20: a graph block cannot stand inside another`, `"}"`},
		{":g { PREFIX y: <y:> }", `2:6: a declaration cannot stand inside a graph block`, "before the block"},
		{"select * { ?s ?p ?o }", `2:1: a rule must be a CONSTRUCT; this is a query`, "sparql2dl query"},
		{`CLEAR ALL`, `2:1: a rule must be a CONSTRUCT or an INSERT`, "sparql2dl update"},
		{"CONSTUCT { } WHERE { }", `2:1: expected a subject or CONSTRUCT`, "did you mean CONSTRUCT?"},
		{"CONSTRUCT { ?s :p 1 }\n:s :p :o .", `3:1: expected WHERE { … }`, "CONSTRUCT { triples } WHERE { pattern }"},
		{"CONSTRUCT { } WHERE { { ?s ?p ?o }\n", `2:21: this "{" is never closed`, `"}"`},
		{"CONSTRUCT { } WHERE { ?s ?p 'a }\n", `2:29: this string is not closed`, `'`},
		{"CONSTRUCT { } WHERE { } FILTER (1) }", `2:25: FILTER stands outside any rule`, "move it into the rule"},
	} {
		_, err := parse(t, header+c.text, lenient, TriG, false)
		d, ok := errors.AsType[*source.Diagnostic](err)
		if !ok || !strings.Contains(d.Error(), c.message) || !strings.Contains(d.Hint, c.hint) || d.Excerpt == "" {
			t.Errorf("%s gives\n%v\nwant %q with a hint of %q", c.text, err, c.message, c.hint)
		}
	}
}

func TestRelativeIRINeedsABase(t *testing.T) {
	if _, err := parse(t, "<s> <p> <o> .", read.Options{}, Turtle, false); err == nil || !strings.Contains(err.Error(), "--base") {
		t.Error(err)
	}
}

func TestSkipsABadStatementWhole(t *testing.T) {
	for _, bad := range []string{
		`:s :p :kept, [ :q 1 ], nowhere:o ; :r "a . b", 1.5 .`,
		`:s :p <x:a b. c#d>, :o .`,
		`:s :p <x:open .`,
		`:s :p "open .`,
		":s :p \"open ;\n :q :o .",
		":s :p \"\"\"\\q .\n:fake :p :o .\n\"\"\" .",
		":s :p :it's ; # a dot. \n :q :o .",
		":s :p .",
		":s :p ?o.#c",
		`:s :p "caf` + "\xE9" + `"@en.`,
		`:s :p :o {| :q :r . |} ; :q :o .`,
	} {
		for layout, graph := range map[string]string{"%": "", ":g { % }": "<x:g> "} {
			text := header + strings.Replace(layout, "%", ":a :p 'a' .\n"+bad+"\n:z :p 'z' .", 1)
			record, err := parse(t, text, lenient, TriG, true)
			want := `<x:a> <x:p> "a" ` + graph + ".\n" + `<x:z> <x:p> "z" ` + graph + ".\n"
			if err != nil || record.NQuads() != want || !slices.Equal(record.InvalidLines(), []int{3}) {
				t.Errorf("%s\ngives\n%s%v, %v", text, record.NQuads(), record.Invalid, err)
			}
		}
	}
}

func TestSkippingKeepsTriplesInTheirGraphs(t *testing.T) {
	record, err := parse(t, header+":g { :s :p ?o }\nbad:h { :s :p 1 . :s :p 2 . }\n:s :p :o .", lenient, TriG, true)
	if err != nil || record.NQuads() != "<x:s> <x:p> <x:o> .\n" || !slices.Equal(record.InvalidLines(), []int{2, 3}) {
		t.Errorf("%s%v, %v", record.NQuads(), record.Invalid, err)
	}
}

func TestDoesNotSkipWhatWouldChangeTheRest(t *testing.T) {
	for _, bad := range []string{"PREFIX : <y: >", "@base y .", `:s :p """open .`, `:s ?p """open .`, "bad:g {", "CONSTRUCT {", "SELECT * {}"} {
		if _, err := parse(t, header+bad+"\n:s :p :o .", lenient, TriG, true); err == nil {
			t.Errorf("%s was skipped", bad)
		}
	}
}
