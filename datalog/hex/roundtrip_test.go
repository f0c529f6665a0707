package hex

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// checkRoundTrip holds Print and Parse to their promise.
func checkRoundTrip(t *testing.T, want *datalog.Program) {
	t.Helper()
	text := Print(want, Options{Base: testBase})
	if !utf8.ValidString(text) || !isVisible(strings.ReplaceAll(text, "\n", "")) {
		t.Fatalf("hidden characters in %q", text)
	}
	got, err := parse(text)
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty(), cmpopts.EquateComparable(datalog.Term{}), cmp.Comparer(sameCall),
		cmpopts.IgnoreFields(datalog.Rule{}, "Comment", "Origin"), cmpopts.IgnoreFields(datalog.Program{}, "Prefixes", "Output.Origin")); diff != "" {
		t.Fatalf("%s\nin\n%s", diff, text)
	}
}

// sameCall takes linear time, where cmp's doubles with each level of nesting.
func sameCall(a, b datalog.Call) bool {
	return a.Function == b.Function && slices.EqualFunc(a.Args, b.Args, func(x, y datalog.Input) bool {
		first, isCall := x.(datalog.Call)
		if second, ok := y.(datalog.Call); ok && isCall {
			return sameCall(first, second)
		}
		return x == y
	})
}

func TestRandomProgramsReadBack(t *testing.T) {
	for seed := range uint64(1000) {
		checkRoundTrip(t, generator{rand.New(rand.NewPCG(seed, 0))}.program())
	}
}

func FuzzParse(f *testing.F) {
	f.Add(canonicalText(f))
	f.Add("a(" + strings.Repeat("!", 40) + `"\x15").`)
	for _, example := range readings {
		f.Add(readingPrefixes + example.written)
	}
	for _, example := range mistakes {
		f.Add(example.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		program, err := parse(text)
		if err != nil {
			if d, ok := errors.AsType[*source.Diagnostic](err); !ok || d.Line == 0 || d.Hint == "" {
				t.Fatalf("no place or no hint in: %v", err)
			}
			return
		}
		checkRoundTrip(t, program)
	})
}

// A generator makes programs, safe or not, out of the text most likely to be
// mistaken for syntax.
type generator struct{ *rand.Rand }

