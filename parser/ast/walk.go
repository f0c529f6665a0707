package ast

// Inspect calls visit on node and then, if visit returns true, on each node
// directly inside it, in written order and in the same way. It reaches every
// Term, those that a clause assigns among them, and goes into EXISTS,
// aggregates and subqueries, but not into the CONSTRUCTs of FROM clauses.
func Inspect(node Node, visit func(Node) bool) {
	if node == nil || !visit(node) {
		return
	}
	switch n := node.(type) {
	case Term:
		if t := n.Triple; t != nil {
			inspectEach([]Term{t.Subject, t.Predicate, t.Object}, visit)
		}
	case Pattern:
		inspectPattern(n, visit)
	case *Inverse:
		Inspect(n.Path, visit)
	case *Sequence:
		inspectEach(n.Steps, visit)
	case *Alternative:
		inspectEach(n.Choices, visit)
	case *Repeat:
		Inspect(n.Path, visit)
	case *Counted:
		Inspect(n.Path, visit)
	case *Call:
		inspectEach(n.Args, visit)
	case *Exists:
		Inspect(n.Group, visit)
	case *Aggregate:
		Inspect(n.Arg, visit)
		for _, key := range n.OrderBy {
			Inspect(key.Expr, visit)
		}
	case *PatternAggregate:
		inspectEach(n.Variables, visit)
		Inspect(n.Group, visit)
	}
}

func inspectPattern(pattern Pattern, visit func(Node) bool) {
	switch p := pattern.(type) {
	case *Group:
		inspectEach(p.Elements, visit)
	case *Triples:
		for _, t := range p.Triples {
			inspectEach([]Node{t.Subject, t.Predicate, t.Object}, visit)
		}
	case *Optional:
		Inspect(p.Group, visit)
	case *Lateral:
		Inspect(p.Group, visit)
	case *Minus:
		Inspect(p.Group, visit)
	case *Union:
		inspectEach(p.Branches, visit)
	case *Graph:
		Inspect(p.Name, visit)
		Inspect(p.Group, visit)
	case *Service:
		Inspect(p.Endpoint, visit)
		Inspect(p.Group, visit)
	case *Filter:
		Inspect(p.Condition, visit)
	case *Bind:
		Inspect(p.Expr, visit)
		Inspect(p.Variable, visit)
	case *Values:
		inspectEach(p.Variables, visit)
	case *Include:
		inspectEach(p.Terms, visit)
	case *Subquery:
		InspectQuery(p.Query, visit)
	}
}

// InspectQuery inspects each clause of q, its template included, in written
// order. It leaves out the CONSTRUCTs of FROM clauses.
func InspectQuery(q *Query, visit func(Node) bool) {
	for _, p := range q.Projection {
		Inspect(p.Expr, visit)
		Inspect(p.Variable, visit)
	}
	for _, t := range q.Template {
		inspectEach(t.Parts(), visit)
	}
	inspectEach(q.Described, visit)
	if q.Where != nil {
		Inspect(q.Where, visit)
	}
	for _, key := range q.GroupBy {
		Inspect(key.Expr, visit)
		if key.As != nil {
			Inspect(*key.As, visit)
		}
	}
	inspectEach(q.Having, visit)
	for _, key := range q.OrderBy {
		Inspect(key.Expr, visit)
	}
	if q.Values != nil {
		Inspect(q.Values, visit)
	}
}

func inspectEach[N Node](nodes []N, visit func(Node) bool) {
	for _, n := range nodes {
		Inspect(n, visit)
	}
}
