package why

import (
	"bufio"
	"fmt"
	"io"

	"github.com/sparql2dl/sparql2dl/internal/base/message"
)

// deepestIndent is how many steps deep a tree goes before the rest is put off
// to a tree of its own. It bounds both the indentation and the recursion.
const deepestIndent = 8

// A textWriter draws trees. A step that is needed in several places, or is put
// off, has a mark such as [2] by which they refer to it.
type textWriter struct {
	wording
	out    *bufio.Writer
	uses   []int // by step number, as are marks
	marks  []int
	marked int
	putOff []int
}

// A branch draws one child of a tree. Its first line starts with lead, and its others with indent.
type branch func(lead, indent string)

func (w wording) writeText(out io.Writer) error {
	t := &textWriter{wording: w, out: bufio.NewWriter(out), uses: make([]int, len(w.Steps)+1), marks: make([]int, len(w.Steps)+1)}
	t.line("", w.triple(w.Triple)+" is "+string(w.Verdict)+".")
	for _, remark := range w.Remarks {
		t.line("", remark)
	}
	if w.Verdict != True {
		t.cycle()
	} else if len(w.Steps) > 0 {
		t.proof()
	}
	t.attempts()
	return t.out.Flush()
}

// line writes a line. The writer keeps its first error for Flush.
func (t *textWriter) line(lead, text string) {
	_, _ = t.out.WriteString(lead + message.Printable(text) + "\n")
}

func drawBranches(indent string, branches []branch) {
	for i, draw := range branches {
		if i < len(branches)-1 {
			draw(indent+"├─ ", indent+"│  ")
		} else {
			draw(indent+"└─ ", indent+"   ")
		}
	}
}

func (t *textWriter) proof() {
	for _, step := range t.Steps {
		for _, p := range step.Premises {
			t.uses[p.Step]++
		}
	}
	for t.putOff = []int{1}; len(t.putOff) > 0; t.putOff = t.putOff[1:] {
		t.line("", "")
		t.step(t.putOff[0], 0, "", "")
	}
}

func (t *textWriter) mark(number int) int {
	t.marked++
	t.marks[number] = t.marked
	return t.marked
}

// step draws the proof of a triple.
func (t *textWriter) step(number, depth int, lead, indent string) {
	step := t.Steps[number-1]
	text := t.triple(step.Triple)
	switch {
	case step.By == ByData:
		t.line(lead, text+"  ("+step.String()+")")
		return
	case depth > 0 && t.marks[number] > 0:
		t.line(lead, fmt.Sprintf("%s  (see [%d])", text, t.marks[number]))
		return
	case depth == deepestIndent:
		t.putOff = append(t.putOff, number)
		t.line(lead, fmt.Sprintf("%s  (see [%d])", text, t.mark(number)))
		return
	case t.marks[number] > 0:
		text = fmt.Sprintf("[%d] %s", t.marks[number], text)
	case t.uses[number] > 1:
		text = fmt.Sprintf("[%d] %s", t.mark(number), text)
	}
	t.line(lead, text)
	t.line(indent, "by "+step.String()+t.with(step.Bindings))
	branches := make([]branch, len(step.Premises))
	for i := range branches {
		if p := &step.Premises[i]; p.Step > 0 {
			branches[i] = func(lead, indent string) { t.step(p.Step, depth+1, lead, indent) }
		} else {
			branches[i] = t.premise(*p, t.held(*p))
		}
	}
	drawBranches(indent, branches)
}

func (t *textWriter) premises(premises []Premise) []branch {
	branches := make([]branch, len(premises))
	for i, p := range premises {
		text := t.held(p)
		switch {
		case p.Undefined && p.Step > 0:
			text += fmt.Sprintf("  (undefined, see [%d])", p.Step)
		case p.Undefined:
			text += "  (undefined)"
		}
		branches[i] = t.premise(p, text)
	}
	return branches
}

func (t *textWriter) premise(p Premise, text string) branch {
	return func(lead, indent string) {
		t.line(lead, text)
		branches := t.premises(p.Match)
		for _, input := range t.inputs(p) {
			branches = append(branches, func(lead, _ string) { t.line(lead, input) })
		}
		drawBranches(indent, branches)
	}
}

func (t *textWriter) cycle() {
	for i, step := range t.Steps {
		t.line("", "")
		t.line("", fmt.Sprintf("[%d] %s", i+1, t.triple(step.Triple)))
		t.line("", "by "+step.String()+t.with(step.Bindings))
		drawBranches("", t.premises(step.Premises))
	}
	if t.Cycle == 0 {
		return
	}
	t.line("", "")
	if t.Cycle == len(t.Steps) {
		t.line("", fmt.Sprintf("[%d] depends on its own negation.", t.Cycle))
	} else {
		t.line("", fmt.Sprintf("[%d] to [%d] form a cycle through negation.", t.Cycle, len(t.Steps)))
	}
}

// attempts gives a line each to the many rules of a regime that get nowhere.
func (t *textWriter) attempts() {
	var idle []branch
	for _, a := range t.Attempts {
		if a.getsNowhere(t.triple(t.Triple)) {
			idle = append(idle, func(lead, _ string) { t.line(lead, a.Name+": "+t.failed(a.Failures[0].Failed)) })
		} else {
			t.attempt(a)
		}
	}
	if len(idle) > 0 {
		t.line("", "")
		t.line("", "entailment rules that do not apply")
		drawBranches("", idle)
	}
}

func (t *textWriter) attempt(a Attempt) {
	for i, f := range a.Failures {
		t.line("", "")
		t.line("", t.title(a, i))
		drawBranches("", append(t.premises(f.Held), t.premise(f.Failed, failsAt(f.Failed)+t.failed(f.Failed))))
	}
}

// title names the rule of an attempt, for one of its failures.
func (w wording) title(a Attempt, failure int) string {
	title := a.String()
	if a.For != nil {
		title = "for " + w.triple(*a.For) + ": " + title
	}
	if a.Template != "" {
		title += " makes " + a.Template
	}
	if len(a.Failures) > 1 {
		title += fmt.Sprintf(" (way %d of %d)", failure+1, len(a.Failures))
	}
	return title
}

func failsAt(p Premise) string {
	if p.At.Line == 0 {
		return "fails: "
	}
	return "fails at " + p.At.String() + ": "
}
