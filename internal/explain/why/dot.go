package why

import (
	"bufio"
	"fmt"
	"io"

	"github.com/sparql2dl/sparql2dl/internal/base/graphviz"
)

// A dotWriter draws a box for each step and clause, with arrows to what it rests on.
type dotWriter struct {
	wording
	out   *bufio.Writer
	nodes int // how many have been made that are not steps
}

// How the kinds of node look.
const (
	dotDerived = `style=rounded`
	dotStated  = `style=filled, fillcolor="#e8f0e8"`
	dotClause  = `style=dashed`
	dotFailed  = `style=filled, fillcolor="#f8dede"`
)

func (w wording) writeDot(out io.Writer) error {
	d := &dotWriter{wording: w, out: bufio.NewWriter(out)}
	title := append([]string{w.triple(w.Triple) + " is " + string(w.Verdict) + "."}, w.Remarks...)
	d.printf("digraph why {\n  label=%s;\n  labelloc=t;\n  node [shape=box];\n", dotString(title...))
	for i, step := range w.Steps {
		name, look, reason := fmt.Sprint("step", i+1), dotDerived, "by "+step.String()+w.with(step.Bindings)
		if step.By == ByData {
			look, reason = dotStated, step.String()
		}
		d.printf("  %s [label=%s, %s];\n", name, dotString(w.triple(step.Triple), reason), look)
		d.premises(name, step.Premises)
	}
	if w.Verdict == Missing && w.Cycle == 0 {
		d.attempts()
	}
	d.printf("}\n")
	return d.out.Flush()
}

// printf leaves its error for Flush.
func (d *dotWriter) printf(format string, args ...any) { _, _ = fmt.Fprintf(d.out, format, args...) }

// child adds a node below another, and returns its name.
func (d *dotWriter) child(parent, look string, lines ...string) string {
	d.nodes++
	name := fmt.Sprint("part", d.nodes)
	d.printf("  %s [label=%s, %s];\n  %s -> %s;\n", name, dotString(lines...), look, parent, name)
	return name
}

func (d *dotWriter) premises(parent string, premises []Premise) {
	for _, p := range premises {
		if p.Step > 0 {
			d.printf("  %s -> step%d;\n", parent, p.Step)
			continue
		}
		look, lines := dotClause, append([]string{d.held(p)}, d.inputs(p)...)
		if p.Kind == IsTriple {
			look = dotDerived
		}
		if p.Undefined {
			lines = append(lines, "undefined")
		}
		d.premises(d.child(parent, look, lines...), p.Match)
	}
}

func (d *dotWriter) attempts() {
	d.printf("  goal [label=%s, %s];\n", dotString(d.triple(d.Triple)), dotFailed)
	for _, a := range d.Attempts {
		for i, f := range a.Failures {
			rule := d.child("goal", dotClause, d.title(a, i))
			d.premises(rule, f.Held)
			lines := append([]string{failsAt(f.Failed) + d.failed(f.Failed)}, d.inputs(f.Failed)...)
			d.premises(d.child(rule, dotFailed, lines...), f.Failed.Match)
		}
	}
}

// longestLabelLine keeps a label within what Graphviz reads as one string.
const longestLabelLine = 200

// dotString returns lines as a label, with long ones cut short.
func dotString(lines ...string) string {
	shown := make([]string, len(lines))
	for i, line := range lines {
		if runes := []rune(line); len(runes) > longestLabelLine {
			line = string(runes[:longestLabelLine]) + " ..."
		}
		shown[i] = line
	}
	return graphviz.Label(shown...)
}
