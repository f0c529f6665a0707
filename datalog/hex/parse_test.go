package hex

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/source"
)

const readingPrefixes = "#prefix : <http://example.org/>. #prefix a: <urn:a:>. #prefix my-ns.v1: <urn:my:>.\n"

// readings pairs what a person may write with how it prints.
var readings = []struct{ written, printed string }{
	{"p(X):-q(X).", "p(X) :- q(X)."},
	{"a:-b.b:-a.", "a :- b. b :- a."},
	{":-p.", ":- p."},
	{"p().", "p."},
	{"p(X):-q(X),X= :a.", "p(X) :- q(X), X = :a."},
	{"p(X):-q(X),X=:a.%be careful", "p(X) :- q(X), X = :a."},
	{"p(:a.b, a:, my-ns.v1:c-d).", "p(:a.b, a:, my-ns.v1:c-d)."},
	{`p(:a%20b, :a\/b, :a:b, <urn:x%20y>). % c`, "p(<http://example.org/a%20b>, <http://example.org/a/b>, <http://example.org/a:b>, <urn:x%20y>)."},
	{"p(<../shelf.ttl>).", "p(<file:///home/shelf.ttl>)."},
	{"%* one\ntwo *% p. %* *%q.", "p. q."},
	{"p.\r% old line ends\rq.", "p. q."},
	{"p(1).q(1.5).r(-2,+3,.5,1e3).", "p(1). q(1.5). r(-2, +3, .5, 1e3)."},
	{`p("a\tb"@EN-gb, "1"^^<http://www.w3.org/2001/XMLSchema#integer>, _:b.1, 'Two words', 'x').`, `p("a\tb"@en-gb, 1, _:b.1, 'Two words', x).`},
	{"p(Été, _x, 名) :- q(Été, _x, _).", "p(Été, _x, 名) :- q(Été, _x, _)."},
	{"p:-q(X,Y),X<Y,Y>X.", "p :- q(X, Y), X < Y, Y > X."},
	{"p:-X<Y+1,X<-1,X<=<urn:b>.", "p :- X < Y + 1, X < -1, X <= <urn:b>."},
	{"p:-Y=X-1,Z=X- -1,W= - 1.", "p :- Y = X - 1, Z = X - -1, W = -(1)."},
	{"p :- X*2 = Y.", "p :- Y = X * 2."},
	{"p :- X+1 = Y*2, X/2 = 2.", "p :- &test[X + 1 = Y * 2], &test[X / 2 = 2]."},
	{"p :- X <> Y, X == Y, not X = Y, not X != Y, not X < Y.", "p :- X != Y, X = Y, X != Y, X = Y, not X < Y."},
	{"p :- Y = ((1+2))*3-(4*5)-(6-7).", "p :- Y = (1 + 2) * 3 - 4 * 5 - (6 - 7)."},
	{"p :- &test[(A && B) || (C && !(D = E))].", "p :- &test[A && B || C && !(D = E)]."},
	{"p :- X in (1,2).", "p :- &test[X in (1, 2)]."},
	{"p(X+1) :- q(X,V1), not r(X*2).", "p(V2) :- q(X, V1), not r(V3), V2 = X + 1, V3 = X * 2."},
	{"p(1+2).", "p(V1) :- V1 = 1 + 2."},
	{"p :- &c[{X:q(X)},{X :q(X)},{a:q(a)},{_:q(X)},{a:b :q},{: : q}].", "p :- &c[{X : q(X)}, {X : q(X)}, {a : q(a)}, {_ : q(X)}, {a:b : q}, {: : q}]."},
	{"p :- &now(T), &:f[], &<urn:g>[1].", "p :- &now[](T), &:f[], &<urn:g>[1]."},
	{"p :- not(q(X)), not true(X), not true, null(X).", "p :- not q(X), not 'true'(X), not 'true', 'null'(X)."},
	{"in(order) :- possible(in), possible possible, possible.", "in(order) :- possible(in), possible possible, possible."},
	{"p(a,b). #show p/2. #show q, p.", "p(a, b). #show p/2, q."},
	{"undefined. #show undefined/0.", "undefined. #show 'undefined'."},
	{"#show undefined.", "#show undefined."},
	{"#construct undefined(S,P,O).", "#construct undefined(S, P, O)."},
	{"#select ?x from order(X) order by asc(X) limit 1 offset 2.", "#select ?x from order(X) order by X offset 2 limit 1."},
	{"#set semantics = well-founded. #set encoding = utf-16. #set strict = true.", `#set strict = true. #set encoding = "utf-16".`},
}

