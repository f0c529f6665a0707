package oracle

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl"
)

// A quadTemplate is a template with a graph for each triple, "" for none.
type quadTemplate [][4]term

func (q quadTemplate) String() (text string) {
	for _, t := range q {
		if triples := (graph{triple(t[:3])}).String(); t[3] == "" {
			text += triples
		} else {
			text += "GRAPH " + t[3] + " { " + triples + "} "
		}
	}
	return "{ " + text + "}"
}

// filled returns the triples of one solution by graph, with those outside GRAPH in the given one.
func (q quadTemplate) filled(row solution, identity string, outside term) dataset {
	filled := dataset{}
	for _, t := range q {
		name := t[3]
		if name == "" {
			name = outside
		} else if isVariable(name) {
			name = row[name]
		}
		if t[3] == "" || isIRI(name) || isBlank(name) {
			filled[name] = filled[name].with(graph{triple(t[:3])}.filled(row, identity)...)
		}
	}
	return filled
}

// with adds triples. A graph comes to exist with its first one.
func (d dataset) with(more dataset) dataset {
	sum := maps.Clone(d)
	for name, g := range more {
		if len(g) > 0 {
			sum[name] = sum[name].with(g...)
		}
	}
	return sum
}

func (g *generator) quadTemplate(ends, graphs []term) quadTemplate {
	return several(g, 1, 2, func() [4]term {
		return [4]term{pick(g, ends...), pick(g, g.predicates...), pick(g, ends...), pick(g, graphs...)}
	})
}

// operation returns an update operation, and the dataset after it. Only the last
// may make blank nodes, since their order is open to a later pattern.
func (g *generator) operation(data dataset, isLast bool) (string, dataset) {
	switch n := g.IntN(100); {
	case n < 15:
		quads := g.quadTemplate(nodes, []term{"", "", ":g"})
		return "INSERT DATA " + quads.String(), data.with(quads.filled(nil, "", ""))
	case n < 30:
		quads := g.quadTemplate(nodes, []term{"", "", ":g"})
		return "DELETE DATA " + quads.String(), data.without(quads.filled(nil, "", ""))
	case n < 50:
		return g.transfer(data)
	}
	g.budget = g.IntN(4)
	where, with := g.group(), pick(g, "", "", ":g")
	ends, graphs := append(slices.Clone(g.variables), ":a"), []term{"", "", ":a", "?g", g.variable()}
	deleted := g.quadTemplate(ends, graphs)
	if isLast {
		ends = append(ends, "_:new")
	}
	inserted := g.quadTemplate(ends, graphs)
	w := newWorld(data, sparql2dl.BraveJoin)
	w.active = with
	rows := where.eval(w).rows
	for _, row := range rows {
		data = data.without(deleted.filled(row, "", with))
	}
	for i, row := range rows {
		data = data.with(inserted.filled(row, strconv.Itoa(i), with))
	}
	return when(with != "", "WITH :g ") + "DELETE " + deleted.String() + " INSERT " + inserted.String() + " WHERE " + where.String(), data
}

func (g *generator) transfer(data dataset) (string, dataset) {
	verb, from, to := pick(g, "ADD", "COPY", "MOVE"), pick(g, "", ":a", ":g", ":b"), pick(g, "", ":a", ":g", ":b")
	spell := func(name term) string { return name + when(name == "", "DEFAULT") }
	text := verb + " SILENT " + spell(from) + " TO " + spell(to)
	triples, exists := data[from]
	if !exists || from == to {
		return text, data
	}
	data = maps.Clone(data)
	if verb == "ADD" {
		triples = data[to].with(triples...)
	}
	data[to] = triples
	if verb == "MOVE" {
		delete(data, from)
		data[""] = data[""].with() // the default graph always exists
	}
	return text, data
}

func TestUpdates(t *testing.T) {
	t.Parallel()
	forSeeds(t, 60, func(seed int) outcome {
		g := newGenerator(seed, everything)
		given := g.dataset()
		data, operations := given, make([]string, 1+g.IntN(4))
		for i := range operations {
			if slices.ContainsFunc(slices.Collect(maps.Keys(data)), isBlank) {
				return outcome{} // a blank name for an empty graph is not kept
			}
			operations[i], data = g.operation(data, i == len(operations)-1)
		}
		request := strings.Join(operations, " ;\n")
		compile := func(opts sparql2dl.Options) (*sparql2dl.Program, error) {
			return sparql2dl.CompileUpdate(context.Background(), text("request.ru", request)[0], opts)
		}
		err := checkEveryWay(compile, sparql2dl.Options{Data: text("data.trig", given.String())}, data.quads(), false)
		return outcome{request + "\n\n" + given.String(), err, data.without(given).size()+given.without(data).size() > 0}
	})
}
