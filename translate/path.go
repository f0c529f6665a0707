package translate

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// alternative translates p|q as a UNION.
func (sc scope) alternative(from, to datalog.Term, path *ast.Alternative, anchors []datalog.Atom) solutions {
	branches := make([]solutions, len(path.Choices))
	for i, choice := range path.Choices {
		branches[i] = sc.links([]link{{from, to, choice}}, anchors)
	}
	return sc.uniteLinks(from, to, path.Span, branches)
}

// uniteLinks is the union of several ways between the same ends.
func (sc scope) uniteLinks(from, to datalog.Term, clause source.Span, branches []solutions) solutions {
	for i := range branches {
		for _, end := range namedVariables(atom("", from, to)) {
			branches[i] = branches[i].with(binding{name: end, variable: end})
		}
	}
	united := sc.unite("path", clause, branches)
	united.bindings = nil
	return united
}

// negatedSet translates !(p|^q) into a triple with any other predicate.
func (sc scope) negatedSet(from, to datalog.Term, path *ast.NegatedSet) solutions {
	anyBut := func(subject, object datalog.Term, excluded []rdf.Term) solutions {
		var s solutions
		predicate := sc.hidden(&s, "Predicate")
		s = s.beside(sc.triple(subject, predicate, object, path.Span))
		for _, iri := range excluded {
			s = s.and(differ(predicate, datalog.Const(iri)))
		}
		return s
	}
	switch {
	case len(path.Backward) == 0:
		return anyBut(from, to, path.Forward)
	case len(path.Forward) == 0:
		return anyBut(to, from, path.Backward)
	}
	return sc.uniteLinks(from, to, path.Span, []solutions{anyBut(from, to, path.Forward), anyBut(to, from, path.Backward)})
}

// repeat translates p?, p+ and p*, which never give duplicates.
func (sc scope) repeat(from, to datalog.Term, path *ast.Repeat, anchors []datalog.Atom) solutions {
	inner := sc
	inner.bag = false
	switch {
	case !from.IsVariable():
		return inner.reachable(from, to, path, path.Path)
	case !to.IsVariable():
		return inner.reachable(to, from, path, &ast.Inverse{Path: path.Path})
	}
	if step, _ := path.Path.(ast.Term); step.Value == rdf.IRI(vocab.Rest) && path.Zero && path.Many {
		if _, lists := sc.knownEnd(from, from, anchors); lists != nil {
			return inner.cells(from, to, lists[0], path.Span)
		}
	}
	return inner.closure(from, to, path, anchors)
}

// A pathPredicate makes the atoms and rules of a repeated path.
type pathPredicate struct {
	scope
	name       string
	parameters []*parameter
}

func (sc scope) newPathPredicate() pathPredicate {
	return pathPredicate{sc, sc.newPredicate("path"), sc.graph.parameters()}
}

func (p pathPredicate) at(ends ...datalog.Term) datalog.Atom {
	return atom(p.name, slices.Concat(ends, variables(variablesOf(p.parameters)))...)
}

func (p pathPredicate) holds(ends ...datalog.Term) solutions {
	return solutions{parameters: p.parameters}.and(p.at(ends...))
}

func (p pathPredicate) rule(body solutions, ends ...datalog.Term) datalog.Rule {
	return p.derive(p.at(ends...), body.dependingOn(p.parameters...))
}

// reachable translates a repeated path with a constant at one end:
//
//	path(start).                      % if it may have no steps
//	path(To) :- step(start, To).      % if it may not
//	path(To) :- path(From), step(From, To).
func (sc scope) reachable(start, end datalog.Term, path *ast.Repeat, step ast.Path) solutions {
	from, to := sc.names.local("From"), sc.names.local("To")
	if path.Many && hasEmptyMatch(step) {
		path = &ast.Repeat{At: path.At, Zero: true, Many: true}
	}
	var first, next solutions
	if !path.Zero || !path.Many {
		first = sc.links([]link{{start, to, step}}, nil)
	}
	if path.Many {
		next = sc.links([]link{{from, to, step}}, nil)
	}
	p := sc.newPathPredicate()
	var rules []datalog.Rule
	if path.Zero {
		rules = append(rules, p.rule(solutions{}, start))
	}
	if first.body != nil {
		rules = append(rules, p.rule(first, to))
	}
	if path.Many {
		rules = append(rules, p.rule(p.holds(from).beside(next), to))
	}
	sc.emit(sc.quote(path.Span), rules...)
	return p.holds(end)
}

