package solver

import (
	"context"

	"github.com/sparql2dl/sparql2dl/solver/internal/ground"
)

// solveWellFounded solves a unit that has negation inside, or reads undefined facts.
//
// The fixpoint that takes every doubtful literal to hold gives the possible
// facts; all others are false. The rules' instances over those facts are a
// propositional program, and its well-founded model says which of them are true,
// undefined or false after all. Ordered semantics then decides the undefined ones.
func (s *solver) solveWellFounded(ctx context.Context, c component, u unit) error {
	before := s.derived.Load()
	err := s.guardedFixpoint(ctx, u, nil, c.watches)
	if s.ordered && c.watches != nil && isRunaway(err) {
		return s.solveByDeepening(ctx, c, before, err)
	}
	if err != nil {
		return err
	}
	return s.decideUnit(ctx, u)
}

// decideUnit gives each possible fact of a unit its truth value.
func (s *solver) decideUnit(ctx context.Context, u unit) error {
	g := newGrounder()
	for _, p := range u.predicates {
		first := g.declare(p)
		for row := range p.growth.facts {
			g.program.AddRule(first+ground.Atom(row), nil, nil)
		}
		p.growth = &growth{} // frees the set
	}
	if err := g.addRules(ctx, s.run, u.rules...); err != nil {
		return err
	}
	decide := ground.WellFounded
	if s.ordered {
		decide = ground.Ordered
	}
	truth, err := decide(ctx, g.program)
	if err != nil {
		return err
	}
	open := false
	for _, p := range u.predicates {
		own := truth[g.first[p]:]
		p.decide(func(row int) ground.Truth { return own[row] })
		open = open || p.isOpen()
	}
	s.partial = s.partial || open
	if open && s.stable {
		return s.addToResidual(ctx, u)
	}
	return nil
}
