package shapes

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A node expression gives a set of nodes for a focus node. Here it becomes a
// pattern that binds a variable to each of them, given that the focus is pre-bound.

// operand returns a term for the nodes of the expression that is the object of s,
// and the pattern that binds it, if it needs one.
func (b *builder) operand(s *statement, focus ast.Term, stem string) (ast.Term, []ast.Pattern) {
	switch {
	case s.object == sh("this"):
		return focus, nil
	case s.object.Kind() != rdf.KindBlank:
		return constant(s.object), nil
	}
	result := b.fresh(stem)
	return result, []ast.Pattern{b.nodes(s, focus, result)}
}

// nodes returns a pattern that binds result to each node of an expression.
func (b *builder) nodes(s *statement, focus, result ast.Term) *ast.Group {
	at := s.at()
	if s.object.Kind() != rdf.KindBlank {
		only, _ := b.operand(s, focus, "")
		return group(at, &ast.Bind{At: at, Expr: only, Variable: result})
	}
	if !b.enter(s, "a node expression contains itself") {
		return group(at)
	}
	defer b.leave(s)
	kind := b.kindOf(s)
	if kind == nil {
		return group(at)
	}
	switch kind.predicate {
	case sh("path"):
		return b.pathNodes(kind, focus, result)
	case sh("filterShape"):
		return b.filteredNodes(kind, focus, result)
	case sh("union"):
		branches := b.eachNodes(kind, focus, result)
		if len(branches) == 1 {
			return branches[0]
		}
		return group(at, &ast.Union{At: kind.at(), Branches: branches})
	case sh("intersection"):
		joined := group(at)
		for _, part := range b.eachNodes(kind, focus, result) {
			joined.Elements = append(joined.Elements, part)
		}
		return joined
	}
	return b.functionNodes(kind, focus, result)
}

var (
	expressionKinds = []string{"path", "filterShape", "union", "intersection"}
	// besideExpressions may stand on a node expression without making it one.
	besideExpressions = []string{"nodes", "message", "name", "description"}
)

// kindOf returns the statement that says what kind of node expression the object of s is.
func (b *builder) kindOf(s *statement) *statement {
	var kinds, calls []*statement
	for _, about := range b.bySubject[s.object] {
		name, isSHACL := shaclName(about.predicate)
		switch {
		case !isSHACL:
			if about.object == rdfNil || b.has(about.object, rdfFirst) {
				calls = append(calls, about)
			}
		case slices.Contains(expressionKinds, name):
			kinds = append(kinds, about)
		case !slices.Contains(besideExpressions, name):
			b.fail(about, "node expressions with sh:%s are not supported", name).advise("write the rule as a sh:SPARQLRule")
		}
	}
	if len(kinds) == 0 {
		kinds = calls
	}
	if len(kinds) != 1 || kinds[0].predicate == rdfRest {
		b.fail(b.startOf(s), "the value of %s is not a node expression", s.spell(s.predicate)).
			advise("it needs exactly one of sh:path, sh:filterShape, sh:union, sh:intersection, or a function with a list of arguments")
		return nil
	}
	return kinds[0]
}

func (b *builder) eachNodes(list *statement, focus, result ast.Term) []*ast.Group {
	var groups []*ast.Group
	for _, member := range b.list(list) {
		groups = append(groups, b.nodes(member, focus, result))
	}
	if len(groups) == 0 {
		b.wrongValue(list, "a list of node expressions")
	}
	return groups
}

func (b *builder) pathNodes(path *statement, focus, result ast.Term) *ast.Group {
	start, starts := focus, []ast.Pattern(nil)
	if nodes := b.optional(path.subject, "nodes"); nodes != nil {
		start, starts = b.operand(nodes, focus, "start")
	}
	step := follow(path, start, b.path(path), result)
	if starts == nil {
		return step
	}
	// A path of no steps must also hold at a computed node, which the graph lacks.
	return group(step.At, append(starts, lateral(step.At, step))...)
}

// filteredNodes keeps the nodes that conform to a shape. Without sh:nodes it tests the focus.
func (b *builder) filteredNodes(shape *statement, focus, result ast.Term) *ast.Group {
	at := shape.at()
	candidates := group(at, &ast.Bind{At: at, Expr: focus, Variable: result})
	if nodes := b.optional(shape.subject, "nodes"); nodes != nil {
		candidates = b.nodes(nodes, focus, result)
	}
	b.mayAskAbout(shape, focus, candidates, result)
	return where(at, candidates, b.conforms(shape, result))
}

// functionNodes calls a function with each combination of its arguments' nodes.
// An optional parameter whose expression has no nodes is left unbound.
func (b *builder) functionNodes(s *statement, focus, result ast.Term) *ast.Group {
	at := s.at()
	parameters := b.parametersOf(s.predicate)
	calling := group(at)
	invocation := call(at, b.functionName(s.predicate))
	for i, member := range b.list(s) {
		argument, patterns := b.operand(member, focus, "argument")
		if patterns != nil && i < len(parameters) && parameters[i].isOptional {
			patterns = []ast.Pattern{&ast.Optional{At: at, Group: group(at, patterns...)}}
		}
		calling.Elements = append(calling.Elements, patterns...)
		invocation.Args = append(invocation.Args, argument)
	}
	b.checkArity(invocation)
	calling.Elements = append(calling.Elements, &ast.Bind{At: at, Expr: b.expand(invocation), Variable: result})
	return where(at, calling, call(at, "bound", result))
}