// hasEmptyMatch reports whether a path leads from any term to itself, even
// from one that the graph does not have.
func hasEmptyMatch(path ast.Path) bool {
	switch p := path.(type) {
	case *ast.Repeat:
		return p.Zero || hasEmptyMatch(p.Path)
	case *ast.Counted:
		return p.Min == 0 || p.Min == 1 && p.Max != ast.NoLimit && hasEmptyMatch(p.Path)
	case *ast.Inverse:
		return hasEmptyMatch(p.Path)
	case *ast.Alternative:
		return slices.ContainsFunc(p.Choices, hasEmptyMatch)
	}
	return false
}

// closure translates a repeated path between two variables:
//
//	path(From, To) :- step(From, To).
//	path(From, To) :- path(From, Via), step(Via, To).
func (sc scope) closure(start, end datalog.Term, path *ast.Repeat, anchors []datalog.Atom) solutions {
	from, via, to := sc.names.local("From"), sc.names.local("Via"), sc.names.local("To")
	steps := sc.links([]link{{from, to, path.Path}}, nil)
	if path.Many {
		p, next := sc.newPathPredicate(), steps
		next.body = datalog.Substitution{from.Variable: via}.Body(steps.body)
		sc.emit(sc.quote(path.Span), p.rule(steps, from, to), p.rule(p.holds(from, via).beside(next), from, to))
		if !path.Zero && !hasEmptyMatch(path.Path) {
			return p.holds(start, end)
		}
		steps = p.holds(from, to)
	}
	return sc.orNoSteps(start, end, &steps, path.Span, anchors)
}

// orNoSteps adds the path of no steps to those, if any, that lead from From to To.
func (sc scope) orNoSteps(start, end datalog.Term, steps *solutions, clause source.Span, anchors []datalog.Atom) solutions {
	node, nodes := sc.knownEnd(start, end, anchors)
	endsAreOpen := nodes == nil
	if other := datalog.Wildcard(); endsAreOpen {
		node = sc.names.local("Node")
		nodes = []solutions{sc.triple(node, other, other, clause), sc.triple(other, other, node, clause)}
	}
	p := sc.newPathPredicate()
	var rules []datalog.Rule
	if steps != nil {
		rules = append(rules, p.rule(*steps, sc.names.local("From"), sc.names.local("To")))
	}
	for _, body := range nodes {
		rules = append(rules, p.rule(body, node, node))
	}
	sc.emit(sc.quote(clause)+", which may have no steps", rules...)
	if endsAreOpen {
		return sc.withOuterEnds(p.holds(start, end), start, end, clause)
	}
	return p.holds(start, end)
}

// withOuterEnds adds the path of no steps at each value that an enclosing EXISTS
// may give an end. Being a constant then, it need not be a node of the graph.
func (sc scope) withOuterEnds(paths solutions, start, end datalog.Term, clause source.Span) solutions {
	for _, name := range slices.Sorted(maps.Keys(sc.outer)) {
		own, outer := sc.names.term(name), datalog.Var(sc.outer[name].variable)
		if own != start && own != end {
			continue
		}
		paths = paths.dependingOn(sc.outer[name])
		paths = sc.uniteLinks(start, end, clause, []solutions{
			paths.and(same(outer, datalog.Null())),
			paths.and(same(outer, own)),
			solutions{parameters: paths.parameters}.and(differ(outer, datalog.Null()), same(start, outer), same(end, outer)),
		})
		paths.tags = nil
	}
	return paths
}

// knownEnd returns a body that binds node to each term at which a path of no
// steps can matter, if an end is known from elsewhere. That spares listing all
// the nodes of the graph.
func (sc scope) knownEnd(start, end datalog.Term, anchors []datalog.Atom) (node datalog.Term, bodies []solutions) {
	graph := variablesOf(sc.graph.parameters())
	for _, node := range []datalog.Term{start, end} {
		for _, a := range anchors {
			if a.Args[0] == node || a.Args[2] == node {
				return node, []solutions{solutions{}.and(sc.candidates(keeping(a, append(graph, node.Variable))))}
			}
		}
	}
	for _, node := range []datalog.Term{start, end} {
		for _, p := range sc.outer {
			if p.variable == node.Variable { // substituted, so as good as a constant
				return node, []solutions{solutions{}.dependingOn(p)}
			}
		}
	}
	return node, nil
}
