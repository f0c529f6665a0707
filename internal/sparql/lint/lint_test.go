package lint

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

const namespace = "http://example.org/garden#"

// An example marks with » each place that must get a warning, and gives a part
// of what each must say.
type example struct {
	query string
	says  []string
}

func says(parts ...string) []string { return parts }

func parse(t *testing.T, text string) *ast.Query {
	t.Helper()
	prefixes := append(vocab.WellKnown(), rdf.Prefix{IRI: namespace})
	query, err := parser.Parse(&source.File{Name: "q", Text: strings.ReplaceAll(text, "»", "")}, parser.Options{Prefixes: prefixes})
	if err != nil {
		t.Fatal(err)
	}
	return query
}

func checkExamples(t *testing.T, lint func(*ast.Query) []*source.Diagnostic, examples []example) {
	t.Helper()
	for _, e := range examples {
		var want []string
		column := 1
		for i, before := range strings.Split(e.query, "»")[:len(e.says)] {
			column += len(before)
			want = append(want, fmt.Sprint(column, " ", e.says[i]))
		}
		warnings := lint(parse(t, e.query))
		slices.SortStableFunc(warnings, func(a, b *source.Diagnostic) int { return a.Column - b.Column })
		var got []string
		for i, w := range warnings {
			text := w.Message + " / " + w.Hint
			if i < len(e.says) && strings.Contains(text, e.says[i]) {
				text = e.says[i]
			}
			got = append(got, fmt.Sprint(w.Column, " ", text))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s\n got %q\nwant %q", e.query, got, want)
		}
	}
}

func withoutData(q *ast.Query) []*source.Diagnostic {
	return Query(q, Options{IsPlugin: func(iri string) bool { return iri == namespace+"plugin" }})
}

func TestVariablesWithoutValue(t *testing.T) {
	checkExamples(t, withoutData, []example{
		{`SELECT »?colur { ?p :colour ?colour }`, says("did you mean ?colour?")},
		{`CONSTRUCT { ?p :hue »?Colour ; :tint ?Colour } { ?p :colour ?colour }`, says("did you mean ?colour?")},
		{`CONSTRUCT { ?p :label fn:concat(»?x, "!") } { ?p a :Plant }`, says("never bound")},
		{`DESCRIBE »?x { ?p a :Plant }`, says("describes nothing")},
		{`ASK { ?p :height ?h { ?p a :Plant FILTER (»?h > 1) } }`, says("outside this group")},
		{`ASK { ?p :height ?h { ?p a :Tree } UNION { ?p a :Bush BIND (»?h AS ?x) } }`, says("outside this group")},
		{`ASK { BIND (»?h + 1 AS ?x) ?p :height ?h }`, says("only later")},
		{`ASK { ?p a :Plant OPTIONAL { ?p :age ?a FILTER (»?h > ?a) } ?p :height ?h }`, says("outside this group")},
		{`SELECT »?h { { SELECT ?p { ?p :height ?h } } }`, says("add ?h to that subquery's SELECT")},
		{`ASK { ?p :height ?h { SELECT ?p { ?p :age ?a FILTER (?a > »?h) } } }`, says("outside this subquery")},
		{`SELECT »?h { ?p a :Plant MINUS { ?p :height ?h } }`, says("inside the MINUS")},
		{`SELECT »?h { ?p a :Plant FILTER EXISTS { ?p :height ?h } }`, says("inside the EXISTS")},
		{`SELECT ?p { ?p :height ?h } ORDER BY »?age`, says("orders nothing")},
		{`SELECT (SUM(»?age) AS ?n) { ?p :height ?h } GROUP BY »?kind`, says("aggregate has no values", "grouping by it")},
		{`SELECT (COUNT(*) AS ?n) { ?p :in ?bed } GROUP BY ?bed HAVING (»?n > 1)`, says("repeat the expression")},
		{`CONSTRUCT { ?bed :has »?p } { ?p :in ?bed } GROUP BY ?bed`, says("add it to GROUP BY")},
		{`ASK { ?p :height ?h FILTER (?h > »?least) } VALUES ?least { 1 }`, says("move that VALUES")},
		{`CONSTRUCT { ?bed :size COUNT(»?q : ?p :in ?bed) } { ?bed a :Bed }`, says("never bound")},
		{`ASK FROM { CONSTRUCT { ?p :is »?x } WHERE { ?p a :Plant } } { }`, says("never bound")},
		{`ASK { FILTER (ASK FROM { CONSTRUCT { ?p :is »?x } WHERE { ?p a :Plant } } { }) }`, says("never bound")},

		{`ASK { FILTER (?h > 1) ?p :height ?h }`, nil},
		{`ASK { ?p :height ?h OPTIONAL { ?p :age ?a FILTER (?a > ?h) } }`, nil},
		{`ASK { ?p :height ?h FILTER EXISTS { { ?p :age ?a FILTER (?a > ?h) } } }`, nil},
		{`SELECT (COUNT(*) AS ?n) (?n * 2 AS ?m) { ?p :in ?bed } GROUP BY ?bed ORDER BY ?m ?bed`, nil},
		{`SELECT (IF(?h > 1, ?h, ?unbound) AS ?tall) { ?p :height ?h }`, nil},
		{`CONSTRUCT { ?bed :size COUNT(?p : ?p :in ?bed) } { ?bed a :Bed }`, nil},
	})
}

