package ground

import "iter"

// An index lists rules under small integer keys, in two flat slices.
type index[K Atom | literal] struct {
	starts []int32
	rules  []ruleID
}

// newIndex files each rule under its key, which is less than keys. It reads
// entries twice: to count them, then to place them.
func newIndex[K Atom | literal](keys int, entries iter.Seq2[K, ruleID]) index[K] {
	// The place for key k's next rule is kept at k+1, where it ends up as the
	// start of the following key.
	starts := make([]int32, keys+2)
	entries(func(key K, _ ruleID) bool {
		starts[key+2]++
		return true
	})
	for k := 1; k < len(starts); k++ {
		starts[k] += starts[k-1]
	}
	rules := make([]ruleID, starts[keys+1])
	entries(func(key K, r ruleID) bool {
		rules[starts[key+1]] = r
		starts[key+1]++
		return true
	})
	return index[K]{starts, rules}
}

func (x *index[K]) at(key K) []ruleID { return x.rules[x.starts[key]:x.starts[key+1]] }

// definitions yields each rule, constraints aside, under its head.
func (p *Program) definitions(yield func(Atom, ruleID) bool) {
	for r := range p.ruleCount() {
		if head := p.head(r); head != noHead && !yield(head, r) {
			return
		}
	}
}

// occurrences yields each rule, constraints aside, under every literal of its body.
func (p *Program) occurrences(yield func(literal, ruleID) bool) {
	for r := range p.ruleCount() {
		if p.head(r) == noHead {
			continue
		}
		for _, l := range p.body(r) {
			if !yield(l, r) {
				return
			}
		}
	}
}

func (p *Program) indexByHead(rules []ruleID) index[Atom] {
	return newIndex(p.atoms, func(yield func(Atom, ruleID) bool) {
		for _, r := range rules {
			if !yield(p.head(r), r) {
				return
			}
		}
	})
}
