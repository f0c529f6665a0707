package plan

import "slices"

// witnessAbove is the number of matches for a row from which it pays to search
// row by row, so as to stop at the first one that will do.
const witnessAbove = 64

// foldWitnesses makes one stage of a wide expansion and the checks after it, if
// nothing else needs the variables that it binds. In
//
//	beaten(X) :- score(X, S), score(_, T), T > S.
//
// one T for each S is enough.
func foldWitnesses(stages []stage, frames []frame) ([]stage, []frame) {
	for first := 1; first < len(stages); first++ {
		end := witnessEnd(stages, frames, first)
		if end < 0 {
			continue
		}
		folded := stage{estimate: estimate{fanOut: 1, cost: witnessAbove}, witness: &Step{Operation: &Found{}}}
		for i := end - 1; i >= first; i-- {
			folded.goals = append(folded.goals, stages[i].goals...)
			folded.witness = stages[i].steps(frames[i], frames[i+1], Step{Hasty: true, Next: folded.witness})
		}
		stages, frames = slices.Replace(stages, first, end, folded), slices.Delete(frames, first+1, end)
	}
	return stages, frames
}

// witnessEnd returns the stage after the last that needs a variable of the
// first, or -1 if those stages cannot be folded or are not worth it.
func witnessEnd(stages []stage, frames []frame, first int) int {
	s := stages[first]
	if s.fanOut < witnessAbove || len(frames[first]) == 0 || !s.expands(frames[first+1]) {
		return -1
	}
	for end := first + 1; end <= len(stages); end++ {
		if !slices.ContainsFunc(s.fresh, frames[end].has) {
			return end
		}
		if end == len(stages) || stages[end].expands(frames[end+1]) {
			break
		}
	}
	return -1
}
