package oracle

import (
	"slices"
	"strconv"

	"github.com/sparql2dl/sparql2dl"
)

const viewNamespace = "http://isweb.uni-koblenz.de/ontologies/2006/11/ng#"

// A ruleSet is data with strongly safe rules.
type ruleSet struct {
	stated dataset
	layers [][]rule
	// rules and data are the two files that hold it all.
	rules, data string
}

func (s ruleSet) options() sparql2dl.Options {
	return sparql2dl.Options{Data: text("data.trig", s.data), Rules: text("rules.ttl", s.rules)}
}

func (s ruleSet) String() string { return s.rules + s.data }

// A ruleMaker makes the rules of one layer.
type ruleMaker struct {
	*generator
	read, written []term
	// tallied are the predicates that an aggregate may read, if any.
	tallied []term
	// anyPredicate allows variable predicates, which rule out new values.
	anyPredicate, namedGraphs, blankNodes bool
	rule                                  *rule
}

// ruleSet returns rules in one or two layers. Those for queries have no
// template blank nodes, whose order is open, and no g:definedBy triples. The given
// share, in percent, has rules that exclude each other.
func (g *generator) ruleSet(forQueries bool, choices int) ruleSet {
	s := ruleSet{stated: dataset{"": g.graph(4, 9), ":a": g.graph(1, 6), ":g": g.graph(0, 6)}}
	m := ruleMaker{generator: g, read: []term{":p", ":p", ":q", ":r"}, written: []term{":q", ":r", ":r"}}
	m.anyPredicate, m.namedGraphs, m.blankNodes = g.percent(25), g.percent(40), !forQueries
	s.layers = [][]rule{several(g, 1, 4, m.recursive)}
	if g.percent(choices) {
		s.layers[0] = append(s.layers[0], m.choice()...)
	}
	if !m.anyPredicate && g.percent(50) {
		m.tallied = m.read
		inventing := several(g, 1, 2, m.inventing)
		m.read, m.written = []term{":p", ":r", ":s", ":t", ":t"}, []term{":t"}
		s.layers = append(s.layers, append(inventing, several(g, 0, 2, m.recursive)...))
	}

	s.data = s.stated.String()
	for _, r := range slices.Concat(s.layers...) {
		switch {
		case r.target == "" && g.percent(50):
			s.rules += r.String() + "\n"
		case r.target == "":
			s.data += r.String() + "\n"
		case forQueries || m.anyPredicate || g.percent(60): // a variable predicate would read a view's definition
			s.data += r.target + " { " + r.String() + " }\n"
		default:
			view := triple{r.target, "<" + viewNamespace + "definedBy>", strconv.Quote(prologue+r.String()) + "^^<" + viewNamespace + "query>"}
			s.data += r.target + " { " + graph{view}.String() + "}\n"
		}
	}
	return s
}

func (m *ruleMaker) start() (bound []term) {
	m.rule, m.budget = &rule{}, m.IntN(4)
	if m.namedGraphs {
		m.rule.target = pick(m.generator, "", ":a", ":g")
		if m.percent(60) {
			m.rule.from = setOf(several(m.generator, 1, 2, func() term { return pick(m.generator, graphNames...) }))
			m.rule.fromNamed = graphNames[m.IntN(3):]
		}
	}
	m.rule.where, bound = m.body(nil)
	return bound
}

// recursive returns a rule that makes no new values.
func (m *ruleMaker) recursive() rule {
	bound := m.start()
	if len(m.tallied) > 0 && m.percent(30) {
		m.rule.where = append(m.rule.where, filter{apply("<", m.count(bound), leaf("2"))})
	}
	part := func() term { return pick(m.generator, slices.Concat(bound, bound, m.rule.spare, []term{":a"})...) }
	m.rule.template = several(m.generator, 1, 2, func() triple {
		if slices.Contains(bound, "?p") && m.percent(50) {
			return triple{part(), "?p", part()}
		}
		return triple{part(), pick(m.generator, m.written...), part()}
	})
	return *m.rule
}

// choice returns two rules of which each applies unless the other does.
func (m *ruleMaker) choice() []rule {
	candidate := bgp{{pick(m.generator, nodes...), predicate(":p"), "?x"}}
	if m.percent(40) {
		candidate = bgp{{"?x", predicate(":p"), pick(m.generator, nodes...)}}
	}
	unless := func(mine, theirs term) rule {
		taken := group{bgp{{"?x", predicate(":r"), theirs}}}
		absent := pick[element](m.generator, filter{apply("!", exists{taken})}, minus{taken})
		return rule{template: graph{{"?x", ":r", mine}}, where: group{candidate, absent}}
	}
	return []rule{unless(":a", ":b"), unless(":b", ":a")}
}

