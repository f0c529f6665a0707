package shapes_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var randomShapes = flag.Uint64("shapes", 150, "the number of random conditions")

// The slow twin of condition.go and core.go: random shapes, each with a function
// that validates a node as the specification says.

const nodeCount = 6

// A world is a graph on the nodes :n0, :n1, …, with a class :C and its subclass :D.
type world struct {
	*rand.Rand
	edges map[string]*[nodeCount][nodeCount]bool
	inC   [nodeCount]bool
}

type randomPath struct {
	text  string
	leads func(from, to int) bool
}

type randomShape struct {
	text     string
	conforms func(node int) bool
}

func newWorld(seed uint64) (w *world, data string) {
	w = &world{Rand: rand.New(rand.NewPCG(seed, 0)), edges: map[string]*[nodeCount][nodeCount]bool{"p": {}, "q": {}}}
	data = ":D rdfs:subClassOf :C .\n"
	for from := range nodeCount {
		kind := w.IntN(4)
		w.inC[from] = kind < 2
		data += fmt.Sprintf(":n%d a :Mill, :%c .\n", from, "CDEE"[kind])
		for _, name := range []string{"p", "q"} {
			for range w.IntN(4) {
				to := w.IntN(nodeCount)
				w.edges[name][from][to] = true
				data += fmt.Sprintf(":n%d :%s :n%d .\n", from, name, to)
			}
		}
	}
	return w, data
}

func nodesWhere(holds func(node int) bool) (nodes []int) {
	for node := range nodeCount {
		if holds(node) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

func (w *world) predicate() randomPath {
	name := []string{"p", "q"}[w.IntN(2)]
	return randomPath{":" + name, func(from, to int) bool { return w.edges[name][from][to] }}
}

func (w *world) path(depth int) randomPath {
	if depth == 0 || w.IntN(2) == 0 {
		return w.predicate()
	}
	a, b := w.path(depth-1), w.path(depth-1)
	repeated := func(from, to int) bool {
		reached := nodesWhere(func(n int) bool { return a.leads(from, n) })
		for i := 0; i < len(reached); i++ {
			reached = append(reached, nodesWhere(func(n int) bool { return !slices.Contains(reached, n) && a.leads(reached[i], n) })...)
		}
		return slices.Contains(reached, to)
	}
	return []randomPath{
		{"[ sh:inversePath " + a.text + " ]", func(from, to int) bool { return a.leads(to, from) }},
		{"( " + a.text + " " + b.text + " )", func(from, to int) bool {
			return nodesWhere(func(via int) bool { return a.leads(from, via) && b.leads(via, to) }) != nil
		}},
		{"[ sh:alternativePath ( " + a.text + " " + b.text + " ) ]", func(from, to int) bool { return a.leads(from, to) || b.leads(from, to) }},
		{"[ sh:zeroOrOnePath " + a.text + " ]", func(from, to int) bool { return from == to || a.leads(from, to) }},
		{"[ sh:oneOrMorePath " + a.text + " ]", repeated},
		{"[ sh:zeroOrMorePath " + a.text + " ]", func(from, to int) bool { return from == to || repeated(from, to) }},
	}[w.IntN(6)]
}

func (w *world) shape(depth int) randomShape {
	path, isProperty := randomPath{"", func(from, to int) bool { return from == to }}, w.IntN(3) > 0
	if isProperty {
		path = w.path(2)
		path.text = "sh:path " + path.text + " ; "
	}
	text, holds := w.constraint(depth, isProperty)
	return randomShape{"[ " + path.text + text + " ]", func(focus int) bool {
		return holds(focus, nodesWhere(func(value int) bool { return path.leads(focus, value) }))
	}}
}

func (w *world) constraint(depth int, isProperty bool) (string, func(focus int, values []int) bool) {
	every := func(passes func(int) bool) func(int, []int) bool {
		return func(_ int, values []int) bool {
			return !slices.ContainsFunc(values, func(v int) bool { return !passes(v) })
		}
	}
	n, other := w.IntN(4), w.predicate()
	switch kind := w.IntN(7 + 12*min(depth, 1)); {
	case kind == 0 && isProperty:
		return fmt.Sprint("sh:minCount ", n), func(_ int, values []int) bool { return len(values) >= n }
	case kind == 1 && isProperty:
		return fmt.Sprint("sh:maxCount ", n), func(_ int, values []int) bool { return len(values) <= n }
	case kind == 2:
		return fmt.Sprint("sh:hasValue :n", n), func(_ int, values []int) bool { return slices.Contains(values, n) }
	case kind == 3:
		return fmt.Sprintf("sh:in ( :n%d :n4 :n5 )", n), every(func(v int) bool { return v == n || v >= 4 })
	case kind == 4:
		return "sh:equals " + other.text, func(focus int, values []int) bool {
			return slices.Equal(values, nodesWhere(func(v int) bool { return other.leads(focus, v) }))
		}
	case kind == 5:
		return "sh:disjoint " + other.text, func(focus int, values []int) bool {
			return !slices.ContainsFunc(values, func(v int) bool { return other.leads(focus, v) })
		}
	case kind < 7:
		return "sh:class :C", every(func(v int) bool { return w.inC[v] })
	case kind < 11 && isProperty:
		inner, most := w.shape(depth-1), n+w.IntN(3)
		text := fmt.Sprintf("sh:qualifiedValueShape %s ; sh:qualifiedMinCount %d ; sh:qualifiedMaxCount %d", inner.text, n, most)
		return text, func(_ int, values []int) bool {
			fitting := len(nodesWhere(func(v int) bool { return slices.Contains(values, v) && inner.conforms(v) }))
			return n <= fitting && fitting <= most
		}
	}
	members := make([]randomShape, 1+w.IntN(3))
	list := "("
	for i := range members {
		members[i] = w.shape(depth - 1)
		list += " " + members[i].text
	}
	fitting := func(v int) int {
		return len(slices.DeleteFunc(slices.Clone(members), func(s randomShape) bool { return !s.conforms(v) }))
	}
	switch w.IntN(5) {
	case 0:
		return "sh:and " + list + " )", every(func(v int) bool { return fitting(v) == len(members) })
	case 1:
		return "sh:or " + list + " )", every(func(v int) bool { return fitting(v) > 0 })
	case 2:
		return "sh:xone " + list + " )", every(func(v int) bool { return fitting(v) == 1 })
	case 3:
		return "sh:not " + members[0].text, every(func(v int) bool { return !members[0].conforms(v) })
	}
	return "sh:node " + members[0].text, every(members[0].conforms)
}

func TestRandomConditions(t *testing.T) {
	for seed := range *randomShapes {
		w, data := newWorld(seed)
		shape := w.shape(3)
		var want []string
		for _, node := range nodesWhere(shape.conforms) {
			want = append(want, fmt.Sprint("n", node))
		}
		opts := options(when(shape.text), data)
		opts.NoOptimize = seed%4 == 0
		if got := infer(t, opts); got != hits(slices.Clone(want)...) {
			t.Fatalf("seed %d:\n%s\n%s\ngot  %s\nwant %s", seed, shape.text, data, got, strings.Join(want, " "))
		}
	}
}
