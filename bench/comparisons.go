package main

import (
	"fmt"
	"io"
	"slices"
	"time"
)

// This file holds the joins on comparisons.

const (
	withTurtle  = "-d data.ttl"
	monthLength = 30 * 24 * 60 * 60 // seconds
)

func (g *generator) turtle(fill func(w io.Writer)) {
	g.file("data.ttl", func(w io.Writer) {
		fmt.Fprint(w, prologue)
		fill(w)
	})
}

func dateTime(second int) string {
	return time.Unix(1_700_000_000+int64(second), 0).UTC().Format(`"2006-01-02T15:04:05Z"^^xsd:dateTime`)
}

// between counts the sorted numbers that are at least from and less than to.
func between(sorted []int, from, to int) int {
	first, _ := slices.BinarySearch(sorted, from)
	end, _ := slices.BinarySearch(sorted, to)
	return end - first
}

// intervals pairs each outage with the calls that began during it, that overlap
// it, or that began within ten seconds of its start.
func intervals(g *generator, variant string) {
	type period struct{ from, to int }
	random, length := seeded(), g.sized(4*monthLength, 1)
	periods := func(count, longest int) (all []period) {
		for range g.sized(count, 1) {
			from := random.IntN(length)
			all = append(all, period{from, from + 1 + random.IntN(longest)})
		}
		return all
	}
	calls, outages := periods(200_000, 120), periods(20_000, 480)
	var starts, ends []int
	g.turtle(func(w io.Writer) {
		for n, call := range calls {
			fmt.Fprintf(w, ":call%d :began %s ; :ended %s .\n", n, dateTime(call.from), dateTime(call.to))
			starts, ends = append(starts, call.from), append(ends, call.to)
		}
		for n, outage := range outages {
			fmt.Fprintf(w, ":outage%d :down %s ; :up %s .\n", n, dateTime(outage.from), dateTime(outage.to))
		}
	})
	slices.Sort(starts)
	slices.Sort(ends)
	filter, matches := "?down <= ?began && ?began < ?up", func(o period) int { return between(starts, o.from, o.to) }
	switch variant {
	case "overlapping":
		filter = "?began < ?up && ?down < ?ended"
		matches = func(o period) int { return between(starts, 0, o.to) - between(ends, 0, o.from+1) }
	case "window":
		filter = `?began - ?down < "PT10S"^^xsd:dayTimeDuration && ?down - ?began < "PT10S"^^xsd:dayTimeDuration`
		matches = func(o period) int { return between(starts, o.from-9, o.from+10) }
	}
	answer := 0
	for _, outage := range outages {
		answer += matches(outage)
	}
	g.query(g.count("?call :began ?began ; :ended ?ended", "?outage :down ?down ; :up ?up", "FILTER ("+filter+")"), withTurtle)
	g.text(answerFile, answer)
}

// latest finds the last edits of each page, by a stamp that is a string.
func latest(g *generator, variant string) {
	random, pages := seeded(), g.sized(1500, 1)
	last, ties := map[int]string{}, map[int]int{}
	g.turtle(func(w io.Writer) {
		for edit := range g.sized(200_000, 1) {
			page, stamp := random.IntN(pages), fmt.Sprintf("r%07d", random.IntN(3_000_000))
			fmt.Fprintf(w, ":edit%d :of :page%d ; :stamp %q .\n", edit, page, stamp)
			if stamp > last[page] {
				last[page], ties[page] = stamp, 0
			}
			if stamp == last[page] {
				ties[page]++
			}
		}
	})
	const later = "{ ?other :of ?page ; :stamp ?next FILTER (?stamp < ?next) }"
	none := "FILTER NOT EXISTS " + later
	if variant == "optional" {
		none = "OPTIONAL " + later + " FILTER (!BOUND(?other))"
	}
	answer := 0
	for _, count := range ties {
		answer += count
	}
	g.query(g.count("?edit :of ?page ; :stamp ?stamp", none), withTurtle)
	g.text(answerFile, answer)
}