func TestReadings(t *testing.T) {
	for _, example := range readings {
		program, err := parse(byteOrderMark + readingPrefixes + example.written)
		if err != nil {
			t.Errorf("%s: %v", example.written, err)
			continue
		}
		var words []string
		for line := range strings.Lines(Print(program, Options{})) {
			if !strings.HasPrefix(line, "#prefix") {
				words = append(words, strings.Fields(line)...)
			}
		}
		if got := strings.Join(words, " "); got != example.printed {
			t.Errorf("%s\n got %s\nwant %s", example.written, got, example.printed)
		}
	}
}

// mistakes gives the start of each error, and a part of its hint.
var mistakes = []struct{ text, message, hint string }{
	{"p(a)\nq(b).", "1:5: this statement does not end with a dot", "add ."},
	{"p(X) :- q(X)\nr(a).", "1:13: this statement does not end with a dot", "add ."},
	{"p(a)\n#show p.", "1:5: this statement does not end with a dot", "add ."},
	{"#prefix : <urn:>\np(:a).", "1:17: this statement does not end with a dot", "add ."},
	{"p(a) % done", "1:5: this statement does not end with a dot", "add ."},
	{"p :- q r.", `1:8: expected "," or ".", found "r"`, "comma"},
	{"p :- q,\n.", `2:1: expected an atom or a comparison, found "."`, `remove the ","`},
	{"p :-", "1:5: expected an atom or a comparison, found the end of the file", `remove the ":-"`},
	{"p(a, ).", `1:6: expected a term, found ")"`, `remove the ","`},
	{"p(a <http://example.org/b>).", `1:5: expected "," or ")"`, "comma"},
	{"p(X :- q(X).", "1:2: this ( is never closed", `add ) before ":-"`},
	{"p(a)).", `1:5: expected "," or "."`, "none is open"},
	{"Link(a, b).", "1:1: expected a fact, a rule or a directive", "lower-case"},
	{"p :- Link(a).", "1:10: expected an operator after the variable Link", "lower-case"},
	{`p(X) :- q(X), \+ r(X).`, `1:15: unexpected "\+"`, `"not"`},
	{"p(X) :- q(X), !r(X).", "1:15: expected an atom or a comparison", `"not"`},
	{"p :- q ; r.", `1:8: unexpected ";"`, "a rule for each alternative"},
	{"p :- q && r.", "1:6: expected an atom or a comparison", "comma"},
	{"p :- X is 1.", `1:8: "is" is not an operator`, "Y = X + 1"},
	{"p :- 1 < X < 3.", "1:12: a comparison cannot be continued with <", "1 < X, X < 9"},
	{"p :- X =< 3.", `1:8: unexpected "=<"`, "<="},
	{"p :- true q.", `1:6: "true" cannot stand here`, "not true p(X)"},
	{"a | b :- c.", "1:3: disjunctive heads are not supported", "a :- not b"},
	{"a v b.", "1:3: disjunctive heads are not supported", "a :- not b"},
	{"{ on(X) } :- item(X).", "1:1: choice rules are not supported", "not off(X)"},
	{"1 { on(X) : item(X) } 1.", "1:1: choice rules are not supported", "not off(X)"},
	{"-p(a).", "1:1: classical negation is not supported", "not_p"},
	{"p(X) <- q(X).", "1:6: a head is an atom", ":-"},
	{"p(f(a)).", "1:3: function terms are not supported", "&sk"},
	{"p((a, b)).", "1:3: tuples are not supported", "drop the brackets"},
	{"p([a]).", "1:3: lists are not supported", "a fact for each"},
	{"p(1..3).", "1:4: intervals are not supported", "n(X + 1)"},
	{"p(?x).", "1:3: a variable is not written with ?", "upper-case"},
	{"n(N) :- N = #count{X : p(X)}.", "1:13: an aggregate is written as an external atom", "&count[{X : p(X, Y)}](N)"},
	{"n(N) :- &count[{X : p(X), q(X)}](N).", "1:25: expected a selection of one atom", "a rule of their own"},
	{"n(N) :- &sum[{X + 1 : p(X)}](N).", "1:15: only a variable or a constant may stand here", "a rule of its own"},
	{"p(foaf:name).", `1:3: prefix "foaf:" is not declared`, "#prefix foaf: <http://xmlns.com/foaf/0.1/>."},
	{"#prefix shop: <urn:>. p(shpo:a).", `1:25: prefix "shpo:" is not declared`, "did you mean shop:?"},
	{"#prefix ex <urn:>.", `1:9: unexpected "ex" in #prefix`, "#prefix ex: <"},
	{"# loans\nPREFIX : <urn:>\nSELECT * { ?s ?p ?o }", "2:1: this looks like SPARQL", "sparql2dl query"},
	{"select ?s where { ?s ?p ?o }", "1:1: this looks like SPARQL", "sparql2dl query"},
	{"@prefix : <urn:> .", "1:1: this looks like RDF data", "&rdf"},
	{"# loans\np(a).", `1:1: unexpected "#"`, "starts with %"},
	{"p(“a”).", "1:3: curly quotes cannot enclose text", `straight "`},
	{"p(a,\u00a0b).", "1:5: an invisible character", "ordinary space"},
	{"p(caf\xe9).", "1:6: this byte is not UTF-8", "save the file as UTF-8"},
	{"p('a:b').", "1:3: a symbol cannot contain a colon", "double quotes"},
	{"%*** loans\np.", "1:1: this comment is never closed", "*%"},
	{"#ask p.\n#show p.", "2:1: a program has one output, and the #ask on line 1", "remove one"},
	{"#shwo p.", "1:1: there is no directive #shwo", "did you mean #show?"},
	{"link(a, b). #show link/3.", "1:19: the program has no predicate link/3", "link/2"},
	{"link(a, b). #show lnik/2.", "1:19: the program has no predicate lnik/2", "link/2"},
	{"#select X from p(X).", `1:9: unexpected "X" in #select`, "#select ?a ?b from"},
	{"#select ?x ?y from p(X).", "1:12: p has no argument for this column", "first arguments"},
	{"#select ?x from p(X) order by Y.", "1:31: cannot order by Y", "arguments of p"},
	{"#select ?x from p(X) limit 1.5.", "1:28: expected a count", "whole number"},
	{"#select ?x from p(X) limit 1 limit 2.", "1:30: limit is given twice", "remove one"},
	{"#construct p(X).", "1:12: #construct needs an atom of 3 or 4 arguments", "subject"},
	{"#set speed = 3.", "1:6: there is no setting speed", "semantics"},
	{"#set semantics = brave.", "1:18: semantics cannot be brave", "stable or ordered"},
}

