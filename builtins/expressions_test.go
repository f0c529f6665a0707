package builtins_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/builtins"
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// TestExpressions runs the lines "expression => result" of testdata/*.txt. A
// result is a term, "error", or "stop: " and the start of a message.
func TestExpressions(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.txt")
	if len(files) == 0 {
		t.Fatal("no cases")
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for i, line := range strings.Split(string(text), "\n") {
			if expression, want, ok := strings.Cut(line, " => "); ok {
				t.Run(fmt.Sprint(filepath.Base(file), ":", i+1), func(t *testing.T) { checkExpression(t, expression, want) })
			}
		}
	}
}

// checkExpression evaluates the expression as written, and then with variables
// in place of its constants, between rows that leave other values in its buffers.
func checkExpression(t *testing.T, expression, want string) {
	if want == "error" {
		want = "(null)"
	} else if !strings.HasPrefix(want, "stop: ") {
		want = tuple(parseTerms(t, want)...)
	}
	call := parseAtom(t, "&eval["+expression+"](V)")
	h := prepare(t, builtins.Options{}, "&eval["+expression+"](V)")
	if got := h.run(t.Context()); !strings.HasPrefix(got, want) {
		t.Fatalf("%.200s = %.200s, want %s", expression, got, want)
	}

	var constants []rdf.Term
	call.Inputs = []datalog.Input{withVariables(call.Inputs[0], &constants)}
	h, err := newHarness(builtins.Options{}, call)
	if err != nil {
		t.Fatal(err)
	}
	for range 2 {
		h.in.Values = h.intern(constants...)
		if got := h.run(t.Context()); !strings.HasPrefix(got, want) {
			t.Fatalf("with variables, %.200s = %.200s, want %s", expression, got, want)
		}
		slices.Reverse(h.in.Values)
		h.run(t.Context())
	}
}

func withVariables(in datalog.Input, constants *[]rdf.Term) datalog.Input {
	if call, ok := in.(datalog.Call); ok {
		replaced := datalog.Call{Function: call.Function}
		for _, arg := range call.Args {
			replaced.Args = append(replaced.Args, withVariables(arg, constants))
		}
		return replaced
	}
	*constants = append(*constants, in.(datalog.Term).Value)
	return datalog.Var(fmt.Sprint("X", len(*constants)))
}

func TestNumberLimit(t *testing.T) {
	longest := strings.Repeat("9", 10_000)
	const stop = "stop: a number passes the limit of 10000 digits"
	for expression, want := range map[string]string{
		longest + " - " + longest:                  "0",
		longest + " / " + longest:                  "1.0",
		longest + " + 1":                           stop,
		"coalesce(" + longest + " * 2, 1)":         stop,
		"0." + longest + " / 10":                   stop,
		longest + "9 > 1":                          stop,
		longest + "9 = 1":                          stop,
		"!" + longest + "9":                        stop,
		"xsd:integer(\"9" + longest + "\")":        stop,
		"isnumeric(" + longest + "9)":              "true",
		"strlen(str(" + longest + "9))":            "10001",
		"isnumeric(\"9" + longest + "\"^^xsd:int)": "false",
	} {
		checkExpression(t, expression, want)
	}
}

func TestStringLimit(t *testing.T) {
	megabyte := rdf.String(strings.Repeat("a", 1<<20))
	for _, expression := range []string{"concat(" + strings.Repeat("X, ", 64) + `"a")`, `replace(X, "a", X)`} {
		h := prepare(t, builtins.Options{}, "&eval[coalesce("+expression+")](V)")
		for i, id := range h.in.Values {
			if id == store.Null {
				h.in.Values[i] = h.terms.Intern(megabyte)
			}
		}
		if got, want := h.run(t.Context()), "stop: a computed string passes the limit of 64 MiB"; got != want {
			t.Errorf("%.20s: got %.80s, want %s", expression, got, want)
		}
	}
}

func TestAtoms(t *testing.T) {
	for atom, want := range map[string]string{
		`&test[1 < 2]`:                  `()`,
		`&test["tea"]`:                  `()`,
		`&test[0]`:                      ``,
		`&test[1 / 0]`:                  ``,
		`V = 1 + 2`:                     `(3)`,
		`V = 1 / 0`:                     ``,
		`&strlen["tea"](N)`:             `(3)`,
		`&strlen[4](N)`:                 ``,
		`&fn:upper-case["tea"](U)`:      `("TEA")`,
		`&regex["tea", "^t"]`:           `()`,
		`&regex["tea", "^e"]`:           ``,
		`&concat["cup", null, 2](V)`:    `("cup2")`,
		`&split["a; b;a;", ";"](N, P)`:  `(1, "a")(2, "b")(3, "a")`,
		`&split["a1b"@en, "\\d"](N, P)`: `(1, "a")(2, "b")`,
		`&split[:tea, ";"](N, P)`:       ``,
		`&split[null, ";"](N, P)`:       ``,
		`&split["a", "("](N, P)`:        `stop: cannot split at "(": ( is not closed; write \( to match it`,
		`&triple_parts[:tea](S, P, O)`:  ``,
		`&triple_parts[null](S, P, O)`:  ``,
		`2 < 10`:                        `()`,
		`1 < 1.0`:                       ``,
		`1.0 <= 1`:                      `()`,
		`1 >= 1.0`:                      `()`,
		`:b > :a`:                       `()`,
		`:z < 1`:                        `()`,
		`null < :a`:                     `()`,
		`1 / 0 < 1`:                     ``,
		`1 + 1 != 2.0`:                  ``,
		`1 + 1 != 1 + 2`:                `()`,
		`1 / 0 != 1`:                    ``,
	} {
		if got := prepare(t, builtins.Options{}, atom).run(t.Context()); got != want {
			t.Errorf("%s gives %q, want %q", atom, got, want)
		}
	}
}

