package translate

import (
	"github.com/sparql2dl/sparql2dl/datalog"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/sparql/algebra"
	"github.com/sparql2dl/sparql2dl/parser/ast"
	"github.com/sparql2dl/sparql2dl/rdf"
	"github.com/sparql2dl/sparql2dl/source"
)

// propertyCall adds a call of a property function to a basic graph pattern.
func (b *basicPattern) propertyCall(c algebra.PropertyCall) {
	if (c.Function == algebra.StrSplit || c.Function == algebra.ListIndex) && len(c.Args) != 2 {
		b.fail(c.Predicate.Source().Errorf("%s takes a list of two arguments", c.Predicate.Source().Text()).
			WithHint(`write ?piece apf:strSplit (?text ";") or ?list list:index (?position ?item)`))
		return
	}
	if c.Function == algebra.StrSplit {
		b.split(c)
		return
	}
	at := c.Predicate.Source()
	list := b.term(c.Subject, anyResource)
	var whole solutions // the lists, if nothing else says which are meant
	if !b.isNamedElsewhere(c.Subject) {
		whole = b.wholeLists(list, at)
		b.add(whole)
	}
	if c.Function == algebra.ListLength {
		b.add(b.listLengths(at)(list, b.computed(c.Object)))
		return
	}

	cell := b.hidden(&b.solutions, "Cell")
	if whole.body != nil {
		b.add(b.cells(list, cell, whole, at))
	} else {
		b.add(b.links([]link{{list, cell, cellPath(at)}}, b.anchors()))
	}
	item := c.Args[len(c.Args)-1]
	b.add(b.links([]link{{cell, b.term(item, anyTerm), listStep(at, vocab.First)}}, nil))
	if c.Function == algebra.ListIndex { // a cell's position is the list's length, less that of what is left
		all, left := datalog.Var(b.names.fresh("Length")), datalog.Var(b.names.fresh("Length"))
		length := b.listLengths(at)
		b.add(length(list, all).beside(length(cell, left)))
		b.solutions = b.and(external(datalog.Assign, []datalog.Input{call("-", all, left)}, b.computed(c.Args[0])))
	}
}

// wholeLists binds a variable to each list that is not the tail of another.
func (sc scope) wholeLists(list datalog.Term, at source.Span) solutions {
	rest, other := datalog.Const(rdf.IRI(vocab.Rest)), datalog.Wildcard()
	isTail := sc.triple(other, rest, list, at).body[0].(datalog.Atom)
	p := pathPredicate{sc, sc.newPredicate("list"), sc.graph.parameters()}
	sc.emit(sc.quote(at)+", the lists", p.rule(sc.triple(list, rest, other, at).and(sc.not(isTail)), list))
	return p.holds(list)
}

// cells translates rdf:rest* from some lists. Following it from every cell
// would take time quadratic in a list's length.
//
//	path(L, L)  :- lists(L).
//	path(L, To) :- path(L, Via), triple(Via, rdf:rest, To).
func (sc scope) cells(list, cell datalog.Term, lists solutions, at source.Span) solutions {
	from, via, to := sc.names.local("From"), sc.names.local("Via"), sc.names.local("To")
	next := sc.links([]link{{via, to, listStep(at, vocab.Rest)}}, nil)
	p := sc.newPathPredicate()
	sc.emit(sc.quote(at), p.rule(lists, list, list), p.rule(p.holds(from, via).beside(next), from, to))
	return p.holds(list, cell)
}

