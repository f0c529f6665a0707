//go:build conformance && linux && !race

package main

import (
	"io"
	"strings"
	"testing"
)

func TestPastALargeLimit(t *testing.T) {
	many := strings.Repeat
	for _, e := range []excess{
		{"A query, program", "query -", endless("ASK {}", " ")},
		{"A query, program", convert, endless(`{"@id": "`, "a")},
		{"A term or rule in Turtle", convert, endless(`<urn:a> <urn:b> """`, "a b\n")},
		{"A term or rule in Turtle", convert, endless("CONSTRUCT { ", "<urn:"+many("a", 500)+"> ")},
		{"A line of N-Triples", convert + " --input-format ntriples", endless("<urn:", "a")},
		{"A tag or text in RDF/XML", convert, endless(rdfTag+"><A><b>", "a")},
		{"Terms, keywords and symbols", "query -", text("ASK { VALUES ?x {", many(" 1", 1_000_000), "} }")},
		{"`+ - * /` in one expression", "query -", evaluating("1", many(" * 1", 50_001))},
		{"Text added by prefixes", "query -", text("PREFIX : <urn:", many("a", 1<<20), "> ASK {", numbered(100, ":s%d a :c%d . "), "}")},
		{"Terms and symbols in one statement", "solve -", text("p(X) :- X = concat(", many("1,", 20_000_000), "1).")},
		{"One search that backtracks", "query -", evaluating(`REGEX("`, many("a", 60), `!", "^(a+)+\\1$")`)},
		{"Facts of rules that might never end", runUnsafe, io.MultiReader(text(numbered(5000, "<urn:%d> <urn:v> 0 . # %d\n")), feeding("0", "?v + 1"))},
	} {
		t.Run(e.row, e.check)
	}
}

func TestEverLongerStringsNeedNoFlag(t *testing.T) {
	child := capped(t, runUnsafe)
	child.Stdin = feeding(`"a"`, `CONCAT(?v, "a")`)
	wantFailure(t, start(t, child), "limit of 1000 MB")
}

func TestErrorOnAHugeLineShowsOnlyItsPlace(t *testing.T) {
	for command, head := range map[string]string{convert: "", convert + " --input-format ntriples": "", "query -": "ASK { "} {
		child := capped(t, command)
		child.Stdin = io.MultiReader(io.LimitReader(endless(head+`<urn:a> <urn:b> "`, "a"), 100e6), text(`\q" .`))
		wantFailure(t, start(t, child), `<stdin>:1:100000001: .*escape.*\n +\.\.\.a+\\q`)
	}
}

// What the parsers let through, every later stage must take without running out of stack.
func TestDeepestInputRuns(t *testing.T) {
	many := strings.Repeat
	nested := func(depth int, opening, core, closing string) string {
		return many(opening, depth) + core + many(closing, depth)
	}
	asking := func(pattern string) string { return "PREFIX : <urn:> ASK { " + pattern + " }" }
	queries := []string{"query -", "translate -", "translate - --dialect clingo"}
	graphs := []string{convert + " -f turtle", convert + " -f jsonld", convert + " -f rdfxml"}
	for name, c := range map[string]struct {
		commands []string
		input    string
	}{
		"OPTIONAL":   {queries, asking(nested(990, "?a :p ?b OPTIONAL {", "", "}"))},
		"NOT EXISTS": {queries, asking(nested(990, "?a :p ?b FILTER NOT EXISTS {", "", "}"))},
		"subquery":   {queries, asking(nested(990, "SELECT * {", "?a :p ?b", "}"))},
		"path":       {queries, asking("?a " + nested(990, "(:p/", ":p", ")*") + " ?b")},
		"arithmetic": {queries[:2], asking("?a :p ?b FILTER(?b" + many(" + 1", 49_000) + ")")},
		"FROM":       {queries, "ASK " + nested(990, "FROM { CONSTRUCT { ?a a ?b } ", "", "{ ?a a ?b } }") + "{ ?a a ?b }"},
		"HEX calls":  {[]string{"solve -"}, "p(X) :- X = " + nested(4990, "abs(", "1", ")") + "."},
		"HEX signs":  {[]string{"solve -"}, "p(X) :- X = " + many("- ", 99_000) + "1."},
		"lists":      {graphs, "<urn:a> <urn:v:b> " + nested(9999, "(", "", ")") + " ."},
		"chain":      {graphs, numbered(100_000, "_:b%d <urn:v:b> _:b%d .\n")},
		"JSON-LD":    {graphs, nested(999, `{"@type": "urn:T", "urn:v:b": `, "1", "}")},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, command := range c.commands {
				child := capped(t, command)
				child.Stdin = text(c.input)
				if err := child.Run(); err != nil || child.Stdout.(*strings.Builder).Len() == 0 {
					t.Errorf("%s: %v\n%.500s", command, err, child.Stderr)
				}
			}
		})
	}
}
