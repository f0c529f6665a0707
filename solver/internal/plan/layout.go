package plan

import "slices"

// Repeated rows are dropped on the way if each would cost this much later on,
// or, in case the estimates are wrong, if this many expansions are still to come.
const (
	thinAboveWork       = 24
	thinAboveExpansions = 3
)

// A frame names the columns of the rows that pass between two steps. It has
// only the variables that are still needed.
type frame []Term

// layOut turns an order into steps.
func layOut(q *Query, o order) *Plan {
	stages := stagesOf(q, o)
	if len(stages) == 0 {
		return &Plan{First: &Step{Operation: &Pass{}, Output: operands(q.Head, nil, nil)}, Distinct: true}
	}
	stages, frames := foldWitnesses(stages, framesOf(q, stages))
	p := &Plan{Distinct: true}
	work, expansions := 1.0, 0 // of the steps laid out so far, which are the later ones
	for i, s := range slices.Backward(stages) {
		in, out := frames[i], frames[i+1]
		expands := s.expands(out)
		repeats := s.repeats(in, out, expands)
		thin := repeats && (work > thinAboveWork || expansions >= thinAboveExpansions)
		p.First = s.steps(in, out, Step{Thin: thin, Next: p.First})
		if expands {
			p.Driver, p.Work = nil, work
			if _, ok := p.First.Operation.(*Expand); ok {
				p.Driver = p.First
			}
			expansions++
		}
		p.Distinct = p.Distinct && !repeats
		work = min(s.cost+max(s.fanOut, 0.1)*work, mostRows)
	}
	return p
}

// framesOf returns the frame before each stage, and then the head.
func framesOf(q *Query, stages []stage) []frame {
	lastUse := make([]int, q.Variables)
	for i, s := range stages {
		for _, g := range s.goals {
			for v := range g.mentions {
				lastUse[v] = i
			}
		}
	}
	for v := range variablesOf(q.Head) {
		lastUse[v] = len(stages)
	}
	frames := make([]frame, len(stages)+1)
	for i, s := range stages[:len(stages)-1] {
		frames[i+1] = slices.DeleteFunc(frames[i].with(s.fresh), func(t Term) bool { return lastUse[t.value] <= i })
	}
	frames[len(stages)] = q.Head
	return frames
}

func (f frame) has(v int) bool { return slices.Contains(f, Variable(v)) }

func (f frame) with(variables []int) frame {
	longer := append(make(frame, 0, len(f)+len(variables)), f...)
	for _, v := range variables {
		longer = append(longer, Variable(v))
	}
	return longer
}

// expands reports whether s can give more than one row for a row.
func (s stage) expands(out frame) bool {
	return s.witness == nil && (len(s.goals) > 1 || slices.ContainsFunc(s.fresh, out.has))
}

// repeats reports whether s can make equal rows out of different ones: it drops
// a variable, or enumerates a column that it does not keep.
func (s stage) repeats(in, out frame, expands bool) bool {
	for _, g := range s.goals {
		for v := range g.mentions {
			if !out.has(v) && (expands || in.has(v)) {
				return true
			}
		}
		if expands && slices.Contains(g.Args, Wildcard()) {
			return true
		}
	}
	return false
}
