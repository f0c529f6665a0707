package algebra

import (
	"maps"
	"slices"

	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// A path of no steps between two variables matches every node of the graph, and
// listing those reads every predicate. But if a solution counts only where one
// end also matches some triple pattern, the nodes of that pattern will do:
//
//	?x :partOf ?y OPTIONAL { ?y :within* ?z }

// anchors has, for some variables, a triple pattern that each of their values
// matches. Its predicate is an IRI. Its other end is a constant, or zero for any.
type anchors map[string]ast.Triple

// anchorPaths fills in [BGP.Anchors] below a node, given what holds around it.
// It returns what holds in every solution of the node.
func anchorPaths(node Node, around anchors) anchors {
	switch n := node.(type) {
	case *BGP:
		return anchorBGP(n, around)
	case *Join:
		return anchorJoin(n.Parts, around)
	case *LeftJoin:
		left := anchorPaths(n.Left, around)
		anchorPaths(n.Right, left)
		return left
	case *Minus:
		left := anchorPaths(n.Left, around)
		anchorPaths(n.Right, left)
		return left
	case *Filter:
		return anchorPaths(n.Input, around)
	case *Extend:
		return anchorPaths(n.Input, around)
	case *Union:
		for _, branch := range n.Branches {
			anchorPaths(branch, around)
		}
	case *Project: // its own query has seen to it
	default:
		for _, input := range node.inputs() {
			anchorPaths(input, nil)
		}
	}
	return nil
}

// anchorJoin lets each part rely on the basic patterns beside it, and on all parts before it.
func anchorJoin(parts []Node, around anchors) anchors {
	own := anchors{}
	for _, part := range parts {
		if bgp, ok := part.(*BGP); ok {
			own.addTriples(bgp.Triples)
		}
	}
	known := anchors{}
	maps.Copy(known, around)
	maps.Copy(known, own)
	for _, part := range parts {
		more := anchorPaths(part, known)
		maps.Copy(known, more)
		maps.Copy(own, more)
	}
	return own
}

func anchorBGP(n *BGP, around anchors) anchors {
	own := anchors{}
	own.addTriples(n.Triples)
	for _, t := range n.Triples {
		if _, isPlain := t.Predicate.(ast.Term); isPlain {
			continue
		}
		for _, end := range []ast.Term{t.Subject, t.Object} {
			for _, known := range []anchors{own, around} {
				if anchor, ok := known[end.Variable]; ok && !slices.Contains(n.Anchors, anchor) {
					n.Anchors = append(n.Anchors, anchor)
				}
			}
		}
	}
	return own
}

func (a anchors) addTriples(triples []ast.Triple) {
	for _, t := range triples {
		a.add(t.Subject, t.Predicate, t.Object, false)
		a.add(t.Object, t.Predicate, t.Subject, true)
	}
}

// add notes the first step that a path must take from one end, if there is just one.
func (a anchors) add(end ast.Term, path ast.Path, other ast.Term, backwards bool) {
	switch p := path.(type) {
	case ast.Term:
		if _, known := a[end.Variable]; known || !end.IsVariable() || p.IsVariable() || FunctionOf(p) != NoFunction {
			return
		}
		if other.IsVariable() {
			other = ast.Term{}
		}
		a[end.Variable] = ast.Triple{Span: p.Span, Subject: end, Predicate: p, Object: other}
		if backwards {
			a[end.Variable] = ast.Triple{Span: p.Span, Subject: other, Predicate: p, Object: end}
		}
	case *ast.Inverse:
		a.add(end, p.Path, other, !backwards)
	case *ast.Repeat:
		if !p.Zero {
			a.add(end, p.Path, ast.Term{}, backwards)
		}
	case *ast.Sequence:
		step := p.Steps[0]
		if backwards {
			step = p.Steps[len(p.Steps)-1]
		}
		a.add(end, step, ast.Term{}, backwards)
	}
}
