package rewrite

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// randomQuery returns a program shaped like a translated query: closures of
// every form over a small graph, under joins, OPTIONAL, EXISTS, groups and
// filters. Programs built by chance alone seldom give demand anything to do.
func randomQuery(seed uint64) string {
	g := &queryGenerator{Rand: rand.New(rand.NewPCG(seed, 1)), relations: []string{"e", "f"}}
	for range 6 {
		g.line("e(%s, %s). f(%s, %s).", g.node(), g.node(), g.node(), g.node())
		g.line("q(%s, %s, %s).", g.node(), g.node(), g.oneOf(":n0", ":n1"))
	}
	g.line("u(%s). u(%s). node(X) :- e(X, _). node(X) :- e(_, X).", g.node(), g.node())
	for i := range 1 + g.IntN(2) {
		g.define(fmt.Sprint("c", i), g.closure)
	}
	for i := range 1 + g.IntN(3) {
		g.define(fmt.Sprint("a", i), g.pattern)
	}
	last := g.relations[len(g.relations)-1]
	g.line(g.oneOf(
		"#select ?x ?y from %s(X, Y).", "#select ?x from %s(X, _).", "#select distinct ?x from %s(X, _).",
		"#select ?x from %s(X, :n1).", "#select ?x ?y from %s(:n2, Y).", "#ask %s(:n0, :n3).", "#ask %s(X, X).",
		"top(X, Y) :- u(X), %s(X, Y). #select ?x ?y from top(X, Y).", "top(X, Y) :- u(Y), %s(X, Y). #select ?x ?y from top(X, Y).",
	), last)
	return g.String()
}

type queryGenerator struct {
	*rand.Rand
	strings.Builder
	relations []string // binary predicates that later ones may read
}

func (g *queryGenerator) line(format string, args ...any) { fmt.Fprintf(g, format+"\n", args...) }
func (g *queryGenerator) oneOf(items ...string) string    { return items[g.IntN(len(items))] }
func (g *queryGenerator) node() string                    { return fmt.Sprint(":n", g.IntN(6)) }

// relation favours the latest, so that definitions nest.
func (g *queryGenerator) relation() string {
	return g.relations[max(g.IntN(len(g.relations)), g.IntN(len(g.relations)))]
}

// define writes the rules of a relation from a template in which @ is its name,
// $1 and $2 are earlier relations, $c a node and $t a test of X or Y.
func (g *queryGenerator) define(name string, template func() string) {
	test := g.oneOf("X = $c", "Y != $c", "X = $c || X = :n1", "!(Y = :n0 || Y = $c)", "bound(Y)", "!bound(Y)",
		"!sameterm(X, Y)", "sameterm(X, Y)", "isiri(Y) && X != $c", "X = Y", "X = $c || Y = $c", "X != Y", "isiri(X) && !(X = Y)")
	text := strings.ReplaceAll(template(), "$t", "&test["+test+"]")
	g.line("%s", strings.NewReplacer("@", name, "$1", g.relation(), "$2", g.relation(), "$c", g.node()).Replace(text))
	g.relations = append(g.relations, name)
}

