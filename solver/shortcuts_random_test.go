package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A joinGenerator writes programs around a predicate rows: joins of any shape,
// with comparisons, negation and computed values, under unions and OPTIONALs.
type joinGenerator struct {
	*rand.Rand
	strings.Builder
	constants []string
	isPlain   bool // it keeps to what the naive evaluator knows
	columns   []string
}

var valueSets = [][]string{
	{"0", "1", "2", "3"},
	{"1", "2.5", "0.1", "-3", "1.0"},
	{"0.1e0", "1e100", "-1e100", "3", "0.7"},
	{`"0.1"^^xsd:float`, "0.1", "0.1e0", "2", `"INF"^^xsd:double`, `"NaN"^^xsd:double`},
	{"1", "01", "2", `"b"`, `"a"`, ":c", "null"},
	{`"PT1H"^^xsd:dayTimeDuration`, `"PT5M"^^xsd:dayTimeDuration`, `"-PT1S"^^xsd:dayTimeDuration`, `"P1M"^^xsd:yearMonthDuration`},
	{`"2030-01-01"^^xsd:date`, `"2030-01-01Z"^^xsd:date`, `"2030-01-02"^^xsd:date`, `"2029-01-01T00:00:00Z"^^xsd:dateTime`},
	{"9223372036854775807", "123456789012345678901234567890", "1", "-2"},
}

func newJoinGenerator(seed uint64) *joinGenerator {
	g := &joinGenerator{Rand: rand.New(rand.NewPCG(seed, 17)), isPlain: seed%3 == 0, constants: valueSets[0]}
	if !g.isPlain {
		g.constants = valueSets[g.IntN(len(valueSets))]
	}
	g.line("#prefix : <http://example.org/>. #prefix xsd: <http://www.w3.org/2001/XMLSchema#>.")
	for range 8 {
		g.line("e(%s, %s). f(%s, %s).", g.constant(), g.constant(), g.constant(), g.constant())
		g.line("t(%s, %s, %s).", g.constant(), g.constant(), g.constant())
	}
	g.line("u(%s). u(%s).", g.constant(), g.constant())
	g.line("path(X, Y) :- e(X, Y). path(X, Z) :- path(X, Y), f(Y, Z).")
	g.writeRows()
	return g
}

func (g *joinGenerator) line(format string, args ...any) { fmt.Fprintf(g, format+"\n", args...) }
func (g *joinGenerator) oneOf(items ...string) string    { return items[g.IntN(len(items))] }
func (g *joinGenerator) constant() string                { return g.oneOf(g.constants...) }
func (g *joinGenerator) column() string                  { return g.oneOf(g.columns...) }

func (g *joinGenerator) newColumn() string {
	g.columns = append(g.columns, string(rune('A'+len(g.columns))))
	return g.columns[len(g.columns)-1]
}

// term is an old variable with the given chance in 8.
func (g *joinGenerator) term(old int) string {
	switch chance := g.IntN(24); {
	case chance == 23:
		return "_"
	case chance < 3*old && len(g.columns) > 0:
		return g.column()
	}
	return g.newColumn()
}

func (g *joinGenerator) body() string {
	g.columns = nil
	literals := []string{fmt.Sprintf("e(%s, %s)", g.newColumn(), g.newColumn())}
	for range 1 + g.IntN(3) {
		if g.IntN(6) == 0 {
			literals = append(literals, fmt.Sprintf("t(%s, %s, %s)", g.term(7), g.term(4), g.term(0)))
		} else {
			literals = append(literals, fmt.Sprintf("%s(%s, %s)", g.oneOf("e", "f", "f", "path"), g.term(6), g.term(1)))
		}
	}
	for range g.IntN(3) {
		x, y, last := g.column(), g.column(), g.columns[len(g.columns)-1]
		switch g.IntN(8) {
		case 0:
			literals = append(literals, fmt.Sprintf("not u(%s)", x))
		case 1:
			literals = append(literals, fmt.Sprintf("%s != %s", x, last))
		case 2:
			literals = append(literals, fmt.Sprintf("&eval[%s + %s](%s)", x, g.oneOf(y, "1"), g.newColumn()))
		case 3:
			literals = append(literals, fmt.Sprintf("&test[%s >= A], &test[%[1]s < B + 1]", last))
		default:
			literals = append(literals, fmt.Sprintf("&test[%s %s %s]", last, g.oneOf("<", "<=", ">", ">="), x))
		}
	}
	return strings.Join(literals, ", ")
}