func TestWellDesigned(t *testing.T) {
	checkExamples(t, withoutData, []example{
		{`ASK { ?p a :Plant OPTIONAL { ?p :name ?n } OPTIONAL { ?p :alias »?n } }`, says("?n makes the pattern not well-designed")},
		{`ASK { ?p :in ?bed OPTIONAL { ?p :near ?q OPTIONAL { ?q :in »?bed } } }`, says("the OPTIONAL")},
		{`ASK { { ?p :in ?bed } UNION { ?p a :Weed } »?bed :size ?s }`, says("not every branch")},
		{`ASK { VALUES ?p { :fern UNDEF } »?p :in ?bed }`, says("UNDEF")},
		{`ASK { ?p :height ?h BIND (?h + 1 AS ?g) ?q :height »?g }`, says("may fail")},
		{`ASK { { SELECT ?p ?n { ?p a :Plant OPTIONAL { ?p :name ?n } } } ?q :name »?n }`, says("the OPTIONAL")},
		{`ASK { ?p a :Plant OPTIONAL { ?p :name ?n } MINUS { ?p :alias »?n } }`, says("the OPTIONAL")},
		{`ASK { ?p a :Plant »MINUS { ?q a :Weed } }`, says("removes nothing")},

		{`ASK { ?p a :Plant OPTIONAL { ?p :in ?bed OPTIONAL { ?bed :size ?s } } FILTER (!BOUND(?s)) }`, nil},
		{`ASK { { ?p :in ?bed } UNION { ?p :near ?bed } ?bed :size ?s }`, nil},
		{`ASK { { ?p a :Plant OPTIONAL { ?p :in ?bed } FILTER (BOUND(?bed)) } ?bed :size ?s }`, nil},
		{`ASK { ?p a :Plant OPTIONAL { ?p :in ?b } BIND (COALESCE(?b, :yard) AS ?bed) ?bed :size ?s }`, nil},
		{`ASK { { SELECT ?bed (MAX(?h) AS ?top) { ?p :in ?bed ; :height ?h } GROUP BY ?bed } ?q :height ?top }`, nil},
		{`ASK { ?p a :Plant OPTIONAL { ?p :in ?bed } MINUS { ?bed a :Pond } }`, nil},
	})
}

func TestCrossProducts(t *testing.T) {
	checkExamples(t, withoutData, []example{
		{`ASK { ?plant a :Tree . »?plnat :height ?h . ?plnat :age ?a }`, says("cross product")},
		{`ASK { ?p a :Tree »OPTIONAL { ?q :height ?h } }`, says("cross product")},
		{`ASK { ?p a :Tree . »?q :age ?a FILTER (?p != :elm && ?a > 1) }`, says("cross product")},
		{`ASK { ?bed a :Bed { »SELECT (COUNT(*) AS ?n) { ?p :in ?bed } GROUP BY ?bed } }`, says("cross product")},
		{`ASK { GRAPH ?g { ?p a :Tree . »?q a :Bush } }`, says("cross product")},

		{`ASK { ?p :height ?h . ?q :height ?g FILTER (?h < ?g) }`, nil},
		{`ASK { ?p a :Tree . ?q a :Bush . ?p :near [ :near ?q ] }`, nil},
		{`ASK { ?p :near ?q OPTIONAL { ?p :age ?a . ?q :age ?b } }`, nil},
		{`ASK { { ?p a :Tree } UNION { ?q a :Bush } }`, nil},
		{`ASK { :garden :owner ?o . ?o :name ?n . ?p a :Tree }`, nil},
		{`ASK { ?p a :Tree { SELECT (COUNT(*) AS ?n) { ?q a :Tree } } VALUES ?x { 1 2 } }`, nil},
		{`ASK { ?p a :Tree { ?q a :Bush } }`, nil},
		{`SELECT (?h - ?g AS ?gap) { ?p :height ?h . ?q :height ?g }`, nil},
	})
}

