package ground

import "slices"

// A clause demands that one of its literals be true. It watches its first two:
// while neither is false it implies nothing, so it is visited only when one of
// them turns false, and backtracking costs it nothing.
type clause struct {
	literals []literal
	resume   int32 // where among the others the last look for a watch ended
	glue     int32 // of a learnt clause: how many levels it joined; fewer is better
	dropped  bool  // its watches are removed as they are met
}

type watch struct {
	clause *clause
	// witness is another literal of the clause. If it is true, the clause need
	// not be fetched from memory.
	witness literal
}

// require takes back all guesses and adds a clause. It may reorder literals
// but does not keep them. It returns nil if there was nothing to store.
func (s *search) require(literals []literal) *clause {
	s.backtrack(0)
	slices.Sort(literals)
	literals = slices.Compact(literals)
	for i, l := range literals {
		if s.values[l] == True || i > 0 && literals[i-1] == l.negated() {
			return nil
		}
	}
	literals = slices.DeleteFunc(literals, func(l literal) bool { return s.values[l] == False })
	switch len(literals) {
	case 0:
		s.impossible = true
	case 1:
		s.set(literals[0], nil)
	default:
		return s.attach(literals)
	}
	return nil
}

// attach stores a copy of literals as a clause that watches the first two.
func (s *search) attach(literals []literal) *clause {
	c := &clause{literals: slices.Clone(literals)}
	first, second := literals[0], literals[1]
	s.watches[first] = append(s.watches[first], watch{c, second})
	s.watches[second] = append(s.watches[second], watch{c, first})
	return c
}

// propagateClauses sets each literal that is the last hope of a clause. It
// returns a clause that has no hope left, if it meets one.
func (s *search) propagateClauses() *clause {
	for ; s.done < len(s.trail); s.done++ {
		if conflict := s.visitWatchers(s.trail[s.done].negated()); conflict != nil {
			return conflict
		}
	}
	return nil
}

func (s *search) visitWatchers(falsified literal) *clause {
	watches := s.watches[falsified]
	kept := watches[:0]
	for i, w := range watches {
		if s.values[w.witness] == True {
			kept = append(kept, w)
			continue
		}
		c := w.clause
		if c.dropped {
			continue
		}
		other := c.literals[0] ^ c.literals[1] ^ falsified
		c.literals[0], c.literals[1] = other, falsified
		if s.values[other] != True && s.moveWatch(c) {
			continue
		}
		kept = append(kept, watch{c, other})
		switch s.values[other] {
		case Undefined:
			s.set(other, c)
		case False:
			s.watches[falsified] = append(kept, watches[i+1:]...)
			return c
		}
	}
	s.watches[falsified] = kept
	return nil
}

// moveWatch replaces the second watch of c by a literal that is not false, if
// there is one. It goes round from where it last stopped: starting at the front
// each time would make a long clause quadratic.
func (s *search) moveWatch(c *clause) bool {
	others, at := c.literals[2:], int(c.resume)
	for range others {
		if l := others[at]; s.values[l] != False {
			c.literals[1], others[at] = l, c.literals[1]
			c.resume = int32(at)
			s.watches[l] = append(s.watches[l], watch{c, c.literals[0]})
			return true
		}
		if at++; at == len(others) {
			at = 0
		}
	}
	return false
}
