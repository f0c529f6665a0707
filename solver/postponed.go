package solver

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/solver/internal/ground"
)

// postponed is the part of a program that cannot be grounded under stable
// semantics, because it depends on a selection of undefined facts: an aggregate
// has another value in each answer set. It is solved once for each of them.
type postponed struct {
	agenda
	predicates map[string]bool
}

func (l *postponed) add(c component) {
	l.components = append(l.components, component{rules: c.rules, watches: c.watches})
	for _, r := range c.rules {
		l.predicates[r.Head.Predicate] = true
	}
}

func (s *solver) mustPostpone(later *postponed, rules ...*datalog.Rule) bool {
	if !s.stable || !s.partial {
		return false
	}
	for name, l := range predicatesRead(rules) {
		_, selects := l.(datalog.External)
		if p := s.predicates[name]; later.predicates[name] || selects && p != nil && p.isOpen() {
			return true
		}
	}
	return false
}

// inputs returns the predicates that the postponed rules read and do not define,
// and whether those rules can lack an answer set.
func (l *postponed) inputs() (names []string, mayFail bool) {
	read := map[string]bool{}
	for name := range predicatesRead(l.constraints) {
		read[name] = true
	}
	for _, c := range l.components {
		heads := map[string]bool{}
		for _, r := range c.rules {
			heads[r.Head.Predicate] = true
		}
		for name, literal := range predicatesRead(c.rules) {
			_, negated := literal.(datalog.Negation)
			read[name], mayFail = true, mayFail || negated && heads[name]
		}
	}
	maps.DeleteFunc(read, func(name string, _ bool) bool { return l.predicates[name] })
	return slices.Sorted(maps.Keys(read)), mayFail || len(l.constraints) > 0
}

// solveInEachAnswerSet gives the postponed predicates the facts that they have in
// every answer set. Where the postponed rules have no model, it rules out the
// answer sets of the residual program that led there.
func (s *solver) solveInEachAnswerSet(ctx context.Context, later postponed) error {
	inputs, mayFail := later.inputs()
	atoms := s.atomsOf(s.openAmong(inputs, always))
	var common map[string]*predicate // nil until there is an answer set
	var refuted [][]bool
	var failure error
	err := ground.AnswerSets(ctx, s.residual.program, atoms, func(holds []bool) bool {
		branch, err := s.solveGiven(ctx, later.agenda, inputs, holds)
		if errors.Is(err, ErrNoAnswerSet) {
			refuted = append(refuted, slices.Clone(holds))
			return true
		}
		if failure = err; err != nil {
			return false
		}
		maps.DeleteFunc(branch, func(name string, _ *predicate) bool { return !later.predicates[name] || !s.keeps(name) })
		var someLeft bool
		common, someLeft = intersect(common, branch)
		return someLeft || mayFail
	})
	if err = cmp.Or(failure, err); err != nil {
		return err
	}
	if common == nil {
		return ErrNoAnswerSet
	}
	maps.Copy(s.predicates, common)
	for _, holds := range refuted {
		s.residual.forbid(atoms, holds)
	}
	return nil
}

func always(string) bool { return true }

// solveGiven solves an agenda, given which undefined facts of its inputs hold.
func (s *solver) solveGiven(ctx context.Context, todo agenda, inputs []string, holds []bool) (map[string]*predicate, error) {
	branch := &solver{run: s.run, predicates: map[string]*predicate{}, stable: true, residual: newGrounder()}
	for _, name := range inputs {
		if p := s.predicates[name]; p != nil {
			branch.predicates[name] = new(*p)
		}
	}
	assign(branch.openAmong(inputs, always), holds, ground.False)
	defer s.derived.Store(s.derived.Load()) // the limit is for one answer set, not for their sum
	return branch.predicates, branch.solve(ctx, todo)
}

// intersect keeps the true facts of next that are also in common, unless that
// is nil. It returns next, and whether any fact is left.
func intersect(common, next map[string]*predicate) (_ map[string]*predicate, someLeft bool) {
	for name, p := range next {
		p.settle(p.certain)
		if common != nil {
			p.settle(sharedRows(common[name].certain, p.certain))
		}
		someLeft = someLeft || p.certain.Len() > 0
	}
	return next, someLeft
}

// forbid rules out the answer sets in which exactly the given atoms hold.
func (g *grounder) forbid(atoms []ground.Atom, holds []bool) {
	var positive, negative []ground.Atom
	for i, atom := range atoms {
		if holds[i] {
			positive = append(positive, atom)
		} else {
			negative = append(negative, atom)
		}
	}
	g.program.AddConstraint(positive, negative)
}