func TestMisuse(t *testing.T) {
	for atom, want := range map[string]string{
		`&test[strlne(X)]`:                       "there is no function strlne; did you mean strlen?",
		`&test[sqrt(X)]`:                         "did you mean math:sqrt?",
		`&test[frobnicate(X)]`:                   "there is no function frobnicate;",
		`&test[strlen(X, X)]`:                    "strlen takes 1 argument, not 2",
		`&fn:substring[X](Y)`:                    "fn:substring takes 2 or 3 arguments, not 1",
		`&strlen[X](Y, Z)`:                       "gives one result",
		`&test[X](Y)`:                            "has no output",
		`&eval[X, X](Y)`:                         "takes one expression",
		`&eval[{X : p(X)}](Y)`:                   "cannot hold a selection",
		`&sum[X](Y)`:                             "takes one selection",
		`&sum[{X : p(X)}, " "](Y)`:               "takes one selection",
		`&count[{X : p(X)}]`:                     "gives one result",
		`&max[{p(X)}](Y)`:                        "needs a value before the colon",
		`&slice[{X : p(X)}, 0](R, X)`:            "an offset and a limit",
		`&slice[{X : p(X)}, 0, 1, up](R)`:        "only asc or desc",
		`&slice[{X : p(X)}, 0, 1, asc, asc](R)`:  "more directions",
		`&slice[{K, X : p(K, X)}, 0, 1, asc](R)`: "here 2 outputs, not 1",
	} {
		if _, err := newHarness(builtins.Options{}, parseAtom(t, atom)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", atom, err, want)
		}
	}
}

func TestHashesDependOnTextAndSeedAlone(t *testing.T) {
	result := func(atom string, seed uint64, others int) string {
		h := prepare(t, builtins.Options{Seed: seed}, atom)
		for i := range others {
			h.intern(integer(i))
		}
		h.in.Values = h.intern(rdf.String("tea"))
		return h.run(t.Context())
	}
	for atom, seeded := range map[string]bool{"&sk[X](B)": false, "&bnode[X](B)": false, "&rand[X](R)": true, "&uuid[X](U)": true} {
		if a, b := result(atom, 1, 0), result(atom, 1, 9); a != b {
			t.Errorf("%s depends on IDs: %s and %s", atom, a, b)
		}
		if a, b := result(atom, 1, 0), result(atom, 2, 0); (a != b) != seeded {
			t.Errorf("%s under two seeds gives %s and %s", atom, a, b)
		}
	}
}

func TestPluginFunctions(t *testing.T) {
	giving := func(result rdf.Term, err error) builtins.Function {
		return func([]rdf.Term) (rdf.Term, error) { return result, err }
	}
	opts := builtins.Options{Functions: map[string]builtins.Function{
		example + "last":    func(args []rdf.Term) (rdf.Term, error) { return args[len(args)-1], nil },
		example + "refuses": giving(integer(1), errors.New("no")),
		example + "badIRI":  giving(rdf.IRI("not an IRI"), nil),
		example + "badTag":  giving(rdf.LangString("tea", "e n"), nil),
		example + "badText": giving(rdf.String("\xff"), nil),
	}}
	for atom, want := range map[string]string{
		`&eval[:last("a", 1 + 2) * 2](V)`: "(6)",
		`&:last[1, :tea](V)`:              "(:tea)",
		`&eval[:last(null, 1)](V)`:        "(null)",
		`&eval[:refuses()](V)`:            "(null)",
		`&:refuses[1](V)`:                 "",
		`&eval[:badIRI()](V)`:             "(null)",
		`&eval[:badTag()](V)`:             "(null)",
		`&eval[:badText()](V)`:            "(null)",
		`&eval[:last()](V)`:               "stop: the plugin <http://example.org/last> panicked: runtime error: index out of range [-1]",
	} {
		if got := prepare(t, opts, atom).run(t.Context()); got != want {
			t.Errorf("%s gives %q, want %q", atom, got, want)
		}
	}
}

