package native

import (
	"time"

	"github.com/sparql2dl/sparql2dl/internal/data/store"
	"github.com/sparql2dl/sparql2dl/source"
)

// A Model is the result of solving a program.
type Model struct {
	// Predicates has those in [Config.Keep].
	Predicates map[string]Facts
	// Total says that the well-founded model leaves no fact of any predicate undefined.
	Total bool
	// Stats has an entry for each rule with a body, in the order of evaluation,
	// if [Config.Stats] asked for them.
	Stats []RuleStats
}

// Facts are what a model holds of one predicate.
type Facts struct {
	True, Undefined *store.Table
}

// True returns the true facts of a predicate or, under stable semantics, those
// that hold in every answer set.
func (m *Model) True(predicate string) *store.Table {
	if facts, ok := m.Predicates[predicate]; ok {
		return facts.True
	}
	return store.NewTable(0, nil)
}

// Undefined returns the facts that the well-founded model leaves open and that
// are not in [Model.True]. Under stable semantics, a predicate that depends on a
// selection of such facts is solved in each answer set only, and has none.
func (m *Model) Undefined(predicate string) *store.Table {
	if facts, ok := m.Predicates[predicate]; ok {
		return facts.Undefined
	}
	return store.NewTable(0, nil)
}

// RuleStats say what evaluating one rule took.
type RuleStats struct {
	Origin    source.Span
	Predicate string // of the head; empty for a constraint
	Time      time.Duration
	Rounds    int64 // the rounds in which it ran
	Facts     int64 // the new facts that it derived
}

// A Host is a solver.Library that keeps the terms and the facts itself, as the
// engine does. The solver works in its dictionary and hands it the model.
type Host interface {
	Config() Config
	Receive(*Model)
}
