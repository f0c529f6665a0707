package ground

// A completion says in clauses that an atom is true exactly if the body of one
// of its rules is, and that no constraint's body is. Its models are the answer
// sets, and also those in which atoms hold only because of each other.
type completion struct {
	program *Program
	rules   index[Atom]
	// bodies has for each rule a literal that is true exactly if its body is.
	bodies []literal
	// atoms counts the program's atoms and those that stand for bodies.
	atoms int
}

func complete(p *Program) *completion {
	c := &completion{p, newIndex(p.atoms, p.definitions), make([]literal, len(p.rules)), p.atoms}
	for head, r := range p.definitions {
		switch body := p.body(r); {
		case len(body) == 1:
			c.bodies[r] = body[0]
		case len(c.rules.at(head)) == 1:
			c.bodies[r] = holds(head)
		default:
			c.bodies[r] = holds(Atom(c.atoms))
			c.atoms++
		}
	}
	return c
}

// emit calls add with each clause, which add may change but not keep.
func (c *completion) emit(add func(...literal)) {
	var clause []literal
	implies := func(condition, consequence literal) {
		clause = append(clause[:0], condition.negated(), consequence)
		add(clause...)
	}
	for r := range c.program.ruleCount() {
		body := c.program.body(r)
		switch {
		case c.program.head(r) == noHead:
			clause = appendNegated(clause[:0], body)
			add(clause...)
		case len(body) != 1:
			clause = append(appendNegated(clause[:0], body), c.bodies[r])
			add(clause...)
			for _, l := range body {
				implies(c.bodies[r], l)
			}
		}
	}
	for a := range Atom(c.program.atoms) {
		clause = append(clause[:0], fails(a))
		for _, r := range c.rules.at(a) {
			clause = append(clause, c.bodies[r])
		}
		add(clause...)
		for _, r := range c.rules.at(a) {
			implies(c.bodies[r], holds(a))
		}
	}
}

func appendNegated(clause, literals []literal) []literal {
	for _, l := range literals {
		clause = append(clause, l.negated())
	}
	return clause
}
