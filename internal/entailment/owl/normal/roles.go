package normal

import (
	"github.com/sparql2dl/sparql2dl/internal/entailment/owl"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A role is a property, followed forwards or backwards.
type role struct {
	name           rdf.Term
	backward, data bool
}

func (r role) inverse() role {
	r.backward = !r.backward
	return r
}

// A chain says that its steps, one after the other, are a step of its result.
type chain struct {
	steps  []role
	result role
	axiom  *owl.Expr
}

// roles is the hierarchy of the properties.
type roles struct {
	above     map[role][]role
	chains    []chain
	ranges    map[role][]rdf.Term
	roleNodes map[role]rdf.Term
}

func newRoles() roles {
	return roles{above: map[role][]role{}, ranges: map[role][]rdf.Term{}, roleNodes: map[role]rdf.Term{}}
}

func (b *builder) role(property *owl.Expr) role {
	if property.Op == owl.Inverse {
		return b.role(property.Args[0]).inverse()
	}
	if owl.Word(property.Term) != "" { // the top and bottom properties
		b.gap(b.current)
		b.fixesValues = true
	}
	return role{name: property.Term, data: property.Data}
}

// roleNode returns the property itself, or a symbol for its inverse.
func (b *builder) roleNode(r role) rdf.Term {
	if r.data {
		return r.name
	}
	forward := role{name: r.name}
	if _, known := b.roleNodes[forward]; !known {
		b.roleNodes[forward], b.roleNodes[forward.inverse()] = r.name, b.fresh()
		b.fact("reverse", r.name, b.roleNodes[forward.inverse()])
	}
	return b.roleNodes[r]
}

func (b *builder) include(below, above role) {
	b.above[below] = append(b.above[below], above)
	b.fact("subrole", b.roleNode(below), b.roleNode(above))
	if !below.data {
		b.above[below.inverse()] = append(b.above[below.inverse()], above.inverse())
		b.fact("subrole", b.roleNode(below.inverse()), b.roleNode(above.inverse()))
	}
}

func (b *builder) propertyAxiom(a *owl.Expr) {
	first, last := a.Args[0], a.Args[len(a.Args)-1]
	switch a.Op {
	case owl.SubPropertyOf:
		b.subProperty(first, last)
	case owl.EquivalentProperties:
		b.subProperty(first, last)
		b.subProperty(last, first)
	case owl.InverseProperties, owl.Symmetric:
		b.include(b.role(first), b.role(last).inverse())
		b.include(b.role(last), b.role(first).inverse())
	case owl.Transitive:
		b.subProperty(owl.New(owl.Chain, first, first), first)
	case owl.Reflexive:
		b.loop(owl.Thing(), first)
	case owl.Domain:
		b.bound(b.role(first).inverse(), last)
	case owl.Range:
		b.bound(b.role(first), last)
	default:
		b.merges = b.merges || a.Op == owl.Functional || a.Op == owl.InverseFunctional
		for _, property := range a.Args {
			b.use(&b.restrictions, property)
			b.use(&b.simple, property)
		}
	}
}

// bound gives a role a range. A domain is the range of the inverse.
func (b *builder) bound(r role, class *owl.Expr) {
	node := b.conclusion(class)
	if node == owl.Top(class.Data).Term {
		return
	}
	if b.ranges[r] = append(b.ranges[r], node); !r.data || r.backward {
		b.fact("exists", b.roleNode(r.inverse()), owl.Top(r.data).Term, node)
	}
}

func (b *builder) subProperty(below, above *owl.Expr) {
	switch word := owl.Word(above.Term); {
	case word == "topObjectProperty" || word == "topDataProperty":
	case below.Op == owl.Chain:
		c := chain{result: b.role(above), axiom: b.current}
		for _, step := range below.Args {
			c.steps = append(c.steps, b.role(step))
		}
		b.chains = append(b.chains, c)
	default:
		b.include(b.role(below), b.role(above))
	}
}

// compose adds a chain as steps of two.
func (b *builder) compose(c chain) {
	sofar := b.roleNode(c.steps[0])
	for i, step := range c.steps[1:] {
		result := b.roleNode(c.result)
		if i < len(c.steps)-2 {
			result = b.fresh()
		}
		b.fact("composes", sofar, b.roleNode(step), result)
		sofar = result
	}
}

// superRoles returns the roles that include one of the given ones.
func (rs roles) superRoles(given ...role) map[role]bool {
	found := map[role]bool{}
	for ; len(given) > 0; given = given[1:] {
		if !found[given[0]] {
			found[given[0]], given = true, append(given[:len(given):len(given)], rs.above[given[0]]...)
		}
	}
	return found
}

// reach is [roles.superRoles] with the results of the chains that those take part in.
func (rs roles) reach(given []role) map[role]bool {
	for {
		found, before := rs.superRoles(given...), len(given)
		for _, c := range rs.chains {
			for _, step := range c.steps {
				if found[step] && !found[c.result] {
					given = append(given, c.result)
				}
			}
		}
		if len(given) == before {
			return found
		}
	}
}

// rangesOf returns the classes and datatypes that are stated to hold a role's values.
func (rs roles) rangesOf(r role) map[rdf.Term]bool {
	found := map[rdf.Term]bool{}
	for above := range rs.superRoles(r) {
		for _, class := range rs.ranges[above] {
			found[class] = true
		}
	}
	return found
}
