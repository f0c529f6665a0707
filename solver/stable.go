package solver

import (
	"context"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/solver/internal/ground"
)

// Every answer set agrees with the well-founded model on what is true and false.
// So only the residual program is searched: the instances whose head is
// undefined, less the literals that are true.

// addToResidual adds the instances of a unit that has just been decided.
func (s *solver) addToResidual(ctx context.Context, u unit) error {
	for _, p := range u.predicates {
		s.residual.declare(p)
	}
	return s.residual.addRules(ctx, s.run, u.rules...)
}

// intersectAnswerSets makes the undefined facts true that hold in every answer set.
func (s *solver) intersectAnswerSets(ctx context.Context, later postponed) error {
	open := s.openAmong(slices.Sorted(maps.Keys(s.predicates)), s.keeps)
	if len(later.components)+len(later.constraints) > 0 {
		if err := s.solveInEachAnswerSet(ctx, later); err != nil {
			return err
		}
	}
	holds, satisfiable, err := ground.Cautious(ctx, s.residual.program, s.atomsOf(open))
	if err != nil {
		return err
	}
	if !satisfiable {
		return ErrNoAnswerSet
	}
	assign(open, holds, ground.Undefined)
	return nil
}

// openAmong returns the named predicates that are wanted and have undefined facts.
func (s *solver) openAmong(names []string, wanted func(string) bool) []*predicate {
	var open []*predicate
	for _, name := range names {
		if p := s.predicates[name]; p != nil && p.isOpen() && wanted(name) {
			open = append(open, p)
		}
	}
	return open
}

// atomsOf lists the atoms of the predicates' undefined facts.
func (s *solver) atomsOf(open []*predicate) []ground.Atom {
	var atoms []ground.Atom
	for _, p := range open {
		for row := range p.undefined.Len() {
			atoms = append(atoms, s.residual.first[p]+ground.Atom(row))
		}
	}
	return atoms
}

// assign makes the undefined facts true that hold, in the order of atomsOf, and
// gives the others the value otherwise.
func assign(open []*predicate, holds []bool, otherwise ground.Truth) {
	for _, p := range open {
		own := holds[:p.undefined.Len()]
		holds = holds[len(own):]
		p.decide(func(row int) ground.Truth {
			if own[row] {
				return ground.True
			}
			return otherwise
		})
	}
}
