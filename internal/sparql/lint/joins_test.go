package lint_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

// A generator writes random patterns over a few variables, so that they often meet.
type generator struct {
	*rand.Rand
	assigned int
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) variable() string {
	if g.assigned > 0 && g.IntN(4) == 0 {
		return fmt.Sprint("?v", 1+g.IntN(g.assigned))
	}
	return g.pick("?a", "?b", "?c", "?d")
}

func (g *generator) fresh() string {
	g.assigned++
	return fmt.Sprint("?v", g.assigned)
}

func (g *generator) node() string { return g.pick(":x", ":y", ":z", "1") }

func (g *generator) group(depth int) string {
	text := "{ "
	for range 1 + g.IntN(3) {
		text += g.element(depth) + " "
	}
	return text + "}"
}

func (g *generator) element(depth int) string {
	if depth == 0 || g.IntN(3) == 0 {
		return g.variable() + g.pick(" :p ", " :q ") + g.variable() + " ."
	}
	switch g.IntN(10) {
	case 0, 1:
		return "OPTIONAL " + g.group(depth-1)
	case 2:
		return g.group(depth-1) + " UNION " + g.group(depth-1)
	case 3:
		return g.pick("", "MINUS ", "GRAPH ?d ", "FILTER EXISTS ", "FILTER NOT EXISTS ") + g.group(depth-1)
	case 4:
		return fmt.Sprintf("VALUES (?a ?c) { (%s %s) }", g.pick(":x", ":y", "UNDEF"), g.pick(":x", ":z", "UNDEF"))
	case 5, 6:
		return fmt.Sprintf("BIND (%s AS %s)", g.expression(), g.fresh())
	case 7:
		return "FILTER (" + g.expression() + ")"
	case 8:
		return fmt.Sprintf("{ SELECT ?a ?b %s }", g.group(depth-1))
	default:
		inner := g.group(depth - 1)
		return fmt.Sprintf("{ SELECT ?a (%s(%s) AS %s) %s GROUP BY ?a }", g.pick("COUNT", "MAX", "SUM"), g.variable(), g.fresh(), inner)
	}
}

func (g *generator) expression() string {
	return strings.NewReplacer("V", g.variable(), "W", g.variable()).Replace(g.pick(
		"V", ":x", "V + 1", "bound(V)", "!bound(V)", "coalesce(V, W)", "coalesce(V, :y)", "if(bound(V), V, W)", "V != W", "V = :x || W = :y", "isIRI(V)"))
}

func (g *generator) data() string {
	var triples [2]string
	for i := range 12 {
		triples[i%2] += fmt.Sprintf("%s %s %s . ", g.pick(":x", ":y", ":z"), g.pick(":p", ":q"), g.node())
	}
	return triples[0] + ":x { " + triples[1] + "}"
}

func TestJoinsAgreeWhereNothingIsWarnedOf(t *testing.T) {
	const prologue, seeds = "PREFIX : <http://example.org/> ", 500
	var quiet, differing int
	for seed := range uint64(seeds) {
		g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
		text, data := "SELECT * "+g.group(2), g.data()
		query, warned := sparql2dl.Text("q.rq", prologue+text), false
		if sparql2dl.Check(t.Context(), []sparql2dl.Source{query}, sparql2dl.Options{Warn: func(d *sparql2dl.Diagnostic) {
			warned = warned || strings.Contains(d.Message, "not well-designed")
		}}) != nil {
			continue // it assigns a variable that is in use
		}
		answers := map[string]bool{}
		for _, join := range []sparql2dl.Join{sparql2dl.BraveJoin, sparql2dl.CautiousJoin, sparql2dl.StrictJoin} {
			answers[answer(t, query, sparql2dl.Options{Join: join, Data: []sparql2dl.Source{sparql2dl.Text("d.trig", prologue+data)}})] = true
		}
		switch {
		case !warned && len(answers) > 1:
			t.Errorf("seed %d: no warning, but the joins differ on\n%s\n%s", seed, text, data)
		case !warned:
			quiet++
		case len(answers) > 1:
			differing++
		}
	}
	if quiet < seeds/4 || differing < seeds/20 {
		t.Errorf("too few telling cases: %d without a warning, %d on which the joins differ", quiet, differing)
	}
}

func answer(t *testing.T, query sparql2dl.Source, opts sparql2dl.Options) string {
	t.Helper()
	program, err := sparql2dl.Compile(t.Context(), query, opts)
	if err != nil {
		t.Fatal(err)
	}
	result, err := program.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var rows strings.Builder
	if err := result.Write(&rows, sparql2dl.WriteOptions{Format: "tsv"}); err != nil {
		t.Fatal(err)
	}
	return rows.String()
}
