package solver

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/solver/internal/ground"
)

// A predicate holds the facts of one name.
type predicate struct {
	name string
	// The rows of possible are those of certain and then those of undefined.
	// While the predicate is being solved nothing is certain, and possible grows.
	certain, undefined, possible *store.Table

	growth *growth // set while it is being solved
}

// predicate returns the predicate of an atom. One not met before has no facts.
func (s *solver) predicate(atom datalog.Atom) *predicate {
	p := s.predicates[atom.Predicate]
	if p == nil {
		none := store.NewTable(len(atom.Args), nil)
		p = &predicate{name: atom.Predicate, certain: none, undefined: none, possible: none}
		s.predicates[p.name] = p
	}
	return p
}

// isOpen reports whether some fact of p may be neither true nor false.
func (p *predicate) isOpen() bool { return p.growth != nil || p.undefined.Len() > 0 }

// settle makes the given facts true and all others false.
func (p *predicate) settle(facts *store.Table) {
	p.certain, p.possible, p.growth = facts, facts, nil
	if p.undefined.Len() > 0 {
		p.undefined = store.NewTable(facts.Arity(), nil)
	}
}

// decide gives a truth value to each possible fact that is not certain yet,
// which truthOf knows by its number among those.
func (p *predicate) decide(truthOf func(open int) ground.Truth) {
	arity, known := p.possible.Arity(), p.certain.Len()
	var cells []store.ID
	collect := func(wanted ground.Truth) (count int) {
		for row := range p.possible.Len() {
			truth := ground.True
			if row >= known {
				truth = truthOf(row - known)
			}
			if truth == wanted {
				cells, count = append(cells, p.possible.Row(row)...), count+1
			}
		}
		return count
	}
	certain := collect(ground.True)
	undefined := collect(ground.Undefined)
	p.settle(store.TableOf(arity, certain, cells))
	if undefined > 0 {
		p.undefined = store.TableOf(arity, undefined, cells[certain*arity:])
		p.possible = store.TableOf(arity, certain+undefined, cells)
	}
}
