package parser_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// sameTree ignores spans, and equates an unlabelled blank node with the label
// that ast.Format gives it.
var sameTree = cmp.Options{
	cmpopts.IgnoreTypes(source.Span{}),
	cmpopts.EquateEmpty(),
	cmp.Transformer("spelling", func(t rdf.Term) string {
		if t.Kind() == rdf.KindBlank {
			return strings.TrimRight(strings.Replace(t.String(), "_:-", "_:b", 1), "_")
		}
		return t.String()
	}),
}

func requireReadBack(t *testing.T, q *ast.Query, opts parser.Options) {
	t.Helper()
	printed := ast.Format(q)
	again, err := parser.Parse(&source.File{Name: "printed", Text: printed}, parser.Options{Strict: opts.Strict})
	if err != nil {
		t.Fatalf("%s\ndoes not read back: %v", printed, err)
	}
	if diff := cmp.Diff(q, again, sameTree); diff != "" {
		t.Fatalf("%s\nreads back differently:\n%s", printed, diff)
	}
}

func TestTrees(t *testing.T) {
	runCases(t, "testdata/trees.txtar", func(t *testing.T, name, input string) string {
		opts := parser.Options{Strict: strings.HasPrefix(name, "strict")}
		q, err := parser.Parse(&source.File{Name: "q.rq", Text: input}, opts)
		if err != nil {
			t.Fatal(err)
		}
		requireReadBack(t, q, opts)
		return ast.Format(q)
	})
}

func condition(t *testing.T, expression string) ast.Expr {
	t.Helper()
	q := mustParse(t, "ASK { FILTER ("+expression+") }")
	requireReadBack(t, q, parser.Options{})
	return q.Where.Elements[0].(*ast.Filter).Condition
}

// prefixForm writes an expression so that its shape shows.
func prefixForm(e ast.Expr) string {
	switch n := e.(type) {
	case *ast.Call:
		parts := []string{n.Function}
		for _, arg := range n.Args {
			parts = append(parts, prefixForm(arg))
		}
		return "(" + strings.Join(parts, " ") + ")"
	case ast.Term:
		return n.Variable + n.Value.Value()
	default:
		return "{" + e.Source().Text() + "}"
	}
}

