// Package ground solves propositional logic programs: rules over numbered
// atoms, with negation. It knows nothing of terms.
//
// The well-founded model comes from propagation (wellfounded.go) and from
// finding the atoms that only a positive loop holds up (unfounded.go).
// ordered.go goes on from there by the order of the rules.
//
// Every answer set extends that model, so only what it leaves undefined is
// searched. That falls into independent parts (residual.go). A part becomes
// clauses (completion.go), which a conflict-driven search satisfies (search.go)
// while the same unfounded-set check rejects models that rest on a loop
// (loops.go). cautious.go and answersets.go put their questions to that search.
package ground

import (
	"errors"
	"math"
)

// An Atom is a proposition. A program numbers its atoms from 0.
type Atom int32

// A Truth is the value of an atom in a three-valued model.
type Truth uint8

// The truth values, in ascending order.
const (
	False Truth = iota
	Undefined
	True
)

func (t Truth) String() string { return [...]string{"false", "undefined", "true"}[t] }

// A literal is an atom or its negation, which is the next odd number.
type literal int32

func holds(a Atom) literal { return literal(a << 1) }
func fails(a Atom) literal { return literal(a<<1 | 1) }

func (l literal) atom() Atom       { return Atom(l >> 1) }
func (l literal) positive() bool   { return l&1 == 0 }
func (l literal) negated() literal { return l ^ 1 }

// on returns the literal of a that has the sign of l.
func (l literal) on(a Atom) literal { return holds(a) | l&1 }

// A Program is a set of ground rules, which takes 8 bytes for each rule and 4
// for each literal. The zero Program is empty and ready for use. Solving does
// not change it.
type Program struct {
	atoms    int
	rules    []rule
	literals []literal // the bodies, one after another
	orders   []int32   // by rule, up to the last that has one
}

type rule struct {
	head Atom
	end  int32 // of its body in literals
}

// A ruleID is an index into a program's rules.
type ruleID int32

// noHead is the head of a constraint.
const noHead Atom = -1

// NewAtoms adds n atoms with consecutive numbers and returns the first.
func (p *Program) NewAtoms(n int) Atom {
	first := Atom(p.atoms)
	p.atoms += n
	return first
}

// AddRule adds "head :- positive, not negative". It copies the slices.
func (p *Program) AddRule(head Atom, positive, negative []Atom) {
	for _, a := range positive {
		p.literals = append(p.literals, holds(a))
	}
	for _, a := range negative {
		p.literals = append(p.literals, fails(a))
	}
	p.endRule(head)
}

// SetOrder gives the rule added last its turn in [Ordered], from 1 up.
func (p *Program) SetOrder(order int) {
	p.orders = append(p.orders, make([]int32, len(p.rules)-len(p.orders))...)
	p.orders[len(p.rules)-1] = int32(min(order, math.MaxInt32))
}

func (p *Program) order(r ruleID) int32 {
	if int(r) < len(p.orders) {
		return p.orders[r]
	}
	return 0
}

// AddConstraint rules out the answer sets in which all of positive and none of
// negative hold. It copies the slices.
func (p *Program) AddConstraint(positive, negative []Atom) { p.AddRule(noHead, positive, negative) }

// endRule makes a rule of the literals added since the last one.
func (p *Program) endRule(head Atom) { p.rules = append(p.rules, rule{head, int32(len(p.literals))}) }

func (p *Program) head(r ruleID) Atom { return p.rules[r].head }

func (p *Program) body(r ruleID) []literal {
	start := int32(0)
	if r > 0 {
		start = p.rules[r-1].end
	}
	return p.literals[start:p.rules[r].end]
}

func (p *Program) ruleCount() ruleID { return ruleID(len(p.rules)) }

// ErrTooLarge is returned for a program whose parts cannot be numbered in 32 bits.
var ErrTooLarge = errors.New("the recursion through negation has too many instances: the limit is 2^30 facts and rules, with 2^31 conditions")

func (p *Program) checkSize() error {
	// The search may give each body an atom of its own.
	if p.atoms+len(p.rules) > math.MaxInt32/2 || len(p.literals) > math.MaxInt32 {
		return ErrTooLarge
	}
	return nil
}
