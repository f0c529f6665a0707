package main

import (
	"slices"
	"time"
)

// A target says how fast and how small a workload should run at scale 1.
// The time may be at most factor × the reference + allowance, where the
// reference is a peer's time, or ours on a baseline workload, or nothing.
type target struct {
	name           string
	peer, baseline string
	factor         float64
	allowance      time.Duration
	megabytes      int
	sameOutput     bool // as the baseline, to the byte
	ownLayout      bool // the release prints the same triples in other lines
	scales         bool // its growth is measured
	released       bool // it may not be slower than the release
}

var targets = slices.Concat(firstSet, secondSet, []target{
	{name: "hubs", allowance: 10 * time.Second},
	{name: "selective", allowance: 10 * time.Second},
	{name: "views", allowance: time.Second},
	{name: "tiny", allowance: 15 * time.Millisecond},
	{name: "tiny-owl", allowance: 15 * time.Millisecond},

	{name: "load-turtle", baseline: "load", factor: 2, sameOutput: true},
	{name: "closure-printed", baseline: "closure", factor: 1, allowance: time.Second},
	{name: "intervals-overlapping", peer: read, factor: 2},
	{name: "intervals-window", peer: read, factor: 2},
	{name: "latest-optional", peer: read, factor: 2},
},
	rewordings("closure", "right", "double", "shuffled"),
	rewordings("generation", "shuffled"),
	rewordings("triangle", "shuffled"),
	rewordings("report", "shuffled"),
	rewordings("owl", "shuffled"),
	rewordings("points-to", "shuffled"),
	rewordings("aliases", "shuffled"),
	rewordings("access", "shuffled"),
)

// firstSet has the targets that the first release met.
var firstSet = []target{
	{name: "load", peer: serdi, factor: 0.75, megabytes: 200, scales: true, released: true},
	{name: "triangle", peer: serdi, factor: 0.5, megabytes: 150, scales: true, released: true},
	{name: "optional", peer: serdi, factor: 0.5, megabytes: 150, scales: true, released: true},
	{name: "report", peer: serdi, factor: 0.5, megabytes: 150, scales: true, released: true},
	{name: "reach", peer: oxigraph, factor: 1.0 / 10, megabytes: 150, scales: true, released: true},
	{name: "closure", peer: clingo, factor: 1.0 / 40, megabytes: 150, scales: true, released: true},
	{name: "generation", peer: clingo, factor: 1.0 / 21, megabytes: 100, scales: true, released: true},
	{name: "game", peer: swipl, factor: 1.0 / 10, megabytes: 150, scales: true, released: true},
	{name: "taxonomy", peer: clingo, factor: 1.0 / 2, megabytes: 100, scales: true, released: true},
	{name: "owl", peer: serdi, factor: 1, megabytes: 250, scales: true, released: true},
}

// secondSet has jobs on which the first release was slow, or failed.
var secondSet = []target{
	{name: "points-to", peer: release, factor: 1.0 / 4, megabytes: 80, scales: true},
	{name: "aliases", peer: release, factor: 1.0 / 3, megabytes: 90, scales: true},
	{name: "access", peer: release, factor: 1.0 / 2.5, megabytes: 100, scales: true},
	{name: "intervals", peer: read, factor: 2, megabytes: 120, scales: true},
	{name: "latest", peer: read, factor: 2, megabytes: 120, scales: true},
	{name: "pairs", peer: read, factor: 1.5, megabytes: 150, scales: true},
	{name: "two-hops", peer: read, factor: 2, megabytes: 200, scales: true},
	{name: "inner-limit", peer: read, factor: 1.2, megabytes: 150},
	{name: "convert", peer: release, factor: 1.0 / 3, megabytes: 250, ownLayout: true},
	{name: "owl-printed", peer: release, factor: 1.0 / 2.5, megabytes: 300},
	{name: "many-files", peer: release, factor: 1.0 / 8, megabytes: 100},
	{name: "many-graphs", peer: release, factor: 1.0 / 10, megabytes: 100, scales: true},
	{name: "big-ontology", peer: release, factor: 1.0 / 15, megabytes: 200},
	{name: "wide-mapping", peer: release, factor: 1.0 / 50, megabytes: 60},
	{name: "shortest", peer: read, factor: 3, megabytes: 250, scales: true},
	{name: "roll-up", peer: read, factor: 4, megabytes: 200, scales: true},
}

// rewordings returns the targets for other ways to write a workload.
func rewordings(baseline string, ways ...string) (all []target) {
	for _, way := range ways {
		all = append(all, target{name: baseline + "-" + way, baseline: baseline, factor: 1.5, sameOutput: true})
	}
	return all
}

// targetOf returns the zero target for a workload that has none.
func targetOf(name string) target {
	if i := slices.IndexFunc(targets, func(t target) bool { return t.name == name }); i >= 0 {
		return targets[i]
	}
	return target{}
}

func targetNames() (names []string) {
	for _, t := range targets {
		names = append(names, t.name)
	}
	return names
}

// isForRelease reports whether the release runs the workload too.
func (t target) isForRelease() bool { return t.released || t.peer == release }

func (t target) isMetBy(spent, reference time.Duration) bool {
	return spent <= time.Duration(t.factor*float64(reference))+t.allowance
}
