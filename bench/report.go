package main

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"text/tabwriter"
	"time"
)

const megabyte = 1e6

// A verdict says whether a workload has met its target.
type verdict string

const (
	met          verdict = "met"
	missedTime   verdict = "MISSED time"
	missedMemory verdict = "MISSED memory"
	slower       verdict = "SLOWER than the release"
	unjudged     verdict = "not judged" // there is no target at this scale, or its peer is missing
)

// noise is the factor by which the medians of two equally fast programs may differ.
const noise = 1.1

// A row is a line of a table.
type row struct {
	name  string
	cells []string
	verdict
}

var resultColumns = []string{"time", "against", "target", "memory", "target", "verdict", "peers"}

// resultRows returns a row for each workload. The targets hold at scale 1 only.
func resultRows(results []result, scale float64) (rows []row) {
	for _, r := range results {
		t, ours := targetOf(r.name), r.entries[0]
		reference, known := r.reference(results)
		v := unjudged
		if scale == 1 && t.name != "" {
			v = t.judge(ours, r.entryOf(release), reference, known)
		}
		rows = append(rows, row{r.name, []string{
			seconds(ours.median()), t.standing(ours.median(), reference), t.String(),
			megabytes(ours.peak), megabytes(int64(t.megabytes) * megabyte), string(v), r.peers(),
		}, v})
	}
	return rows
}

func printTable(out io.Writer, columns []string, rows []row) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "workload\t"+strings.Join(columns, "\t"))
	for _, r := range rows {
		fmt.Fprintln(table, r.name+"\t"+strings.Join(r.cells, "\t"))
	}
	fmt.Fprintln(table)
	return table.Flush()
}

func printNotes(out io.Writer, results []result, scale float64) {
	fmt.Fprintf(out, "Medians of whole processes at scale %g, on %d cores (%s/%s).\n", scale, runtime.NumCPU(), runtime.GOOS, runtime.GOARCH)
	if slices.ContainsFunc(results, func(r result) bool { return r.entryOf(oxigraph) != nil }) {
		fmt.Fprintln(out, "This Oxigraph is a WebAssembly build, and slower than the native one.")
	}
}

// checkTargets names each workload that has missed a target.
func checkTargets(rows []row) error {
	var faults []error
	for _, r := range rows {
		if r.verdict != met && r.verdict != unjudged {
			faults = append(faults, fmt.Errorf("%s: %s", r.name, r.verdict))
		}
	}
	return errors.Join(faults...)
}

func (r result) entryOf(name string) *entry {
	if i := slices.IndexFunc(r.entries, func(e *entry) bool { return e.name == name }); i >= 0 {
		return r.entries[i]
	}
	return nil
}

// baseline returns our entry for the workload that r's target refers to, if any.
func (r result) baseline(all []result) *entry {
	if i := slices.IndexFunc(all, func(other result) bool { return other.name == targetOf(r.name).baseline }); i >= 0 {
		return all[i].entries[0]
	}
	return nil
}

// reference returns the time that r's target is a multiple of, and whether that is known.
func (r result) reference(all []result) (time.Duration, bool) {
	t := targetOf(r.name)
	for _, e := range []*entry{r.entryOf(t.peer), r.baseline(all)} {
		if e != nil {
			return e.median(), true
		}
	}
	return 0, t.factor == 0
}

// judge holds our runs against the target and, if that ran too, against the release.
func (t target) judge(ours, release *entry, reference time.Duration, known bool) verdict {
	switch {
	case known && !t.isMetBy(ours.median(), reference):
		return missedTime
	case t.megabytes > 0 && ours.peak > int64(t.megabytes)*megabyte:
		return missedMemory
	case release != nil && float64(ours.median()) > noise*float64(release.median()):
		return slower
	case !known:
		return unjudged
	}
	return met
}

// standing puts a time in the terms of the target.
func (t target) standing(spent, reference time.Duration) string {
	switch {
	case reference == 0:
		return ""
	case t.allowance > 0:
		return t.baseline + " + " + seconds(spent-reference)
	}
	return t.multiple(float64(spent) / float64(reference))
}

func (t target) String() string {
	switch {
	case t.name == "":
		return ""
	case t.factor == 0:
		return seconds(t.allowance)
	case t.allowance > 0:
		return t.baseline + " + " + seconds(t.allowance)
	}
	return t.multiple(t.factor)
}

func (t target) multiple(factor float64) string {
	if t.peer != "" && t.peer != serdi && t.peer != read {
		return fmt.Sprintf("%s / %.3g", t.peer, 1/factor)
	}
	return fmt.Sprintf("%.2f × %s", factor, t.peer+t.baseline)
}

func (r result) peers() string {
	var parts []string
	for _, e := range r.entries[1:] {
		parts = append(parts, strings.TrimSpace(e.name+" "+seconds(e.median())+" "+megabytes(e.peak)))
	}
	return strings.Join(parts, ", ")
}

func seconds(d time.Duration) string {
	if d.Abs() < 100*time.Millisecond {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

func megabytes(bytes int64) string {
	if bytes == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f MB", float64(bytes)/megabyte)
}

// checkAnswers holds each of our answers against everything that has one too.
func checkAnswers(results []result) error {
	var faults []error
	for _, r := range results {
		ours := r.entries[0].outputs[0]
		expect := func(witness, answer string) {
			if answer != ours.answer {
				faults = append(faults, fmt.Errorf("%s: we answer %q, but %s says %q", r.name, ours.answer, witness, answer))
			}
		}
		if r.answer != "" {
			expect("the workload", r.answer)
		}
		for _, e := range r.entries[1:] {
			for _, printed := range e.outputs {
				if !targetOf(r.name).ownLayout {
					expect(e.name, printed.answer)
				}
			}
		}
		same := r.entries[0].outputs
		if baseline := r.baseline(results); baseline != nil {
			expect(targetOf(r.name).baseline, baseline.outputs[0].answer)
			if targetOf(r.name).sameOutput {
				same = slices.Concat(same, baseline.outputs)
			}
		}
		if slices.ContainsFunc(same, func(other output) bool { return other != ours }) {
			faults = append(faults, fmt.Errorf("%s: the output is not the same on every run", r.name))
		}
	}
	return errors.Join(faults...)
}
