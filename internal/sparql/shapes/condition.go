package shapes

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// Conformance to a shape is an expression that is true or false, never an error.
// It is written out in place, so that a condition which only asks for triples to
// be present brings no negation into the rule.
//
// A shape that refers to itself cannot be written out. It gets a relation of the
// nodes that violate it, among all those that the rule may ask about:
//
//	violates(X) :- asked(X), triple(X, :part, V), violates(V).
//
// So a node conforms unless a finite chain of references leads to a violation.

// sharing is the state of one rule's shapes.
type sharing struct {
	focusNodes ast.Pattern
	writing    []rdf.Term // the shapes that are being written out, outermost first
	written    int
	violators  map[rdf.Term]*ast.Relation
	asked      *ast.Relation
	askedBy    map[*statement]bool
}

// mostWrittenOut is how many shapes one rule writes out. Further ones get relations
// too, or shapes that share parts could double the rule at each level.
const mostWrittenOut = 256

// A check is a shape at a focus node.
type check struct {
	*builder
	shape rdf.Term
	focus ast.Term
	path  ast.Path // nil for a node shape
}

// conforms tells whether a node conforms to the shape that is the object of s.
// The node is a variable that is sure to be bound.
func (b *builder) conforms(s *statement, node ast.Term) ast.Expr {
	shape := s.object
	switch {
	case shape.Kind() == rdf.KindLiteral:
		b.wrongValue(s, "a shape")
	case shape.Kind() == rdf.KindIRI && len(b.bySubject[shape]) == 0:
		b.warn(s, "check its spelling, or add the file that defines it with --shapes", "the shapes say nothing about %s, so every node conforms to it", s.spell(shape))
	}
	if !b.grow(s) || b.isSet(shape, "deactivated") {
		return always
	}
	if b.violators[shape] == nil && b.written < mostWrittenOut && !slices.Contains(b.writing, shape) {
		return b.writeOut(s, node)
	}
	at := s.saying(s.spellTerm(node) + " violates " + s.spell(shape))
	return not(exists(at, include(at, b.violatorsOf(s), node), always))
}

func (b *builder) violatorsOf(s *statement) *ast.Relation {
	if known := b.violators[s.object]; known != nil {
		return known
	}
	if b.violators == nil {
		b.violators = map[rdf.Term]*ast.Relation{}
	}
	relation := &ast.Relation{Name: "violates"}
	b.violators[s.object] = relation
	node, at := b.fresh("node"), s.at()
	violation := where(at, include(at, b.askedNodes(), node), not(b.writeOut(s, node)))
	relation.Branches = []ast.Branch{{Row: []ast.Term{node}, Where: violation}}
	return relation
}

// askedNodes holds every node that the rule may test against a shape.
func (b *builder) askedNodes() *ast.Relation {
	if b.asked == nil {
		targets := ast.Branch{Row: []ast.Term{this}, Where: group(b.link.at(), b.focusNodes)}
		b.asked, b.askedBy = &ast.Relation{Name: "asked", Branches: []ast.Branch{targets}}, map[*statement]bool{}
	}
	return b.asked
}

// mayAskAbout notes that a pattern leads from a node that is tested to further ones.
func (b *builder) mayAskAbout(s *statement, from ast.Term, pattern *ast.Group, to ast.Term) {
	asked := b.askedNodes()
	if b.askedBy[s] {
		return
	}
	b.askedBy[s] = true
	step := group(pattern.At, include(pattern.At, asked, from), lateral(pattern.At, pattern))
	asked.Branches = append(asked.Branches, ast.Branch{Row: []ast.Term{to}, Where: step})
}

// writeOut returns the conjunction of a shape's constraints.
func (b *builder) writeOut(s *statement, node ast.Term) ast.Expr {
	b.written++
	b.writing = append(b.writing, s.object)
	defer func() { b.writing = b.writing[:len(b.writing)-1] }()
	// A shape may come back to the node expression that it was reached from.
	open := b.open
	b.open = map[rdf.Term]bool{}
	defer func() { b.open = open }()

	c := check{builder: b, shape: s.object, focus: node}
	if path := b.optional(c.shape, "path"); path != nil {
		c.path = b.path(path)
		value := b.fresh("next")
		b.mayAskAbout(path, node, follow(path, node, c.path, value), value)
	}
	var constraints []ast.Expr
	for _, parameter := range b.bySubject[c.shape] {
		if name, isSHACL := shaclName(parameter.predicate); isSHACL && b.grow(parameter) {
			constraints = append(constraints, c.constraint(name, parameter))
		}
	}
	return and(s.at(), append(constraints, c.customConstraints()...)...)
}

// values returns a pattern that binds a variable to each value node.
func (c check) values(s *statement, value ast.Term) *ast.Group {
	if c.path == nil {
		return group(s.at(), &ast.Bind{At: s.at(), Expr: c.focus, Variable: value})
	}
	return follow(s, c.focus, c.path, value)
}

// A test tells whether a value node is of some kind.
type test func(value ast.Term) ast.Expr

func anything(ast.Term) ast.Expr { return always }

// some tells whether a value node passes a test. The verb says, for proofs, what that
// node does to the constraint.
func (c check) some(s *statement, verb string, passes test) ast.Expr {
	if c.path == nil {
		return passes(c.focus)
	}
	value := c.fresh("value")
	at := s.saying("a value of " + c.path.Source().Text() + " that " + verb + " " + s.at().Span.Text())
	return exists(at, c.values(s, value), passes(value))
}

// every tells whether all value nodes pass a test.
func (c check) every(s *statement, passes test) ast.Expr {
	return not(c.some(s, "violates", func(value ast.Term) ast.Expr { return not(passes(value)) }))
}

// atLeast tells whether n different value nodes pass a test. The usual counts need
// no aggregate, which is slower on a cycle of rules.
func (c check) atLeast(s *statement, n int, passes test) ast.Expr {
	at := s.at()
	switch {
	case n <= 0:
		return always
	case n == 1:
		return c.some(s, "counts for", passes)
	case c.path == nil:
		return never
	case n == 2:
		return c.somePair(s, func(a, b ast.Term) ast.Expr { return and(at, passes(a), passes(b)) })
	}
	value := c.fresh("value")
	count := &ast.PatternAggregate{At: at, Function: "count", Variables: []ast.Term{value}, Group: where(at, c.values(s, value), passes(value))}
	return call(at, ">=", count, integer(n))
}

// somePair tells whether two different value nodes pass a test together.
func (c check) somePair(s *statement, pass func(a, b ast.Term) ast.Expr) ast.Expr {
	at := s.at()
	a, b := c.fresh("value"), c.fresh("value")
	pair := s.saying("two values of " + c.path.Source().Text() + " that count for " + at.Span.Text())
	return exists(pair, group(at, c.values(s, a), c.values(s, b)), and(at, not(call(at, "sameterm", a, b)), pass(a, b)))
}
