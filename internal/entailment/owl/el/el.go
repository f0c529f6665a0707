// Package el classifies a large ontology in OWL 2 EL.
//
// It draws the conclusions of the calculus in entailment/rules/owl-el.hex, less
// those about individuals and loops. That calculus stores an edge for every
// class that inherits an existential. Here the edges stay with the existential,
// and what they imply becomes a superclass of it:
//
//	C ⊑ ∃P.W, W ⊑ F and ∃P.F ⊑ D    give    C ⊑ D
//
// So the superclasses of any class are one search of a graph, and only the
// fillers of existentials take part in a fixpoint.
package el

import (
	"context"
	"slices"
)

// A Class is the number of a class, from 0.
type Class int32

// A Role is the number of a property or of its inverse, from 0.
type Role int32

// The classes that every ontology has.
const (
	Thing Class = iota
	Nothing
)

// An Ontology is axioms in normal form.
type Ontology struct {
	// Classes and Roles say how many there are.
	Classes, Roles int

	Sub      [][2]Class // the first is below the second
	Both     [][3]Class // what is in the first two is in the third
	Some     []Some
	Exists   []Exists
	SubRole  [][2]Role
	Inverse  [][2]Role
	Composes [][3]Role // a step of the first and then of the second is one of the third
}

// Some says that each member of Class has a Role in Witness. Sub says all that is known of Witness.
type Some struct {
	Class, Witness Class
	Role           Role
}

// Exists says that what has a Role in Filler is in Class.
type Exists struct {
	Role          Role
	Filler, Class Class
}

// A Classifier finds superclasses. It is not safe for concurrent use.
type Classifier struct {
	above       [][]Class
	conjunction [][]conjunction // under the operand that has fewer
	exists      [][]Exists      // by filler
	superRoles  [][]Role        // each with itself
	composes    [][][3]Role     // by the first step

	owners []*owner // by class; nil if it has no existential
	clock  int

	found, known marks
	knownEdges   []marks // by role, of fillers
}

type conjunction struct{ other, result Class }

// An owner is a class that is stated to have values.
type owner struct {
	class                  Class
	edges                  []edge
	changedAt, processedAt int
}

type edge struct {
	role Role
	to   *filler
	// isShortcut marks an edge that transitivity gave. The steps that it
	// stands for find all that lies further on.
	isShortcut bool
}

// A filler is what edges lead to, with what its superclasses mean for them.
type filler struct {
	starts     []Class // the superclasses that its witnesses are given
	number     int
	isEmpty    bool
	conditions []Exists
	owners     []*owner
	searchedAt int
}

// Classify draws all conclusions about the existentials of an ontology.
func Classify(ctx context.Context, o *Ontology) (*Classifier, error) {
	c := index(o)
	order := c.fillersFirst()
	for changed := true; changed; {
		changed = false
		for _, own := range order {
			if ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			changed = c.process(own) || changed
		}
	}
	return c, nil
}

// Superclasses returns the classes that hold every member of class, itself included.
func (c *Classifier) Superclasses(class Class) []Class { return c.search(class, Thing) }

func (c *Classifier) search(starts ...Class) []Class {
	c.found.clear()
	var found []Class
	reach := func(class Class) {
		if c.found.add(int(class)) {
			found = append(found, class)
		}
	}
	for _, class := range starts {
		reach(class)
	}
	var waiting []conjunction
	for next := 0; next < len(found); {
		for ; next < len(found); next++ {
			for _, class := range c.above[found[next]] {
				reach(class)
			}
			waiting = append(waiting, c.conjunction[found[next]]...)
		}
		waiting = slices.DeleteFunc(waiting, func(and conjunction) bool {
			isMet := c.found.has(int(and.other))
			if isMet {
				reach(and.result)
			}
			return isMet
		})
	}
	return found
}

// refresh searches from a filler again if an existential above it has changed.
func (c *Classifier) refresh(f *filler) {
	if f.searchedAt > 0 && !slices.ContainsFunc(f.owners, func(o *owner) bool { return o.changedAt > f.searchedAt }) {
		return
	}
	c.clock++
	f.searchedAt, f.conditions, f.owners = c.clock, f.conditions[:0], f.owners[:0]
	for _, class := range c.search(f.starts...) {
		f.isEmpty = f.isEmpty || class == Nothing
		f.conditions = append(f.conditions, c.exists[class]...)
		if c.owners[class] != nil {
			f.owners = append(f.owners, c.owners[class])
		}
	}
}

// process gives an owner the edges and superclasses that its fillers imply. It
// reports whether there were new ones.
func (c *Classifier) process(own *owner) bool {
	isStale := false
	for _, e := range own.edges {
		c.refresh(e.to)
		isStale = isStale || e.to.searchedAt > own.processedAt
	}
	if !isStale {
		return false
	}
	own.processedAt = c.clock
	before := len(own.edges) + len(c.above[own.class])
	c.compose(own)

	c.known.clear()
	for _, class := range c.above[own.class] {
		c.known.add(int(class))
	}
	conclude := func(class Class) {
		if c.known.add(int(class)) {
			c.above[own.class] = append(c.above[own.class], class)
		}
	}
	for _, e := range own.edges {
		if e.to.isEmpty {
			conclude(Nothing)
		}
		for _, condition := range e.to.conditions {
			if condition.Role == e.role {
				conclude(condition.Class)
			}
		}
	}
	if len(own.edges)+len(c.above[own.class]) == before {
		return false
	}
	c.clock++
	own.changedAt = c.clock
	return true
}

// compose adds the edges along chains.
func (c *Classifier) compose(own *owner) {
	if !slices.ContainsFunc(own.edges, func(e edge) bool { return len(c.composes[e.role]) > 0 }) {
		return
	}
	for i := range c.knownEdges {
		c.knownEdges[i].clear()
	}
	for _, e := range own.edges {
		c.knownEdges[e.role].add(e.to.number)
	}
	for i := 0; i < len(own.edges); i++ {
		first := own.edges[i]
		for _, chain := range c.composes[first.role] {
			isTransitivity := chain[0] == chain[1] && chain[1] == chain[2]
			if isTransitivity && first.isShortcut {
				continue
			}
			for _, next := range first.to.owners {
				for _, second := range next.edges {
					if second.role == chain[1] {
						c.addEdge(own, edge{chain[2], second.to, isTransitivity})
					}
				}
			}
		}
	}
}

// addEdge adds an edge with each role above its own.
func (c *Classifier) addEdge(own *owner, e edge) {
	for _, role := range c.superRoles[e.role] {
		if c.knownEdges[role].add(e.to.number) {
			own.edges = append(own.edges, edge{role, e.to, e.isShortcut && role == e.role})
		}
	}
}

// marks is a set of small numbers that is emptied in constant time.
type marks struct {
	epoch  int32
	marked []int32 // one more than the epoch in which each was added
}

func (m *marks) clear()         { m.epoch++ }
func (m *marks) has(i int) bool { return i < len(m.marked) && m.marked[i] > m.epoch }

// add reports whether i is new.
func (m *marks) add(i int) bool {
	if m.has(i) {
		return false
	}
	if i >= len(m.marked) {
		m.marked = append(m.marked, make([]int32, i+1-len(m.marked))...)
	}
	m.marked[i] = m.epoch + 1
	return true
}
