package el

import (
	"fmt"
	"slices"
)

func index(o *Ontology) *Classifier {
	c := &Classifier{
		above: make([][]Class, o.Classes), conjunction: make([][]conjunction, o.Classes),
		exists: make([][]Exists, o.Classes), owners: make([]*owner, o.Classes),
		superRoles: superRoles(o), composes: make([][][3]Role, o.Roles), knownEdges: make([]marks, o.Roles),
	}
	for _, sub := range o.Sub {
		c.above[sub[0]] = append(c.above[sub[0]], sub[1])
	}
	for _, e := range o.Exists {
		c.exists[e.Filler] = append(c.exists[e.Filler], e)
	}
	for _, chain := range o.Composes {
		c.composes[chain[0]] = append(c.composes[chain[0]], chain)
	}
	c.addRanges(o)
	c.indexConjunctions(o)
	c.indexExistentials(o)
	return c
}

func superRoles(o *Ontology) [][]Role {
	direct := make([][]Role, o.Roles)
	for _, sub := range o.SubRole {
		direct[sub[0]] = append(direct[sub[0]], sub[1])
	}
	all := make([][]Role, o.Roles)
	var found marks
	for role := range all {
		found.clear()
		found.add(role)
		all[role] = []Role{Role(role)}
		for i := 0; i < len(all[role]); i++ {
			for _, above := range direct[all[role][i]] {
				if found.add(int(above)) {
					all[role] = append(all[role], above)
				}
			}
		}
	}
	return all
}

// addRanges puts each witness in the ranges of its role: the classes of whatever has a value of the inverse.
func (c *Classifier) addRanges(o *Ontology) {
	domains := make([][]Class, o.Roles)
	for _, e := range c.exists[Thing] {
		domains[e.Role] = append(domains[e.Role], e.Class)
	}
	ranges := make([][]Class, o.Roles)
	for _, pair := range o.Inverse {
		ranges[pair[0]], ranges[pair[1]] = domains[pair[1]], domains[pair[0]]
	}
	for _, some := range o.Some {
		for _, role := range c.superRoles[some.Role] {
			c.above[some.Witness] = append(c.above[some.Witness], ranges[role]...)
		}
	}
}

// indexConjunctions files each under its rarer operand. A class near the top
// may be in thousands of definitions, and is above most others.
func (c *Classifier) indexConjunctions(o *Ontology) {
	uses := make([]int, o.Classes)
	for _, both := range o.Both {
		uses[both[0]]++
		uses[both[1]]++
	}
	for _, both := range o.Both {
		rare, other := both[0], both[1]
		if uses[other] < uses[rare] {
			rare, other = other, rare
		}
		c.conjunction[rare] = append(c.conjunction[rare], conjunction{other, both[2]})
	}
}

// indexExistentials gives one filler to all witnesses with the same superclasses.
func (c *Classifier) indexExistentials(o *Ontology) {
	shared := map[string]*filler{}
	for _, some := range o.Some {
		starts := slices.Compact(slices.Sorted(slices.Values(c.above[some.Witness])))
		key := fmt.Sprint(starts)
		if shared[key] == nil {
			shared[key] = &filler{starts: starts, number: len(shared)}
		}
		if c.owners[some.Class] == nil {
			c.owners[some.Class] = &owner{class: some.Class}
		}
		own := c.owners[some.Class]
		for _, role := range c.superRoles[some.Role] {
			own.edges = append(own.edges, edge{role: role, to: shared[key]})
		}
	}
}

// fillersFirst lists the owners so that, cycles aside, each comes after those
// above its fillers. Most then need to be processed only once.
func (c *Classifier) fillersFirst() []*owner {
	var order []*owner
	var visited marks
	var visit func(classes []Class)
	visit = func(classes []Class) {
		for _, class := range classes {
			if !visited.add(int(class)) {
				continue
			}
			visit(c.above[class])
			if own := c.owners[class]; own != nil {
				for _, e := range own.edges {
					visit(e.to.starts)
				}
				order = append(order, own)
			}
		}
	}
	for class := range c.above {
		visit([]Class{Class(class)})
	}
	return order
}