func TestExpressionShape(t *testing.T) {
	for text, want := range map[string]string{
		"?a || ?b && ?c || ?d":           "(|| a (&& b c) d)",
		"(?a || ?b) || ?c":               "(|| (|| a b) c)",
		"?a + ?b * ?c < ?d && ?e":        "(&& (< (+ a (* b c)) d) e)",
		"?a - ?b - ?c":                   "(- (- a b) c)",
		"?a - (?b - ?c)":                 "(- a (- b c))",
		"?a / ?b * ?c":                   "(* (/ a b) c)",
		"?a -1":                          "(- a 1)",
		"?a-1*2+3.5":                     "(+ (- a (* 1 2)) 3.5)",
		"?a * ?b -1":                     "(- (* a b) 1)",
		"?a - -1":                        "(- a -1)",
		"-1 - - 1":                       "(- -1 (- 1))",
		"-?a * !?b":                      "(* (- a) (! b))",
		"!?a = ?b":                       "(= (! a) b)",
		"(?a = ?b) = ?c":                 "(= (= a b) c)",
		"?a<?b":                          "(< a b)",
		"?a<=1||?b >2":                   "(|| (<= a 1) (> b 2))",
		"?a<<e:b>":                       "(< a e:b)",
		"?a + 1 IN (2, ?b) || ?c":        "(|| (in (+ a 1) 2 b) c)",
		"?a not in ()":                   "(! (in a))",
		"uri(isURI($a)) = sameTerm(1,2)": "(= (iri (isiri a)) (sameterm 1 2))",
		":f() = :f":                      "(= (e:f) e:f)",
		"NOT EXISTS {} && !ASK {}":       "(&& (! {EXISTS {}}) (! {ASK {}}))",
		"1 + MAX(?v : ?s :p ?v) * 2":     "(+ 1 (* {MAX(?v : ?s :p ?v)} 2))",
	} {
		if got := prefixForm(condition(t, text)); got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

func TestConstants(t *testing.T) {
	for text, want := range map[string]rdf.Term{
		`<../up#x>`:                    rdf.IRI("http://example.org/up#x"),
		`<\u00e9>`:                     rdf.IRI(base + "é"),
		`:`:                            rdf.IRI("e:"),
		`:1.b:c`:                       rdf.IRI("e:1.b:c"),
		`:a\/b\.%2F\.`:                 rdf.IRI("e:a/b.%2F."),
		`:\u0061b`:                     rdf.IRI("e:ab"),
		`TRUE`:                         rdf.Literal("true", vocab.Boolean),
		`+01`:                          rdf.Literal("+01", vocab.Integer),
		`.50`:                          rdf.Literal(".50", vocab.Decimal),
		`1.E3`:                         rdf.Literal("1.E3", vocab.Double),
		`''`:                           rdf.String(""),
		`'a"\t\U0001F33F#'`:            rdf.String("a\"\t🌿#"),
		`"\\u0041"`:                    rdf.String(`\u0041`),
		"'''a''b\n\\''''":              rdf.String("a''b\n'"),
		`"x"@en-GB-1996`:               rdf.LangString("x", "en-gb-1996"),
		"'x' # why\n ^^ xsd:token":     rdf.Literal("x", vocab.XSD+"token"),
		`"x"^^<` + vocab.String + `>`:  rdf.String("x"),
		"( # an empty collection\n\t)": rdf.IRI(vocab.Nil),
	} {
		q := mustParse(t, "ASK { ?s ?p "+text+".}")
		requireReadBack(t, q, parser.Options{})
		if got := q.Where.Elements[0].(*ast.Triples).Triples[0].Object.Value; got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

func TestSpellingsOfOneQuery(t *testing.T) {
	for _, spellings := range [][]string{
		{"SELECT ?x WHERE { ?x a :T }", "\uFEFFselect$x{?\\u0078 a<e:T>}", "s\\u0045lect\r\n?x#\r{?x a :T;;.}"},
		{"SELECT DISTINCT * {} ORDER BY ?x LIMIT 5 OFFSET 2", "SELECTDISTINCT*{}ORDERBY ASC(?x)OFFSET2LIMIT5"},
		{"ASK {} LIMIT 9223372036854775807", "ASK {} LIMIT 99999999999999999999"},
		{"ASK { ?s :p ?o }", "ASK { ?s ((:p)) ?o }"},
		{"ASK { VALUES ?x { 1 UNDEF } }", "ASK { VALUES (?x) { (1) (undef) } }"},
		{"CONSTRUCT { ?s :p [] } WHERE { ?s :p _:b1 }", "CONSTRUCT WHERE { ?s :p [] }"},
		{"ASK { FILTER EXISTS { ?s ?p ?o } }", "ASK { FILTER ASK { ?s ?p ?o } }", "ASK { FILTER (ASK WHERE { ?s ?p ?o }) }"},
		{
			"ASK { FILTER COUNT(?o, ?p : :c ?p ?o) }",
			"ASK { FILTER COUNT(?o,?p: :c ?p ?o .) }",
			"ASK { FILTER COUNT(?o, ?p::c ?p ?o) }",
			"ASK { FILTER COUNT(?o, ?p :{ :c ?p ?o }) }",
		},
	} {
		want := mustParse(t, spellings[0])
		for _, text := range spellings[1:] {
			if diff := cmp.Diff(want, mustParse(t, text), sameTree); diff != "" {
				t.Errorf("%q differs from %q:\n%s", text, spellings[0], diff)
			}
		}
	}
}

func TestScopeRulesAllow(t *testing.T) {
	for _, text := range []string{
		"ASK { _:b :p 1 FILTER EXISTS { ?s ?p ?o } _:b :q 2 }",
		"CONSTRUCT { _:b :p 1 } WHERE { _:b :q 2 }",
		"ASK { BIND (1 AS ?x) ?x :p ?y }",
		"ASK { ?x :p ?y { BIND (1 AS ?x) } }",
		"ASK { FILTER (?x) MINUS { ?x :p ?y } { SELECT ?y { ?x :p ?y } } BIND (1 AS ?x) }",
		"SELECT (1 AS ?a) (?a + 1 AS ?b) ?b {}",
		"SELECT ?k (COUNT(*) AS ?n) (?n * 2 AS ?m) { ?s ?p ?o } GROUP BY (STR(?s) AS ?k) HAVING (?o) ORDER BY ?p",
		"SELECT ?s (:median(?o) AS ?m) { ?s ?p ?o } GROUP BY (?s)",
		"SELECT ?s (COUNT(?o : ?s ?p ?o) AS ?n) { ?s a :T }",
		"SELECT ?s (EXISTS { SELECT (COUNT(*) AS ?n) {} } AS ?e) { ?s a :T }",
		"SELECT (SUM(COUNT(?o : ?s ?p ?o)) AS ?n) { ?s a :T }",
	} {
		if _, err := parse(text, false); err != nil {
			t.Errorf("%s is refused: %v", text, err)
		}
	}
}

func TestSpans(t *testing.T) {
	q := mustParse(t, `PREFIX x: <x:> SELECT * { ?s :a 1 ; ^:b*/:c "z"@en . OPTIONAL {} FILTER ((?a) * 2 -1 > 0) } LIMIT 1 # end`)
	got := []string{q.Span.Text(), q.Where.Elements[0].(*ast.Triples).Triples[1].Span.Text()}
	ast.InspectQuery(q, func(node ast.Node) bool {
		if _, isTerm := node.(ast.Term); !isTerm && node != ast.Node(q.Where) {
			got = append(got, node.Source().Text())
		}
		return true
	})
	want := []string{
		`SELECT * { ?s :a 1 ; ^:b*/:c "z"@en . OPTIONAL {} FILTER ((?a) * 2 -1 > 0) } LIMIT 1`,
		`?s :a 1 ; ^:b*/:c "z"@en`, `?s :a 1 ; ^:b*/:c "z"@en`, "^:b*/:c", "^:b*", ":b*", "OPTIONAL {}", "{}",
		"FILTER ((?a) * 2 -1 > 0)", "(?a) * 2 -1 > 0", "(?a) * 2 -1", "(?a) * 2",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestSurroundings(t *testing.T) {
	outer := []rdf.Prefix{{Name: "a", IRI: "old:"}, {Name: "b", IRI: "b:"}, {Name: "a", IRI: "new:"}}
	untouched := slices.Clone(outer)
	file := &source.File{Name: "beds.ttl", Text: "PREFIX b: <own/> DESCRIBE a:x b:x", LinesBefore: 6, ColumnsBefore: 2}
	q, err := parser.Parse(file, parser.Options{Base: base, Prefixes: outer})
	if err != nil {
		t.Fatal(err)
	}
	if want := []rdf.Prefix{{Name: "a", IRI: "new:"}, {Name: "b", IRI: base + "own/"}}; !slices.Equal(q.Prefixes, want) {
		t.Errorf("the prefixes are %v, want %v", q.Prefixes, want)
	}
	if !slices.Equal(outer, untouched) {
		t.Errorf("the caller's prefixes became %v", outer)
	}
	_, err = parser.Parse(file, parser.Options{Prefixes: outer})
	if want := "beds.ttl:7:13: the IRI <own/> is relative"; err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("without a base the error is %v, want %s", err, want)
	}
}
