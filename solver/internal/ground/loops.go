package ground

import (
	"cmp"
	"slices"
)

// A loopCheck adds to a search what the completion lacks: it makes unfounded
// atoms false. Its reason is the loop formula, which says that an atom of the
// set needs a true body among the rules that do not depend on the set.
type loopCheck struct {
	search  *search
	sources *sources
	bodies  []literal      // by rule: see completion
	rules   index[literal] // the rules for atoms on loops, by the literal of their body
	done    int            // how much of the trail it has seen
	member  []bool         // by atom: scratch for the unfounded set in hand
}

// newLoopCheck returns nil if the program has no positive loop.
func newLoopCheck(s *search, c *completion) *loopCheck {
	k := &loopCheck{search: s, bodies: c.bodies}
	if k.sources = newSources(c.program, k); k.sources == nil {
		return nil
	}
	k.member = make([]bool, c.program.atoms)
	k.rules = newIndex(2*c.atoms, func(yield func(literal, ruleID) bool) {
		for _, r := range k.sources.rules.rules {
			if !yield(c.bodies[r], r) {
				return
			}
		}
	})
	return k
}

func (k *loopCheck) truthOf(a Atom) Truth  { return k.search.values[holds(a)] }
func (k *loopCheck) blocked(r ruleID) bool { return k.search.values[k.bodies[r]] == False }

// propagate makes the unfounded atoms false, or returns a conflict if one is
// true. The clauses must have seen the whole trail.
func (k *loopCheck) propagate() *clause {
	for trail := k.search.trail; k.done < len(trail); k.done++ {
		for _, r := range k.rules.at(trail[k.done].negated()) {
			k.sources.block(r)
		}
	}
	// The unfounded atoms of each loop are an unfounded set of their own, which
	// has a shorter reason.
	unfounded, loop := k.sources.unfounded(), k.sources.loop
	slices.SortFunc(unfounded, func(a, b Atom) int { return cmp.Compare(loop[a], loop[b]) })
	for len(unfounded) > 0 {
		size := 1
		for size < len(unfounded) && loop[unfounded[size]] == loop[unfounded[0]] {
			size++
		}
		if conflict := k.falsify(unfounded[:size]); conflict != nil {
			return conflict
		}
		unfounded = unfounded[size:]
	}
	return nil
}

// falsify gives all atoms of the set one reason, which leaves out their own literals.
func (k *loopCheck) falsify(set []Atom) *clause {
	outside := k.externalBodies(set)
	if i := slices.IndexFunc(set, func(a Atom) bool { return k.truthOf(a) == True }); i >= 0 {
		return &clause{literals: append(outside, fails(set[i]))}
	}
	reason := &clause{literals: outside}
	for _, a := range set {
		k.search.set(fails(a), reason)
	}
	return nil
}

// externalBodies returns the bodies that could derive an atom of the set
// without the help of another. They are all false.
func (k *loopCheck) externalBodies(set []Atom) []literal {
	for _, a := range set {
		k.member[a] = true
	}
	inSet := func(l literal) bool { return l.positive() && k.member[l.atom()] }
	var bodies []literal
	for _, a := range set {
		for _, r := range k.sources.rules.at(a) {
			if !slices.ContainsFunc(k.sources.program.body(r), inSet) {
				bodies = append(bodies, k.bodies[r])
			}
		}
	}
	for _, a := range set {
		k.member[a] = false
	}
	return bodies
}

// undo notes that the trail is about to be cut to the given length.
func (k *loopCheck) undo(length int) {
	for _, l := range k.search.trail[length:] {
		if int(l.atom()) < len(k.member) {
			k.sources.reopen(l.atom())
		}
	}
	k.done = min(k.done, length)
}
