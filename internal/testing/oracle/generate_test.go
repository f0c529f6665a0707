package oracle

import (
	"math/rand/v2"
	"slices"
	"strconv"
)

// The vocabulary is tiny, so that patterns mostly match and often collide.
var (
	nodes      = []term{":a", ":b", ":c"}
	graphNames = []term{":a", ":g"}
	constants  = []term{":a", ":b", ":c", ":a", ":b", "1", "2", ":g", ":absent"}
)

// A mix says how often each construct is chosen.
type mix struct {
	optional, union, minus, values, bind, filter, graph, subquery, laterals int // against 6 for triples
	// In percent.
	exists, paths, patternAggregates, wide, counts, tripleTerms int
	// assignsAnew gives every assignment a variable that nothing else has.
	assignsAnew bool
}

type generator struct {
	*rand.Rand
	mix
	variables, predicates []term
	budget                int // how many more elements may have patterns inside
	serial                int
}

func newGenerator(seed int, m mix) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), mix: m, predicates: []term{":p", ":q"}}
	g.variables, g.budget = []term{"?x", "?y", "?z", "?u", "?v"}[:3+g.IntN(3)], 1+g.IntN(7)
	return g
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func several[T any](g *generator, least, most int, one func() T) []T {
	items := make([]T, least+g.IntN(most-least+1))
	for i := range items {
		items[i] = one()
	}
	return items
}

func (g *generator) percent(p int) bool { return g.IntN(100) < p }
func (g *generator) variable() term     { return pick(g, g.variables...) }

func (g *generator) fresh(stem string) term {
	g.serial++
	return stem + strconv.Itoa(g.serial)
}

func (g *generator) someVariables(least, most int) []term {
	return setOf(several(g, least, most, g.variable))
}

func (g *generator) graph(least, most int) graph {
	var triples graph
	for range least + g.IntN(most-least+1) {
		t := triple{pick(g, nodes...), pick(g, g.predicates...), pick(g, nodes...)}
		if g.percent(25) {
			t[2] = pick(g, "1", "2", ":g", "_:n")
		}
		if g.percent(8) {
			t[0] = "_:n"
		}
		if !slices.Contains(triples, t) {
			triples = append(triples, t)
		}
	}
	return g.withTripleTerms(triples)
}

func (g *generator) dataset() dataset {
	data := dataset{"": g.graph(5, 10)}
	for _, name := range graphNames {
		data[name] = g.graph(0, 7)
	}
	return data
}

func (g *generator) group() group {
	elements := group{}
	if g.percent(75) {
		elements = append(elements, g.bgp())
	}
	if g.percent(g.wide) {
		elements = append(elements, pick(g, g.padding, g.sharedPadding)())
	}
	for range g.IntN(4) {
		if g.budget > 0 || len(elements) == 0 {
			g.budget--
			elements = append(elements, g.element(elements))
		}
	}
	return elements
}

// padding adds many columns and no rows.
func (g *generator) padding() values {
	v := values{several(g, 8, 11, func() term { return g.fresh("?w") }), []solution{{}}}
	for _, variable := range v.variables {
		v.rows[0][variable] = "1"
	}
	return v
}

// sharedPadding adds many columns that may be unbound and that other groups have too.
func (g *generator) sharedPadding() values {
	v := values{variables: []term{"?s1", "?s2", "?s3", "?s4", "?s5", "?s6", "?s7"}}
	v.rows = several(g, 1, 2, func() solution {
		row := solution{}
		for _, variable := range v.variables {
			row = row.with(variable, pick(g, "", "", "", "", "1", "1", "1", "1", "2"))
		}
		return row
	})
	return v
}

func (g *generator) element(before group) element {
	choices := []struct {
		weight int
		make   func() element
	}{
		{g.optional, func() element { return optional{g.group()} }},
		{g.union, func() element { return union(several(g, 1, 3, g.group)) }},
		{g.minus, func() element { return minus{g.group()} }},
		{g.values, func() element { return g.table() }},
		{g.bind, func() element { return bind{g.expression(2), g.unusedIn(before)} }},
		{g.filter, func() element { return filter{g.condition(2)} }},
		{g.mix.graph, func() element {
			return inGraph{pick(g, g.variable(), g.variable(), "?g", ":a", ":g", ":g", ":b"), g.group()}
		}},
		{g.laterals, g.lateral},
		{g.subquery, func() element { return g.selection() }},
	}
	total := 6
	for _, c := range choices {
		total += c.weight
	}
	at := g.IntN(total)
	for _, c := range choices {
		if at -= c.weight; at < 0 && g.budget >= 0 {
			return c.make()
		}
	}
	return g.bgp()
}

func inScope(pattern group) []term {
	return pattern.unfiltered(newWorld(dataset{"": nil}, "")).variables
}

// unusedIn returns a variable that may be assigned after a pattern.
func (g *generator) unusedIn(pattern group, taken ...term) term {
	taken = setOf(taken, inScope(pattern))
	for range 4 {
		if v := g.variable(); !slices.Contains(taken, v) && !g.assignsAnew {
			return v
		}
	}
	return g.fresh("?n")
}

