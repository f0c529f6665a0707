// Package search finds derivations in a Datalog program whose triples are
// already known. The solver says what is true; this says how.
//
// It works backwards from a goal. Each pattern that is asked for gets a table,
// and rules wait on tables for their facts (agenda.go). Work is taken in order
// of the least height that a proof of the goal through it could have, so the
// first derivation of a fact is a lowest one, and nothing is looked at that
// lies further from the goal than its proof is high. A table works only while
// an instance waits for its next fact. The model steers: it picks the next atom
// of a body, binds variables that have few values, cuts off patterns that match
// nothing, and says when a table is full (body.go).
//
// Negations and aggregates need no derivation of the triples they read. They are
// answered by further searches of the same kind that take the model as given.
package search

import (
	"context"
	"errors"
	"math"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/data/native"
	"github.com/sparql2dl/sparql2dl/internal/data/store"
)

// Free stands in a pattern, and as a variable's value, for "any term".
const Free = store.ID(math.MaxUint32)

// A Reading says what to make of undefined triples.
type Reading uint8

// The readings.
const (
	Certain  Reading = iota // an undefined triple satisfies neither an atom nor its negation
	Possible                // it satisfies both
	earlier                 // only the triples of [Defaults.Before] are there
)

// Config is a program and its model.
type Config struct {
	Program   *datalog.Program
	Terms     *store.Dictionary
	Externals func(name string) (native.External, bool)
	// True and Undefined are the facts of triple/4.
	True, Undefined *store.Table
	// Solved has all the facts of some other predicates, to steer by.
	Solved map[string]*store.Table
	// Limit is how many tables, facts and waiting instances the search may make; 0 is any number.
	Limit int64
	// Inert names an external atom that always holds and binds nothing.
	Inert string
	// Defaults is set if the model was chosen by ordered semantics.
	Defaults *Defaults
}

// Defaults let a proof use a rule whose negation held when the rule was applied,
// and no longer does.
type Defaults struct {
	// Before has the triples that are true in the well-founded model.
	Before *store.Table
	// MayFollow reports whether a negated atom of a rule can depend on that rule's head.
	MayFollow func(r *Rule, position int) bool
}

// A Searcher answers questions about one model, and keeps what it has found.
// It is not safe for concurrent use.
type Searcher struct {
	config     Config
	ctx        context.Context
	predicates map[string]*predicate
	agendas    map[level]*agenda
	steps      int
	spent      int64
	err        error
}

// A level is one search. Level 0 derives triples; the others read them off the
// model, and each answers the negations and selections of the one before.
type level struct {
	number  int
	reading Reading
}

// New returns a Searcher whose work ends with ctx.
func New(ctx context.Context, config Config) *Searcher {
	s := &Searcher{config: config, ctx: ctx, predicates: map[string]*predicate{}, agendas: map[level]*agenda{}}
	s.addRules(config.Program.Rules)
	return s
}

// Err returns the first error. Since then, every answer has been worthless.
func (s *Searcher) Err() error { return s.err }

func (s *Searcher) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// ErrLimit says that the search has outgrown [Config.Limit].
var ErrLimit = errors.New("the search has reached its limit")

// spend counts something that the search keeps.
func (s *Searcher) spend() {
	if s.spent++; s.spent == s.config.Limit {
		s.fail(ErrLimit)
	}
}

// stopped counts a step of work, and reports whether to give up.
func (s *Searcher) stopped() bool {
	if s.steps++; s.steps%256 == 0 {
		s.fail(s.ctx.Err())
	}
	return s.err != nil
}

// A Fact is a row of a predicate, with its lowest derivation.
type Fact struct {
	Args []store.ID
	// By is nil for a fact that was read from a file or from the model.
	By *Instance
	// Height counts the rules that derive triples on the longest branch, less
	// those that load files.
	Height int32
	size   int32 // breaks ties, in favour of short paths and small proofs
}

// Prove returns the lowest derivation of a fact of triple/4, or nil if it has none.
func (s *Searcher) Prove(quad []store.ID, reading Reading) *Fact {
	return s.agenda(level{0, reading}).first(s.predicate(datalog.Triple), quad)
}

// Has reports whether a fact of triple/4 matches the pattern.
func (s *Searcher) Has(pattern []store.ID, reading Reading) bool {
	return s.count(pattern, reading) > 0
}

// Triples returns the facts of triple/4 that match the pattern, sorted.
func (s *Searcher) Triples(pattern []store.ID, reading Reading) []*Fact {
	return s.agenda(level{1, reading}).all(s.predicate(datalog.Triple), pattern)
}

// Witness returns a fact that matches the negated atom at a position of an
// instance's body, or nil.
func (s *Searcher) Witness(in *Instance, position int, reading Reading) *Fact {
	l := &in.Rule.body[position]
	return s.agenda(level{1, reading}).first(l.predicate, in.pattern(l.args))
}

// Selected returns the facts that the external atom at a position is handed.
func (s *Searcher) Selected(in *Instance, position int) []*Fact {
	return s.agenda(level{1, Certain}).selected(in, in.Rule.body[position].selections[0])
}

// Starts returns an instance of each rule whose head can match the pattern,
// with only the head's variables bound.
func (s *Searcher) Starts(predicate string, pattern []store.ID) []*Instance {
	var starts []*Instance
	for _, r := range s.predicate(predicate).rulesFor(pattern) {
		if in, ok := s.start(r, pattern); ok {
			starts = append(starts, in)
		}
	}
	return starts
}

// Matches extends an instance over the literals of its body from first up to
// end, in the possible reading of the model, and returns up to so many ways. It
// passes over the literals whose inputs that leaves unbound.
func (s *Searcher) Matches(from *Instance, first, end, most int) []*Instance {
	a := s.agenda(level{1, Possible})
	t := &table{expected: most, queued: notQueued}
	a.advance(t, &Instance{Rule: from.Rule, values: from.values, todo: from.Rule.positions(first, end)})
	a.run(t, most)
	ways := make([]*Instance, len(t.facts))
	for i, fact := range t.facts {
		ways[i] = fact.By
	}
	return ways
}