func (g *queryGenerator) closure() string {
	if g.IntN(6) == 0 {
		return "@g(X, Y, G) :- q(X, Y, G). " + g.oneOf("", "@g(X, Y, :n0) :- $1(X, Y). ") + g.oneOf(
			"@g(X, Z, G) :- @g(X, Y, G), q(Y, Z, G).", "@g(X, Z, G) :- q(X, Y, G), @g(Y, Z, G).",
			"@g(X, Z, G) :- @g(X, Y, G), @g(Y, Z, G).", "@g(X, Z, G) :- @g(X, Y, G), $2(Y, Z).",
		) + g.oneOf(" @(X, Y) :- @g(X, Y, :n0).", " @(X, Y) :- @g(X, Y, G), u(G).", " @(X, G) :- @g(X, $c, G).")
	}
	rules := []string{g.oneOf("@(X, Y) :- $1(X, Y).", "@(X, Y) :- $1(X, Y).", "@(X, X) :- node(X).", "@(X, Y) :- $1(X, Y). @(X, Y) :- $2(Y, X).", "@($c, :n2).")}
	for range 1 + g.IntN(5)/2 {
		rules = append(rules, g.oneOf(
			"@(X, Z) :- @(X, Y), $1(Y, Z).", "@(X, Z) :- @(X, Y), $1(Y, Z).", "@(X, Z) :- @(X, Y), $2(Y, Z).",
			"@(X, Z) :- $1(X, Y), @(Y, Z).", "@(X, Z) :- $1(X, Y), @(Y, Z).", "@(X, Z) :- $2(X, Y), @(Y, Z).",
			"@(X, Z) :- @(X, Y), @(Y, Z).", "@(X, Z) :- @(Y, Z), @(X, Y).", "@(X, Y) :- @(Y, X).",
			"@(X, Z) :- @(X, Y), @(Y, Z), X != Z.", "@(X, Z) :- @(X, Y), @(Y, Z), X != Y.", "@(X, Z) :- @(X, Y), @(Y, Z). @(X, Y) :- @(Y, X).",
			"@(X, Z) :- @(X, Y), @(Y, Z). @(X, Y) :- @(Y, X), &test["+g.oneOf("!isliteral(X)", "isiri(X) || isblank(X)")+"]. @($c, 1). "+g.oneOf("", "@(1, $c)."),
			"@(X, Y) :- $1(A, X), @(A, B), $2(B, Y).", "@(X, Z) :- @(X, Y), $1(Y, Z), not $2(Y, Z).",
			"@(X, Z) :- @(X, Y), $2(Y, Z), X != Z.", "@(X, Y) :- @(X, $c), u(Y).",
			"@m(X, Z) :- @(X, Y), $2(Y, Z). @(X, Z) :- @m(X, Y), $1(Y, Z). @(X, Y) :- @m(X, Y), u(X).",
		))
	}
	return strings.Join(rules, "\n")
}

func (g *queryGenerator) pattern() string {
	left := g.oneOf("@l(X) :- u(X). ", "@l(X) :- $1($c, X). ", "@l(X) :- $1(X, _). ", "@l(X) :- u(Y), $1(Y, X). ")
	return g.oneOf(
		"@(X, Z) :- $1(X, Y), $2(Y, Z).",
		"@(X, Y) :- $1(X, Y), $t.",
		"@(X, Y) :- $1(X, Y). @(X, Y) :- $2(Y, X), $t.",
		"@(X, Y) :- $1(X, $c), $2(X, Y).",
		"@(X, Y) :- &eval[coalesce($c)](X), $1(X, Y).",
		"@(X, Y) :- u(V), &eval[coalesce(V, $c)](Y), $1(X, Y).",
		"@(X, Y) :- $1(X, Y), &test[coalesce(X) = $c].",
		"@(X, Y) :- $1(X, Y), &test[coalesce(Y) != $c].",
		"@(X, Y) :- $1(X, Y), not $2(Y, _), not u(X).",
		"@(X, Y) :- u(X), $1(X, Y), not $2(Y, X).",
		"@(X, Y) :- e(X, Y), node(Y), $2(X, _).",
		left+"@(X, Y) :- @l(X), $2(X, Y). @(X, null) :- @l(X), not $2(X, _).",
		left+"@(X, Y) :- @l(X), $2(Y, X). @(X, null) :- @l(X), not $2(_, X).",
		left+"@o(X, Y) :- @l(X), f(X, Y). @o(X, null) :- @l(X), not f(X, _). @(X, Z) :- @o(X, Y), $2(Y, Z). @(X, Z) :- @o(X, null), $2(_, Z).",
		left+"@c(X, Y, V) :- @l(V), $2(X, Y), Y != V. @(X, Y) :- @l(X), e(X, V), not @c(X, _, V), u(Y).",
		"@l(X, Y, V) :- $1(X, V), $2(Y, V). @o(X, Y, V, W) :- @l(X, Y, V), f(Y, W). @o(X, Y, V, null) :- @l(X, Y, V), not f(Y, _). "+
			"@(X, N) :- @o(X, _, _, _), &count[{@o(X, _, _, _)}](N).",
		left+"@(X, N) :- @l(X), &count[{$2(X, _)}](N).",
		left+"@(X, N) :- @l(X), &count_distinct[{V : $2(V, X)}](N).",
		left+"@x(X) :- possible @l(X), $2(X, Y), $t. @(X, X) :- @l(X), not @x(X).",
		left+"@r(X) :- @l(X). @r(Y) :- @r(X), $2(X, Y), not $1(Y, $c). @(X, X) :- @r(X).",
		left+"@(X, Y) :- @l(X), $2(X, Y), not @(Y, X).",
	)
}
