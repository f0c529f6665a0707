package translate

import (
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

// A basicPattern is a basic graph pattern under translation.
type basicPattern struct {
	scope
	solutions
	blanks    map[rdf.Term]datalog.Term
	positions map[string]int // of each variable in the bindings
}

// bgp translates triple patterns into one atom each.
func (sc scope) bgp(n *algebra.BGP) solutions {
	b := &basicPattern{scope: sc, blanks: map[rdf.Term]datalog.Term{}, positions: map[string]int{}}
	triples := n.Triples
	var calls []algebra.PropertyCall
	if !sc.Syntax.Strict {
		triples, calls = algebra.SplitCalls(triples)
	}
	var links []link
	for _, t := range sc.triplesOf(triples) {
		if t.Subject.Triple != nil || t.Object.Triple != nil {
			b.withTripleTerm(t)
		} else {
			links = append(links, b.link(t))
		}
	}
	b.add(sc.links(links, sc.anchorsOf(n)))
	for _, c := range calls {
		b.propertyCall(c)
	}
	if len(n.Triples) == 0 {
		return b.solutions
	}
	return b.quoting(n.Span)
}

func (b *basicPattern) add(more solutions) { b.solutions = b.beside(more) }

// anchors returns the triple atoms so far.
func (b *basicPattern) anchors() []datalog.Atom {
	var anchors []datalog.Atom
	for _, l := range b.body {
		if a, ok := l.(datalog.Atom); ok && a.Predicate == b.graph.predicate {
			anchors = append(anchors, a)
		}
	}
	return anchors
}

// term returns what stands for t, which is known to be of the given kinds.
func (b *basicPattern) term(t ast.Term, k kinds) datalog.Term {
	switch {
	case t.IsVariable():
		if at, ok := b.positions[t.Variable]; ok {
			b.bindings[at].kinds &= k
		} else {
			b.positions[t.Variable] = len(b.bindings)
			b.bindings = append(b.bindings, binding{t.Variable, b.names.of(t.Variable), traits{kinds: k}})
		}
		return b.names.term(t.Variable)
	case t.Triple != nil:
		whole := datalog.Var(b.names.fresh("Triple"))
		parts := []datalog.Term{b.term(t.Triple.Subject, anyResource), b.term(t.Triple.Predicate, mayBeIRI), b.term(t.Triple.Object, anyTerm)}
		b.solutions = b.and(external("triple_parts", inputs(whole), parts...))
		return whole
	case t.Value.Kind() != rdf.KindBlank:
		return datalog.Const(t.Value)
	}
	if _, ok := b.blanks[t.Value]; !ok {
		b.blanks[t.Value] = b.hidden(&b.solutions, "Blank")
	}
	return b.blanks[t.Value]
}

func (b *basicPattern) link(t ast.Triple) link {
	predicate, isPlain := t.Predicate.(ast.Term)
	if !isPlain { // a path may run backwards from a literal
		return link{b.term(t.Subject, anyTerm), b.term(t.Object, anyTerm), t.Predicate}
	}
	from := b.term(t.Subject, anyResource)
	b.term(predicate, mayBeIRI)
	return link{from, b.term(t.Object, anyTerm), t.Predicate}
}

// withTripleTerm gives a triple that holds a triple term a predicate of its
// own, so that other triples can be joined to its parts by an index:
//
//	reified(R, X, Y) :- triple(R, rdf:reifies, T), &triple_parts[T](X, :knows, Y).
func (b *basicPattern) withTripleTerm(t ast.Triple) {
	before := b.body
	b.body = nil
	whole := b.links([]link{b.link(t)}, nil)
	whole = whole.and(b.body...)
	b.body = before

	var columns []string
	for _, end := range []ast.Node{t.Subject, t.Predicate, t.Object} {
		ast.Inspect(end, func(node ast.Node) bool {
			if part, ok := node.(ast.Term); ok && (part.IsVariable() || part.Value.Kind() == rdf.KindBlank) {
				columns = including(columns, b.term(part, anyTerm).Variable)
			}
			return true
		})
	}
	b.add(whole.heldBy(b.define("reified", whole.quoting(t.Span), including(columns, whole.columns()...))))
}

func (sc scope) triplesOf(written []ast.Triple) []ast.Triple {
	if sc.Patterns == nil {
		return written
	}
	triples, err := sc.Patterns(written)
	if err != nil {
		sc.fail(err)
		return written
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
	nearby := anchors
	anchors = nil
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
	anchors = append(anchors, nearby...)
	for i, step := range steps {
		switch path := step.path.(type) {
		case *ast.Alternative:
			parts[i] = sc.alternative(step.from, step.to, path, anchors)
		case *ast.NegatedSet:
			parts[i] = sc.negatedSet(step.from, step.to, path)
		case *ast.Counted:
			parts[i] = sc.counted(step.from, step.to, path, anchors)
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
	case ast.Term:
		switch function := algebra.FunctionOf(path); {
		case function == algebra.NoFunction || sc.Syntax.Strict:
		case function == algebra.ListMember:
			return sc.appendSteps(steps, link{l.from, l.to, memberPath(path.Span)}, s)
		default:
			sc.fail(path.Span.Errorf("%s cannot be a step of a path", path.Span.Text()).WithHint("give it a triple of its own"))
		}
	case *ast.Counted:
		if path.Max == ast.NoLimit {
			return sc.appendSteps(steps, link{l.from, l.to, withoutMaximum(path)}, s)
		}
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