// inventing returns a rule that writes a new value to :s.
func (m *ruleMaker) inventing() rule {
	bound := m.start()
	subject := pick(m.generator, bound...)
	m.rule.template = graph{{subject, ":s", "?new"}}
	switch n := m.IntN(4); {
	case n == 0 && m.blankNodes:
		m.rule.template = graph{{subject, ":s", "_:new"}, {"_:new", ":s", pick(m.generator, bound...)}}
	case n == 1:
		m.rule.where = append(m.rule.where, bind{apply("COALESCE", apply("+", leaf(subject), leaf("1")), leaf(":c")), "?new"})
	case n == 2:
		m.rule.where = append(m.rule.where, bind{m.count(bound), "?new"})
	default:
		count := selection{plain: []term{subject}, aggregates: []aggregate{{function: "COUNT", variable: "?new"}}, where: m.rule.where}
		m.rule.where, m.rule.spare = group{count}, nil
	}
	return *m.rule
}

func (m *ruleMaker) count(bound []term) expression {
	inner := *m
	inner.read, inner.rule = m.tallied, &rule{}
	pattern, own := inner.body(bound)
	return patternAggregate{"COUNT", []term{pick(m.generator, own...)}, pattern}
}

// triples returns a pattern that needs a triple, and the variables that it binds.
func (m *ruleMaker) triples(first term) (element, []term) {
	pattern := bgp{{first, predicate(pick(m.generator, m.read...)), pick(m.generator, m.variable(), m.variable(), m.variable(), ":a")}}
	switch n := m.IntN(100); {
	case n < 25:
		pattern = append(pattern, link{pattern[0].to, predicate(pick(m.generator, m.read...)), m.variable()})
	case n < 32:
		pattern = append(pattern, link{pattern[0].to, path{operator: pick(m.generator, "+", "*"), operands: []path{predicate(pick(m.generator, m.read...))}}, m.variable()})
	case n < 55 && m.anyPredicate:
		pattern[0].path = predicate("?p")
	}
	var e element = pattern
	if m.namedGraphs && m.percent(25) {
		e = inGraph{pick(m.generator, ":a", ":g", "?g"), group{pattern}}
	}
	return e, inScope(group{e})
}

// body returns a pattern in which each OPTIONAL has a variable of its own, so
// that it is plain what depends on it.
func (m *ruleMaker) body(outer []term) (pattern group, bound []term) {
	first := m.variable()
	if len(outer) > 0 {
		first = pick(m.generator, outer...)
	}
	start, bound := m.triples(first)
	pattern = group{start}
	inner := func(outer []term) group { g, _ := m.body(outer); return g }
	for m.budget > 0 && m.percent(75) {
		m.budget--
		visible := setOf(bound, outer)
		some := func() expression { return leaf(pick(m.generator, visible...)) }
		switch m.IntN(10) {
		case 0, 1, 2:
			pattern = append(pattern, filter{apply("!", exists{inner(visible)})})
		case 3:
			pattern = append(pattern, minus{inner(bound)})
		case 4:
			either := apply(pick(m.generator, "||", "&&"), exists{inner(visible)}, apply("=", some(), leaf(":a")))
			pattern = append(pattern, filter{pick[expression](m.generator, either, apply("!", either))})
		case 5:
			pattern = append(pattern, filter{apply("!=", some(), some())})
		case 6:
			a, _ := m.triples(first)
			pattern = append(pattern, union{{a}, inner(bound)})
		default:
			pattern = append(pattern, m.optional(bound, len(outer) == 0)...)
		}
	}
	return pattern, bound
}

func (m *ruleMaker) optional(bound []term, atTop bool) group {
	own := m.fresh("?o")
	right := group{bgp{{pick(m.generator, bound...), predicate(pick(m.generator, m.read...)), own}}}
	if m.percent(30) {
		right = append(right, filter{apply("!=", leaf(own), leaf(pick(m.generator, bound...)))})
	}
	isUnbound := apply("!", apply("BOUND", leaf(own)))
	switch n := m.IntN(10); {
	case n < 4 && atTop:
		m.rule.spare = append(m.rule.spare, own)
		return group{optional{right}}
	case n < 8:
		return group{optional{right}, filter{isUnbound}}
	}
	return group{optional{right}, filter{apply("||", isUnbound, apply("=", leaf(own), leaf(":a")))}}
}
