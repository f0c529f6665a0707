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
	atLeast        bool // the time should be more than that, and not less
	allowance      time.Duration
	megabytes      int
	sameOutput     bool // as the baseline, to the byte
}

var targets = slices.Concat([]target{
	{name: "load", peer: serdi, factor: 0.75, megabytes: 200},
	{name: "triangle", peer: serdi, factor: 0.5, megabytes: 150},
	{name: "optional", peer: serdi, factor: 0.5, megabytes: 150},
	{name: "report", peer: serdi, factor: 0.5, megabytes: 150},
	{name: "reach", peer: oxigraph, factor: 1.0 / 10, megabytes: 150},
	{name: "closure", peer: clingo, factor: 1.0 / 40, megabytes: 150},
	{name: "generation", peer: clingo, factor: 1.0 / 21, megabytes: 100},
	{name: "game", peer: swipl, factor: 1.0 / 10, megabytes: 150},
	{name: "taxonomy", peer: clingo, factor: 1.0 / 2, megabytes: 100},
	{name: "owl", peer: serdi, factor: 1, megabytes: 250},

	{name: "hubs", allowance: 10 * time.Second},
	{name: "selective", allowance: 10 * time.Second},
	{name: "views", allowance: time.Second},
	{name: "tiny", allowance: 15 * time.Millisecond},
	{name: "tiny-owl", allowance: 15 * time.Millisecond},

	{name: "load-turtle", baseline: "load", factor: 2, sameOutput: true},
	{name: "closure-printed", baseline: "closure", factor: 1, allowance: time.Second},
	{name: "load-one-thread", baseline: "load", factor: 1.5, atLeast: true, sameOutput: true},
	{name: "closure-one-thread", baseline: "closure", factor: 1.5, atLeast: true, sameOutput: true},
},
	rewordings("closure", "right", "double", "shuffled"),
	rewordings("generation", "shuffled"),
	rewordings("triangle", "shuffled"),
	rewordings("report", "shuffled"),
	rewordings("owl", "shuffled"),
)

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

func (t target) isMetBy(spent, reference time.Duration) bool {
	bound := time.Duration(t.factor*float64(reference)) + t.allowance
	if t.atLeast {
		return spent >= bound
	}
	return spent <= bound
}