func (g *generator) bgp() bgp {
	blank := g.fresh("_:b")
	end := func() term {
		switch n := g.IntN(100); {
		case n < 12:
			return pick(g, constants...)
		case n < 20:
			return blank
		}
		return g.variable()
	}
	return several(g, 1, pick(g, 1, 1, 2), func() link {
		l := link{end(), predicate(pick(g, g.predicates...)), end()}
		if l.from == l.to {
			l.to = end()
		}
		if g.percent(g.paths) {
			l.path = g.path(pick(g, 1, 1, 2, 3))
		} else if g.percent(10) {
			l.path = predicate(pick(g, "?p", "?p", g.variable()))
		}
		if g.tripleTerms > 0 && l.path.operator == "" && g.percent(g.tripleTerms) {
			l.to = tripleTerm(end(), pick(g, ":p", ":q", "?p"), end())
		}
		return l
	})
}

func (g *generator) path(depth int) path {
	if depth == 0 {
		return predicate(pick(g, g.predicates...))
	}
	if g.counts > 0 && g.percent(g.counts) {
		least := g.IntN(3)
		return path{operator: "{}", operands: []path{g.path(depth - 1)}, least: least, most: least + g.IntN(3)}
	}
	operand := func() path { return g.path(g.IntN(depth)) }
	switch operator := pick(g, "^", "/", "/", "|", "?", "*", "*", "+", "!"); operator {
	case "!":
		return path{operator: operator, predicates: several(g, 1, 2, func() term { return pick(g, ":p", ":q", ":r", "^:p", "^:r") })}
	case "/", "|":
		return path{operator: operator, operands: []path{g.path(depth - 1), operand()}}
	default:
		return path{operator: operator, operands: []path{g.path(depth - 1)}}
	}
}

func (g *generator) table() values {
	v := values{variables: g.someVariables(pick(g, 0, 1, 1, 1, 1), 3)}
	v.rows = several(g, pick(g, 0, 1, 2, 2), 4, func() solution {
		row := solution{}
		for _, variable := range v.variables {
			if g.percent(65) {
				row[variable] = pick(g, constants...)
			}
		}
		return row
	})
	return v
}

func (g *generator) expression(depth int) expression {
	operand := func() expression { return g.expression(depth - 1) }
	switch n := g.IntN(100); {
	case g.budget > 0 && g.percent(g.patternAggregates):
		g.budget--
		return patternAggregate{pick(g, "COUNT", "COUNT", "SUM", "MIN", "MAX"), g.someVariables(1, 2), g.group()}
	case depth > 0 && g.tripleTerms > 0 && g.percent(g.tripleTerms):
		return pick(g, apply("SUBJECT", operand()), apply("OBJECT", operand()), apply("isTRIPLE", operand()))
	case n < 15:
		return leaf(pick(g, constants...))
	case n < 55 || depth <= 0:
		return leaf(g.variable())
	case n < 65:
		return apply("+", operand(), leaf("1"))
	case n < 75:
		return apply("COALESCE", operand(), operand())
	case n < 85:
		return apply("IF", g.condition(depth-1), operand(), operand())
	}
	return g.condition(depth - 1)
}

func (g *generator) condition(depth int) expression {
	operand := func() expression { return g.condition(depth - 1) }
	switch n := g.IntN(100); {
	case g.budget >= 0 && g.percent(g.exists):
		g.budget--
		e := exists{g.group()}
		return pick[expression](g, e, apply("!", e))
	case n == 99:
		return apply("<", apply("RAND"), leaf("1"))
	case depth > 0 && n < 15:
		return apply("!", operand())
	case depth > 0 && n < 45:
		return apply(pick(g, "&&", "||", "||"), operand(), operand())
	case n%4 == 0:
		return apply(pick(g, "BOUND", "BOUND", "isIRI"), leaf(g.variable()))
	}
	return apply(pick(g, "=", "!=", "!=", "!=", "sameTerm", "<"), g.expression(depth-1), g.expression(depth-1))
}

func (g *generator) selection() selection {
	s := selection{distinct: g.percent(25), plain: g.someVariables(1, 4), where: g.group()}
	if g.percent(35) {
		s.plain = g.someVariables(0, 2)
		for range 1 + g.IntN(2) {
			a := aggregate{pick(g, "COUNT", "COUNT", "SUM", "MIN", "MAX"), g.percent(30), g.expression(pick(g, 0, 0, 1)), g.unusedIn(s.where, s.selected()...)}
			if a.function == "COUNT" && g.percent(50) {
				a.arg = nil
			}
			s.aggregates = append(s.aggregates, a)
		}
		if len(s.plain) > 0 && g.percent(20) {
			s.having = apply("!=", leaf(s.plain[0]), leaf(":a"))
		}
	} else if g.percent(20) {
		s.computed = []bind{{g.expression(2), g.unusedIn(s.where, s.plain...)}}
	}
	if g.percent(25) {
		keys := s.selected()
		if len(s.aggregates) == 0 {
			keys = append(keys, g.variable())
		}
		for _, i := range g.Perm(len(keys)) {
			s.orderBy = append(s.orderBy, orderKey{keys[i], g.percent(40)})
		}
		s.offset, s.limit = pick(g, 0, 0, 1), g.IntN(4)
	}
	return s
}
