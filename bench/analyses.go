package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
)

// This file holds the rule sets whose joins derive each fact many times over.
// The release witnesses their answers.

// A relation is the edges of one predicate.
type relation struct {
	predicate string
	edges     []edge
}

// relations writes the data. In a shuffled workload the triples come in no
// order, so terms that belong together do not get neighbouring numbers.
func (g *generator) relations(all ...relation) {
	var text strings.Builder
	for _, r := range all {
		writeTriples(&text, namespace+r.predicate, distinct(r.edges))
	}
	lines := g.arranged(slices.Collect(strings.Lines(text.String())))
	g.file("data.nt", func(w io.Writer) { fmt.Fprint(w, strings.Join(lines, "")) })
}

func (g *generator) rule(head string, body ...string) string {
	return "CONSTRUCT { " + head + " } WHERE " + g.group(body...)
}

// withinModules returns edges whose ends are in the same module of a program.
func withinModules(random *rand.Rand, modules, size, perModule int) (edges []edge) {
	for module := range modules {
		for range perModule {
			edges = append(edges, edge{module*size + random.IntN(size), module*size + random.IntN(size)})
		}
	}
	return edges
}

// pointsTo is Andersen's analysis of a program's pointers. Two of its rules read their own result twice.
func pointsTo(g *generator, _ string) {
	random, modules := seeded(), g.sized(220, 1)
	statements := func(kind string, count int) relation {
		return relation{kind, withinModules(random, modules, 280, count)}
	}
	g.relations(statements("addressOf", 95), statements("copies", 235), statements("fetches", 46), statements("saves", 46))
	g.rules(
		g.rule("?p :pointsTo ?cell", "?p :addressOf ?cell"),
		g.rule("?p :pointsTo ?cell", "?p :copies ?q", "?q :pointsTo ?cell"),
		g.rule("?p :pointsTo ?cell", "?p :fetches ?q", "?q :pointsTo ?holder", "?holder :pointsTo ?cell"),
		g.rule("?holder :pointsTo ?cell", "?p :saves ?q", "?p :pointsTo ?holder", "?q :pointsTo ?cell"))
	g.query(g.count("?p :pointsTo ?cell"), withRules)
}

// aliases finds the expressions that may have the same value, by three predicates that depend on each other.
func aliases(g *generator, _ string) {
	random, modules := seeded(), g.sized(190, 1)
	g.relations(relation{"gives", withinModules(random, modules, 160, 112)}, relation{"holds", withinModules(random, modules, 160, 64)})
	g.rules(
		g.rule("?a :reaches ?a . ?b :reaches ?b . ?a :reaches ?b . ?a :sameCell ?a . ?b :sameCell ?b", "?a :gives ?b"),
		g.rule("?a :reaches ?c", "?a :gives ?b", "?b :sameCell ?c"),
		g.rule("?a :reaches ?c", "?a :reaches ?b", "?b :reaches ?c"),
		g.rule("?x :sameValue ?y", "?a :reaches ?x", "?a :sameCell ?b", "?b :reaches ?y"),
		g.rule("?x :sameValue ?y", "?a :reaches ?x", "?a :reaches ?y"),
		g.rule("?x :sameCell ?y", "?a :holds ?x", "?a :sameValue ?b", "?b :holds ?y"))
	g.query(g.count("?x :sameValue ?y"), withRules)
}

// access finds who may open which page, given nested roles, nested pages and exceptions.
func access(g *generator, _ string) {
	random := seeded()
	people, roles, pages := g.sized(24_000, 1), 1800, 90_000
	firstPage := roles
	firstPerson := firstPage + pages
	tree := func(first, count, children int) (edges []edge) {
		for n := 1; n < count; n++ {
			edges = append(edges, edge{first + n, first + (n-1)/children})
		}
		return edges
	}
	rights := func(fromPage, toPage int) (edges []edge) {
		for range 2800 {
			edges = append(edges, edge{random.IntN(roles), firstPage + fromPage + random.IntN(toPage-fromPage)})
		}
		return edges
	}
	var holdings []edge
	for range 2 * people {
		holdings = append(holdings, edge{firstPerson + random.IntN(people), random.IntN(roles)})
	}
	g.relations(relation{"holds", holdings}, relation{"extends", tree(0, roles, 4)}, relation{"in", tree(firstPage, pages, 6)},
		relation{"allows", rights(300, 15_000)}, relation{"forbids", rights(2000, 40_000)})
	g.rules(
		g.rule("?who :acts ?role", "?who :holds/:extends* ?role"),
		g.rule("?who :allowed ?page", "?who :acts ?role", "?role :allows ?top", "?page :in* ?top"),
		g.rule("?who :forbidden ?page", "?who :acts ?role", "?role :forbids ?top", "?page :in* ?top"),
		g.rule("?who :opens ?page", "?who :allowed ?page", "FILTER NOT EXISTS { ?who :forbidden ?page }"))
	g.query(g.count("?who :opens ?page"), withRules)
}
