package oracle

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

// repeat joins n copies of a text in which %[1]d is the copy's number, from 1,
// and %[2]d the number before it.
func repeat(n int, format, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i+1, i)
	}
	return strings.Join(parts, separator)
}

// A shape is a family of queries that grow with n.
type shape struct {
	name  string
	n     int
	where func(n int) string
	rules func(n int) string
	rows  func(n int) int // over shapeData
	// widens says that the rules have more columns as n grows.
	widens bool
}

func shapeData(n int) string {
	return ":a :p :a ; :size 0 . :b :p :c .\n" + repeat(min(n, 60), ":a :p%[1]d :a . ", "")
}

func always(rows int) func(int) int { return func(int) int { return rows } }

func afterTriple(format string) func(int) string {
	return func(n int) string { return "?x :p ?v0 " + repeat(n, format, " ") }
}

func sizeFilter(format, operator string) func(int) string {
	return func(n int) string { return "?x :size ?size FILTER (" + repeat(n, format, operator) + ")" }
}

// linearShapes compile to programs of linear size.
var linearShapes = []shape{
	{name: "optionals on one subject", n: 30, where: afterTriple("OPTIONAL { ?x :p%[1]d ?v%[1]d }"), rows: always(2)},
	{name: "optionals for one variable", n: 30, where: afterTriple("OPTIONAL { ?x :p%[1]d ?v }"), rows: always(2)},
	{name: "optionals in a chain", n: 30, where: afterTriple("OPTIONAL { ?v%[2]d :p%[1]d ?v%[1]d }"), rows: always(2)},
	{name: "optionals with filters", n: 30, where: afterTriple("OPTIONAL { ?x :p%[1]d ?v%[1]d FILTER (?v%[1]d = ?v%[2]d) }"), rows: always(2)},
	{name: "nested optionals", n: 30, widens: true, rows: always(2), where: func(n int) string {
		return afterTriple("OPTIONAL { ?v%[2]d :p%[1]d ?v%[1]d")(n) + strings.Repeat("}", n)
	}},
	{name: "two groups of optionals", n: 30, rows: always(2), where: func(n int) string {
		side := "{ " + afterTriple("OPTIONAL { ?x :p%[1]d ?v%[1]d }")(n) + " }"
		return side + side
	}},
	{name: "values", n: 10_000, rows: always(1), where: func(n int) string {
		return "?x :size ?size VALUES (?size ?next) { " + repeat(n, "(%[2]d %[1]d)", " ") + " }"
	}},
	{name: "values with undef", n: 10_000, rows: always(1), where: func(n int) string {
		return "?x :size ?size VALUES (?size ?x) { " + repeat(n, "(%[2]d UNDEF)", " ") + " (1 :a) (1 :a) }"
	}},
}

// longShapes are those of generated queries, which must take no more than
// about linear time, and no more stack than there is.
var longShapes = []shape{
	{name: "triples", n: 2000, where: afterTriple(". ?v%[2]d :p ?v%[1]d"), rows: always(1)},
	{name: "binds", n: 2000, where: afterTriple("BIND (COALESCE(?v%[2]d) AS ?v%[1]d)"), rows: always(2)},
	{name: "filters", n: 10_000, where: afterTriple("FILTER (?v0 != %[1]d)"), rows: always(2)},
	{name: "union", n: 10_000, where: func(n int) string { return repeat(n, "{ ?x :size %[2]d }", " UNION ") }, rows: always(1)},
	{name: "or", n: 25_000, where: sizeFilter("?size = %[2]d", " || "), rows: always(1)},
	{name: "and", n: 25_000, where: sizeFilter("?size < %[1]d", " && "), rows: always(1)},
	{name: "sum", n: 50_000, where: sizeFilter("%[1]d", " + "), rows: always(1)},
	{
		name: "mapping", n: 100, rows: always(1),
		where: func(int) string { return "?x :q1 ?y" },
		rules: func(n int) string {
			return "CONSTRUCT { " + repeat(n, "?x :q%[1]d ?v%[1]d", " . ") + " } WHERE { " + afterTriple("OPTIONAL { ?x :p%[1]d ?v%[1]d }")(n) + " }"
		},
	},
	{
		name: "mapping to a blank node", n: 60, rows: always(1),
		where: func(int) string { return "?x :q1 ?y" },
		rules: func(n int) string {
			return "CONSTRUCT { [] " + repeat(n, ":q%[1]d ?v%[1]d", " ; ") + " } WHERE { " + afterTriple("OPTIONAL { ?x :p%[1]d ?v%[1]d }")(n) + " }"
		},
	},
	{
		name: "rules", n: 5000, rows: always(2),
		where: func(n int) string { return fmt.Sprintf("?x :q%d ?y", n) },
		rules: func(n int) string {
			return "CONSTRUCT { ?x :q0 ?y } WHERE { ?x :p ?y }\n" + repeat(n, "CONSTRUCT { ?x :q%[1]d ?y } WHERE { ?x :q%[2]d ?y }", "\n")
		},
	},
}

// run checks the number of rows, and returns the program.
func (s shape) run(tb testing.TB, n int) *sparql2dl.Program {
	tb.Helper()
	opts := sparql2dl.Options{Data: text("data.ttl", shapeData(n))}
	if s.rules != nil {
		opts.Rules = text("rules.ttl", s.rules(n))
	}
	p, err := sparql2dl.Compile(context.Background(), text("query.rq", "SELECT * { "+s.where(n)+" }")[0], opts)
	rows, err := run(p, err)
	if err != nil {
		tb.Fatalf("%.500s", err)
	}
	if len(rows) != s.rows(n) {
		tb.Fatalf("got %d rows, want %d", len(rows), s.rows(n))
	}
	return p
}

func TestProgramSizeIsLinear(t *testing.T) {
	for _, s := range linearShapes {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			half, whole := s.run(t, s.n/2).String(), s.run(t, s.n).String()
			check := func(unit string, half, whole int) {
				if 10*whole > 23*half {
					t.Errorf("twice the query makes %d %s of %d", whole, unit, half)
				}
			}
			check("rules", strings.Count(half, ".\n"), strings.Count(whole, ".\n"))
			if !s.widens {
				check("bytes", len(half), len(whole))
			}
		})
	}
}

func TestLongQueries(t *testing.T) {
	for _, s := range longShapes {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			s.run(t, s.n/10)
		})
	}
}

func BenchmarkLongQueries(b *testing.B) {
	for _, s := range append(longShapes, linearShapes...) {
		for _, n := range []int{s.n / 2, s.n} {
			b.Run(fmt.Sprint(s.name, "/", n), func(b *testing.B) {
				for b.Loop() {
					s.run(b, n)
				}
			})
		}
	}
}