func checkError(t *testing.T, text, message, hint string) {
	t.Helper()
	_, err := parse(text)
	lines := strings.Split(fmt.Sprint(err), "\n")
	if !strings.HasPrefix(lines[0], "test.hex:"+message) || !strings.Contains(lines[len(lines)-1], hint) {
		t.Errorf("%.80q: want %q with the hint %q, got:\n%v", text, message, hint, err)
	}
}

func TestMistakes(t *testing.T) {
	for _, example := range mistakes {
		checkError(t, example.text, example.message, example.hint)
	}
}

func TestRelativeIRINeedsABase(t *testing.T) {
	_, err := Parse(&source.File{Text: "p(<a>)."}, "")
	if !strings.Contains(fmt.Sprint(err), "has no base") {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) {
	nested := func(depth int) string {
		return "p :- X = " + strings.Repeat("f(", depth) + "1" + strings.Repeat(")", depth) + "."
	}
	if got := Rule(mustParse(t, nested(maxNesting)).Rules[0], nil); got != nested(maxNesting) {
		t.Error("the deepest expression did not read back")
	}
	checkError(t, nested(maxNesting+1), "1:10011: brackets are nested more than 5000 deep", "a name")
	checkError(t, "p :- X = Y"+strings.Repeat("-Y", maxArithmetic+1)+".", "1:200011: a statement may hold at most", "split")
}

func TestOriginIsTheWholeRule(t *testing.T) {
	rules := mustParse(t, "% first\n p(a).  q(X) :-\n  p(X), X > 1. % last").Rules
	for i, want := range []string{"p(a).", "q(X) :-\n  p(X), X > 1."} {
		if got := rules[i].Origin.Text(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func repeated(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format+"\n", i, i+1)
	}
	return text.String()
}

func BenchmarkParse(b *testing.B) {
	for _, input := range []struct{ name, text string }{
		{"500k facts", repeated(500_000, "link(n%d, %d).")},
		{"100k plain rules", repeated(100_000, "c%d(X) :- c%d(X), not gone(X).")},
		{"10k rules with arithmetic", repeated(10_000, "c%d(X) :- c%d(X), X < Y + 1.")},
	} {
		b.Run(input.name, func(b *testing.B) {
			b.SetBytes(int64(len(input.text)))
			for b.Loop() {
				mustParse(b, input.text)
			}
		})
	}
}