// split translates apf:strSplit:
//
//	&split[Text, ";"](Position, Piece)
func (b *basicPattern) split(c algebra.PropertyCall) {
	var in []datalog.Term
	for _, arg := range c.Args {
		_, isOwn := b.binding(arg.Variable)
		switch p := b.outer[arg.Variable]; {
		case !arg.IsVariable() || isOwn:
			in = append(in, b.term(arg, anyTerm))
		case p != nil:
			b.solutions = b.dependingOn(p)
			in = append(in, datalog.Var(p.variable))
		default:
			b.fail(arg.Span.Errorf("nothing before this call gives ?%s a value", arg.Variable).
				WithHint("bind it first, with a triple pattern, VALUES or BIND"))
			return
		}
	}
	position := b.hidden(&b.solutions, "Position")
	piece := b.computed(c.Subject)
	b.solutions = b.noted(b.and(external("split", inputs(in...), position, piece)), NotesValue, c.Span, append(in, piece)...)
}

// computed is [basicPattern.term] for a literal that the data need not have.
func (b *basicPattern) computed(t ast.Term) datalog.Term {
	_, isBound := b.binding(t.Variable)
	term := b.term(t, mayBeLiteral)
	if t.IsVariable() && !isBound {
		b.bindings[b.positions[t.Variable]].invented = true
	}
	return term
}

func listStep(at source.Span, property string) ast.Term {
	return ast.Term{At: ast.At{Span: at}, Value: rdf.IRI(property)}
}

// cellPath is rdf:rest*.
func cellPath(at source.Span) ast.Path {
	return &ast.Repeat{At: ast.At{Span: at}, Path: listStep(at, vocab.Rest), Zero: true, Many: true}
}

// memberPath is rdf:rest*/rdf:first, which list:member stands for.
func memberPath(at source.Span) ast.Path {
	return &ast.Sequence{At: ast.At{Span: at}, Steps: []ast.Path{cellPath(at), listStep(at, vocab.First)}}
}

// listLengths defines the length of each list, counting from its end. A list
// that forks has none, or a loop beside the way to rdf:nil would count for ever.
//
//	length(rdf:nil, 0).
//	length(From, N) :- triple(From, rdf:rest, To), length(To, M), not fork(From), N = M + 1.
func (sc scope) listLengths(at source.Span) func(list, length datalog.Term) solutions {
	from, to, via := sc.names.local("From"), sc.names.local("To"), sc.names.local("Via")
	n, m := sc.names.local("N"), sc.names.local("M")
	rest := datalog.Const(rdf.IRI(vocab.Rest))
	fork := pathPredicate{sc, sc.newPredicate("fork"), sc.graph.parameters()}
	length := pathPredicate{sc, sc.newPredicate("length"), sc.graph.parameters()}
	step := sc.triple(from, rest, to, at)
	longer := external(datalog.Assign, []datalog.Input{call("+", m, datalog.Int(1))}, n)
	sc.emit(sc.quote(at),
		fork.rule(step.beside(sc.triple(from, rest, via, at)).and(differ(to, via)), from),
		length.rule(solutions{}, datalog.Const(rdf.IRI(vocab.Nil)), datalog.Int(0)),
		length.rule(step.beside(length.holds(to, m)).and(sc.not(fork.at(from)), longer), from, n))
	return func(list, n datalog.Term) solutions { return length.holds(list, n) }
}

// isNamedElsewhere reports whether the subject of a list function is a constant,
// or gets a value from some other part of the query.
func (u *unit) isNamedElsewhere(list ast.Term) bool {
	if !list.IsVariable() && list.Value.Kind() != rdf.KindBlank {
		return true
	}
	found := false
	note := func(terms ...ast.Term) {
		for _, t := range terms {
			found = found || t.Variable == list.Variable && t.Value == list.Value
		}
	}
	ast.InspectQuery(u.query, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Triples:
			for _, t := range n.Triples {
				if note(t.Object); algebra.FunctionOf(t.Predicate) == algebra.NoFunction {
					note(t.Subject)
				}
			}
		case *ast.Values:
			note(n.Variables...)
		case *ast.Include:
			note(n.Terms...)
		case *ast.Bind:
			note(n.Variable)
		case *ast.Subquery:
			for _, p := range n.Query.Projection {
				if p.Expr != nil {
					note(p.Variable)
				}
			}
		}
		return !found
	})
	return found
}
