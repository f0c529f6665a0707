package rewrite

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/datalog/analysis"
)

const dataset = `triple(S, P, O, default) :- &rdf["a.nt"](S, P, O).` + "\n"

// repeat writes a template for each i below n, with # for i and ^ for i+1.
func repeat(n int, template string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "^", fmt.Sprint(i+1)).Replace(template) + "\n")
	}
	return text.String()
}

// A family is programs of one shape, which careless rewriting would blow up.
type family struct {
	large   int
	program func(n int) string
}

var families = map[string]family{
	"facts": {100_000, func(n int) string {
		return repeat(n, "triple(:n#, :next, :n^, default).") +
			"path(X, Y) :- triple(X, :next, Y, default). path(X, Z) :- path(X, Y), path(Y, Z). #select ?y from path(Y, :n0)."
	}},
	"classes": {100_000, func(n int) string {
		return dataset + repeat(n, "triple(X, rdf:type, :C#, default) :- triple(X, rdf:type, :C^, default).") +
			"#select ?x from triple(X, rdf:type, :C0, default)."
	}},
	"classes read by a variable": {5000, func(n int) string {
		return dataset + repeat(n, "triple(X, rdf:type, :C#, default) :- triple(X, rdf:type, :C^, default), triple(X, :p#, _, default).") +
			"#construct triple(:it, P, O, default)."
	}},
	"generic helper": {5000, func(n int) string {
		return dataset + "quad(S, P, O) :- triple(S, P, O, default), &test[isiri(O)].\n" +
			repeat(n, "top(X) :- quad(X, :p#, Y), quad(Y, rdf:type, :C#).") + "#select ?x from top(X)."
	}},
	"views": {100_000, func(n int) string {
		return dataset + repeat(n, "v#(X, Y) :- v^(Y, X).") + fmt.Sprintf("v%d(X, Y) :- triple(X, :p, Y, default). #ask v0(:a, _).", n)
	}},
	"nested unions": {10_000, func(n int) string {
		return dataset + repeat(n, "u#(X) :- u^(X). u#(X) :- triple(X, :p#, _, default).") + "top(X) :- u0(X), &test[isiri(X)]. #select ?x from top(X)."
	}},
	"optionals": {300, func(n int) string {
		return dataset + "path(X, Y) :- triple(X, :p, Y, default). path(X, Z) :- path(X, Y), triple(Y, :p, Z, default).\n" +
			repeat(n, "r#(X, Y) :- path(X, Z), triple(Z, :p#, Y, default).\n"+
				"a#(X, Y) :- a^(X, _), r#(X, Y). a#(X, V) :- a^(X, V), not r#(X, _).") +
			fmt.Sprintf("a%d(X, X) :- triple(X, :q, :c, default). top(X, Y) :- a0(X, Y), &test[X != :a]. #select ?x ?y from top(X, Y).", n)
	}},
	"diamonds": {300, func(n int) string {
		return dataset + repeat(n, "d#(X, Z) :- d^(X, Y), d^(Y, Z). d#(X, Y) :- d^(Y, X), triple(X, :p#, _, default).") +
			fmt.Sprintf("d%[1]d(X, Y) :- triple(X, :p, Y, default). d%[1]d(X, Z) :- d%[1]d(X, Y), d%[1]d(Y, Z). #ask d0(:a, _).", n)
	}},
	"graphs": {60, func(n int) string {
		return repeat(n, `triple(S, P, O, :g#) :- &rdf["g#.nt"](S, P, O).
			triple(S, P, O, from#) :- triple(S, P, O, :g^).
			quad#(S, P, O, G) :- triple(S, P, O, G), G != default, G != from0.
			triple(X, :p, Y, :g#) :- triple(X, :p, Y, from#), quad#(X, :q, Y, _), not triple(Y, :q, X, :g0).`) +
			"#construct triple(S, P, O, :g0)."
	}},
}

func literals(p *datalog.Program) (count int) {
	for _, r := range p.Rules {
		count += 1 + len(r.Body)
	}
	return count
}

func TestProgramsGrowLinearly(t *testing.T) {
	for name, f := range families {
		t.Run(name, func(t *testing.T) {
			p := parse(t, f.program(min(f.large, 150)))
			out := Optimize(Split(p))
			if err := analysis.Dependencies(out.Rules).CheckStratified(); err != nil {
				t.Error(err)
			}
			if before, after := literals(p), literals(out); after > 12*before {
				t.Errorf("%d literals became %d", before, after)
			}
		})
	}
}

func TestSplitStopsCopyingAGenericHelper(t *testing.T) {
	copies := 0
	for _, r := range Split(parse(t, families["generic helper"].program(freeCopies))).Rules {
		if strings.HasPrefix(r.Head.Predicate, "quad") {
			copies++
		}
	}
	if limit := freeCopies + copiesPerRule + 1; copies < freeCopies || copies > limit {
		t.Errorf("quad has %d copies, want from %d to %d", copies, freeCopies, limit)
	}
}

func BenchmarkRewrites(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(families)) {
		b.Run(fmt.Sprint(name, "=", families[name].large), func(b *testing.B) {
			p := parse(b, families[name].program(families[name].large))
			split := Split(p)
			b.Run("Split", func(b *testing.B) {
				for b.Loop() {
					Split(p)
				}
			})
			b.Run("Optimize", func(b *testing.B) {
				for b.Loop() {
					b.ReportMetric(float64(literals(Optimize(split)))/float64(literals(p)), "growth")
				}
			})
		})
	}
}
