package ground

import (
	"context"
	"slices"
)

// Cautious tells for each of the atoms whether it is in every answer set of p.
// If p has no answer set, satisfiable is false and holds is nil.
func Cautious(ctx context.Context, p *Program, of []Atom) (holds []bool, satisfiable bool, err error) {
	res, err := reduce(ctx, p, of)
	if res == nil || err != nil {
		return nil, false, err
	}
	holds = res.certain(of)
	for i := range res.parts {
		certain, satisfiable, err := res.parts[i].cautious(ctx)
		if !satisfiable || err != nil {
			return nil, false, err
		}
		for _, q := range certain {
			holds[q.position] = true
		}
	}
	return holds, true, nil
}

// cautious returns the questions whose atoms are in every answer set.
//
// The candidates are those that have held in every answer set so far. Each
// round demands an answer set that lacks one of them, and wishes for one that
// lacks them all. When there is none, the candidates are certain. So there is
// at most one round for each atom, however many answer sets there are.
func (p *part) cautious(ctx context.Context) (candidates []question, satisfiable bool, err error) {
	s := newSearch(&p.Program)
	candidates = slices.Clone(p.asked)
	var demand *clause
	for {
		found, err := s.solve(ctx)
		if !found || err != nil {
			return candidates, satisfiable, err
		}
		satisfiable = true
		candidates = slices.DeleteFunc(candidates, func(q question) bool { return s.values[holds(q.atom)] == False })
		lacks := make([]literal, len(candidates))
		for i, q := range candidates {
			lacks[i] = fails(q.atom)
		}
		if demand != nil {
			demand.dropped = true // the next one implies it
		}
		demand = s.require(slices.Clone(lacks))
		s.wish(lacks)
	}
}
