package oracle

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

var everything = mix{optional: 5, union: 3, minus: 2, values: 2, bind: 3, filter: 4, graph: 2, subquery: 3, exists: 35, paths: 12}

func TestQueries(t *testing.T) {
	wide, extended := everything, everything
	wide.wide, extended.patternAggregates = 50, 25
	for name, m := range map[string]mix{
		"unbound":      {optional: 10, union: 4, minus: 4, values: 4, bind: 2, filter: 4},
		"exists":       {optional: 4, union: 2, minus: 2, values: 4, bind: 3, filter: 10, subquery: 2, exists: 70, paths: 20},
		"graphs":       {optional: 3, union: 2, minus: 2, values: 1, bind: 2, filter: 3, graph: 10, subquery: 4, exists: 50, paths: 15},
		"substitution": {values: 10, bind: 3, filter: 12, subquery: 3, exists: 90, paths: 70},
		"paths":        {optional: 1, values: 3, filter: 2, graph: 1, exists: 70, paths: 85},
		"subqueries":   {optional: 3, union: 3, values: 2, bind: 2, filter: 4, subquery: 12, exists: 50},
		"lateral":      {optional: 4, union: 2, minus: 1, values: 3, bind: 2, filter: 4, graph: 1, subquery: 6, laterals: 10, exists: 20, paths: 10},
		"counts":       {optional: 1, values: 3, filter: 2, graph: 1, exists: 70, paths: 85, counts: 50},
		"triple terms": {optional: 4, union: 2, minus: 2, values: 1, bind: 3, filter: 4, graph: 2, subquery: 2, exists: 35, paths: 8, tripleTerms: 35},
		"everything":   everything,
		"wide":         wide,
		"aggregates":   extended,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			forSeeds(t, 70, func(seed int) outcome { return tryQuery(newGenerator(seed, m), sparql2dl.BraveJoin) })
		})
	}
}

func TestJoins(t *testing.T) {
	m := mix{optional: 10, union: 5, minus: 4, values: 5, bind: 2, filter: 2, graph: 1, subquery: 2, exists: 30, wide: 10}
	for _, join := range []sparql2dl.Join{sparql2dl.CautiousJoin, sparql2dl.StrictJoin} {
		t.Run(string(join), func(t *testing.T) {
			t.Parallel()
			forSeeds(t, 70, func(seed int) outcome { return tryQuery(newGenerator(seed, m), join) })
		})
	}
}

func tryQuery(g *generator, join sparql2dl.Join) outcome {
	data, budget := g.dataset(), g.budget
	q := g.query(data, join)
	for len(q.want) == 0 && g.percent(85) { // an empty answer tells little
		g.budget = budget
		q = g.query(data, join)
	}
	err := checkEveryWay(compiling(q.text), sparql2dl.Options{Data: text("data.trig", data.String()), Join: join}, q.want, q.ordered)
	return outcome{q.text + "\n\n" + data.String(), err, len(q.want) > 0}
}

// A query is of any form, and comes with its answer.
type query struct {
	text    string
	want    answer
	ordered bool
}

func (g *generator) query(data dataset, join sparql2dl.Join) query {
	from := ""
	if g.percent(10) {
		from, data = g.from(data)
	}
	w := newWorld(data, join)
	switch n := g.IntN(100); {
	case n < 5:
		where := g.group()
		return query{text: "ASK" + from + " " + where.String(), want: answer{{"true"}}[:min(1, len(where.eval(w).rows))]}
	case n < 8:
		where, described := g.group(), []term{g.variable(), pick(g, g.variable(), ":a")}
		text := "DESCRIBE " + strings.Join(described, " ") + from + " " + where.String()
		return query{text: text, want: describe(w, described, where).quads("")}
	case n < 18:
		where := g.group()
		template := graph(several(g, 1, 3, func() triple {
			return triple{pick(g, g.variable(), g.variable(), "_:t"), pick(g, ":r", ":s", g.variable()), pick(g, g.variable(), "_:t", "1")}
		}))
		var built graph
		for i, row := range where.eval(w).rows {
			built = built.with(template.filled(row, strconv.Itoa(i))...)
		}
		return query{text: "CONSTRUCT { " + template.String() + "}" + from + " " + where.String(), want: built.quads("")}
	}
	s := selection{plain: append(slices.Clone(g.variables), "?g", "?s7")}
	if g.percent(35) {
		s = g.selection()
	} else {
		s.where = g.group()
	}
	s.from = from
	return s.answered(w)
}

func (s selection) answered(w world) query {
	q := query{text: s.query(), ordered: len(s.orderBy) > 0}
	for _, row := range s.eval(w).rows {
		q.want = append(q.want, row.values(s.selected()))
	}
	return q
}

// from returns FROM clauses and the dataset that they describe.
func (g *generator) from(given dataset) (clauses string, described dataset) {
	described = dataset{"": nil}
	for _, name := range graphNames {
		if g.percent(65) {
			clauses, described[""] = clauses+" FROM "+name, described[""].with(given[name]...)
		}
		if g.percent(50) || clauses == "" {
			clauses, described[name] = clauses+" FROM NAMED "+name, given[name]
		}
	}
	return clauses, described
}

func (g graph) with(triples ...triple) graph {
	g = slices.Clip(g)
	for _, t := range triples {
		if !slices.Contains(g, t) {
			g = append(g, t)
		}
	}
	return g
}

func (g graph) quads(name term) (quads answer) {
	for _, t := range g {
		quads = append(quads, []term{t[0], t[1], t[2], name})
	}
	return quads
}

// filled returns the RDF triples that a template gives for one solution.
func (g graph) filled(row solution, identity string) (filled graph) {
	for _, t := range g {
		for i, part := range t {
			if isBlank(part) {
				t[i] = part + "/" + identity
			} else if isVariable(part) {
				t[i] = row[part]
			}
		}
		if (isIRI(t[0]) || isBlank(t[0])) && isIRI(t[1]) && t[2] != "" {
			filled = append(filled, t)
		}
	}
	return filled
}

func describe(w world, targets []term, where group) (description graph) {
	subjects := slices.Clone(targets)
	for _, row := range where.eval(w).rows {
		subjects = append(subjects, row.values(targets)...)
	}
	for i := 0; i < len(subjects); i++ {
		for _, t := range w.data[""] {
			if t[0] == subjects[i] && !slices.Contains(description, t) {
				if description = append(description, t); isBlank(t[2]) {
					subjects = append(subjects, t[2])
				}
			}
		}
	}
	return description
}
