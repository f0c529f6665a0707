package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
)

// This file holds the workloads on graphs of numbered nodes.

type edge struct{ from, to int }

func distinct(edges []edge) []edge {
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	return slices.Compact(edges)
}

func randomEdges(nodes, count int) []edge {
	random, edges := seeded(), make([]edge, count)
	for i := range edges {
		edges[i] = edge{random.IntN(nodes), random.IntN(nodes)}
	}
	return distinct(edges)
}

func chain(first, steps int) []edge {
	edges := make([]edge, steps)
	for i := range edges {
		edges[i] = edge{first + i, first + i + 1}
	}
	return edges
}

func writeTriples(w io.Writer, predicate string, edges []edge) {
	for _, e := range edges {
		fmt.Fprintf(w, "<"+namespace+"n%d> <%s> <"+namespace+"n%d> .\n", e.from, predicate, e.to)
	}
}

// links writes the edges as the data, with the predicate :link.
func (g *generator) links(edges []edge) {
	g.file("data.nt", func(w io.Writer) { writeTriples(w, namespace+"link", edges) })
}

// forPeer writes the same job for a rule engine, which gets its terms already numbered.
func (g *generator) forPeer(file, rules string, edges []edge) {
	if targetOf(g.name).baseline != "" {
		return
	}
	g.file(file, func(w io.Writer) {
		fmt.Fprintln(w, rules)
		for _, e := range edges {
			fmt.Fprintf(w, "link(%d,%d).\n", e.from, e.to)
		}
	})
}

func clingoCount(variables, body string) string {
	return fmt.Sprintf("\n#show. #show N : N = #count{ %s : %s }.", variables, body)
}

const withRules = "-d data.nt --rules rules.rq"

func (g *generator) closureRules(step ...string) {
	g.rules("CONSTRUCT { ?a :leadsTo ?b } WHERE { ?a :link ?b }", "CONSTRUCT { ?a :leadsTo ?c } WHERE "+g.group(step...))
}

// closure is the transitive closure of a random graph, in which nearly every node reaches every other.
func closure(g *generator, variant string) {
	nodes := g.sized(2000, 2)
	edges := randomEdges(nodes, 5*nodes)
	g.links(edges)
	switch variant {
	case "right":
		g.closureRules("?a :link ?b", "?b :leadsTo ?c")
	case "double":
		g.closureRules("?a :leadsTo ?b", "?b :leadsTo ?c")
	default:
		g.closureRules("?a :leadsTo ?b", "?b :link ?c")
	}
	if variant == "printed" {
		g.text("query.rq", prologue+"CONSTRUCT WHERE { ?a :leadsTo ?b }")
		g.text(argsFile, "query query.rq "+withRules+" -f ntriples")
		return
	}
	g.query(g.count("?a :leadsTo ?b"), withRules)
	g.forPeer(clingoFile, "leads(A,B) :- link(A,B). leads(A,C) :- leads(A,B), link(B,C)."+clingoCount("A,B", "leads(A,B)"), edges)
}

// generation pairs the nodes of a grid that are equally far below a common ancestor.
func generation(g *generator, _ string) {
	side := g.sized(150, 3)
	var edges []edge
	for node := range side * side {
		if node%side+1 < side {
			edges = append(edges, edge{node, node + 1})
		}
		if node/side+1 < side {
			edges = append(edges, edge{node, node + side})
		}
	}
	g.links(edges)
	g.rules("CONSTRUCT { ?a :cousin ?b } WHERE "+g.group("?up :link ?a", "?up :link ?b", "FILTER (?a != ?b)"),
		"CONSTRUCT { ?a :cousin ?b } WHERE "+g.group("?upA :link ?a", "?upA :cousin ?upB", "?upB :link ?b"))
	g.query(g.count("?a :cousin ?b"), withRules)
	g.forPeer(clingoFile, "cousin(A,B) :- link(U,A), link(U,B), A != B. cousin(A,B) :- link(U,A), cousin(U,V), link(V,B)."+
		clingoCount("A,B", "cousin(A,B)"), edges)
}

