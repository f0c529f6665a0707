package ground

import (
	"context"
	"slices"
)

// AnswerSets calls yield once for each way in which an answer set of p can
// assign the atoms of projection, until yield returns false. yield may keep
// its argument. Memory does not grow with the number of answer sets.
func AnswerSets(ctx context.Context, p *Program, projection []Atom, yield func(holds []bool) bool) error {
	res, err := reduce(ctx, p, projection)
	if res == nil || err != nil {
		return err
	}
	current := res.certain(projection)
	var wheels []*enumerator
	for i := range res.parts {
		e := &enumerator{search: newSearch(&res.parts[i].Program), asked: res.parts[i].asked, current: current}
		if found, err := e.complete(ctx); !found || err != nil {
			return err
		}
		if len(e.asked) > 0 {
			wheels = append(wheels, e)
		}
	}
	for yield(slices.Clone(current)) {
		if more, err := turn(ctx, wheels); !more || err != nil {
			return err
		}
	}
	return nil
}

// turn goes to the next combination of the parts' answers, as an odometer does.
func turn(ctx context.Context, wheels []*enumerator) (bool, error) {
	for _, wheel := range wheels {
		if found, err := wheel.next(ctx); found || err != nil {
			return found, err
		}
		if _, err := wheel.complete(ctx); err != nil {
			return false, err
		}
	}
	return false, nil
}

// An enumerator walks depth first through the answers of one part. Its path is
// the search's assumptions, one for each question in order. Unlike a clause
// against each answer found, that does not slow the search as it goes on.
type enumerator struct {
	search  *search
	asked   []question
	flipped []bool // by assumption: its opposite has been explored
	current []bool // where the answers are written
}

// complete extends the path to a whole answer, if it can.
func (e *enumerator) complete(ctx context.Context) (bool, error) {
	if found, err := e.search.solve(ctx); !found || err != nil {
		return false, err
	}
	for _, q := range e.asked {
		e.current[q.position] = e.search.values[holds(q.atom)] == True
	}
	for _, q := range e.asked[len(e.flipped):] {
		l := fails(q.atom)
		if e.current[q.position] {
			l = holds(q.atom)
		}
		e.search.assume(l)
		e.flipped = append(e.flipped, false)
	}
	return true, nil
}

// next moves to the next answer. After the last one the path is empty again.
func (e *enumerator) next(ctx context.Context) (bool, error) {
	for len(e.flipped) > 0 {
		last := len(e.flipped) - 1
		l := e.search.retract()
		if e.flipped[last] {
			e.flipped = e.flipped[:last]
			continue
		}
		e.search.assume(l.negated())
		e.flipped[last] = true
		if found, err := e.complete(ctx); found || err != nil {
			return found, err
		}
	}
	return false, nil
}