// TestAnyArguments gives every function every sort of term. None may panic, or
// make a term that differs from the one that package rdf would make.
func TestAnyArguments(t *testing.T) {
	pool := parseTerms(t, `null, _:leaf, :tea, "", "a(b)", "é"@fr, "1"^^:unit, "x"^^xsd:int, " "^^xsd:anyURI, true, 0, -2.5,
		100000000000000000000, "NaN"^^xsd:float, 1e300, "2031-05-06T07:08:09Z"^^xsd:dateTime, "07:08:09"^^xsd:time,
		"--05"^^xsd:gMonth, "-P1M"^^xsd:yearMonthDuration, "PT1H"^^xsd:dayTimeDuration`)
	pool = append(pool, rdf.DirLangString("%s", "ar", rdf.RightToLeft), rdf.TripleTerm(pool[1], pool[2], pool[11]))
	library := builtins.New(builtins.Options{})
	for _, name := range append(library.Names(), "||", "&&", "!", "=", "!=", "<", "+", "-", "*", "/") {
		least, most, isFunction := library.Arity(name)
		if !isFunction {
			continue
		}
		if most < 0 {
			most = least + 2
		}
		for count := least; count <= most; count++ {
			applyToAll(t, name, count, pool)
		}
	}
}

func applyToAll(t *testing.T, function string, count int, pool []rdf.Term) {
	call := datalog.Call{Function: function}
	for i := range count {
		call.Args = append(call.Args, datalog.Var(fmt.Sprint("X", i)))
	}
	atom := datalog.External{Name: datalog.Eval, Inputs: []datalog.Input{call}, Outputs: []datalog.Term{datalog.Var("V")}}
	ids, rows := []store.ID(nil), 1
	for range min(count, 3) {
		rows *= len(pool)
	}
	var h *harness
	for row := range rows {
		if h == nil {
			h, _ = newHarness(builtins.Options{}, atom)
			ids = h.intern(pool...)
		}
		for i, rest := 0, row; i < count; i, rest = i+1, rest/len(pool) {
			h.in.Values[i] = ids[(rest+3*i)%len(pool)]
		}
		err := h.evaluate(t.Context(), &h.in, func(outputs []store.ID) {
			got := h.terms.Term(outputs[0])
			if got.Kind() == rdf.KindLiteral && got != rdf.Literal(got.Value(), got.Datatype()) && got != rdf.DirLangString(got.Value(), got.Language(), got.Direction()) {
				t.Errorf("%s gives the malformed %v", function, got)
			}
		})
		if err != nil {
			if h = nil; !strings.Contains(err.Error(), "passes the limit") {
				t.Errorf("%s: %v", function, err)
			}
		}
	}
}

func TestEveryFunctionIsDocumented(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testenv.ModuleRoot(t), "docs", "functions.md"))
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ToLower(string(page))
	for _, name := range builtins.New(builtins.Options{}).Names() {
		for _, p := range prefixes {
			name = strings.Replace(name, p.IRI, p.Name+":", 1)
		}
		if !strings.Contains(text, strings.ToLower(name)) {
			t.Errorf("docs/functions.md does not mention %s", name)
		}
	}
}

var benchmarkAtoms = []struct{ name, atom string }{
	{"iri", `&test[X != :tea]`},
	{"number", `&test[X > 100 && X < 900.5]`},
	{"arithmetic", `&test[X * 1.2 + 3 > 500]`},
	{"string", `&test[strlen(str(X)) > 2 && contains(ucase(str(X)), "7")]`},
	{"regex", `&test[regex(str(X), "[0-4]7$")]`},
	{"concat", `&eval[concat("cup ", str(X))](V)`},
	{"skolem", `&sk[tag, X](B)`},
}

// eachRow returns a function that evaluates an atom for the next of 1000 integers.
func eachRow(t testing.TB, atom string) func() {
	h := prepare(t, builtins.Options{}, atom)
	var variables []int
	for i, id := range h.in.Values {
		if id == store.Null {
			variables = append(variables, i)
		}
	}
	var ids []store.ID
	for i := range 1000 {
		ids = append(ids, h.terms.Intern(rdf.Literal(fmt.Sprint(i), vocab.Integer)))
	}
	next, ctx := 0, context.Background()
	return func() {
		next = (next + 1) % len(ids)
		for _, i := range variables {
			h.in.Values[i] = ids[next]
		}
		if err := h.evaluate(ctx, &h.in, func([]store.ID) {}); err != nil {
			t.Fatal(err)
		}
	}
}

func TestExpressionsDoNotAllocate(t *testing.T) {
	testenv.SkipUnderRace(t)
	for _, c := range benchmarkAtoms {
		if n := testing.AllocsPerRun(2000, eachRow(t, c.atom)); n != 0 {
			t.Errorf("%s allocates %v times a row", c.atom, n)
		}
	}
}

func BenchmarkExpression(b *testing.B) {
	for _, c := range benchmarkAtoms {
		b.Run(c.name, func(b *testing.B) {
			row := eachRow(b, c.atom)
			for b.Loop() {
				row()
			}
		})
	}
}
