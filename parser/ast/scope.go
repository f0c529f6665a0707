package ast

// InScope returns the variables that p can bind (SPARQL 1.1 section 18.2.1),
// each once, at and in the order of its first appearance.
func InScope(p Pattern) []Term {
	var s variableList
	Inspect(p, s.visit)
	return s.terms
}

// Projected returns the variables that a SELECT outputs or a DESCRIBE
// describes, each once. For * they are those in scope in the WHERE clause, then
// those of the trailing VALUES.
func (q *Query) Projected() []Term {
	var s variableList
	s.addProjected(q)
	return s.terms
}

// A variableList gathers distinct variables in order.
type variableList struct {
	terms []Term
	seen  map[string]bool
}

func (s *variableList) add(t Term) {
	if !t.IsVariable() || s.seen[t.Variable] {
		return
	}
	if s.seen == nil {
		s.seen = map[string]bool{}
	}
	s.seen[t.Variable] = true
	s.terms = append(s.terms, t)
}

func (s *variableList) visit(node Node) bool {
	switch n := node.(type) {
	case Term:
		s.add(n)
		return n.Triple != nil
	case *Bind:
		s.add(n.Variable)
	case *Subquery:
		s.addProjected(n.Query)
	case *Filter, *Minus:
	default:
		return true
	}
	return false
}

func (s *variableList) addProjected(q *Query) {
	if q.Star {
		Inspect(q.Where, s.visit)
		if q.Values != nil {
			Inspect(q.Values, s.visit)
		}
	}
	for _, p := range q.Projection {
		s.add(p.Variable)
	}
	for _, t := range q.Described {
		s.add(t)
	}
}
