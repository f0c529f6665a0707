package translate

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/parser/ast"
)

// counted translates path{n,m} into a predicate for each length, and the union
// of the lengths that are asked for. Each way is a solution, as in a sequence.
//
//	steps1(From, To) :- step(From, To).
//	steps2(From, To) :- steps1(From, Via), step(Via, To).
func (sc scope) counted(start, end datalog.Term, path *ast.Counted, anchors []datalog.Atom) solutions {
	step := path.Path
	if start.IsVariable() && !end.IsVariable() {
		start, end, step = end, start, &ast.Inverse{At: path.At, Path: step}
	}
	var lengths []solutions
	if path.Min == 0 {
		lengths = append(lengths, sc.noSteps(start, end, path, anchors))
	}
	// The ends may be one variable, which must not bind the steps in between.
	from := start
	if start.IsVariable() {
		from = datalog.Var(sc.names.fresh("From"))
	}
	var walked solutions
	reached := from
	for length := 1; length <= path.Max; length++ {
		if length > 1 && sc.keepsDuplicates() {
			walked = walked.tagged(reached.Variable)
		}
		to := datalog.Var(sc.names.fresh("To"))
		walked = walked.beside(sc.links([]link{{reached, to, step}}, nil))
		head := sc.newAtom("steps", including(namedVariables(atom("", from, to)), walked.columns()...))
		sc.emit(sc.quote(path.Span), sc.derive(head, walked))
		walked, reached = walked.heldBy(head), to
		if length >= path.Min {
			ends := datalog.Substitution{to.Variable: end}
			if from != start {
				ends[from.Variable] = start
			}
			lengths = append(lengths, walked.heldBy(ends.Atom(head)))
		}
	}
	if len(lengths) == 1 {
		return lengths[0]
	}
	return sc.uniteLinks(start, end, path.Span, lengths)
}

// withoutMaximum spells path{n,} as path{n}/path*.
func withoutMaximum(path *ast.Counted) ast.Path {
	more := &ast.Repeat{At: path.At, Path: path.Path, Zero: true, Many: true}
	if path.Min == 0 {
		return more
	}
	least := &ast.Counted{At: path.At, Path: path.Path, Min: path.Min, Max: path.Min}
	return &ast.Sequence{At: path.At, Steps: []ast.Path{least, more}}
}

// noSteps translates the path of length zero.
func (sc scope) noSteps(start, end datalog.Term, path *ast.Counted, anchors []datalog.Atom) solutions {
	sc.bag = false
	if start.IsVariable() {
		return sc.orNoSteps(start, end, nil, path.Span, anchors)
	}
	p := sc.newPathPredicate()
	sc.emit(sc.quote(path.Span)+", with no steps", p.rule(solutions{}, start))
	return p.holds(end)
}