func (g *joinGenerator) writeRows() {
	body := g.body()
	g.Shuffle(len(g.columns), func(i, j int) { g.columns[i], g.columns[j] = g.columns[j], g.columns[i] })
	if g.IntN(8) == 0 { // several matches may give one fact
		g.columns = g.columns[1:]
	}
	all, x := strings.Join(g.columns, ", "), g.column()
	switch g.IntN(6) {
	case 0:
		g.line("rows(%s, 1) :- %s. rows(%[1]s, %[3]s) :- %[2]s, u(%[4]s).", all, body, g.oneOf("1", "2"), x)
		g.columns = append(g.columns, "Branch")
	case 1:
		g.line("left(%s) :- %s. right(X, Y) :- f(X, Y), not u(Y).", all, body)
		g.line("rows(%s, Y) :- left(%[1]s), right(%[2]s, Y). rows(%[1]s, null) :- left(%[1]s), not right(%[2]s, _).", all, x)
		g.columns = append(g.columns, "Y")
	default:
		g.line("rows(%s) :- %s.", all, body)
	}
}

// atom returns rows with only the given columns named.
func (g *joinGenerator) atom(named ...string) string {
	args := slices.Clone(g.columns)
	for i, column := range args {
		if !slices.Contains(named, column) {
			args[i] = "_"
		}
	}
	return "rows(" + strings.Join(args, ", ") + ")"
}

// grouped ends the program with aggregates of rows.
func (g *joinGenerator) grouped() string {
	keys := slices.Compact([]string{g.column(), g.column()}[:g.IntN(3)])
	names := []string{"count", "count", "sum", "avg", "min", "max", "sample", "count_distinct", "sum_distinct", "group_concat_distinct"}
	switch {
	case g.isPlain:
		names = []string{"count", "count", "count_distinct"}
	case g.IntN(4) == 0:
		names = []string{"min", "max"}
	}
	head, body := slices.Clone(keys), []string{g.atom(keys...)}
	if len(keys) == 0 {
		body = nil
	} else if len(keys) == 1 && g.IntN(4) == 0 { // it asks about groups that have no rows
		body = []string{"f(" + keys[0] + ", _)"}
	}
	for i := range 1 + g.IntN(3) {
		name, value := g.oneOf(names...), g.column()
		selection := value + " : " + g.atom(append(keys, value)...)
		if name == "count" && g.IntN(2) == 0 {
			selection = g.atom(keys...)
		} else if strings.HasSuffix(name, "_distinct") && g.IntN(2) == 0 {
			selection = value + ", " + strings.Join(g.columns, ", ") + " : " + g.atom(g.columns...)
		}
		head, body = append(head, fmt.Sprint("R", i)), append(body, fmt.Sprintf("&%s[{%s}](R%d)", name, selection, i))
	}
	g.line("result(%s) :- %s.", strings.Join(head, ", "), strings.Join(body, ", "))
	return g.String()
}

// sliced ends the program with a slice of rows, or of its groups.
func (g *joinGenerator) sliced() string {
	if g.IntN(5) == 0 {
		key := g.column()
		g.line("sizes(%s, N) :- %s, &count[{%[2]s}](N).", key, g.atom(key))
		g.line("result(Rank, X, Y) :- &slice[{K, N : sizes(K, N)}, 0, 2](Rank, X, Y).")
		return g.String()
	}
	var template, outputs []string
	var directions string
	for range g.IntN(3) {
		template, directions = append(template, g.column()), directions+g.oneOf(", asc", ", desc")
	}
	for i, at := range g.Perm(len(g.columns))[:1+g.IntN(len(g.columns))] {
		template, outputs = append(template, g.columns[at]), append(outputs, fmt.Sprint("Out", i))
	}
	g.line("result(Rank, %s) :- &%s[{%s : %s}, %d, %d%s](Rank, %[1]s).", strings.Join(outputs, ", "),
		g.oneOf("slice", "slice_distinct"), strings.Join(template, ", "), g.atom(template...), g.IntN(3), g.IntN(9), directions)
	return g.String()
}
