package solver

import "github.com/sparql2dl/sparql2dl/internal/store"

// A Model is the result of solving a program. It has the predicates in [Config.Keep].
type Model struct {
	predicates map[string]*predicate
	total      bool
	stats      []RuleStats
}

func (s *solver) model() *Model {
	for name := range s.predicates {
		if !s.keeps(name) {
			delete(s.predicates, name)
		}
	}
	m := &Model{predicates: s.predicates, total: !s.partial}
	for _, t := range s.tallies {
		m.stats = append(m.stats, t.RuleStats)
	}
	return m
}

// True returns the true facts of a predicate or, under stable semantics, those
// that hold in every answer set.
func (m *Model) True(predicate string) *store.Table {
	if p := m.predicates[predicate]; p != nil {
		return p.certain
	}
	return store.NewTable(0, nil)
}

// Undefined returns the facts that the well-founded model leaves open and that
// are not in [Model.True]. Under stable semantics, a predicate that depends on a
// selection of such facts is solved in each answer set only, and has none.
func (m *Model) Undefined(predicate string) *store.Table {
	if p := m.predicates[predicate]; p != nil {
		return p.undefined
	}
	return store.NewTable(0, nil)
}

// Total reports whether the well-founded model leaves no fact of any predicate undefined.
func (m *Model) Total() bool { return m.total }

// Stats returns an entry for each rule with a body, in the order of evaluation,
// if [Config.Stats] asked for them.
func (m *Model) Stats() []RuleStats { return m.stats }
