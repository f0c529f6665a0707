package ground

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/sparql2dl/sparql2dl/internal/base/digraph"
)

// This file keeps the strongly connected groups of undefined atoms up to date
// while atoms are decided. An atom depends on those in its open rules.
//
// Searching a large group anew after each turn would be quadratic. So a group
// has a random root and two trees, which prove that the root reaches every
// member and that every member reaches the root. A turn breaks a few branches.
// Only their atoms look for new parents, and only those that find none are
// searched for groups.

// A direction is that of a tree's edges, from parent to child.
type direction int

const (
	down direction = iota // from a head to its body
	up
)

type groups struct {
	// pending is a stack. No group depends on one that lies below it.
	pending []*group
	groupOf []*group
	parents [2][]edge // by direction and atom
	place   []int32   // scratch for split
	random  *rand.Rand
}

type group struct {
	atoms      []Atom // some may have left since
	root       Atom
	hasTrees   bool
	broken     [2][]Atom // those whose edge to their parent is gone
	candidates candidates
}

// An edge leads to an atom through a rule.
type edge struct {
	atom Atom
	rule ruleID
}

const noParent Atom = -1

func newGroups(atoms int) groups {
	return groups{
		groupOf: make([]*group, atoms), place: make([]int32, atoms),
		parents: [2][]edge{make([]edge, atoms), make([]edge, atoms)},
		random:  rand.New(rand.NewPCG(1, 1)), // the roots change only the speed
	}
}

// neighbours yields the edges from a to the atoms of its group. With open
// false it yields those that are gone too.
func (o *ordering) neighbours(a Atom, d direction, open bool) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		visit := func(b Atom, r ruleID) bool {
			return o.groupOf[b] != o.groupOf[a] || o.truth[b] != Undefined || open && o.blocked(r) || yield(edge{b, r})
		}
		if d == down {
			for _, r := range o.rules.at(a) {
				for _, l := range o.program.body(r) {
					if !visit(l.atom(), r) {
						return
					}
				}
			}
			return
		}
		for _, l := range [...]literal{holds(a), fails(a)} {
			for _, r := range o.readers.at(l) {
				if !visit(o.program.head(r), r) {
					return
				}
			}
		}
	}
}

// members returns the undefined atoms of g.
func (o *ordering) members(g *group) []Atom {
	g.atoms = slices.DeleteFunc(g.atoms, func(a Atom) bool { return o.groupOf[a] != g || o.truth[a] != Undefined })
	return slices.Clone(g.atoms)
}

// split returns the strongly connected groups among some atoms, as a stack.
func (o *ordering) split(atoms []Atom) []*group {
	all := &group{}
	for i, a := range atoms {
		o.groupOf[a], o.place[a] = all, int32(i)
	}
	var stack []*group
	successors := func(i int) (next []int) {
		for e := range o.neighbours(atoms[i], down, true) {
			next = append(next, int(o.place[e.atom]))
		}
		return next
	}
	for _, component := range slices.Backward(digraph.Components(len(atoms), successors)) {
		g := &group{atoms: make([]Atom, len(component))}
		for i, node := range component {
			g.atoms[i], o.groupOf[atoms[node]] = atoms[node], g
		}
		stack = append(stack, g)
	}
	return stack
}

// isConnected reports whether g, the top of the stack, is still one group. If
// not, it puts the groups that g has become in its place.
func (o *ordering) isConnected(g *group) bool {
	below := o.pending[:len(o.pending)-1]
	if g.hasTrees && o.truth[g.root] != Undefined {
		o.pending = append(below, o.split(o.members(g))...)
		return false
	}
	if !g.hasTrees && !o.chooseRoot(g) {
		o.pending = below
		return false
	}
	unreached, reached := o.repair(g, down), o.repair(g, up)
	if len(unreached)+len(reached) == 0 {
		return true
	}
	// What the root does not reach may depend on g. What it reaches, g depends on.
	below = append(below, o.split(unreached)...)
	reached = slices.DeleteFunc(reached, func(a Atom) bool { return o.groupOf[a] != g })
	o.pending = append(append(below, g), o.split(reached)...)
	return false
}

// chooseRoot starts the trees and the candidates of g. It reports false if g is empty.
func (o *ordering) chooseRoot(g *group) bool {
	members := o.members(g)
	if len(members) == 0 {
		return false
	}
	g.root, g.hasTrees = members[o.random.IntN(len(members))], true
	for _, a := range members {
		o.parents[down][a], o.parents[up][a] = edge{a, noSource}, edge{a, noSource}
		for _, r := range o.rules.at(a) {
			if o.isOpen(r) && o.program.order(r) > 0 {
				o.offer(r)
			}
		}
	}
	members = slices.DeleteFunc(members, func(a Atom) bool { return a == g.root })
	g.broken = [2][]Atom{members, slices.Clone(members)}
	return true
}

// noteDamage records the edges of trees that are gone now that l holds.
func (o *ordering) noteDamage(l literal) {
	a := l.atom()
	if g := o.groupOf[a]; g.hasTrees {
		for d := range up + 1 {
			g.broken[d] = o.appendChildren(g.broken[d], a, d)
		}
	}
	for _, r := range o.readers.at(l.negated()) {
		head := o.program.head(r)
		g := o.groupOf[head]
		if o.truth[head] != Undefined || !g.hasTrees {
			continue
		}
		if o.parents[up][head].rule == r {
			g.broken[up] = append(g.broken[up], head)
		}
		for _, other := range o.program.body(r) {
			if o.parents[down][other.atom()].rule == r {
				g.broken[down] = append(g.broken[down], other.atom())
			}
		}
	}
}

func (o *ordering) appendChildren(children []Atom, a Atom, d direction) []Atom {
	for e := range o.neighbours(a, d, false) {
		if o.parents[d][e.atom] == (edge{a, e.rule}) {
			children = append(children, e.atom)
		}
	}
	return children
}

// repair finds new parents for the broken branches of a tree, and returns the atoms that get none.
func (o *ordering) repair(g *group, d direction) []Atom {
	parents := o.parents[d]
	var orphans, adopted []Atom
	for next := 0; next < len(g.broken[d]); next++ {
		if a := g.broken[d][next]; o.groupOf[a] == g && o.truth[a] == Undefined && parents[a].atom != noParent {
			parents[a].atom, orphans = noParent, append(orphans, a)
			g.broken[d] = o.appendChildren(g.broken[d], a, d)
		}
	}
	g.broken[d] = g.broken[d][:0]
	// The orphans next to the tree are found first, so that new branches stay short.
	var edges []edge
	for _, a := range orphans {
		for e := range o.neighbours(a, up-d, true) {
			if parents[e.atom].atom != noParent {
				adopted, edges = append(adopted, a), append(edges, e)
				break
			}
		}
	}
	for i, a := range adopted {
		parents[a] = edges[i]
	}
	for next := 0; next < len(adopted); next++ {
		for e := range o.neighbours(adopted[next], d, true) {
			if parents[e.atom].atom == noParent {
				parents[e.atom], adopted = edge{adopted[next], e.rule}, append(adopted, e.atom)
			}
		}
	}
	return slices.DeleteFunc(orphans, func(a Atom) bool { return parents[a].atom != noParent })
}
