package parser_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

var withPrefix = parser.Options{Base: base, Prefixes: []rdf.Prefix{{IRI: "e:"}}}

// checkAnyUpdate holds that a text is refused with advice, or else prints as a
// request that prints the same again. It returns the error or the printed request.
func checkAnyUpdate(t *testing.T, text string) string {
	request, err := parser.ParseUpdate(&source.File{Name: "u.ru", Text: text}, withPrefix)
	if err != nil {
		requireAdvice(t, err)
		return err.Error() + "\n"
	}
	printed := ast.FormatUpdate(request)
	again, err := parser.ParseUpdate(&source.File{Text: printed}, parser.Options{})
	if err != nil {
		t.Fatalf("%s\ndoes not read back: %v", printed, err)
	}
	if reprinted := ast.FormatUpdate(again); reprinted != printed {
		t.Fatalf("%s\nreads back as\n%s", printed, reprinted)
	}
	return printed
}

func TestUpdates(t *testing.T) {
	runCases(t, "testdata/updates.txtar", func(t *testing.T, _, input string) string { return checkAnyUpdate(t, input) })
}

func FuzzParseUpdate(f *testing.F) {
	for _, text := range sampleQueries(f, "testdata/updates.txtar") {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkAnyUpdate(t, text)
		if length, _, _ := parser.RuleLength(text); length > len(text) {
			t.Errorf("a rule of %d bytes in a text of %d", length, len(text))
		}
	})
}

func TestRuleLength(t *testing.T) {
	for _, text := range []string{ // § marks the end
		`CONSTRUCT { ?s :p "}" } WHERE { FILTER (?a < 1) }§ :a :b :c .`,
		`construct where { ?s :p ?o {| :q <<( ?a ?b ?c )>> |} } # }` + "\nLIMIT 5§ :a :b :c .",
		`CONSTRUCT {} FROM { CONSTRUCT {} {} } FROM NAMED :g {} ORDER BY DESC(?x) :f(?y)§ (1 2) :b :c .`,
		`CONSTRUCT {} { ?s ?p "\d" @ } VALUES ?s { :a }§ :a :b :c .`,
		`WITH :g INSERT { ?s :p 1 } USING NAMED :h WHERE {}§ ; INSERT DATA {}`,
		`INSERT DATA { :a :b :c }§ { :d :e :f }`,
	} {
		want := strings.Index(text, "§")
		if got, _, err := parser.RuleLength(strings.Replace(text, "§", "", 1)); got != want || err != nil {
			t.Errorf("%s: got %d, %v; want %d", text, got, err, want)
		}
	}
	if _, needsMore, err := parser.RuleLength("CONSTRUCT {} WHERE { ?s"); err == nil || !needsMore {
		t.Errorf("a rule that is cut off gives %t, %v", needsMore, err)
	}
}

func TestKindsOfError(t *testing.T) {
	for text, want := range map[string]error{
		`ASK { ?s ?p "open }`:    parser.ErrBadToken,
		`ASK { ?s ?p }`:          parser.ErrSyntax,
		`ASK { ?s no:p ?o }`:     parser.ErrUndeclaredPrefix,
		`ASK { FILTER (STR()) }`: parser.ErrInvalid,
	} {
		if _, err := parse(text, false); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", text, err, want)
		}
	}
}

func TestTripleTermNesting(t *testing.T) {
	nested := func(depth int) string {
		return "ASK { ?s ?p " + strings.Repeat("<<( :a :b ", depth) + "1" + strings.Repeat(" )>>", depth) + " }"
	}
	object := mustParse(t, nested(rdf.MaxNesting)).Where.Elements[0].(*ast.Triples).Triples[0].Object
	if got := object.Value.Nesting(); got != rdf.MaxNesting {
		t.Errorf("the nesting is %d", got)
	}
	if _, err := parse(nested(rdf.MaxNesting+1), false); !errors.Is(err, parser.ErrInvalid) {
		t.Errorf("got %v, want the limit", err)
	}
}
