package ground

import (
	"cmp"
	"slices"
)

// A learner holds the learnt clauses and the scratch space for making more.
type learner struct {
	learnt []*clause
	limit  int // how many there may be before the worse half is forgotten

	seen     []bool // by atom: it is in involved
	involved []Atom // the atoms that took part in the conflict
	lesson   []literal
}

const (
	firstLimit = 2000
	limitStep  = 300
	// longJump is the number of levels from which a jump back counts as long.
	longJump = 100
)

// learnFrom turns a conflict into a clause, jumps back to the first level at
// which that clause implies something, and sets what it implies.
func (s *search) learnFrom(conflict *clause) {
	latest := 0
	for _, l := range conflict.literals {
		latest = max(latest, s.level(l))
	}
	if latest == 0 {
		s.impossible = true
		return
	}
	s.backtrack(latest)
	lesson := s.shorten(s.explain(conflict))
	slices.SortFunc(lesson, func(a, b literal) int { return s.level(b) - s.level(a) })

	var reason *clause
	target := 0
	if len(lesson) > 1 {
		reason, target = s.remember(lesson), s.level(lesson[1])
	}
	if latest-target >= longJump {
		// These guesses had no part in the conflict. Repeating them before each
		// next conflict would be quadratic in the size of a loosely knit program.
		s.order.postpone(s.trail[s.levels[target]:])
	}
	s.order.promote(s.learner.involved)
	s.backtrack(target)
	s.set(lesson[0], reason)
	for _, a := range s.learner.involved {
		s.learner.seen[a] = false
	}
}

// explain replaces the conflict's literals of the current level by their
// reasons, latest first, until only one is left: the first unique implication
// point. It returns the resulting clause, with that literal first.
func (s *search) explain(conflict *clause) []literal {
	t := &s.learner
	t.involved, t.lesson = t.involved[:0], append(t.lesson[:0], 0)
	unexplained, at := 0, len(s.trail)
	for c := conflict; ; c = s.origins[s.trail[at].atom()].reason {
		for _, l := range c.literals {
			if t.seen[l.atom()] || s.level(l) == 0 {
				continue
			}
			t.seen[l.atom()] = true
			t.involved = append(t.involved, l.atom())
			if s.level(l) == len(s.levels) {
				unexplained++
			} else {
				t.lesson = append(t.lesson, l)
			}
		}
		for at--; !t.seen[s.trail[at].atom()]; {
			at--
		}
		if unexplained--; unexplained == 0 {
			t.lesson[0] = s.trail[at].negated()
			return t.lesson
		}
	}
}

// shorten drops the literals that are false only because others of the lesson are.
func (s *search) shorten(lesson []literal) []literal {
	outside := func(l literal) bool { return !s.learner.seen[l.atom()] && s.level(l) > 0 }
	rest := slices.DeleteFunc(lesson[1:], func(l literal) bool {
		reason := s.origins[l.atom()].reason
		return reason != nil && !slices.ContainsFunc(reason.literals, outside)
	})
	return lesson[:1+len(rest)]
}

// remember stores a lesson whose literals are in descending order of level.
func (s *search) remember(lesson []literal) *clause {
	if len(s.learner.learnt) >= s.learner.limit {
		s.forget()
	}
	c := s.attach(lesson)
	for i, l := range lesson {
		if i == 0 || s.level(l) != s.level(lesson[i-1]) {
			c.glue++
		}
	}
	s.learner.learnt = append(s.learner.learnt, c)
	return c
}

// forget drops the worse half of the learnt clauses. One that is the reason of
// a literal lives on as that, unwatched.
func (s *search) forget() {
	t := &s.learner
	slices.SortStableFunc(t.learnt, func(a, b *clause) int {
		return cmp.Or(cmp.Compare(a.glue, b.glue), cmp.Compare(len(a.literals), len(b.literals)))
	})
	half := len(t.learnt) / 2
	for _, c := range t.learnt[half:] {
		c.dropped = true
	}
	t.learnt = slices.Delete(t.learnt, half, len(t.learnt))
	t.limit += limitStep
	for l, watches := range s.watches {
		s.watches[l] = slices.DeleteFunc(watches, func(w watch) bool { return w.clause.dropped })
	}
}
