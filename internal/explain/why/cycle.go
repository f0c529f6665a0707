package why

import "github.com/sparql2dl/sparql2dl/internal/explain/why/search"

// explainOpen explains a triple that the well-founded model leaves undefined.
func (x *explainer) explainOpen(e *Explanation, goal quad) {
	e.Verdict = Undefined
	x.followUndefined(e, goal)
	if x.Program.Settings.Stable {
		e.Verdict, e.Remarks = Missing, []string{notInEveryAnswerSet}
		if e.Cycle == 0 { // what every answer set has can block the way
			e.Steps = nil
			return
		}
		e.Remarks = append(e.Remarks, "It depends on a cycle through negation. Whether any answer set has it was not computed.")
	}
}

// followUndefined adds a step for one undefined premise after another, until a
// triple comes round again.
//
// An undefined triple has a derivation in which some premises are undefined.
// Taking a lowest one makes each positive premise lower than its step, so the
// way can only come round through a negation.
func (x *explainer) followUndefined(e *Explanation, goal quad) {
	numbers, link := map[quad]int{}, &Premise{}
	for fact := x.Prove(goal[:], search.Possible); fact != nil && !x.stopped(); {
		if link.Step = numbers[quad(fact.Args)]; link.Step > 0 {
			e.Cycle = link.Step
			return
		}
		step, findings := x.step(fact)
		if step.By == ByData {
			e.Remarks = append(e.Remarks, spellTriple(x.short, step.Triple)+" is undefined on the server that has its graph.")
			return
		}
		e.Steps = append(e.Steps, step)
		link.Step, numbers[quad(fact.Args)] = len(e.Steps), len(e.Steps)
		if fact, link = firstUndefined(findings, step.Premises); fact != nil && fact.By == nil {
			fact = x.Prove(fact.Args, search.Possible)
		}
	}
}

// firstUndefined returns the first undefined triple, inside absences too, and its premise.
func firstUndefined(findings []finding, premises []Premise) (*search.Fact, *Premise) {
	for i, f := range findings {
		if f.Undefined && f.Kind == IsTriple {
			return f.fact, &premises[i]
		}
		if fact, premise := firstUndefined(f.match, premises[i].Match); fact != nil {
			return fact, premise
		}
	}
	return nil, nil
}
