package ground

import (
	"math"
	"slices"
)

// sources finds unfounded sets as rules get blocked.
//
// Each atom on a positive loop points to a source: a rule for it that is not
// blocked, and whose positive atoms on the same loop have sources and lower
// ranks. Sources therefore form no cycle, and prove that the atom can still be
// derived. When a source is blocked, only the atoms that rested on it look for
// new ones. Those that find none are an unfounded set.
//
// Unblocking a rule spoils no source, so a search need not undo any.
type sources struct {
	program *Program
	model   partialModel
	loop    []int32     // by atom: see positiveLoops
	rules   index[Atom] // the rules for an atom on a loop
	feeds   index[Atom] // the rules for the same loop that need an atom

	atoms   []foundation
	missing []int32 // by rule: the atoms of its loop that it needs and that have no source

	shaken []Atom // have a source that may no longer be one
	lost   []Atom // have none, and are not known to be false
	queue  []Atom // scratch for adopt
}

type foundation struct {
	rank   int
	source ruleID // or noSource, or settled
	cursor int32  // where in its rules the next search for a source begins
	listed bool   // in lost
}

const (
	noSource ruleID = -1
	settled  ruleID = -2 // true for good
)

// newSources watches the loops among the atoms that m leaves undefined. It
// returns nil if there are none.
func newSources(p *Program, m partialModel) *sources {
	loop := positiveLoops(p, m)
	if loop == nil {
		return nil
	}
	s := &sources{program: p, model: m, loop: loop, atoms: make([]foundation, p.atoms), missing: make([]int32, len(p.rules))}
	var rules []ruleID
	for head, r := range p.definitions {
		if loop[head] != 0 && !m.blocked(r) {
			rules = append(rules, r)
		}
	}
	s.rules = p.indexByHead(rules)
	s.feeds = newIndex(p.atoms, func(yield func(Atom, ruleID) bool) {
		for _, r := range rules {
			for _, l := range p.body(r) {
				if s.internal(r, l) && !yield(l.atom(), r) {
					return
				}
			}
		}
	})
	for _, r := range s.feeds.rules {
		s.missing[r]++
	}
	for a := range Atom(p.atoms) {
		s.atoms[a].source = noSource
		s.reopen(a)
	}
	return s
}

// internal reports whether l, in the body of r, needs an atom of the head's loop.
func (s *sources) internal(r ruleID, l literal) bool {
	return l.positive() && s.loop[l.atom()] == s.loop[s.program.head(r)]
}

// block notes that the body of r has become false. A false atom keeps its
// source: the two can only be undone together.
func (s *sources) block(r ruleID) {
	if head := s.program.head(r); s.atoms[head].source == r && s.model.truthOf(head) != False {
		s.shaken = append(s.shaken, head)
	}
}

// settle notes that a has been derived and will stay true.
func (s *sources) settle(a Atom) {
	if f := &s.atoms[a]; f.source != noSource {
		f.source, f.rank = settled, 0
	}
}

// reopen notes that a may not be false, and so needs a source if it is on a loop.
func (s *sources) reopen(a Atom) {
	if f := &s.atoms[a]; s.loop[a] != 0 && f.source == noSource && !f.listed {
		f.listed = true
		s.lost = append(s.lost, a)
	}
}

// unfounded returns the atoms on loops that are not false but can no longer be
// derived. The slice is valid until the next change to s.
func (s *sources) unfounded() []Atom {
	for len(s.shaken) > 0 {
		a := s.shaken[len(s.shaken)-1]
		s.shaken = s.shaken[:len(s.shaken)-1]
		s.replaceOrDrop(a)
	}
	for _, a := range s.lost {
		if s.needsSource(a) {
			if r, ok := s.search(a, math.MaxInt); ok {
				s.adopt(a, r)
			}
		}
	}
	s.spread()
	s.lost = slices.DeleteFunc(s.lost, func(a Atom) bool {
		s.atoms[a].listed = s.needsSource(a)
		return !s.atoms[a].listed
	})
	return s.lost
}

func (s *sources) needsSource(a Atom) bool {
	return s.atoms[a].source == noSource && s.model.truthOf(a) != False
}

func (s *sources) usable(r ruleID) bool { return s.missing[r] == 0 && !s.model.blocked(r) }

// replaceOrDrop gives a another source of no higher rank, which spares all that
// rests on it. Failing that, a loses its source and shakes those atoms in turn.
func (s *sources) replaceOrDrop(a Atom) {
	f := &s.atoms[a]
	if f.source == noSource || f.source == settled {
		return
	}
	if r, ok := s.search(a, f.rank); ok {
		f.source = r
		return
	}
	f.source = noSource
	s.reopen(a)
	for _, r := range s.feeds.at(a) {
		s.missing[r]++
		if head := s.program.head(r); s.atoms[head].source == r {
			s.shaken = append(s.shaken, head)
		}
	}
}

// search returns a usable rule for a of at most the given rank. It goes round
// from where it last stopped, so as not to pass the same blocked rules each time.
func (s *sources) search(a Atom, maxRank int) (ruleID, bool) {
	rules, f := s.rules.at(a), &s.atoms[a]
	for range rules {
		if r := rules[f.cursor]; s.usable(r) && s.rank(r) <= maxRank {
			return r, true
		}
		if f.cursor++; int(f.cursor) == len(rules) {
			f.cursor = 0
		}
	}
	return noSource, false
}

// rank returns the rank that r would give its head.
func (s *sources) rank(r ruleID) int {
	rank := 0
	for _, l := range s.program.body(r) {
		if s.internal(r, l) {
			rank = max(rank, s.atoms[l.atom()].rank+1)
		}
	}
	return rank
}

func (s *sources) adopt(a Atom, r ruleID) {
	s.atoms[a].source, s.atoms[a].rank = r, s.rank(r)
	s.queue = append(s.queue, a)
}

// spread passes newly adopted sources on to the atoms that waited for them,
// breadth first, which keeps chains of sources short.
func (s *sources) spread() {
	for next := 0; next < len(s.queue); next++ {
		for _, r := range s.feeds.at(s.queue[next]) {
			s.missing[r]--
			if head := s.program.head(r); s.usable(r) && s.needsSource(head) {
				s.adopt(head, r)
			}
		}
	}
	s.queue = s.queue[:0]
}
