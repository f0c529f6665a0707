package ground

import (
	"context"
	"math/bits"
	"slices"
)

// A search finds answer sets by conflict-driven clause learning. It guesses a
// literal (order.go), draws the consequences (clauses.go, loops.go), and from
// each contradiction learns a clause that undoes the guess to blame (learn.go).
// Clauses and assumptions may be added between calls of solve; what was learnt
// stays.
type search struct {
	values  []Truth // by literal
	origins []origin
	trail   []literal // the true literals, in the order in which they were set
	levels  []int     // where each guess starts on the trail
	done    int       // how much of the trail the clauses have seen

	watches    [][]watch // by literal: the clauses to visit when it turns false
	loops      *loopCheck
	order      order
	learner    learner
	impossible bool // the clauses have no model

	assumptions []literal // the first guesses, one level each
	wishes      []literal // the next guesses, each tried once
}

// An origin says why an atom has its value.
type origin struct {
	reason *clause // all its literals but the atom's own were false; nil for a guess
	level  int32   // how many guesses stood at the time
}

func newSearch(p *Program) *search {
	c := complete(p)
	s := &search{
		values:  slices.Repeat([]Truth{Undefined}, 2*c.atoms),
		origins: make([]origin, c.atoms),
		trail:   make([]literal, 0, c.atoms),
		watches: make([][]watch, 2*c.atoms),
		order:   newOrder(c.atoms),
		learner: learner{seen: make([]bool, c.atoms), limit: firstLimit},
	}
	s.loops = newLoopCheck(s, c)
	c.emit(func(literals ...literal) { s.require(literals) })
	return s
}

// restartUnit is the number of conflicts in the shortest run between restarts.
const restartUnit = 100

// solve reports whether there is an answer set in which the assumptions hold.
// If there is, the values are one.
func (s *search) solve(ctx context.Context) (bool, error) {
	run, patience := uint(1), restartUnit
	for !s.impossible {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if conflict := s.propagate(); conflict != nil {
			s.learnFrom(conflict)
			patience--
			continue
		}
		if patience <= 0 {
			run++
			patience = restartUnit * luby(run)
			s.backtrack(len(s.assumptions))
		}
		l, more := s.nextGuess()
		if !more || s.values[l] == False {
			return !more, nil
		}
		s.levels = append(s.levels, len(s.trail))
		if s.values[l] == Undefined {
			s.set(l, nil)
		}
	}
	return false, nil
}

// luby returns term i, from 1, of the series 1 1 2 1 1 2 4 1 1 2 1 1 2 4 8 …
func luby(i uint) int {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(i)-1) - 1
	}
	return int(i+1) / 2
}

// propagate sets every literal that the trail implies. It returns a clause
// whose literals are all false, if it meets one.
func (s *search) propagate() *clause {
	for {
		if conflict := s.propagateClauses(); conflict != nil || s.loops == nil {
			return conflict
		}
		if conflict := s.loops.propagate(); conflict != nil || s.done == len(s.trail) {
			return conflict
		}
	}
}

// nextGuess reports false if every atom has a value. Only an assumption can be
// a literal that has one already.
func (s *search) nextGuess() (literal, bool) {
	if len(s.levels) < len(s.assumptions) {
		return s.assumptions[len(s.levels)], true
	}
	for len(s.wishes) > 0 {
		l := s.wishes[0]
		if s.wishes = s.wishes[1:]; s.values[l] == Undefined {
			return l, true
		}
	}
	return s.order.pick(s.values)
}

func (s *search) set(l literal, reason *clause) {
	s.values[l], s.values[l.negated()] = True, False
	s.origins[l.atom()] = origin{reason, int32(len(s.levels))}
	s.trail = append(s.trail, l)
}

func (s *search) level(l literal) int { return int(s.origins[l.atom()].level) }

// backtrack keeps at most the given number of guesses, and what they imply.
func (s *search) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	kept := s.levels[level]
	for _, l := range s.trail[kept:] {
		s.values[l], s.values[l.negated()] = Undefined, Undefined
		s.order.release(l)
	}
	if s.loops != nil {
		s.loops.undo(kept)
	}
	s.trail, s.levels, s.done = s.trail[:kept], s.levels[:level], kept
}

// assume narrows the search to the answer sets in which l holds.
func (s *search) assume(l literal) {
	s.backtrack(len(s.assumptions))
	s.assumptions = append(s.assumptions, l)
}

// retract takes back the last assumption and returns it.
func (s *search) retract() literal {
	last := len(s.assumptions) - 1
	l := s.assumptions[last]
	s.assumptions = s.assumptions[:last]
	s.backtrack(last)
	return l
}

// wish makes the next answer set likely to hold many of the literals.
func (s *search) wish(literals []literal) {
	s.backtrack(len(s.assumptions))
	s.wishes = literals
	for _, l := range literals {
		s.order.prefer(l)
	}
}