func TestCallsAndTemplates(t *testing.T) {
	checkExamples(t, withoutData, []example{
		{`ASK { FILTER (»fn:concta("a")) }`, says("did you mean fn:concat?")},
		{`ASK { FILTER (»<https://www.w3.org/2001/XMLSchema#integer>("1")) }`, says("did you mean xsd:integer? Its namespace")},
		{`ASK { FILTER (»fn:upper-case("a", "b")) }`, says("takes 1 argument, not 2")},
		{`ASK { FILTER (REGEX("a", »"[a") || REGEX("a", "a", »"g") || REPLACE("a", "a", "b", »"z")) }`, says("regular expression", "flags", "flags")},
		{`CONSTRUCT { »:f(?p) :a 1 ; :b 2 } { ?p a :Tree }`, says("unknown function")},
		{`CONSTRUCT { »"elm" :a ?p ; :b 2 } { ?p a :Tree }`, says("always a literal")},
		{`CONSTRUCT { »?id a :Tree } { ?p :name ?n BIND (CONCAT("urn:", ?n) AS ?id) }`, says("always a literal")},
		{`CONSTRUCT { ?p »?link 1 } { ?p a :Tree VALUES ?link { "near" } }`, says("never an IRI")},
		{`CONSTRUCT { :g »g:definedBy ?q } { ?p :query ?q }`, says("only a triple")},

		{`ASK { FILTER (:plugin(1) && REGEX("a", "(", "q")) SERVICE :far { FILTER (:theirs(1)) } }`, nil},
		{`CONSTRUCT { ?id a :Tree } { ?p :name ?n BIND (IF(?n = "", ?n, IRI(?n)) AS ?id) }`, nil},
	})
}

func TestCallsInNestedRulesAreWarnedOfOnce(t *testing.T) {
	query := parse(t, `ASK FROM { CONSTRUCT { ?p :a :f(?p) } WHERE { ?p a :Tree } } { }`)
	if got := Losses([]*ast.Query{query.Dataset[0].Construct, query}, Options{}); len(got) != 1 {
		t.Errorf("got %v, want one warning", got)
	}
}

func TestVocabulary(t *testing.T) {
	term := func(name string) rdf.Term { return rdf.IRI(namespace + name) }
	data := Data{
		Predicates: []rdf.Term{term("height"), term("inverse"), rdf.IRI(vocab.Type)}, Classes: []rdf.Term{term("Tree")},
		Mentions: func(t rdf.Term) bool { return t == term("shades") },
		Entails:  func(t rdf.Term) bool { return t == term("Entailed") },
		HasGraph: func(name string) bool { return name == namespace+"loaded" },
	}
	checkExamples(t, func(q *ast.Query) []*source.Diagnostic { return Vocabulary([]*ast.Query{q}, data) }, []example{
		{`ASK { ?p a »:Tre ; »:heigt ?h ; :heigt ?g }`, says("did you mean :Tree?", "did you mean :height?")},
		{`ASK { ?p a »:tree }`, says("did you mean :Tree?")},
		{`ASK { ?p »<https://example.org/garden#height> ?h }`, says("not <https://example.org/garden#>")},
		{`ASK { ?p »<http://example.org/garden/height> ?h }`, says("did you mean :height?")},
		{`ASK { ?p »schema:height ?h }`, says("did you mean :height?")},
		{`ASK { ?p :height/^»:water* ?h }`, says("is what the data calls it")},
		{`ASK { ?p »:shades ?q }`, says("--entailment")},
		{`ASK FROM :loaded { ?p »:water ?q }`, says(":water")},
		{`CONSTRUCT WHERE { ?p »:water ?q }`, says(":water")},
		{`CONSTRUCT { ?q :water ?p } { ?p »:water ?q }`, says(":water")},
		{`CONSTRUCT { ?s ?p ?o } { ?s ?p ?o ; »:shades ?q }`, says(":shades")},

		{`ASK { ?p a :Tree, :Entailed ; !:water ?q SERVICE :far { ?p :water ?q } }`, nil},
		{`ASK FROM :elsewhere { ?p :water ?q }`, nil},
		{`ASK FROM { CONSTRUCT { ?p a :Tall ; :top ?h } WHERE { ?p :height ?h } } { ?p a :Tall ; :top ?h }`, nil},
		{`CONSTRUCT { ?p :over ?r } { { ?p :height ?r } UNION { ?p :over ?q . ?q :over ?r } }`, nil},
		{`ASK FROM { CONSTRUCT { ?o ?q ?s } WHERE { ?s ?p ?o . ?p :inverse ?q } } { ?p :shades ?q }`, nil},
		{`ASK FROM { CONSTRUCT { ?p a IRI(?h) } WHERE { ?p :height ?h } } { ?p a :Tall }`, nil},
	})
}
