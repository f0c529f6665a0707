package main

import (
	"fmt"
	"io"
)

// This file holds aggregates and limits over joins too large to store, and aggregates in recursion.

// campusObjects returns the objects of a property, by subject.
func (g *generator) campusObjects(property string) map[string][]string {
	objects, wanted := map[string][]string{}, term(property)
	g.campus(func(s, p, o string) {
		if p == wanted {
			objects[s] = append(objects[s], o)
		}
	})
	return objects
}

func inverse(objects map[string][]string) map[string][]string {
	subjects := map[string][]string{}
	for s, all := range objects {
		for _, o := range all {
			subjects[o] = append(subjects[o], s)
		}
	}
	return subjects
}

// pairs counts the pairs of students of each school.
func pairs(g *generator, _ string) {
	answer := 0
	for _, students := range inverse(g.campusObjects("belongsTo")) {
		answer += len(students) * len(students)
	}
	g.query(g.count("?one c:belongsTo ?school", "?other c:belongsTo ?school"), g.campusTriples())
	g.text(answerFile, answer)
}

// twoHops counts for each student the ways to a classmate's classmate, and gives the greatest count.
func twoHops(g *generator, _ string) {
	modules := g.campusObjects("attends")
	students := inverse(modules)
	// step returns, for each node, the sum of the ways from its neighbours.
	step := func(neighbours map[string][]string, ways map[string]int) map[string]int {
		sums := map[string]int{}
		for node, all := range neighbours {
			for _, neighbour := range all {
				sums[node] += ways[neighbour]
			}
		}
		return sums
	}
	ways := map[string]int{}
	for student := range modules {
		ways[student] = 1
	}
	for range 2 {
		ways = step(modules, step(students, ways))
	}
	answer := 0
	for _, count := range ways {
		answer = max(answer, count)
	}
	g.query("SELECT (MAX(?ways) AS ?top) { SELECT ?first (COUNT(?third) AS ?ways) "+
		g.group("?first c:attends ?m", "?second c:attends ?m", "?second c:attends ?n", "?third c:attends ?n")+" GROUP BY ?first }", g.campusTriples())
	g.text(answerFile, answer)
}

// innerLimit takes a few rows of a cross product.
func innerLimit(g *generator, _ string) {
	g.query("SELECT (COUNT(*) AS ?n) { SELECT ?work ?student "+g.group("?work c:author ?author", "?student c:attends ?module")+" LIMIT 25 }",
		g.campusTriples())
	g.text(answerFile, 25)
}

// shortest finds the cheapest fare to each stop of a network with cycles.
func shortest(g *generator, _ string) {
	type leg struct{ to, price int }
	random, stops := seeded(), g.sized(100_000, 1)
	legs := make([][]leg, stops)
	g.turtle(func(w io.Writer) {
		fmt.Fprintln(w, ":stop0 :quote 0 .")
		for n := range 4 * stops {
			from, l := n%stops, leg{random.IntN(stops), 1 + random.IntN(90)}
			legs[from] = append(legs[from], l)
			fmt.Fprintf(w, ":leg%d :leaves :stop%d ; :reaches :stop%d ; :price %d .\n", n, from, l.to, l.price)
		}
	})
	fares := map[int]int{0: 0}
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for _, l := range legs[queue[0]] {
			if known, ok := fares[l.to]; !ok || fares[queue[0]]+l.price < known {
				fares[l.to], queue = fares[queue[0]]+l.price, append(queue, l.to)
			}
		}
	}
	answer := 0
	for _, fare := range fares {
		answer += fare
	}
	g.rules(
		g.rule("?stop :fare MIN(?quote : ?stop :quote ?quote)", "?stop :quote ?any"),
		g.rule("?next :quote ?total", "?stop :fare ?fare", "?leg :leaves ?stop ; :reaches ?next ; :price ?price", "BIND (?fare + ?price AS ?total)"))
	g.query("SELECT (SUM(?fare) AS ?all) { ?stop :fare ?fare }", withTurtle+" --rules rules.rq")
	g.text(answerFile, answer)
}

// rollUp adds up the masses of the parts of an assembly that is thousands of levels deep.
func rollUp(g *generator, _ string) {
	random, parts := seeded(), g.sized(300_000, 1)+1
	mass, answer := make([]int, parts), 0
	g.turtle(func(w io.Writer) {
		for part := parts - 1; part > 0; part-- {
			if mass[part] == 0 { // nothing is a part of it
				mass[part] = 1 + random.IntN(500)
				fmt.Fprintf(w, ":part%d :mass %d .\n", part, mass[part])
			}
			whole := max(0, part-1-random.IntN(180))
			mass[whole] += mass[part]
			answer += mass[part]
			fmt.Fprintf(w, ":part%d :partOf :part%d .\n", part, whole)
		}
	})
	g.rules(g.rule("?whole :mass SUM(?mass, ?part : ?part :partOf ?whole . ?part :mass ?mass)", "?any :partOf ?whole"))
	g.query("SELECT (SUM(?mass) AS ?all) { ?part :mass ?mass }", withTurtle+" --rules rules.rq")
	g.text(answerFile, answer+mass[0])
}
