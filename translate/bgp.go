package translate

import (
	"slices"

	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A link is a path between two terms. A triple pattern is the simplest one.
type link struct {
	from, to datalog.Term
	path     ast.Path
}

// bgp translates triple patterns into one atom each.
func (sc scope) bgp(n *algebra.BGP) solutions {
	var s solutions
	blanks, positions := map[rdf.Term]datalog.Term{}, map[string]int{}
	term := func(t ast.Term, k kinds) datalog.Term {
		switch {
		case t.IsVariable():
			if at, ok := positions[t.Variable]; ok {
				s.bindings[at].kinds &= k
			} else {
				positions[t.Variable] = len(s.bindings)
				s.bindings = append(s.bindings, binding{t.Variable, sc.names.of(t.Variable), traits{kinds: k}})
			}
			return sc.names.term(t.Variable)
		case t.Value.Kind() != rdf.KindBlank:
			return datalog.Const(t.Value)
		}
		if _, ok := blanks[t.Value]; !ok {
			blanks[t.Value] = sc.hidden(&s, "Blank")
		}
		return blanks[t.Value]
	}

	var links []link
	for _, t := range sc.triplesOf(n) {
		predicate, isPlain := t.Predicate.(ast.Term)
		subjectKinds := anyTerm // a path may run backwards from a literal
		if isPlain {
			subjectKinds = anyResource
		}
		from := term(t.Subject, subjectKinds)
		if isPlain {
			term(predicate, mayBeIRI)
		}
		links = append(links, link{from, term(t.Object, anyTerm), t.Predicate})
	}
	if s = s.beside(sc.links(links, nil)); len(links) == 0 {
		return s
	}
	return s.quoting(n.Span)
}

func (sc scope) triplesOf(n *algebra.BGP) []ast.Triple {
	if sc.Patterns == nil {
		return n.Triples
	}
	triples, err := sc.Patterns(n.Triples)
	if err != nil {
		sc.fail(err)
		return n.Triples
	}
	return triples
}

// hidden returns a variable of s that no SPARQL variable shows.
func (sc scope) hidden(s *solutions, stem string) datalog.Term {
	name := sc.names.fresh(stem)
	if sc.keepsDuplicates() {
		*s = s.tagged(name)
	}
	return datalog.Var(name)
}

// links translates a conjunction of links. Its result has tags but no
// bindings, since the caller knows what the ends are. Anchors are triple atoms
// known to hold along with the links.
func (sc scope) links(links []link, anchors []datalog.Atom) solutions {
	var s solutions
	var steps []link
	for _, l := range links {
		steps = sc.appendSteps(steps, l, &s)
	}
	parts := make([]solutions, len(steps))
	anchors = slices.Clip(anchors)
	for i, step := range steps {
		if predicate, isPlain := step.path.(ast.Term); isPlain {
			verb := datalog.Const(predicate.Value)
			if predicate.IsVariable() {
				verb = sc.names.term(predicate.Variable)
			}
			parts[i] = sc.triple(step.from, verb, step.to, predicate.Span)
			anchors = append(anchors, parts[i].body[0].(datalog.Atom))
		}
	}
	for i, step := range steps {
		switch path := step.path.(type) {
		case *ast.Alternative:
			parts[i] = sc.alternative(step.from, step.to, path, anchors)
		case *ast.NegatedSet:
			parts[i] = sc.negatedSet(step.from, step.to, path)
		case *ast.Repeat:
			parts[i] = sc.repeat(step.from, step.to, path, anchors)
		}
		s = s.beside(sc.notedStep(parts[i], step))
	}
	return s
}

// appendSteps spells out the inverses and sequences at the top of a link.
func (sc scope) appendSteps(steps []link, l link, s *solutions) []link {
	switch path := l.path.(type) {
	case *ast.Inverse:
		return sc.appendSteps(steps, link{l.to, l.from, path.Path}, s)
	case *ast.Sequence:
		from := l.from
		for i, step := range path.Steps {
			to := l.to
			if i < len(path.Steps)-1 {
				to = sc.hidden(s, "Step")
			}
			steps, from = sc.appendSteps(steps, link{from, to, step}, s), to
		}
		return steps
	}
	return append(steps, l)
}