// game asks who wins if a player with no move loses. Cycles leave draws, which
// are undefined, and a long chain decides only one position at a time.
func game(g *generator, _ string) {
	nodes := g.sized(100_000, 1)
	edges := append(randomEdges(nodes, 3*nodes), chain(nodes, nodes)...)
	g.links(edges)
	g.rules("CONSTRUCT { ?a a :Won } WHERE { ?a :link ?b FILTER NOT EXISTS { ?b a :Won } }")
	g.query(g.count("?a a :Won"), withRules)
	g.forPeer(prologFile, ":- table won/1.\nwon(A) :- link(A,B), tnot(won(B)).\n"+
		prologCount(fmt.Sprintf("between(0,%d,A)", 2*nodes), "won(A)"), edges)
}

// prologCount counts the candidates for which a tabled goal is true, and not just undefined.
func prologCount(candidates, goal string) string {
	return fmt.Sprintf("main :- aggregate_all(count, (%s, call_delays(%s, true)), N), writeln(N).", candidates, goal)
}

// reach follows one long property path.
func reach(g *generator, _ string) {
	steps := g.sized(500_000, 1)
	g.links(chain(0, steps))
	g.query(g.count(":n0 :link+ ?b"), "-d data.nt")
	g.text(answerFile, steps)
}

// selective asks about one node of a closure that has 10^11 facts, from the end
// that the rule does not start at.
func selective(g *generator, _ string) {
	steps := g.sized(450_000, 1)
	g.links(chain(0, steps))
	g.closureRules("?a :leadsTo ?b", "?b :link ?c")
	g.query(g.count(fmt.Sprintf("?a :leadsTo :n%d", steps/2)), withRules)
	g.text(answerFile, steps/2)
}

// taxonomy asks for the classes of one thing, at the foot of a chain of subclasses.
func taxonomy(g *generator, _ string) {
	edges := chain(0, g.sized(100_000, 1))
	g.file("data.nt", func(w io.Writer) {
		writeTriples(w, "http://www.w3.org/2000/01/rdf-schema#subClassOf", edges)
		fmt.Fprintln(w, "<"+namespace+"thing>", rdfType, "<"+namespace+"n0> .")
	})
	g.query(g.count(":thing a ?class", `FILTER CONTAINS(STR(?class), "example")`), "-d data.nt --entailment rdfs")
	g.forPeer(clingoFile, "is(0). is(B) :- is(A), link(A,B)."+clingoCount("A", "is(A)"), edges)
}

// hubs counts the triangles of a million edges. Three nodes have 100,000 edges
// in and as many out, so any join of two patterns has 3 × 10^10 rows.
func hubs(g *generator, _ string) {
	nodes := g.sized(200_000, 1) + 3
	edges, random := randomEdges(nodes, 2*nodes), seeded()
	for hub := range 3 {
		for _, node := range random.Perm(nodes)[:nodes/2] {
			edges = append(edges, edge{hub, node})
		}
		for _, node := range random.Perm(nodes)[:nodes/2] {
			edges = append(edges, edge{node, hub})
		}
	}
	edges = distinct(edges)
	g.links(edges)
	g.query(g.count("?a :link ?b", "?b :link ?c", "?c :link ?a"), "-d data.nt")
	g.text(answerFile, countTriangles(nodes, edges))
}

// countTriangles counts each cycle of three edges once for each edge that it can start with.
func countTriangles(nodes int, sorted []edge) (count int) {
	out, in := make([][]int, nodes), make([][]int, nodes)
	for _, e := range sorted {
		out[e.from], in[e.to] = append(out[e.from], e.to), append(in[e.to], e.from)
	}
	for _, e := range sorted {
		few, many := out[e.to], in[e.from]
		if len(few) > len(many) {
			few, many = many, few
		}
		for _, third := range few {
			if _, found := slices.BinarySearch(many, third); found {
				count++
			}
		}
	}
	return count
}