var (
	awkwardWords = strings.Fields(`a p2 not true false null possible order by in from of distinct undefined limit
		asc v is é 名 e5 X _ 1 -1 1.0 1e3 a.b a-b p' file`)
	awkwardMarks = []string{
		" ", "\n", "\r", "\t", "\x00", "\x1b", "\x7f", "\xff", "\u0085", "\u061c", "\u2028", "\u202e", "\ufeff", "\ufffd",
		`"`, "'", `\`, `\u0041`, "%", "%*", "*%", "%41", ".", ":-", ":", "<", ">", "(", ")", "{", "#", "/", "../", "?", "@", "^^", "-",
	}
	namespaces = []string{"http://example.org/", "http://example.org/a", vocab.XSD, "file:///home/library/", "file:///home/", "urn:"}
	operators  = strings.Fields("|| && = != < <= > >= in + - * / !")
)

func pick[T any](g generator, items ...T) T { return items[g.IntN(len(items))] }

func upTo[T any](g generator, most int, item func() T) []T {
	items := make([]T, g.IntN(most+1))
	for i := range items {
		items[i] = item()
	}
	return items
}

func (g generator) flip() bool { return g.IntN(2) == 0 }

func (g generator) text() string {
	if g.flip() {
		return pick(g, awkwardWords...)
	}
	return strings.Join(upTo(g, 4, func() string { return pick(g, pick(g, awkwardWords, awkwardMarks)...) }), "")
}

func (g generator) name() string {
	if text := strings.ReplaceAll(g.text(), ":", ""); text != "" {
		return text
	}
	return "p"
}

func (g generator) iri() string { return pick(g, namespaces...) + g.text() }

func (g generator) variable() datalog.Term {
	return datalog.Var(pick(g, "X", "Y", "V1", "_", "_x", "Été", "V名", "Δ", "X'", "E5"))
}

func (g generator) term() datalog.Term {
	return pick(g, g.variable(), g.variable(), datalog.Null(), datalog.Symbol(g.name()), datalog.Int(g.Int64N(5)-2),
		datalog.Const(pick(g, rdf.IRI(g.iri()), rdf.IRI(pick(g, namespaces...)), rdf.Blank(g.text()))),
		datalog.Const(pick(g, rdf.String(g.text()), rdf.LangString(g.text(), g.text()), rdf.Literal(g.text(), g.iri()))),
		datalog.Const(rdf.Literal(pick(g, g.text(), "+1", ".5", "1.", "01"), pick(g, vocab.Integer, vocab.Decimal, vocab.Double, vocab.Boolean, "relative"))))
}

func (g generator) atom() datalog.Atom {
	return datalog.Atom{Predicate: g.name(), Args: upTo(g, 3, g.term)}
}

func (g generator) expr(depth int) datalog.Input {
	if depth == 0 || g.IntN(4) == 0 {
		return g.term()
	}
	call := datalog.Call{Function: pick(g, operators...)}
	if g.IntN(4) == 0 {
		call.Function = pick(g, g.name(), g.iri())
	}
	for range pick(g, 0, 1, 1, 2, 2, 2, 2, 3) {
		call.Args = append(call.Args, g.expr(depth-1))
	}
	return call
}

func (g generator) input() datalog.Input {
	if g.IntN(5) == 0 {
		return datalog.Selection{Template: upTo(g, 2, g.term), Atom: g.atom()}
	}
	return g.expr(g.IntN(4))
}

func (g generator) literal() datalog.Literal {
	if g.flip() {
		return pick[datalog.Literal](g, g.atom(), datalog.Negation{Atom: g.atom(), OfTruth: g.flip()},
			datalog.Guard{Atom: g.atom()}, datalog.Comparison{Left: g.term(), Right: g.term(), Differ: g.flip()})
	}
	name := pick(g, g.name(), g.iri(), datalog.Assign, datalog.NotEqual, datalog.Less, datalog.GreaterOrEqual)
	return datalog.External{Name: name, Inputs: upTo(g, 2, g.input), Outputs: upTo(g, 1, g.term), Negated: g.flip()}
}

func (g generator) rule() datalog.Rule {
	rule := datalog.Rule{Body: upTo(g, 3, g.literal), Comment: pick(g, "", g.text())}
	if len(rule.Body) == 0 || g.IntN(5) > 0 {
		rule.Head = g.atom()
	}
	return rule
}

func (g generator) output() datalog.Output {
	out := datalog.Output{Form: pick(g, datalog.ShowAll, datalog.Select, datalog.Ask, datalog.Construct), Undefined: g.flip()}
	switch out.Form {
	case datalog.ShowAll:
		out.Shown = upTo(g, 1, g.name)
	case datalog.Ask:
		out.Atom = g.atom()
	default:
		out.Atom = datalog.Atom{Predicate: g.name(), Args: []datalog.Term{g.term(), g.term(), datalog.Var("Key")}}
	}
	if out.Form == datalog.Select {
		out.Columns, out.Distinct, out.Offset = upTo(g, 3, g.text), g.flip(), g.Int64N(2)
		out.OrderBy = upTo(g, 2, func() datalog.OrderKey { return datalog.OrderKey{Variable: "Key", Descending: g.flip()} })
		if out.Limited = g.flip(); out.Limited {
			out.Limit = g.Int64N(2)
		}
	}
	return out
}

func (g generator) program() *datalog.Program {
	return &datalog.Program{
		Prefixes: upTo(g, 4, func() rdf.Prefix { return rdf.Prefix{Name: pick(g, "", g.text()), IRI: pick(g, namespaces...)} }),
		Settings: datalog.Settings{
			Stable: g.flip(), Strict: g.flip(), SkipInvalid: g.flip(),
			DataBase: pick(g, "", g.iri()), InputFormat: g.text(), Encoding: g.text(),
		},
		Rules:  upTo(g, 4, g.rule),
		Parts:  upTo(g, 1, func() datalog.Part { return datalog.Part{Atom: g.atom(), Of: g.atom()} }),
		Output: g.output(),
	}
}
