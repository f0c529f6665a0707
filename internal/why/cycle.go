package why

import "github.com/sparql2dl/sparql2dl/internal/why/search"

// explainOpen explains a triple that the well-founded model leaves undefined.
func (x *explainer) explainOpen(e *Explanation, goal quad) {
	e.Verdict = Undefined
	e.Steps, e.Cycle = x.cycle(goal)
	if x.Program.Settings.Stable {
		e.Verdict, e.Remarks = Missing, []string{notInEveryAnswerSet}
		if e.Cycle > 0 {
			e.Remarks = append(e.Remarks, "It depends on a cycle through negation. Whether any answer set has it was not computed.")
		}
	}
}

// cycle follows undefined premises until a triple comes round again, and
// returns the steps and the number of that triple's.
//
// An undefined triple has a derivation in which some premises are undefined.
// Taking a lowest one makes each positive premise lower than its step, so the
// way can only come round through a negation.
func (x *explainer) cycle(goal quad) ([]*Step, int) {
	var steps []*Step
	numbers := map[quad]int{goal: 1}
	for fact := x.Prove(goal[:], search.Possible); fact != nil && !x.stopped(); {
		step, findings := x.step(fact)
		step.Height = 0
		next, premise := firstUndefined(findings, step.Premises)
		if next == nil {
			break
		}
		steps = append(steps, step)
		if premise.Step = numbers[quad(next.Args)]; premise.Step > 0 {
			return steps, premise.Step
		}
		premise.Step = len(steps) + 1
		numbers[quad(next.Args)] = premise.Step
		if fact = next; next.By == nil {
			fact = x.Prove(next.Args, search.Possible)
		}
	}
	return nil, 0 // under stable semantics, where what every answer set has may block the way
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
